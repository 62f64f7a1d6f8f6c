import type { CompileContext, Compiled, Driver, Included, IncludeRole } from '../driver.js';
import { TemplateNotFoundError, TemplateSyntaxError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import type { Settings } from '../lookup/settings.js';
import { type Found, type LayoutChooser, TemplateFinder } from '../lookup/template-finder.js';
import { isSameSource, type Source } from '../source.js';
import { BoundedCache } from './bounded-cache.js';

/** What the name of an include led to. */
interface Search {
  readonly name: string;
  readonly from: Source;
  readonly role: IncludeRole;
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

interface LayoutLookup {
  readonly chosenBy: LayoutChooser;
  readonly inner: Driver;
  readonly entry: Entry;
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
  private readonly pages: BoundedCache<string, Entry | null>;
  private readonly layouts: BoundedCache<string, LayoutLookup[]>;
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
    this.pages = new BoundedCache(size);
    this.layouts = new BoundedCache(size);
  }

  /** The template called `name`, or else the one with the text `fallback`. */
  open(name: string | undefined, fallback?: string): Entry {
    const known = name === undefined ? null : this.pages.get(name);
    if (known) return known;
    const isKnownAbsent = known === null && fallback !== undefined;
    const found = this.finder.findPage(isKnownAbsent ? undefined : name, fallback);
    const entry = this.compiled(found);
    if (name !== undefined && this.trusts(found.driver)) {
      this.pages.set(name, found.source.file === undefined ? null : entry);
    }
    return entry;
  }

  /** `inner` is the driver of the template that it is to go around. */
  openLayout(name: string, chosenBy: LayoutChooser, inner: Driver): Entry {
    const lookups = this.layouts.get(name) ?? [];
    const known = lookups.find((one) => one.chosenBy === chosenBy && one.inner === inner);
    if (known) return known.entry;
    const entry = this.compiled(this.finder.findLayout(name, chosenBy, inner.type));
    if (this.trusts(entry.driver)) this.layouts.set(name, [...lookups, { chosenBy, inner, entry }]);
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

  lookUp(
    driver: Driver,
    name: string,
    from: Source,
    role: IncludeRole,
    round: number,
  ): IncludeLookup {
    let byName = this.includes.get(from);
    if (!byName) {
      byName = new BoundedCache(this.settings.cacheSize);
      this.includes.set(from, byName);
    }
    const known = byName.get(name);
    if (
      known?.driver === driver &&
      known.role === role &&
      (known.round === round || this.trusts(driver))
    )
      return known;
    const { source, tried } = this.search(driver, name, from, role);
    return byName.set(name, { name, from, role, source, tried, driver, entry: undefined, round });
  }

  /** With `onMissing`, a missing include is reported to it and read as empty. */
  compile({ driver, source }: Found, onMissing?: (error: TemplateNotFoundError) => void): Entry {
    const dependencies: Search[] = [];
    const searches = new Map<string, Search>();
    const searchOnce = (name: string, from: Source, role: IncludeRole = 'partial'): Search => {
      const key = `${from.file}\0${name}\0${role}`;
      let search = searches.get(key);
      if (!search) {
        search = this.search(driver, name, from, role);
        searches.set(key, search);
        dependencies.push(search);
      }
      return search;
    };
    const context: CompileContext = {
      readIfExists: (name, from, role) => searchOnce(name, from, role).source,
      read(name, place, role) {
        const search = searchOnce(name, place.source, role);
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

  private search(driver: Driver, name: string, from: Source, role: IncludeRole): Search {
    const tried: string[] = [];
    return {
      name,
      from,
      role,
      source: this.finder.findInclude(driver, name, from, role, tried),
      tried,
    };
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
    return entry.dependencies.every(({ name, from, role, source }) =>
      isSameSource(this.search(entry.driver, name, from, role).source, source),
    );
  }
}
