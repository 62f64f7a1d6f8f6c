import { readProperty } from '../../../../src/compiler/runtime/properties.js';
import { isA, type Params, SafeHtml } from '../../../../src/core/driver-kit.js';
import { compareNumbers } from '../../../../src/perl/arithmetic.js';
import { compareText, lowerCase } from '../../../../src/perl/strings.js';
import { toNumber } from '../../../../src/perl/values.js';
import { isHash, textOf } from '../values/values.js';

type Comparison = (a: unknown, b: unknown) => number;

/** Lifts every time that a Date can hold above zero. */
const EARLIEST_TIME = 8_640_000_000_000_000n;

function sortedValue(item: unknown, field: unknown): unknown {
  const hasFields = typeof item === 'object' && !Array.isArray(item) && !(item instanceof SafeHtml);
  if (field === undefined || !hasFields) return item;
  const value = readProperty(item, textOf(field));
  return typeof value === 'function' && !isHash(item) ? value.call(item) : value;
}

/** Perl's dates print with the year first, and so sort by time. A Date starts with its weekday. */
function textKey(value: unknown): string {
  if (!isA(value, Date)) return lowerCase(textOf(value));
  const time = value.getTime();
  return Number.isNaN(time) ? '' : `${BigInt(time) + EARLIEST_TIME}`.padStart(17, '0');
}

function numberKey(value: unknown): unknown {
  return isA(value, Date) ? toNumber(value) || 0 : textOf(value);
}

function sortBy<Item>(
  items: readonly Item[],
  keysOf: (item: Item) => unknown[],
  compare: Comparison,
): Item[] {
  const keyed = items.map((item) => ({ item, keys: keysOf(item) }));
  keyed.sort((a, b) =>
    a.keys.reduce((order: number, key, at) => order || compare(key, b.keys[at]), 0),
  );
  return keyed.map(({ item }) => item);
}

function sortedValues(item: unknown, fields: readonly unknown[]): unknown[] {
  return fields.length > 0 ? fields.map((field) => sortedValue(item, field)) : [item];
}

/** Perl compares several fields as one text, with a slash after each. */
export function sort(list: readonly unknown[], ...fields: unknown[]): unknown[] {
  return sortBy(list, (item) => [sortedValues(item, fields).map(textKey).join('/*')], compareText);
}

export function nsort(list: readonly unknown[], ...fields: unknown[]): unknown[] {
  return sortBy(list, (item) => sortedValues(item, fields).map(numberKey), compareNumbers);
}

export function sortKeys(hash: Params): string[] {
  return sortBy(Object.keys(hash), (key) => [textKey(hash[key])], compareText);
}

export function nsortKeys(hash: Params): string[] {
  return sortBy(Object.keys(hash), (key) => [numberKey(hash[key])], compareNumbers);
}
