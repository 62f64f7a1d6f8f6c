import { readProperty } from '../../../../src/compiler/runtime/properties.js';
import { type Params, SafeHtml } from '../../../../src/core/driver-kit.js';
import { compareNumbers } from '../../../../src/perl/arithmetic.js';
import { compareText, lowerCase } from '../../../../src/perl/strings.js';
import { isHash, textOf } from '../values/values.js';

type Comparison = (a: unknown, b: unknown) => number;

function sortKey(item: unknown, field: unknown): string {
  const hasFields = typeof item === 'object' && !Array.isArray(item) && !(item instanceof SafeHtml);
  if (field === undefined || !hasFields) return lowerCase(textOf(item));
  const value = readProperty(item, textOf(field));
  return lowerCase(textOf(typeof value === 'function' && !isHash(item) ? value.call(item) : value));
}

function sortBy<Item>(
  items: readonly Item[],
  keysOf: (item: Item) => string[],
  compare: Comparison,
): Item[] {
  const keyed = items.map((item) => ({ item, keys: keysOf(item) }));
  keyed.sort((a, b) => a.keys.reduce((order, key, at) => order || compare(key, b.keys[at]), 0));
  return keyed.map(({ item }) => item);
}

function keysBy(fields: readonly unknown[]): (item: unknown) => string[] {
  return (item) => (fields.length > 0 ? fields : [undefined]).map((field) => sortKey(item, field));
}

/** Perl compares several fields as one text, with a slash after each. */
export function sort(list: readonly unknown[], ...fields: unknown[]): unknown[] {
  const keysOf = keysBy(fields);
  return sortBy(list, (item) => [keysOf(item).join('/*')], compareText);
}

export function nsort(list: readonly unknown[], ...fields: unknown[]): unknown[] {
  return sortBy(list, keysBy(fields), compareNumbers);
}

export function sortKeys(hash: Params): string[] {
  return sortBy(Object.keys(hash), (key) => [sortKey(hash[key], undefined)], compareText);
}

export function nsortKeys(hash: Params): string[] {
  return sortBy(Object.keys(hash), (key) => [sortKey(hash[key], undefined)], compareNumbers);
}
