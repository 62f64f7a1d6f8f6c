import { classMembersOf } from '../../../src/compiler/runtime/properties.js';
import { keyOf } from '../options/settings.js';
import { type Lookup, lookupOf } from './lookup.js';
import type { Mention, Scope } from './scope.js';
import { isInstance } from './steps.js';

export interface Checks {
  /** To Perl, two spellings are one name. */
  readonly hasTwoSpellings: boolean;
  /** The keys that `die_on_bad_params` objects to. */
  readonly unknown: readonly string[];
  /** The keys whose values a render might never read, and so never check. */
  readonly unread: readonly { readonly key: string; readonly mention: Mention }[];
  /** Variables, just as unread, that would inherit a loop if the row left them unset. */
  readonly exposed: readonly Lookup[];
}

/** What follows from the keys of a row, whatever its values are. */
export interface Shape {
  /** Nothing for a plain object. */
  readonly prototype: object | undefined;
  readonly keys: readonly string[];
  /** From the key of a name to the row's spelling of it. Of two spellings, it has the later. */
  readonly spellings: ReadonlyMap<string, string>;
  /** What is to be checked in each such row, if anything is. */
  readonly checks: Checks | undefined;
}

const SHAPES_KEPT = 16;

function fits(shape: Shape, row: object, prototype: object | undefined): boolean {
  const { keys } = shape;
  let index = 0;
  for (const key in row) if (index === keys.length || key !== keys[index++]) return false;
  return index === keys.length && shape.prototype === prototype;
}

/** Native lets any row supply a name that a loop inside it uses. */
function isKnown(scope: Scope, key: string): boolean {
  if (scope.accepted(key) || scope.isLoopVariable(key)) return true;
  if (scope.settings.flavour !== 'native') return false;
  if (scope.usesItem) return true;
  return scope.shares(key) && [...scope.inner.values()].some((inner) => isKnown(inner, key));
}

function exposedIn(scope: Scope): Lookup[] {
  const hidesLoop = ({ key, kind, isAlwaysRead }: Mention): boolean =>
    kind === 'variable' &&
    !isAlwaysRead &&
    scope.searched(key).some((outer) => outer.accepted(key)?.kind === 'loop');
  return [...scope.mentions.values()]
    .filter(hidesLoop)
    .map(({ spelling, kind }) => lookupOf(spelling, kind, scope.settings));
}

function checksFor(keys: readonly string[], scope: Scope): Checks | undefined {
  const { settings } = scope;
  const isPerl = settings.flavour !== 'native';
  const names = new Set<string>();
  const unknown: string[] = [];
  const unread: { key: string; mention: Mention }[] = [];
  for (const key of keys) {
    const name = keyOf(key, settings);
    names.add(name);
    if (settings.dieOnBadParams && !isKnown(scope, name)) unknown.push(key);
    const mention = isPerl ? scope.accepted(name) : undefined;
    const isRead = scope.mentions.get(name)?.isAlwaysRead;
    if (mention && mention.kind !== 'any' && !isRead) unread.push({ key, mention });
  }
  const hasTwoSpellings = isPerl && names.size < keys.length;
  const exposed = isPerl && settings.globalVars ? exposedIn(scope) : [];
  const isClean = !hasTwoSpellings && unknown.length + unread.length + exposed.length === 0;
  return isClean ? undefined : { hasTwoSpellings, unknown, unread, exposed };
}

function describe(row: object, prototype: object | undefined, scope: Scope): Shape {
  const keys: string[] = [];
  for (const key in row) keys.push(key);
  const members = prototype ? [...classMembersOf(row), ...keys] : keys;
  const spellings = new Map(members.map((key) => [keyOf(key, scope.settings), key]));
  // An instance has the fields that its class needs, and not only those of a template.
  const checks = prototype && isInstance(row) ? undefined : checksFor(keys, scope);
  return { prototype, keys, spellings, checks };
}

/** The shapes that a scope has lately seen. Rows are mostly alike, so each is worked out once. */
export class Shapes {
  private readonly recent: Shape[] = [];
  private last: Shape | undefined = undefined;

  constructor(readonly scope: Scope) {}

  of(row: object, prototype: object | undefined): Shape {
    const { last } = this;
    return last !== undefined && fits(last, row, prototype) ? last : this.search(row, prototype);
  }

  private search(row: object, prototype: object | undefined): Shape {
    for (const shape of this.recent) {
      if (shape !== this.last && fits(shape, row, prototype)) return this.remember(shape);
    }
    const shape = describe(row, prototype, this.scope);
    if (this.recent.unshift(shape) > SHAPES_KEPT) this.recent.pop();
    return this.remember(shape);
  }

  private remember(shape: Shape): Shape {
    this.last = shape;
    return shape;
  }
}
