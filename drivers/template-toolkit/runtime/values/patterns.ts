import { perlRegex } from '../../../../src/perl/patterns.js';
import { checkTextSize } from './sizes.js';
import { textOf } from './values.js';

/** A pattern is Perl's, unless the data holds a `RegExp`. */
export function regexOf(pattern: unknown, isGlobal = false): RegExp {
  const flag = isGlobal ? 'g' : '';
  if (pattern instanceof RegExp)
    return new RegExp(pattern, pattern.flags.replace(/[gy]/g, '') + flag);
  return perlRegex(textOf(pattern), flag);
}

/** Perl's `s///`. It stops before a result that is too large has been built. */
export function substitute(
  text: string,
  regex: RegExp,
  replacement: (match: RegExpExecArray) => string,
): string {
  const first = regex.global ? undefined : regex.exec(text);
  let result = '';
  let start = 0;
  let cost = 0;
  for (const match of regex.global ? text.matchAll(regex) : first ? [first] : []) {
    result += text.slice(start, match.index) + replacement(match);
    start = match.index + match[0].length;
    cost += 32;
    checkTextSize(result.length + cost);
  }
  return result + text.slice(start);
}
