import { changesOwner } from '../../../src/compiler/runtime/members.js';
import {
  assignParams,
  isA,
  isClassMember,
  type Params,
  type RenderContext,
  RenderError,
  setParam,
} from '../../../src/core/driver-kit.js';
import { ready } from '../../../src/perl/values.js';
import type { Settings } from '../options/settings.js';
import { type Associated, associatedIn } from './associated.js';
import { checkRow, kindOf, mismatchOf } from './checks.js';
import { type Lookup, lookupOf } from './lookup.js';
import type { Scope } from './scope.js';
import type { Checks, Shape, Shapes } from './shapes.js';
import { isHash } from './steps.js';

type Lazy = (scope?: { param(name: string): unknown }) => unknown;

const NO_NAMES: Params = Object.freeze({});

/** A shape goes by enumerable keys, and among the params the members of a class are not. */
function withAllEnumerable(params: Params): Params {
  const names = Object.getOwnPropertyNames(params);
  if (names.length === Object.keys(params).length) return params;
  const copy = assignParams({}, params);
  for (const name of names) Object.defineProperty(copy, name, { enumerable: true });
  return copy;
}

/**
 * The data of one scope during a render. The generated code reads a property of the row itself and
 * hands the result over, so that all other work is done only for a miss or an unusual value.
 */
export class Frame {
  private row: Params = NO_NAMES;
  /** Of a row that is no plain object. */
  private prototype: object | undefined = undefined;
  private shape: Shape | undefined = undefined;
  /** What functions gave for this row, under `cache_lazy_vars` and `cache_lazy_loops`. */
  private results: Map<string, unknown> | undefined = undefined;
  private associated: Associated | null | undefined = undefined;

  constructor(
    private readonly shapes: Shapes,
    private readonly context: RenderContext,
    private readonly outer?: Frame,
  ) {}

  /** Starts on a row. The generated code tests `isPlain`, which is much cheaper there. */
  enter(item: unknown, isPlain: boolean): Params {
    this.prototype = undefined;
    this.shape = undefined;
    this.results = undefined;
    this.row = isPlain ? (item as Params) : this.namesOf(item);
    return this.row;
  }

  /** Starts on a row whose keys and values have to fit the scope. */
  check(item: unknown, isPlain: boolean): Params {
    this.enter(item, isPlain);
    const shape = this.findShape();
    return shape.checks === undefined ? this.row : this.runChecks(shape, shape.checks);
  }

  value(found: unknown, name: Lookup): unknown {
    if (typeof found === 'string' || typeof found === 'number') return found;
    const isUsual =
      typeof found === 'object'
        ? found !== null && name.kind === 'any'
        : typeof found === 'boolean';
    return isUsual ? found : this.find(found, name);
  }

  list(found: unknown, name: Lookup): unknown {
    return Array.isArray(found) ? found : this.find(found, name);
  }

  /** The value of a Dot path. Each scope in reach is tried for the whole of it. */
  path(name: Lookup, root: Lookup, walk: (root: unknown) => unknown): unknown {
    let top: Frame = this;
    for (let frame: Frame | undefined = this; frame; frame = frame.outer) {
      top = frame;
      if (frame !== this && !frame.scope.shares(name.key)) continue;
      const start = frame.read(root);
      const value = frame.read(name) ?? (start === undefined ? undefined : walk(start));
      if (value !== undefined && value !== null) return value;
    }
    const isApp = root.key === 'c' && this.context.app !== undefined;
    if (isApp) return walk(this.context.app);
    if (top !== this && !top.scope.shares(name.key)) return undefined;
    const start = top.fromAssociated(root);
    return top.fromAssociated(name) ?? (start === undefined ? undefined : walk(start));
  }

  private get scope(): Scope {
    return this.shapes.scope;
  }

  private get settings(): Settings {
    return this.shapes.scope.settings;
  }

