import { classMembersOf } from '../../../src/engine/runtime/properties.js';
import type { Mention, Scope } from '../scope.js';
import { keyOf } from '../settings.js';
import { isInstance } from './steps.js';

/** What follows from the keys of a row, whatever its values are. */
export interface Shape {
  readonly constructor: unknown;
  readonly ownKeys: readonly string[];
  /** From the key of a name to the row's spelling of it. Of two spellings, it has the later. */
  readonly spellings: ReadonlyMap<string, string>;
  readonly hasTwoSpellings: boolean;
  /** The keys that `die_on_bad_params` objects to. */
  readonly unknown: readonly string[];
  /** The keys whose values a render might never read, and so never check. */
  readonly unchecked: readonly { readonly key: string; readonly mention: Mention }[];
  /** Whether there is nothing to check in a row. */
  readonly isClean: boolean;
}

const SHAPES_KEPT = 16;

function hasKeys(row: object, expected: readonly string[]): boolean {
  let index = 0;
  for (const key in row) if (key !== expected[index++]) return false;
  return index === expected.length;
}

/** Native lets any row supply a name that a loop inside it uses. */
function isKnown(scope: Scope, key: string): boolean {
  if (scope.accepted(key) || scope.isLoopVariable(key)) return true;
  if (scope.settings.flavour !== 'native') return false;
  if (scope.usesItem) return true;
  return scope.shares(key) && [...scope.inner.values()].some((inner) => isKnown(inner, key));
}

function describe(row: object, scope: Scope): Shape {
  const { settings } = scope;
  const ownKeys: string[] = [];
  for (const key in row) ownKeys.push(key);
  const spellings = new Map(classMembersOf(row).map((key) => [keyOf(key, settings), key]));
  const unknown: string[] = [];
  const unchecked: { key: string; mention: Mention }[] = [];
  let hasTwoSpellings = false;
  for (const key of ownKeys) {
    const folded = keyOf(key, settings);
    hasTwoSpellings ||= spellings.has(folded);
    spellings.set(folded, key);
    // An instance has the fields that its class needs, and not only those of a template.
    if (isInstance(row)) continue;
    if (settings.dieOnBadParams && !isKnown(scope, folded)) unknown.push(key);
    const mention = settings.flavour === 'native' ? undefined : scope.accepted(folded);
    const isRead = mention?.isAlwaysRead && scope.mentions.has(folded);
    if (mention && mention.kind !== 'any' && !isRead) unchecked.push({ key, mention });
  }
  hasTwoSpellings &&= settings.flavour !== 'native' && !isInstance(row);
  const isClean = !hasTwoSpellings && unknown.length + unchecked.length === 0;
  const { constructor: rowClass } = row;
  return {
    constructor: rowClass,
    ownKeys,
    spellings,
    hasTwoSpellings,
    unknown,
    unchecked,
    isClean,
  };
}

/** The shapes that a scope has lately seen. Rows are mostly alike, so each is worked out once. */
export class Shapes {
  private readonly recent: Shape[] = [];

  constructor(readonly scope: Scope) {}

  of(row: object): Shape {
    const rowClass = row.constructor;
    for (const shape of this.recent) {
      if (shape.constructor === rowClass && hasKeys(row, shape.ownKeys)) return shape;
    }
    const shape = describe(row, this.scope);
    if (this.recent.unshift(shape) > SHAPES_KEPT) this.recent.pop();
    return shape;
  }
}
