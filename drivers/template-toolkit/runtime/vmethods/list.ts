import { hashOf } from '../../../../src/compiler/runtime/lists.js';
import { type Params, SafeHtml, setParam } from '../../../../src/core/driver-kit.js';
import { htmlOf } from '../values/markup.js';
import { regexOf } from '../values/patterns.js';
import { integersFrom } from '../values/ranges.js';
import { checkListSize, checkTextSize } from '../values/sizes.js';
import { identityOf, integerOf, isMissing, looksLikeNumber, textOf } from '../values/values.js';

type List = readonly unknown[];

export function listSize(list: List): number {
  return list.length;
}

export function max(list: List): number {
  return list.length - 1;
}

export function isEmptyList(list: List): number {
  return list.length === 0 ? 1 : 0;
}

export function listItem(list: List, index?: unknown): unknown {
  return list.at(integerOf(index));
}

export function hasItem(list: List, ...args: unknown[]): unknown {
  if (args.length === 0) return 1;
  return looksLikeNumber(args[0]) ? !isMissing(listItem(list, args[0])) : undefined;
}

/** From keys and values in turn, or with keys that count from a number. */
export function listAsHash(list: List, ...args: unknown[]): Params {
  if (args.length === 0) return hashOf(list);
  const hash: Params = {};
  for (const [index, item] of list.entries()) setParam(hash, `${integerOf(args[0]) + index}`, item);
  return hash;
}

/** Beyond the ends of the list the items are undefined. */
function itemsAt(list: List, from: number, to: number): unknown[] {
  return integersFrom(from, to).map((index) => list.at(index));
}

export function first(list: List, ...args: unknown[]): unknown {
  return args.length === 0 ? list[0] : itemsAt(list, 0, integerOf(args[0]) - 1);
}

export function last(list: List, ...args: unknown[]): unknown {
  return args.length === 0 ? list.at(-1) : itemsAt(list, -integerOf(args[0]), -1);
}

export function slice(list: List, from?: unknown, to?: unknown): unknown[] {
  const absolute = (index: number): number => (index < 0 ? index + list.length : index);
  const end = isMissing(to) ? list.length - 1 : integerOf(to);
  return itemsAt(list, absolute(integerOf(from)), absolute(end));
}

export function reverse(list: List): unknown[] {
  return list.toReversed();
}

export function join(list: List, separator?: unknown): string {
  const between = textOf(separator ?? ' ');
  const texts = list.map(textOf);
  checkTextSize(texts.reduce((size, text) => size + text.length + between.length, 0));
  return texts.join(between);
}

export function joinMarkup(list: List, separator?: unknown): string | SafeHtml {
  if (![separator, ...list].some((each) => each instanceof SafeHtml)) return join(list, separator);
  return new SafeHtml(join(list.map(htmlOf), htmlOf(separator ?? ' ')));
}

export function grep(list: List, pattern?: unknown): unknown[] {
  const regex = regexOf(textOf(pattern) === '0' ? '' : pattern);
  return list.filter((item) => regex.test(textOf(item)));
}

export function unique(list: List): unknown[] {
  const seen = new Set<unknown>();
  return list.filter((item) => seen.size < seen.add(identityOf(item)).size);
}

/** Only lists are merged in, and only their defined items. */
export function merge(list: List, ...others: unknown[]): unknown[] {
  return importItems([...list], ...others);
}

export function importItems(list: unknown[], ...others: unknown[]): unknown[] {
  const lists = others.filter((other) => Array.isArray(other));
  checkListSize(lists.reduce((size, other) => size + other.length, list.length));
  for (const item of ([] as unknown[]).concat(...lists)) if (!isMissing(item)) list.push(item);
  return list;
}

export function push(list: unknown[], ...items: unknown[]): string {
  checkListSize(list.push(...items));
  return '';
}

export function unshift(list: unknown[], ...items: unknown[]): string {
  checkListSize(list.unshift(...items));
  return '';
}

export function pop(list: unknown[]): unknown {
  return list.pop();
}

export function shift(list: unknown[]): unknown {
  return list.shift();
}

/** A negative length leaves that many items at the end. */
export function splice(list: unknown[], ...args: unknown[]): unknown[] {
  const [offset, length, ...rest] = args;
  const [only] = rest;
  const items: unknown[] = rest.length === 1 && Array.isArray(only) ? [...only] : rest;
  if (integerOf(offset) < -list.length) throw new RangeError('splice outside of list');
  checkListSize(list.length + items.length);
  const tail = list.splice(integerOf(offset));
  const removed = isMissing(length) ? tail : tail.slice(0, integerOf(length));
  for (const item of items.concat(tail.slice(removed.length))) list.push(item);
  return removed;
}
