import { Templates } from '../core/templates.js';
import type { Config, PerlConfig } from '../core/types.js';
import { isInstalled } from '../node/packages.js';
import { platform } from './platform.js';

export * from '../core/api.js';
export { defineConfig, loadConfig } from '../node/config-file.js';

/** The templates of an application. A wrong config is a `ConfigError` at once. */
export function createTemplates(config: Config | PerlConfig = {}): Templates {
  return new Templates(config, platform);
}

export interface EngineInfo {
  type: string;
  extensions: readonly string[];
  /** The packages that it needs and that are not installed. */
  missingPackages: readonly string[];
}

/** The built-in types, in the order in which they claim a file extension. */
export function* listEngines(): Generator<EngineInfo> {
  for (const [type, load] of platform.loaders) {
    const { extensions, packages } = load();
    yield { type, extensions, missingPackages: packages.filter((name) => !isInstalled(name)) };
  }
}
