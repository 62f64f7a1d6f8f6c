import { readProperty } from '../../../src/compiler/runtime/properties.js';
import { isA, type Params, SafeHtml } from '../../../src/core/driver-kit.js';

/** A value with the object that it was read from, which is `this` if the value is a method. */
export interface Found {
  readonly value: unknown;
  readonly owner: unknown;
}

/** Lists and scalars have no entries. */
export function entryOf(owner: unknown, key: string): unknown {
  if (Array.isArray(owner) || owner instanceof SafeHtml || isA(owner, Date)) return undefined;
  return isA(owner, Map) ? owner.get(key) : readProperty(owner, key);
}

/** Follows a path from the first table that has its first part. A function ends it early. */
export function followPath(tables: readonly Params[], path: readonly string[]): Found | undefined {
  let owner: unknown;
  let value: unknown;
  for (owner of tables) {
    value = entryOf(owner, path[0] ?? '');
    if (value !== undefined) break;
  }
  for (let step = 1; step < path.length && typeof value !== 'function'; step++) {
    owner = value;
    value = entryOf(owner, path[step] ?? '');
  }
  return value === undefined ? undefined : { value, owner };
}

/** By its path or else, as in version 1.0, by the whole name as one key. */
export function findValue(
  tables: readonly Params[],
  name: string,
  path: readonly string[],
): Found | undefined {
  return followPath(tables, path) ?? followPath(tables, [name]);
}
