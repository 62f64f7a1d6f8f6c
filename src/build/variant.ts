import { mergeConfig } from '../../config/merge.js';
import type { ParsedConfig } from '../../config/schema.js';
import { ActiveConfig } from '../core/active-config.js';
import { CompiledCache, type DriverStore } from '../core/cache/compiled-cache.js';
import type { Driver } from '../core/driver.js';
import { DriverPool } from '../core/driver-pool.js';
import { readingConfig } from '../core/failures.js';
import { type Folders, foldersFor } from '../core/lookup/folders.js';
import type { Platform } from '../core/lookup/registry.js';
import { readConfig, type Settings } from '../core/lookup/settings.js';

/** A config, or one of its `named`, which may find other files and generate other code. */
export class Variant {
  readonly cache: CompiledCache;
  private readonly folders = new Map<string, Folders>();
  private readonly pool = new DriverPool();

  constructor(
    readonly settings: Settings,
    readonly isMain: boolean,
  ) {
    const openStore = (type: string): DriverStore => this.pool.get(type, settings);
    this.cache = new CompiledCache(settings, settings.includePaths, openStore);
  }

  driverOf(type: string): Driver {
    return this.pool.get(type, this.settings).driver;
  }

  /** Whether options of the driver add to the folders of the config. */
  addsFolders(type: string): boolean {
    const driver = this.driverOf(type);
    const added = [
      driver.searchPaths([]),
      driver.foldersFor('partial'),
      driver.foldersFor('layout'),
    ];
    return added.flat().length > 0;
  }

  foldersOf(type: string): Folders {
    const { settings } = this;
    const known =
      this.folders.get(type) ?? foldersFor(this.driverOf(type), settings.includePaths, settings);
    this.folders.set(type, known);
    return known;
  }
}

/** The config itself comes first. */
export function variantsOf(config: unknown, platform: Platform, under?: ParsedConfig): Variant[] {
  const { named = {}, ...own } = readConfig(config, platform);
  const active = readingConfig(() => new ActiveConfig(mergeConfig(under ?? {}, own), platform));
  const others = Object.values(named).flatMap((one) => variantsOf(one, platform, active.asBase()));
  return [new Variant(active.settings, !under), ...others];
}
