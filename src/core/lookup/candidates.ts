import { extname, isAbsolute } from 'node:path';
import { BoundedCache } from './cache/bounded-cache.js';
import type { Engines, Entry } from './cache/driver-pool.js';
import { TemplateNotFoundError } from './errors.js';
import type { Settings } from './lookup/settings.js';
import { Shelf } from './cache/compiled-cache.js';
import { type Source, withoutByteOrderMark } from './source.js';

/** A source, and the shelf of the driver that is to read it. */
export interface Located {
  readonly shelf: Shelf;
  readonly source: Source;
}

export interface Found {
  readonly shelf: Shelf;
  readonly entry: Entry;
}

/** The templates that one config reaches under one list of include paths, in all its types. */
export class Library {
  private readonly shelves = new Map<string, Shelf>();
  /** `null` records that a name leads nowhere. */
  private readonly pages: BoundedCache<string, Found | null>;

  constructor(
    private readonly settings: Settings,
    private readonly engines: Engines,
    private readonly includePaths: readonly string[],
    private readonly types: readonly string[] = settings.types,
    /** The type of a template whose name does not tell. */
    private readonly bareType = types[0] as string,
  ) {
    this.pages = new BoundedCache(settings.cacheSize);
  }

  /** The template called `name`, or else the one with the text `fallback`. */
  open(name: string | undefined, fallback?: string): Found {
    const known = name === undefined ? null : this.pages.get(name);
    if (known) return known;
    const isKnownAbsent = known === null && fallback !== undefined;
    const { shelf, source } = this.locate(isKnownAbsent ? undefined : name, fallback);
    const found = { shelf, entry: shelf.compiled(source) };
    if (name !== undefined && shelf.trustsCache) {
      this.pages.set(name, source.file === undefined ? null : found);
    }
    return found;
  }

  locate(name: string | undefined, fallback?: string): Located {
    const tried: string[] = [];
    const located = name === undefined ? undefined : this.search(name, tried);
    if (located) return located;
    if (fallback === undefined) {
      const error = new TemplateNotFoundError(name ?? '', [...new Set(tried)]);
      error.type = this.types[0];
      throw error;
    }
    const shelf = this.claiming(name ?? '')[0] ?? this.shelf(this.bareType);
    const source = { file: undefined, text: withoutByteOrderMark(fallback) };
    return { shelf, source: shelf.finder.sized(source) };
  }

  private shelf(type: string): Shelf {
    let shelf = this.shelves.get(type);
    if (!shelf) {
      shelf = new Shelf(this.engines.get(type, this.settings), this.settings, this.includePaths);
      this.shelves.set(type, shelf);
    }
    return shelf;
  }

  /** The shelves of the types that have the name's extension. */
  private claiming(name: string): Shelf[] {
    const claims = (type: string): boolean | undefined =>
      this.settings.drivers
        .get(type)
        ?.options.templateExtension.some((ending) => ending !== '' && name.endsWith(ending));
    return this.types.filter(claims).map((type) => this.shelf(type));
  }

  /** Lazy, so that a later type's engine is not loaded while an earlier one has the template. */
  private *candidates(name: string, inMemory: boolean): Generator<[Shelf, string[]]> {
    const owners = this.claiming(name);
    for (const shelf of owners) yield [shelf, [name]];
    const automatic = this.settings.autoAddTemplateExtension;
    for (const type of automatic ? this.types : []) {
      const shelf = this.shelf(type);
      yield [shelf, shelf.finder.withExtensions(name)];
    }
    if (owners.length > 0) return;
    const first = this.shelf(this.bareType);
    if (
      inMemory ||
      !automatic ||
      extname(name) ||
      isAbsolute(name) ||
      first.engine.driver.chooseInFolder
    ) {
      yield [first, [name]];
    }
  }

  private search(name: string, tried: string[]): Located | undefined {
    for (const [shelf, names] of this.settings.sources ? this.candidates(name, true) : []) {
      const source = shelf.finder.findInMemory(names, tried);
      if (source) return { shelf, source };
    }
    // A folder that a load puts first overrides the others in every type.
    const usual = this.includePaths.findIndex((path) => this.settings.includePaths.includes(path));
    for (const folders of usual > 0
      ? [this.includePaths.slice(0, usual), undefined]
      : [undefined]) {
      for (const [shelf, names] of this.candidates(name, false)) {
        const source = shelf.finder.findOnDisk(names, tried, folders);
        if (source) return { shelf, source };
      }
    }
    return undefined;
  }
}
