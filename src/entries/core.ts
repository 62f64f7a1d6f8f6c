// `anytemplate/core` under Node. Other hosts get core-portable.ts.
import { Templates } from '../core/templates.js';
import type { Config, PerlConfig } from '../core/types.js';
import { nodeHost } from '../node/host.js';

export * from '../core/api.js';

/** Templates without built-in drivers, for bundlers: name the ones you use in `customDrivers`. */
export function createTemplates(config: Config | PerlConfig): Templates {
  return new Templates(config, { host: nodeHost, loaders: new Map(), aliases: new Map() });
}
