// `anytemplate` where there is no Node. It has no disk, and none of the optional engines.
import { ConfigError } from '../core/errors.js';
import { bareHost } from '../core/host.js';
import { Templates } from '../core/templates.js';
import type { Config, PerlConfig } from '../core/types.js';
import { type EngineInfo, enginesOf, withBuiltInDrivers } from './built-in.js';

export * from '../core/api.js';

export function createTemplates(config: Config | PerlConfig = {}): Templates {
  return new Templates(config, withBuiltInDrivers(bareHost));
}

export function listEngines(): Generator<EngineInfo> {
  return enginesOf(withBuiltInDrivers(bareHost), () => false);
}

export function defineConfig(config: Config | PerlConfig): Config {
  return config;
}

export async function loadConfig(): Promise<Config> {
  throw new ConfigError('', 'This host has no files to read. Import the config instead');
}
