// `anytemplate/core` where there is no Node.
import { bareHost } from '../core/host.js';
import { Templates } from '../core/templates.js';
import type { Config, PerlConfig } from '../core/types.js';

export * from '../core/api.js';

export function createTemplates(config: Config | PerlConfig): Templates {
  return new Templates(config, { host: bareHost, loaders: new Map(), aliases: new Map() });
}
