import { sprintf } from '../../../../src/perl/sprintf.js';
import { lengthOf, substring } from '../../../../src/perl/strings.js';
import { toNumber } from '../../../../src/perl/values.js';
import { regexOf, substitute } from '../values/patterns.js';
import { checkTextSize } from '../values/sizes.js';
import { textOf } from '../values/values.js';
import { repeat, split } from '../vmethods/text.js';

/** A number means that many spaces. */
export function indent(text: string, by?: unknown): string {
  const given = textOf(by ?? 4);
  const padding = /^\d+$/.test(given) ? repeat(' ', given) : given;
  return substitute(text, /^|(?<=\n)(?!$)/g, () => padding);
}

/** `sprintf` on each line. */
export function format(text: string, pattern?: unknown): string {
  let size = 0;
  const lines = split(text, '\\n').map((line) => {
    const formatted = sprintf(textOf(pattern ?? '%s'), line);
    size += formatted.length;
    checkTextSize(size);
    return formatted;
  });
  return lines.join('\n');
}

/** The ending counts towards the length. */
export function truncateText(text: string, length?: unknown, ending?: unknown): string {
  const most = toNumber(length ?? 32);
  if (lengthOf(text) <= most) return text;
  const mark = textOf(ending ?? '...');
  const room = most - lengthOf(mark);
  if (room < 0) return substring(mark, 0, Math.trunc(most)) ?? '';
  return substring(text, 0, Math.trunc(room)) + mark;
}

export function repeatText(text: string, count?: unknown): string {
  return textOf(count) === '' ? text : repeat(text, count);
}

/** Unlike the virtual method, it knows no `$1`. */
export function replaceLiterally(text: string, pattern?: unknown, by?: unknown): string {
  const replacement = textOf(by);
  return substitute(text, regexOf(pattern, true), () => replacement);
}
