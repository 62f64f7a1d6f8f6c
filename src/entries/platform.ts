import { createRequire } from 'node:module';
import { BUILT_IN_TYPES } from '../../drivers/index.js';
import type { MigrationPlatform } from '../migrate/read/platform.js';
import { nodeHost } from '../node/host.js';

/** `load` is synchronous, so a driver's parts come through Node's `require` of ES modules. */
function lazily<Part>(path: string): () => Part {
  let part: Part | undefined;
  return () => {
    part ??= createRequire(import.meta.url)(`../../drivers/${path}.js`).default as Part;
    return part;
  };
}

const types = Object.entries(BUILT_IN_TYPES);

/** Node, with every built-in driver. */
export const platform: MigrationPlatform = {
  host: nodeHost,
  defaultType: 'native',
  loaders: new Map(types.map(([type]) => [type, lazily(`${type}/driver`)])),
  extensions: new Map(types.map(([type, { extensions }]) => [type, extensions])),
  aliases: new Map(types.flatMap(([type, { perlName }]) => (perlName ? [[perlName, type]] : []))),
  dialects: new Map(
    types.flatMap(([type, { migrate }]) => (migrate ? [[type, lazily(migrate)]] : [])),
  ),
};
