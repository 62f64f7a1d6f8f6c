import { Templates } from '../core/templates.js';
import type { Config, PerlConfig } from '../core/types.js';
import { isInstalled } from '../node/packages.js';
import { type EngineInfo, enginesOf } from './built-in.js';
import { platform } from './platform.js';

export * from '../core/api.js';
export { defineConfig, loadConfig } from '../node/config-file.js';
export type { EngineInfo };

/** The templates of an application. A wrong config is a `ConfigError` at once. */
export function createTemplates(config: Config | PerlConfig = {}): Templates {
  return new Templates(config, platform);
}

/** The built-in types, in the order in which they claim a file extension. */
export function listEngines(): Generator<EngineInfo> {
  return enginesOf(platform, isInstalled);
}