  private findShape(): Shape {
    if (this.outer === undefined) this.row = withAllEnumerable(this.row);
    this.shape = this.shapes.of(this.row, this.prototype);
    return this.shape;
  }

  /** The names that an item offers. In native it may be a plain value, which has none. */
  private namesOf(item: unknown): Params {
    if (isA(item, Map)) return Object.fromEntries(item);
    if (isHash(ready(item))) {
      this.prototype = Object.getPrototypeOf(item) ?? undefined;
      return item as Params;
    }
    if (this.settings.flavour === 'native') return NO_NAMES;
    throw new RenderError(`Each row of a loop must be an object, not ${kindOf(item)}`);
  }

  private runChecks({ spellings }: Shape, checks: Checks): Params {
    const { row } = this;
    if (checks.hasTwoSpellings) {
      const single: Params = {};
      for (const key of spellings.values()) setParam(single, key, row[key]);
      return this.check(single, true);
    }
    checkRow(row, checks, this.scope, this.context);
    for (const name of checks.exposed) this.find(this.likely(name), name);
    return row;
  }

  private find(found: unknown, name: Lookup): unknown {
    let frame: Frame = this;
    let value = this.complete(found, name);
    while (value === undefined || (value === null && name.kind !== 'loop')) {
      if (!frame.outer) return frame.fromAssociated(name) ?? value;
      frame = frame.outer;
      if (frame.scope.shares(name.key)) value = frame.read(name);
      else if (!frame.outer) break;
    }
    return value;
  }

  private likely({ property }: Lookup): unknown {
    return property === undefined ? undefined : this.row[property];
  }

  private read(name: Lookup): unknown {
    // The shape, if it is there, answers sooner than a property that the row may not have.
    const isAbsent = this.shape !== undefined && !this.shape.spellings.has(name.key);
    return isAbsent ? undefined : this.complete(this.likely(name), name);
  }

  /** The value that this row has for a name, given what its likeliest property holds. */
  private complete(found: unknown, name: Lookup): unknown {
    if (found !== undefined) return this.settle(found, name.property, name);
    const key = (this.shape ?? this.findShape()).spellings.get(name.key);
    if (key === undefined || key === name.property) return undefined;
    return this.settle(this.row[key], key, name);
  }

  private settle(found: unknown, key: string | undefined, name: Lookup): unknown {
    if (typeof found === 'string' && name.kind !== 'loop') return found;
    const value = typeof found === 'function' ? this.call(found as Lazy, key ?? '', name) : found;
    const error = this.settings.flavour === 'native' ? undefined : mismatchOf(value, name);
    if (error) throw error;
    return value;
  }

  private call(lazy: Lazy, key: string, name: Lookup): unknown {
    const { cacheLazyLoops, cacheLazyVars, flavour } = this.settings;
    if (this.results?.has(name.key)) return this.results.get(name.key);
    const param = (other: string): unknown => this.param(other);
    const { row } = this;
    // A method has its own idea of what its arguments are.
    const isMethod = !Object.hasOwn(row, key) || isClassMember(row, key);
    if (isMethod && changesOwner(lazy)) return undefined;
    const result = isMethod ? lazy.call(row) : lazy.call(row, { param });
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
    return this.find(this.likely(name), name);
  }

  /** What the top level has for a name that no param sets. A value of the wrong kind is no error. */
  private fromAssociated(name: Lookup): unknown {
    const { context, settings } = this;
    const isApp = settings.flavour === 'dot' && name.key === 'c' && name.kind !== 'loop';
    if (isApp && context.app !== undefined) return context.app;
    if (this.associated === undefined) this.associated = associatedIn(context, settings) ?? null;
    if (this.associated === null) return undefined;
    const value = this.associated.get(name.key)?.();
    if (name.kind === 'loop') return Array.isArray(value) ? value : undefined;
    return name.kind === 'variable' && Array.isArray(value) ? value[0] : value;
  }
}
