import packages from '#packages';
import { BUILT_IN_TYPES } from '../../drivers/index.js';
import type { MigrationPlatform } from '../migrate/read/platform.js';
import { nodeHost } from '../node/host.js';
import { fallBackOn, requireFrom } from '../node/packages.js';
import { once, withBuiltInDrivers } from './built-in.js';

fallBackOn({ load: packages.bundled, isBundle: !packages.ownFile });

/** Hidden from bundlers, as a migration reads anytemplate's own files and cannot run without them. */
function migrationPart(path: string): { default: unknown } {
  const load = packages.ownFile ?? requireFrom(import.meta.url);
  return load(`../../drivers/${path}.js`);
}

/** Node, with every built-in driver. */
export const platform: MigrationPlatform = {
  ...withBuiltInDrivers(nodeHost),
  dialects: new Map(
    Object.entries(BUILT_IN_TYPES).flatMap(([type, { migrate }]) =>
      migrate ? [[type, once(() => migrationPart(migrate))]] : [],
    ),
  ),
};
