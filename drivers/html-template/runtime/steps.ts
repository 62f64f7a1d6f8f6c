import { changesOwner } from '../../../src/compiler/runtime/members.js';
import { classMembersOf, readProperty } from '../../../src/compiler/runtime/properties.js';
import { lengthOf, lowerCase } from '../../../src/perl/strings.js';
import { isA, toText } from '../../../src/perl/values.js';

const NO_ARGUMENTS: readonly unknown[] = [];

/** Whether a value has named members, as a Perl hash or object has. */
export function isHash(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !Array.isArray(value) && !('toHTML' in value);
}

export function isInstance(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}

function memberOf(object: object, key: string): unknown {
  if (!isA(object, Map)) return readProperty(object, key);
  return key === 'size' && !object.has(key) ? object.size : object.get(key);
}

function otherSpellingIn(keys: readonly unknown[], key: string): string | undefined {
  for (const other of keys) {
    if (typeof other !== 'string' || other.length !== key.length || other === key) continue;
    if (lowerCase(other) === lowerCase(key)) return other;
  }
  return undefined;
}

/** The member whose name differs from `key` only in case. */
function respelledMemberOf(object: object, key: string): unknown {
  const other = isA(object, Map)
    ? otherSpellingIn([...object.keys()], key)
    : (otherSpellingIn(Object.keys(object), key) ?? otherSpellingIn(classMembersOf(object), key));
  return other === undefined ? undefined : memberOf(object, other);
}

function called(member: unknown, object: object, key: string, args: readonly unknown[]): unknown {
  if (typeof member === 'function')
    return changesOwner(member) ? undefined : member.apply(object, args);
  if (args.length === 0 || member === undefined || member === null) return member;
  throw new TypeError(`"${key}" is given arguments, but is not a method`);
}

/** A step of a native path under `case_sensitive`. */
export function exactStep(object: unknown, key: unknown, args = NO_ARGUMENTS): unknown {
  const name = toText(key);
  if (typeof object === 'string') return name === 'length' ? lengthOf(object) : undefined;
  if (typeof object !== 'object' || object === null) return undefined;
  return called(memberOf(object, name), object, name, args);
}

/** A step of a native path: the exact spelling first, and then any case. */
export function nativeStep(object: unknown, key: unknown, args = NO_ARGUMENTS): unknown {
  const name = toText(key);
  if (!isHash(object)) return exactStep(object, lowerCase(name), args);
  const exact = memberOf(object, name);
  return called(exact === undefined ? respelledMemberOf(object, name) : exact, object, name, args);
}

/**
 * A step of a Dot path, which is skipped on anything but a hash. Unless `case_sensitive`, the key
 * comes in lower case and `anyCase` is on: that finds methods and the members of an instance in
 * any case, but as in Perl not the data of a plain hash.
 */
export function dotStep(
  object: unknown,
  key: string,
  anyCase: boolean,
  args = NO_ARGUMENTS,
): unknown {
  if (!isHash(object)) return object;
  let member = memberOf(object, key);
  if (member === undefined && anyCase) {
    const other = respelledMemberOf(object, key);
    if (typeof other === 'function' || isInstance(object)) member = other;
  }
  return called(member, object, key, args);
}

/** The end of a Dot path that is used as a variable. */
export function dotValue(value: unknown): unknown {
  return Array.isArray(value) ? value.length : value;
}

/** The last step of a Dot path that is a loop. A value that is no list loops once. */
export function dotItems(
  object: unknown,
  key: string,
  anyCase: boolean,
  args = NO_ARGUMENTS,
): readonly unknown[] {
  const value = isHash(object) ? dotStep(object, key, anyCase, args) : undefined;
  if (value === null) return memberOf(object as object, key) === null ? [null] : [];
  return listOf(value);
}

export function listOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (isA(value, Set)) return [...value];
  return value === undefined || value === null ? [] : [value];
}
