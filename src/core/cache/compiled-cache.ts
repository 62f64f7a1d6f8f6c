import { BoundedCache } from './bounded-cache.js';
import type { CompileContext } from '../driver.js';
import type { Dependency, Engine, Entry } from './driver-pool.js';
import { TemplateNotFoundError, TemplateSyntaxError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import { Finder } from '../lookup/template-finder.js';
import type { Settings } from '../lookup/settings.js';
import { isSameSource, type Source } from '../source.js';

/** What a name in an include tag led to. */
export interface Lookup {
  readonly source: Source | undefined;
  readonly tried: readonly string[];
  entry?: Entry;
  /** The render for which it was looked up, so that a loop does not repeat the search. */
  readonly round: number;
}

/** The templates of one engine under one list of include paths. */
export class Shelf {
  readonly finder: Finder;
  /** Whether what was compiled once is used without another look at its source. */
  readonly trustsCache: boolean;
  private readonly lookups = new WeakMap<Source, BoundedCache<string, Lookup>>();
  /** Entries whose includes are known to be the ones that these paths lead to. */
  private readonly confirmed = new WeakSet<Entry>();

  constructor(
    readonly engine: Engine,
    private readonly settings: Settings,
    includePaths: readonly string[],
  ) {
    this.finder = new Finder(engine.driver, settings, includePaths);
    this.trustsCache = !settings.reload && engine.driver.options.objectCaching;
  }

  /** The compiled form of a source, from the cache if neither it nor its includes have changed. */
  compiled(source: Source): Entry {
    const { driver, byFile, byText } = this.engine;
    if (!driver.options.objectCaching) return this.compile(source);
    const cache = source.file === undefined ? byText : byFile;
    const key = source.file ?? source.text;
    const known = cache.get(key);
    const isUsable = known?.source.text === source.text && this.isCurrent(known);
    const entry = isUsable ? known : cache.set(key, this.compile(source));
    this.confirmed.add(entry);
    return entry;
  }

  lookUp(name: string, from: Source, round: number): Lookup {
    let byName = this.lookups.get(from);
    if (!byName) {
      byName = new BoundedCache(this.settings.cacheSize);
      this.lookups.set(from, byName);
    }
    const known = byName.get(name);
    if (known && (this.trustsCache || known.round === round)) return known;
    const tried: string[] = [];
    return byName.set(name, { source: this.finder.findInclude(name, from, tried), tried, round });
  }

  /** With `onMissing`, a missing include is reported to it and read as empty. */
  compile(source: Source, onMissing?: (error: TemplateNotFoundError) => void): Entry {
    const { engine } = this;
    const dependencies: Dependency[] = [];
    const searches = new Map<string, { found: Source | undefined; tried: string[] }>();
    const search = (name: string, from: Source): { found: Source | undefined; tried: string[] } => {
      const key = `${from.file}\0${name}`;
      let result = searches.get(key);
      if (!result) {
        const tried: string[] = [];
        result = { found: this.finder.findInclude(name, from, tried), tried };
        searches.set(key, result);
        dependencies.push({ name, from, found: result.found });
      }
      return result;
    };
    const context: CompileContext = {
      readIfExists: (name, from) => search(name, from).found,
      read(name, place) {
        const { found, tried } = search(name, place.source);
        if (found) return found;
        const error = new TemplateNotFoundError(name, tried, { place });
        if (!onMissing) throw error;
        onMissing(error);
        return { file: name, text: '' };
      },
    };
    try {
      const compiled = engine.driver.compile(source, context);
      return { source, engine, dependencies, compiled, isInspected: false };
    } catch (thrown) {
      const error = asTemplateError(thrown, { source }, TemplateSyntaxError);
      error.type ??= engine.driver.type;
      throw error;
    }
  }

  private isCurrent(entry: Entry): boolean {
    if (this.trustsCache && this.confirmed.has(entry)) return true;
    return entry.dependencies.every(({ name, from, found }) =>
      isSameSource(this.finder.findInclude(name, from, []), found),
    );
  }
}
