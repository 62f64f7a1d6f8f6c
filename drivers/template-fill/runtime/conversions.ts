// What a field does to its value. No value (null or undefined) stays no value.
import { SafeHtml } from '../../../src/core/driver-kit.js';
import { formatAsHtml, formatValue, holdsMarkup, withTrustOf } from '../../../src/perl/formats.js';
import { localeNamed } from '../../../src/perl/locales.js';
import { sprintf } from '../../../src/perl/sprintf.js';
import { strftime } from '../../../src/perl/strftime.js';
import { lengthOf } from '../../../src/perl/strings.js';
import { toNumber, toText } from '../../../src/perl/values.js';

/** How a report writes text. It is the last argument of every function that depends on it. */
export interface TextStyle {
  readonly locale?: string | undefined;
  /** Whether the result will be escaped, unless it is trusted HTML. */
  readonly html?: boolean | undefined;
}

export function localNumber(value: unknown, style: TextStyle = {}): unknown {
  if (typeof value !== 'number' || !style.locale) return value;
  return toText(value).replace('.', localeNamed(style.locale).decimalMark);
}

/** `sprintf` with the locale's decimal mark in numbers, and in no other part of the text. */
export function localSprintf(format: string, values: readonly unknown[], style: TextStyle): string {
  const mark = localeNamed(style.locale).decimalMark;
  if (mark === '.') return sprintf(format, ...values);
  let next = 0;
  // Two noncharacters fence each number in.
  const fenced = format.replace(/%[^a-zA-Z%]*[hlqLV]*[a-zA-Z%]/g, (directive) => {
    if (directive.endsWith('%')) return directive;
    const isNumber = typeof values[next++] === 'number' && directive.endsWith('s');
    return isNumber || /[efg]$/i.test(directive) ? `\uFDD0${directive}\uFDD1` : directive;
  });
  return sprintf(fenced, ...values).replace(/\uFDD0([^\uFDD0\uFDD1]*)\uFDD1/g, (_, digits) =>
    digits.replace('.', mark),
  );
}

export function formatted(value: unknown, format: string, style: TextStyle = {}): unknown {
  if (value === undefined || value === null) return undefined;
  const formatOne = (item: unknown, directive: string): string | SafeHtml =>
    item instanceof SafeHtml
      ? formatValue(item, directive)
      : localSprintf(directive, [item], style);
  const sparesMarkup = style.html && holdsMarkup(format);
  return sparesMarkup ? formatAsHtml(value, format, formatOne) : formatOne(value, format);
}

/** `@time`. The format is the template's own text, so it is never escaped. */
export function formatSeconds(value: unknown, format: string, style: TextStyle = {}): unknown {
  if (value === undefined || value === null) return undefined;
  const seconds = toNumber(value);
  if (Number.isNaN(new Date(seconds * 1000).getTime())) return undefined;
  const text = strftime(format, seconds, { locale: style.locale });
  return style.html && holdsMarkup(format) ? new SafeHtml(text) : text;
}

/** `@center`. The odd space goes on the right. */
export function centered(value: unknown, width: number, style: TextStyle = {}): unknown {
  if (value === undefined || value === null) return undefined;
  const text = toText(localNumber(value, style));
  const missing = Math.max(0, width - lengthOf(text));
  const left = Math.floor(missing / 2);
  return withTrustOf(value, sprintf('%*s%s%*s', left, '', text, missing - left, ''));
}
