import type { RenderContext } from '../../../src/core/driver.js';
import { RenderError } from '../../../src/core/errors.js';
import { type Params, setParam } from '../../../src/core/params.js';
import { isSafeToReadDirectly } from '../../../src/engine/runtime/properties.js';
import type { Mention } from '../scope.js';
import { keyOf, type Settings } from '../settings.js';
import { type Associated, associatedIn } from './associated.js';
import { checkRow, kindOf, mismatchOf } from './checks.js';
import type { Shape, Shapes } from './shapes.js';
import { isHash } from './steps.js';

/** A name as the generated code hands it over. */
export interface Lookup extends Pick<Mention, 'key' | 'spelling' | 'kind'> {
  /** The property that is tried first, unless every object inherits one of that name. */
  readonly property: string | undefined;
}

export function lookupOf(spelling: string, kind: Mention['kind'], settings: Settings): Lookup {
  const key = keyOf(spelling, settings);
  // Perl's templates tend to shout names that their programs do not.
  const likely =
    settings.flavour !== 'native' && spelling === spelling.toUpperCase() ? key : spelling;
  return { key, spelling, kind, property: isSafeToReadDirectly(likely) ? likely : undefined };
}

const NO_NAMES: Params = Object.freeze({});

/** The names that an item of a loop offers. A plain value has none. */
export function namesOf(item: unknown): Params {
  if (item instanceof Map) return Object.fromEntries(item);
  return isHash(item) ? (item as Params) : NO_NAMES;
}

/**
 * The data of one scope during a render. The generated code reads a property of the row itself and
 * hands the result over, so that all other work is done only for a miss or an unusual value.
 */
export class Frame {
  private row: Params = NO_NAMES;
  private shape: Shape | undefined = undefined;
  /** What functions gave for this row, under `cache_lazy_vars` and `cache_lazy_loops`. */
  private results: Map<string, unknown> | undefined = undefined;
  private associated: Associated | null | undefined = undefined;

  constructor(
    private readonly shapes: Shapes,
    private readonly context: RenderContext,
    private readonly outer?: Frame,
  ) {}

  /** Starts on a row. */
  enter(row: Params): Params {
    this.row = row;
    this.shape = undefined;
    this.results = undefined;
    return row;
  }

  /** Starts on a row whose keys and values have to fit the scope. */
  check(item: unknown): Params {
    const row =
      (item as Params | undefined)?.constructor === Object ? (item as Params) : this.rowOf(item);
    const shape = this.shapes.of(row);
    this.row = row;
    this.shape = shape;
    this.results = undefined;
    return shape.isClean ? row : this.checkValues(shape);
  }

  value(found: unknown, name: Lookup): unknown {
    const type = typeof found;
    return type === 'string' || type === 'number' || type === 'boolean'
      ? found
      : this.find(found, name);
  }

  list(found: unknown, name: Lookup): unknown {
    return Array.isArray(found) ? found : this.find(found, name);
  }

  /** The value of a Dot path. Each scope in reach is tried for the whole of it. */
  path(name: Lookup, root: Lookup, walk: (root: unknown) => unknown): unknown {
    let top: Frame = this;
    for (let frame: Frame | undefined = this; frame; frame = frame.outer) {
      top = frame;
      if (frame !== this && !frame.shapes.scope.shares(name.key)) continue;
      const start = frame.read(root);
      const value = frame.read(name) ?? (start === undefined ? undefined : walk(start));
      if (value !== undefined && value !== null) return value;
    }
    const isApp = root.key === 'c' && this.context.app !== undefined;
    if (isApp) return walk(this.context.app);
    if (top !== this && !top.shapes.scope.shares(name.key)) return undefined;
    const start = top.fromAssociated(root);
    return top.fromAssociated(name) ?? (start === undefined ? undefined : walk(start));
  }

  private get settings(): Settings {
    return this.shapes.scope.settings;
  }

  private rowOf(item: unknown): Params {
    if (isHash(item) || this.settings.flavour === 'native') return namesOf(item);
    throw new RenderError(`Each row of a loop must be an object, not ${kindOf(item)}`);
  }

  private checkValues(shape: Shape): Params {
    const { row } = this;
    if (!shape.hasTwoSpellings) {
      checkRow(row, shape, this.shapes.scope, this.context);
      return row;
    }
    // To Perl the two are one name, so the later replaces the earlier.
    const single: Params = {};
    for (const key of shape.spellings.values()) setParam(single, key, row[key]);
    return this.check(single);
  }

  private find(found: unknown, name: Lookup): unknown {
    let frame: Frame = this;
    let value = this.complete(found, name);
    while (value === undefined || (value === null && name.kind !== 'loop')) {
      if (!frame.outer) return frame.fromAssociated(name) ?? value;
      frame = frame.outer;
      if (frame.shapes.scope.shares(name.key)) value = frame.read(name);
      else if (!frame.outer) break;
    }
    return value;
  }

  private read(name: Lookup): unknown {
    return this.complete(name.property === undefined ? undefined : this.row[name.property], name);
  }

  /** The value that this row has for a name, given what its likeliest property holds. */
  private complete(found: unknown, name: Lookup): unknown {
    let key = name.property;
    let value = found;
    if (value === undefined) {
      this.shape ??= this.shapes.of(this.row);
      key = this.shape.spellings.get(name.key);
      if (key === undefined || key === name.property) return undefined;
      value = this.row[key];
    }
    if (typeof value === 'function') value = this.call(value as () => unknown, key ?? '', name);
    const error = this.settings.flavour === 'native' ? undefined : mismatchOf(value, name);
    if (error) throw error;
    return value;
  }

  private call(lazy: (scope?: object) => unknown, key: string, name: Lookup): unknown {
    const { cacheLazyLoops, cacheLazyVars, flavour } = this.settings;
    if (this.results?.has(name.key)) return this.results.get(name.key);
    const param = (other: string): unknown => this.param(other);
    const result = Object.hasOwn(this.row, key)
      ? lazy.call(this.row, { param })
      : lazy.call(this.row);
    // In Perl a function counts as defined, whatever it gives.
    const value = result ?? (flavour === 'native' || name.kind === 'loop' ? null : '');
    if (name.kind === 'loop' ? cacheLazyLoops : cacheLazyVars) {
      this.results ??= new Map();
      this.results.set(name.key, value);
    }
    return value;
  }

  private param(spelling: string): unknown {
    const name = lookupOf(spelling, 'any', this.settings);
    return this.find(name.property === undefined ? undefined : this.row[name.property], name);
  }

  /** A visitor's query must not be able to fail a page, so what does not fit is left out. */
  private fromAssociated(name: Lookup): unknown {
    const { context, settings } = this;
    const isApp = settings.flavour === 'dot' && name.key === 'c' && name.kind !== 'loop';
    if (isApp && context.app !== undefined) return context.app;
    if (this.associated === undefined) this.associated = associatedIn(context, settings) ?? null;
    const value = this.associated?.get(name.key)?.();
    if (name.kind === 'loop') return Array.isArray(value) ? value : undefined;
    return name.kind === 'variable' && Array.isArray(value) ? value[0] : value;
  }
}
