import type { TypeAliases } from '../../../config/parse.js';
import { didYouMean } from '../../../config/spelling.js';
import { Driver, type DriverClass } from '../driver.js';
import { ConfigError } from '../errors.js';
import type { Host } from '../host.js';
import type { Config } from '../types.js';

/** What an entry point brings along: its host, and drivers that are loaded when first named. */
export interface Platform {
  readonly host: Host;
  readonly loaders: ReadonlyMap<string, () => DriverClass>;
  /** Those of the built-in types, in the order in which they claim a file. */
  readonly extensions?: ReadonlyMap<string, readonly string[]>;
  readonly aliases: TypeAliases;
  readonly defaultType?: string;
}

/** The driver classes that one config can name. */
export class Registry {
  private readonly custom = new Map<string, DriverClass>();

  constructor(
    private readonly platform: Platform,
    customDrivers: Config['customDrivers'] = [],
  ) {
    for (const [key, driver] of Object.entries(customDrivers)) {
      const path = `customDrivers.${key}`;
      if (!(driver.prototype instanceof Driver)) {
        throw new ConfigError(path, 'Expected a class that extends Driver');
      }
      const type = Array.isArray(customDrivers) ? driver.type : key;
      if (!type) throw new ConfigError(path, 'The class has no static "type"');
      this.custom.set(type, driver);
    }
  }

  get customTypes(): string[] {
    return [...this.custom.keys()];
  }

  get defaultType(): string {
    const type = this.platform.defaultType ?? [...this.custom.keys()][0];
    if (type) return type;
    throw new ConfigError('customDrivers', 'anytemplate/core has no drivers: give at least one');
  }

  find(type: string): DriverClass | undefined {
    return this.custom.get(type) ?? this.platform.loaders.get(type)?.();
  }

  /** `path` is the config key that names the type, for the error if there is no such type. */
  get(type: string, path: string): DriverClass {
    const driver = this.find(type);
    if (driver) return driver;
    const known = [...this.custom.keys(), ...this.platform.loaders.keys()];
    const hint = didYouMean(type, known) || ` The types are: ${known.join(', ')}`;
    throw new ConfigError(path, `Unknown type "${type}".${hint}`);
  }
}
