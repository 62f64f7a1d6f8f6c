import { readProperty } from '../../../../src/compiler/runtime/properties.js';
import { type Params, setParam } from '../../../../src/core/driver-kit.js';
import { compareText } from '../../../../src/perl/strings.js';
import { isHash, isMissing, textOf } from '../values/values.js';

export function keys(hash: Params): string[] {
  return Object.keys(hash);
}

export function values(hash: Params): unknown[] {
  return Object.values(hash);
}

export function hashSize(hash: Params): number {
  return keys(hash).length;
}

export function isEmptyHash(hash: Params): number {
  return hashSize(hash) === 0 ? 1 : 0;
}

/** Keys and values in turn. */
export function each(hash: Params): unknown[] {
  return Object.entries(hash).flat();
}

export function pairs(hash: Params): Params[] {
  return keys(hash)
    .sort(compareText)
    .map((key) => ({ key, value: hash[key] }));
}

export function hashAsList(hash: Params, what?: unknown): unknown[] {
  if (what === 'keys') return keys(hash);
  if (what === 'values') return values(hash);
  return what === 'each' ? each(hash) : pairs(hash);
}

export function hashItem(hash: Params, key?: unknown): unknown {
  return readProperty(hash, textOf(key));
}

export function exists(hash: Params, key?: unknown): boolean {
  return Object.hasOwn(hash, textOf(key));
}

export function hasValue(hash: Params, ...args: unknown[]): unknown {
  return args.length === 0 ? 1 : !isMissing(hashItem(hash, args[0]));
}

export function deleteKeys(hash: Params, ...names: unknown[]): string {
  for (const name of names) delete hash[textOf(name)];
  return '';
}

export function importEntries(hash: Params, other?: unknown): string {
  if (isHash(other)) for (const key of keys(other)) setParam(hash, key, other[key]);
  return '';
}
