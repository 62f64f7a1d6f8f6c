import { Templates } from './templates.js';
import type { Config, PerlConfig } from './types.js';

export * from './api.js';

/** Templates without built-in drivers, for bundlers: name the ones you use in `customDrivers`. */
export function createTemplates(config: Config | PerlConfig): Templates {
  return new Templates(config, { loaders: new Map(), aliases: new Map() });
}
