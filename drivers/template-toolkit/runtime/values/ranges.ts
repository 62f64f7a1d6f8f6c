import { minus, plus } from './operators.js';
import { checkListSize } from './sizes.js';
import { integerOf, looksLikeNumber, textOf } from './values.js';

const COUNTABLE = /^(?=.)[a-zA-Z]*\d*$/;
const WRAPPED: Record<string, string> = { z: 'a', Z: 'A', 9: '0' };

/** Perl's `++` on text: `az` becomes `ba`, and `99` becomes `100`. */
function successor(text: string): string {
  let tail = '';
  for (let index = text.length - 1; index >= 0; index--) {
    const wrapped = WRAPPED[text.charAt(index)];
    if (wrapped === undefined) {
      return text.slice(0, index) + String.fromCharCode(text.charCodeAt(index) + 1) + tail;
    }
    tail = wrapped + tail;
  }
  return (tail.startsWith('0') ? '1' : tail.charAt(0)) + tail;
}

export function increment(value: unknown): unknown {
  const isText = typeof value === 'string' && COUNTABLE.test(value);
  return isText ? successor(value) : plus(value, 1);
}

export function decrement(value: unknown): unknown {
  return minus(value, 1);
}

function textRange(first: string, last: string): string[] {
  const items: string[] = [];
  for (let item = first; item.length <= last.length; item = successor(item)) {
    checkListSize(items.push(item) * Math.ceil(item.length / 2));
    if (item === last || !COUNTABLE.test(item)) break;
  }
  return items;
}

export function integersFrom(first: number, last: number): number[] {
  checkListSize(last - first + 1);
  const items: number[] = [];
  for (let offset = 0; offset <= last - first; offset++) items.push(first + offset);
  return items;
}

/** `[first .. last]`, which counts text too, such as `'a'` or `'08'`. */
export function range(first: unknown, last: unknown): unknown[] {
  const isNumeric =
    typeof first === 'number' ||
    typeof last === 'number' ||
    (looksLikeNumber(first) && looksLikeNumber(last) && !/^0./.test(textOf(first)));
  if (!isNumeric) return textRange(textOf(first), textOf(last));
  return integersFrom(integerOf(first), integerOf(last));
}
