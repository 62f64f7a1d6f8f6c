import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { isTrue as hasTruth } from '../../../../src/perl/values.js';
import {
  assignTo,
  Data,
  dot,
  dotOrCreate,
  holdsTruth,
  type Methods,
} from '../../runtime/values/dot.js';
import { concatMarkup, unescaped } from '../../runtime/values/markup.js';
import { concat, equals, matchesCase } from '../../runtime/values/operators.js';
import { range } from '../../runtime/values/ranges.js';
import { isHash, textOf } from '../../runtime/values/values.js';
import { itemsToLoop } from '../../runtime/vmethods/iterator.js';

// Migrated templates call what this folder exports. It is copied to helpers.mjs, comments and all.

/** Lists and hashes are changed in place. */
export class LiveData extends Data {
  override current(value: unknown): unknown {
    if (value instanceof Set) return [...value];
    return value instanceof Map ? Object.fromEntries(value) : value;
  }

  override writable(value: object): object {
    return value;
  }
}

const NO_METHODS: Methods = { text: new Map(), list: new Map(), hash: new Map() };
const PLAIN_DATA = new LiveData(NO_METHODS);

/** A function counts as its result. */
export function called(value: unknown): unknown {
  return typeof value === 'function' ? value() : value;
}

/** What is missing reads as empty text. */
export function orEmpty(value: unknown): unknown {
  return called(value) ?? '';
}

/** A value as Perl prints it: true is 1, false and null are nothing, numbers have 15 digits. */
export function text(value: unknown): string | SafeHtml {
  const result = called(value);
  return result instanceof SafeHtml ? result : textOf(result);
}

/** Perl's truth: "", "0" and 0 are false, and an empty list is true. */
export function isTrue(value: unknown): boolean {
  return hasTruth(called(value));
}

/** The first value if it is true, and otherwise the second. */
export function orIfFalse(value: unknown, otherwise: unknown): unknown {
  const first = called(value);
  return hasTruth(first) ? first : orEmpty(otherwise);
}

/** Compares as text. */
export function eq(left: unknown, right: unknown): boolean {
  return equals(unescaped(called(left)), unescaped(called(right)));
}

/** Whether a value is the other one or, if that is a list, one of its items. */
export function isOneOf(value: unknown, choices: unknown): boolean {
  return matchesCase(unescaped(called(value)), [called(choices)].flat().map(unescaped));
}

export function append(...parts: unknown[]): string {
  return concat(...parts.map(called));
}

/** Beside markup, text is escaped. */
export function appendHtml(...parts: unknown[]): unknown {
  return concatMarkup(...parts.map(called));
}

export function upTo(first: unknown, last: unknown): unknown[] {
  return range(orEmpty(first), orEmpty(last));
}

/** A hash gives its sorted keys and values, a false value nothing, and any other value itself. */
export function rows(value: unknown): unknown[] {
  return Array.from(itemsToLoop(PLAIN_DATA.current(called(value))), (item) => item ?? null);
}

/** As `rows`, but a list stays itself, so that a loop sees how it is changed on the way. */
export function liveRows(value: unknown): unknown[] {
  const list = called(value);
  return Array.isArray(list) ? list : rows(list);
}

export function rowAt(list: unknown[], index: number): unknown {
  return list[index] ?? null;
}

/** An entry of a hash, an item of a list, or the result of a method. */
export function get(value: unknown, key: unknown, ...args: unknown[]): unknown {
  return dot(PLAIN_DATA, called(value), key, args.map(orEmpty));
}

/** Calls a function. Any other value ignores the arguments. */
export function invoke(value: unknown, ...args: unknown[]): unknown {
  return PLAIN_DATA.evaluate(value, undefined, args.map(orEmpty));
}

function change(given: unknown, path: unknown[], isDefault: boolean): unknown {
  const root = given ?? {};
  const value = orEmpty(path.pop());
  const keys = path.map((key) => unescaped(orEmpty(key)));
  const last = keys.pop();
  const owner = keys.reduce((object, key) => dotOrCreate(PLAIN_DATA, object, key), root);
  if (!isDefault || !holdsTruth(PLAIN_DATA, owner, last)) assignTo(PLAIN_DATA, owner, last, value);
  return root;
}

/** Takes keys and then a value, and sets it in place. It makes the hashes that it needs. */
export function put(hash: unknown, ...keysAndValue: unknown[]): unknown {
  return change(hash, keysAndValue, false);
}

/** As `put`, unless there is a true value already. */
export function putDefault(hash: unknown, ...keysAndValue: unknown[]): unknown {
  return change(hash, keysAndValue, true);
}

/** What a hash holds under a key. Of any other value it is undefined. */
export function entry(hash: unknown, key: string): unknown {
  return isHash(hash) && Object.hasOwn(hash, key) ? hash[key] : undefined;
}
