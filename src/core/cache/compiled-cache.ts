import type { CompileContext, Compiled, Driver, Included } from '../driver.js';
import { TemplateNotFoundError, TemplateSyntaxError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import type { Settings } from '../lookup/settings.js';
import { type Found, type Role, TemplateFinder } from '../lookup/template-finder.js';
import { isSameSource, type Source } from '../source.js';
import { BoundedCache } from './bounded-cache.js';

/** What the name of an include led to. */
interface Search {
  readonly name: string;
  readonly from: Source;
  readonly source: Source | undefined;
  readonly tried: readonly string[];
}

/** A compiled template. */
export interface Entry extends Included<Compiled> {
  readonly driver: Driver;
  /** The includes that were read while compiling. */
  readonly dependencies: readonly Search[];
}

export interface IncludeLookup extends Search {
  readonly driver: Driver;
  entry: Entry | undefined;
  /** The render for which it was looked up, so that a loop does not repeat the search. */
  readonly round: number;
}

/** An instance of a driver with what it has compiled, which many configs may share. */
export interface DriverStore {
  readonly driver: Driver;
  readonly byFile: BoundedCache<string, Entry>;
  readonly byText: BoundedCache<string, Entry>;
}

/** Gives compiled templates for one config and one list of include paths, compiling seldom. */
export class CompiledCache {
  readonly finder: TemplateFinder;
  private readonly stores = new Map<string, DriverStore>();
  /** `null` records that a name leads nowhere. */
  private readonly byName: Record<Role, BoundedCache<string, Entry | null>>;
  private readonly includes = new WeakMap<Source, BoundedCache<string, IncludeLookup>>();
  /** Entries whose includes are known to be the ones that these paths lead to. */
  private readonly confirmed = new WeakSet<Entry>();

  constructor(
    private readonly settings: Settings,
    includePaths: readonly string[],
    private readonly openStore: (type: string) => DriverStore,
  ) {
    const size = settings.cacheSize;
    this.finder = new TemplateFinder(settings, includePaths, (type) => this.storeOf(type).driver);
    this.byName = { page: new BoundedCache(size), layout: new BoundedCache(size) };
  }

  /** The template called `name`, or else the one with the text `fallback`. */
  open(role: Role, name: string | undefined, fallback?: string): Entry {
    const names = role === 'page' ? this.byName.page : this.byName.layout;
    const known = name === undefined ? null : names.get(name);
    if (known) return known;
    const isKnownAbsent = known === null && fallback !== undefined;
    const found = this.finder.find(role, isKnownAbsent ? undefined : name, fallback);
    const entry = this.compiled(found);
    if (name !== undefined && this.trusts(found.driver)) {
      names.set(name, found.source.file === undefined ? null : entry);
    }
    return entry;
  }

  /** The compiled form of a source, from the cache if neither it nor its includes have changed. */
  compiled(found: Found): Entry {
    const { driver, source } = found;
    if (!driver.options.objectCaching) return this.compile(found);
    const { byFile, byText } = this.storeOf(driver.type);
    const cache = source.file === undefined ? byText : byFile;
    const key = source.file ?? source.text;
    const known = cache.get(key);
    const isUsable = known?.source.text === source.text && this.isCurrent(known);
    const entry = isUsable ? known : cache.set(key, this.compile(found));
    this.confirmed.add(entry);
    return entry;
  }

  lookUp(driver: Driver, name: string, from: Source, round: number): IncludeLookup {
    let byName = this.includes.get(from);
    if (!byName) {
      byName = new BoundedCache(this.settings.cacheSize);
      this.includes.set(from, byName);
    }
    const known = byName.get(name);
    if (known?.driver === driver && (known.round === round || this.trusts(driver))) return known;
    const { source, tried } = this.search(driver, name, from);
    return byName.set(name, { name, from, source, tried, driver, entry: undefined, round });
  }

  /** With `onMissing`, a missing include is reported to it and read as empty. */
  compile({ driver, source }: Found, onMissing?: (error: TemplateNotFoundError) => void): Entry {
    const dependencies: Search[] = [];
    const searches = new Map<string, Search>();
    const searchOnce = (name: string, from: Source): Search => {
      const key = `${from.file}\0${name}`;
      let search = searches.get(key);
      if (!search) {
        search = this.search(driver, name, from);
        searches.set(key, search);
        dependencies.push(search);
      }
      return search;
    };
    const context: CompileContext = {
      readIfExists: (name, from) => searchOnce(name, from).source,
      read(name, place) {
        const search = searchOnce(name, place.source);
        if (search.source) return search.source;
        const error = new TemplateNotFoundError(name, search.tried, { place });
        if (!onMissing) throw error;
        onMissing(error);
        return { file: name, text: '' };
      },
    };
    try {
      return { source, driver, dependencies, compiled: driver.compile(source, context) };
    } catch (thrown) {
      const error = asTemplateError(thrown, { source }, TemplateSyntaxError);
      error.type ??= driver.type;
      throw error;
    }
  }

  private search(driver: Driver, name: string, from: Source): Search {
    const tried: string[] = [];
    return { name, from, source: this.finder.findInclude(driver, name, from, tried), tried };
  }

  private storeOf(type: string): DriverStore {
    if (!this.stores.has(type)) this.stores.set(type, this.openStore(type));
    return this.stores.get(type) as DriverStore;
  }

  /** Whether what was compiled once is used without another look at its source. */
  trusts(driver: Driver): boolean {
    return !this.settings.reload && driver.options.objectCaching;
  }

  private isCurrent(entry: Entry): boolean {
    if (this.trusts(entry.driver) && this.confirmed.has(entry)) return true;
    return entry.dependencies.every(({ name, from, source }) =>
      isSameSource(this.search(entry.driver, name, from).source, source),
    );
  }
}
