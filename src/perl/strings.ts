import { toText } from './values.js';

// Perl counts, cuts and orders text by code point, and JavaScript by UTF-16 unit.

const ASTRAL = /[\uD800-\uDBFF]/;

export function lengthOf(text: string): number {
  if (!ASTRAL.test(text)) return text.length;
  let length = 0;
  for (let index = 0; index < text.length; length++) {
    index += (text.codePointAt(index) as number) > 0xffff ? 2 : 1;
  }
  return length;
}

export function sliceOf(text: string, start: number, end?: number): string {
  return ASTRAL.test(text) ? [...text].slice(start, end).join('') : text.slice(start, end);
}

/** Perl's `substr`: negative numbers count from the end, and a part outside is undefined. */
export function substring(text: string, offset: number, length?: number): string | undefined {
  const size = lengthOf(text);
  const start = offset < 0 ? size + offset : offset;
  let end = size;
  if (length !== undefined) end = length < 0 ? size + length : start + length;
  if (start > size || (start < 0 && end < 0)) return undefined;
  return sliceOf(text, Math.max(start, 0), Math.max(end, start, 0));
}

export function compareText(left: unknown, right: unknown): number {
  const a = toText(left);
  const b = toText(right);
  if (a === b) return 0;
  if (!ASTRAL.test(a) && !ASTRAL.test(b)) return a < b ? -1 : 1;
  // Perl goes by code points, and JavaScript by their halves.
  let index = 0;
  while (a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) < (b.codePointAt(index) ?? -1) ? -1 : 1;
}

/** Without JavaScript's rule for a final sigma. */
export function lowerCase(text: string): string {
  return text.replaceAll('Σ', 'σ').toLowerCase();
}

export function lowerCaseFirst(text: string): string {
  return text.replace(/^./su, lowerCase);
}

/** A letter whose capital is two letters, such as `ß`, keeps the second one small. */
export function upperCaseFirst(text: string): string {
  return text.replace(/^./su, (letter) => {
    const [first = '', ...rest] = letter.toUpperCase();
    return first + rest.join('').toLowerCase();
  });
}
