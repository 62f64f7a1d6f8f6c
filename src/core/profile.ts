import { BoundedCache } from './cache/bounded-cache.js';
import type { Engines } from './cache/driver-pool.js';
import { Library } from './library.js';
import type { Settings } from './lookup/settings.js';

const LIBRARIES_KEPT = 128;

/** One config in use: that of a `Templates`, or that of a load with config keys of its own. */
export class Profile {
  private readonly libraries = new BoundedCache<string, Library>(LIBRARIES_KEPT);
  private readonly usual: Library;

  constructor(
    readonly settings: Settings,
    private readonly engines: Engines,
  ) {
    this.usual = new Library(settings, engines, settings.includePaths);
  }

  library(includePaths: readonly string[]): Library {
    if (includePaths === this.settings.includePaths) return this.usual;
    return this.libraryOf(includePaths, this.settings.types);
  }

  /** A layout may be of any type that the config names. */
  layouts(includePaths: readonly string[]): Library {
    return this.libraryOf(
      includePaths,
      [...this.settings.drivers.keys()],
      this.settings.layoutType,
    );
  }

  private libraryOf(
    includePaths: readonly string[],
    types: readonly string[],
    bareType = types[0],
  ): Library {
    const key = `${bareType} ${types}\0${includePaths.join('\0')}`;
    return (
      this.libraries.get(key) ??
      this.libraries.set(
        key,
        new Library(this.settings, this.engines, includePaths, types, bareType),
      )
    );
  }
}
