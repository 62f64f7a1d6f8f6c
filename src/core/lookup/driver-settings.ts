import { type SplitOptions, splitOptions } from '../../../config/driver-options.js';
import type { ParsedConfig } from '../../../config/schema.js';
import { foldKey } from '../../../config/spelling.js';
import type { DriverClass } from '../driver.js';
import type { Config } from '../types.js';
import { type Platform, Registry } from './registry.js';

export interface DriverSettings extends SplitOptions {
  driverClass: DriverClass;
}

/** The drivers of one config. */
export interface Drivers {
  types: string[];
  /** Every type that the config names, whether in `type` or in `drivers`. */
  drivers: Map<string, DriverSettings>;
  /** Also gives a type that only the extension of a file has named. */
  driverOf(type: string): DriverSettings;
  classOf(type: string): DriverClass | undefined;
  /** If the config has no `type`, that of the engine whose extension a name has. */
  typeByExtension(name: string): string | undefined;
}

export function hasEnding(name: string, endings: readonly string[]): boolean {
  return endings.some((ending) => ending !== '' && name.endsWith(ending));
}

/** No engine rejects an option that it does not have. A custom driver may not have listed its own. */
function warnOfUnknown(
  type: string,
  { driverClass, native }: DriverSettings,
  platform: Platform,
): void {
  const { nativeOptions, anyCaseOptions } = driverClass;
  if (nativeOptions.length === 0 && platform.loaders.get(type)?.() !== driverClass) return;
  const spell = anyCaseOptions ? foldKey : String;
  const known = nativeOptions.map((key) => spell(key));
  for (const key of Object.keys(native).filter((given) => !known.includes(spell(given)))) {
    platform.host.warn(`Config "drivers.${type}.${key}": the engine has no such option`);
  }
}

export function resolveDrivers(config: ParsedConfig, platform: Platform): Drivers {
  const registry = new Registry(platform, (config as Config).customDrivers);
  const types = config.type ?? [registry.defaultType];
  const resolved = new Map<string, DriverSettings>();
  const driverOf = (type: string): DriverSettings => {
    const known = resolved.get(type);
    if (known) return known;
    const driverClass = registry.get(type, types.includes(type) ? 'type' : `drivers.${type}`);
    const settings = {
      driverClass,
      ...splitOptions(type, config.drivers?.[type] ?? {}, driverClass),
    };
    warnOfUnknown(type, settings, platform);
    resolved.set(type, settings);
    return settings;
  };
  const named = [...types, ...Object.keys(config.drivers ?? {})];
  const drivers = new Map(named.map((type) => [type, driverOf(type)]));
  const typeByExtension = (name: string): string | undefined => {
    if (config.type) return undefined;
    const own = [...drivers.keys(), ...registry.customTypes];
    const claimed = own.find((type) => hasEnding(name, driverOf(type).options.templateExtension));
    const others = [...(platform.extensions ?? [])].filter(([type]) => !own.includes(type));
    return claimed ?? others.find(([, endings]) => hasEnding(name, endings))?.[0];
  };
  return { types, drivers, driverOf, classOf: (type) => registry.find(type), typeByExtension };
}
