import { BUILT_IN_TYPES } from '../../drivers/index.js';
import type { DriverClass } from '../core/driver.js';
import type { Host } from '../core/host.js';
import type { Platform } from '../core/lookup/registry.js';
import lazyDrivers from './lazy-drivers.cjs';

export interface EngineInfo {
  type: string;
  extensions: readonly string[];
  /** The packages that it needs and that are not installed. */
  missingPackages: readonly string[];
}

export function once<Part>(load: () => { default: unknown } | undefined): () => Part {
  let part: Part | undefined;
  return () => {
    part ??= load()?.default as Part;
    return part;
  };
}

/** A host with every built-in driver, each of which is evaluated when it is first used. */
export function withBuiltInDrivers(host: Host): Platform {
  const types = Object.entries(BUILT_IN_TYPES);
  return {
    host,
    defaultType: 'native',
    loaders: new Map(types.map(([type]) => [type, once<DriverClass>(() => lazyDrivers[type]?.())])),
    extensions: new Map(types.map(([type, { extensions }]) => [type, extensions])),
    aliases: new Map(types.flatMap(([type, { perlName }]) => (perlName ? [[perlName, type]] : []))),
  };
}

export function* enginesOf(
  { loaders }: Platform,
  isInstalled: (name: string) => boolean,
): Generator<EngineInfo> {
  for (const [type, load] of loaders) {
    const { extensions, packages, modules = {} } = load() as DriverClass & { modules?: object };
    const isBundled = Object.keys(modules).length > 0;
    const missingPackages = isBundled ? [] : packages.filter((name) => !isInstalled(name));
    yield { type, extensions, missingPackages };
  }
}
