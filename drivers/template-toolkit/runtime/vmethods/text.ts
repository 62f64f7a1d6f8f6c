import { perlSplit } from '../../../../src/perl/patterns.js';
import { lengthOf, sliceOf, substring } from '../../../../src/perl/strings.js';
import { isTrue } from '../../../../src/perl/values.js';
import { regexOf, substitute } from '../values/patterns.js';
import { checkListSize, checkTextSize, escapable } from '../values/sizes.js';
import { integerOf, isMissing, textOf } from '../values/values.js';

const LONG_TEXT = 500_000;

export function upper(text: string): string {
  return text.toUpperCase();
}

export function isEmptyText(text: string): number {
  return text === '' ? 1 : 0;
}

/** The groups of the first match, or of all. Without groups: 1, or all the matches. */
export function match(text: string, pattern?: unknown, isGlobal?: unknown): unknown {
  if (isMissing(pattern)) return text;
  if (!isTrue(isGlobal)) {
    const found = regexOf(pattern).exec(text);
    return found ? (found.length > 1 ? found.slice(1) : [1]) : '';
  }
  const matches: unknown[] = [];
  for (const found of text.matchAll(regexOf(pattern, true))) {
    checkListSize(matches.push(...found.slice(found.length > 1 ? 1 : 0)));
  }
  return matches.length > 0 ? matches : '';
}

export function search(text: string, pattern?: unknown): unknown {
  if (isMissing(pattern)) return text;
  const groups = match(text, pattern);
  if (!Array.isArray(groups)) return undefined;
  return groups.length > 1 ? groups : groups[0];
}

export function repeat(text: string, count?: unknown): string {
  const times = text === '' ? 0 : Math.max(0, integerOf(count));
  // With room to escape it.
  checkTextSize(text.length * times * 5);
  return text.repeat(times);
}

/** `$1` is a group. Only where there is one do `\\` and `\$` count as escapes. */
export function replace(text: string, pattern?: unknown, by?: unknown, isGlobal?: unknown): string {
  const replacement = textOf(by);
  const regex = regexOf(pattern, isMissing(isGlobal) || isTrue(isGlobal));
  if (!/\$\d/.test(replacement)) return substitute(text, regex, () => replacement);
  return substitute(text, regex, (found) =>
    replacement.replace(
      /\\([\\$])|\$(\d+)/g,
      (_, escaped?: string, group?: string) => escaped ?? (found[Number(group) || -1] || ''),
    ),
  );
}

export function remove(text: string, pattern?: unknown): string {
  return substitute(text, regexOf(pattern, true), () => '');
}

/** A pattern that is not valid splits at whitespace, as no pattern does. */
function splitPattern(pattern: unknown): string | undefined {
  if (isMissing(pattern)) return undefined;
  if (pattern instanceof RegExp) return pattern.source;
  try {
    regexOf(pattern);
    return textOf(pattern);
  } catch {
    return undefined;
  }
}

export function split(text: string, pattern?: unknown, limit?: unknown): unknown[] {
  const source = splitPattern(pattern);
  if (text.length > LONG_TEXT) {
    let cuts = 0;
    // Each field costs more than a number in a list does.
    for (const _ of text.matchAll(regexOf(source ?? '\\s+', true))) checkListSize(++cuts * 4);
  }
  return perlSplit(text, source, integerOf(limit));
}

/** Pieces of each line. A negative size counts from the end of the line. */
export function chunk(text: string, size?: unknown): string[] {
  const count = integerOf(size) || 1;
  const width = Math.abs(count);
  checkListSize(Math.max(text.length / 4, (text.length / width) * 4));
  return text.split('\n').flatMap((line) => {
    const characters = [...line];
    const chunks: string[] = [];
    let start = 0;
    let end = (count < 0 && characters.length % width) || width;
    for (; start < characters.length; start = end, end += width) {
      chunks.push(characters.slice(start, end).join(''));
    }
    return chunks;
  });
}

/** With a replacement, it gives the whole text with that in place of the part. */
export function substr(
  text: string,
  offset?: unknown,
  length?: unknown,
  replacement?: unknown,
): string | undefined {
  const from = integerOf(offset);
  const part = substring(text, from, isMissing(length) ? undefined : integerOf(length));
  if (isMissing(length) || isMissing(replacement)) return part;
  if (part === undefined) throw new RangeError('substr outside of string');
  const start = from < 0 ? Math.max(0, lengthOf(text) + from) : from;
  return sliceOf(text, 0, start) + textOf(replacement) + sliceOf(text, start + lengthOf(part));
}

export function squote(text: string): string {
  return escapable(text, /['\\]/g).replace(/['\\]/g, '\\$&');
}

export function dquote(text: string): string {
  return escapable(text, /["\\\n]/g)
    .replace(/["\\]/g, '\\$&')
    .replaceAll('\n', '\\n');
}
