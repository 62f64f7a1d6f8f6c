// The functions of Calc. Those with several arguments take them as one list, which is flattened.
import { SafeHtml } from '../../../src/core/driver-kit.js';
import { add, subtract, truncate } from '../../../src/perl/arithmetic.js';
import { calendarTime, isDaylightSaving, makeTime } from '../../../src/perl/calendar.js';
import { makesCharacters } from '../../../src/perl/formats.js';
import { perlSplit } from '../../../src/perl/patterns.js';
import { printEscaped } from '../../../src/perl/printers.js';
import { type PerlNumber, toNumber, toPerlNumber, toText } from '../../../src/perl/values.js';
import { flatList, joinTexts, scalar } from './calc-operators.js';
import { formatSeconds, localSprintf, type TextStyle } from './conversions.js';

/** More could fill the memory before their size is measured. */
const MOST_PIECES = 1_000_000;

export function wholePart(operand: unknown): PerlNumber | undefined {
  const value = scalar(operand);
  return value === undefined ? undefined : truncate(value);
}

export function absolute(operand: unknown): PerlNumber | undefined {
  const value = scalar(operand);
  if (value === undefined) return undefined;
  return toNumber(value) < 0 ? subtract(0, value) : toPerlNumber(value);
}

export function rounded(operand: unknown): PerlNumber | undefined {
  const value = scalar(operand);
  return value === undefined ? undefined : truncate(add(value, 0.5));
}

export function hasValue(operand: unknown): number {
  return scalar(operand) === undefined ? 0 : 1;
}

export function formatList(args: readonly unknown[], style: TextStyle = {}): unknown {
  const [format, ...values] = flatList(args) ?? [];
  if (format === undefined) return undefined;
  const holdsHtml = [format, ...values].some((value) => value instanceof SafeHtml);
  if (!style.html || !holdsHtml || makesCharacters(toText(format))) {
    return localSprintf(toText(format), values, style);
  }
  const escaped = values.map((value) => (typeof value === 'number' ? value : printEscaped(value)));
  return new SafeHtml(localSprintf(printEscaped(format), escaped, style));
}

export function splitText(args: readonly unknown[]): unknown[] | undefined {
  const list = flatList(args) ?? [];
  if (list.length < 2) return undefined;
  const pattern = toText(list[0]);
  const text = toText(list.at(-1));
  const split = (most?: number): unknown[] =>
    perlSplit(text, pattern === ' ' ? undefined : pattern, most);
  if (text.length > MOST_PIECES && split(MOST_PIECES + 1).length > MOST_PIECES) {
    throw new RangeError(`"split" cannot make over ${MOST_PIECES} pieces`);
  }
  return split();
}

export function joinList(args: readonly unknown[], style: TextStyle = {}): unknown {
  const [separator, ...items] = flatList(args) ?? [];
  if (separator === undefined) return undefined;
  return joinTexts(items.flatMap((item) => [separator, item]).slice(1), style);
}

/** `aindex`: where the last argument is among the others. */
export function indexInList(args: readonly unknown[]): number | undefined {
  const texts = flatList(args)?.map(toText) ?? [];
  const wanted = texts.pop();
  return wanted === undefined ? undefined : texts.indexOf(wanted);
}

/** `localtime` */
export function timeFields(operand: unknown): number[] | undefined {
  const seconds = toNumber(scalar(operand) ?? Number.NaN);
  if (Number.isNaN(new Date(seconds * 1000).getTime())) return undefined;
  const time = calendarTime(seconds);
  const { second, minute, hour, day, month, year, weekday, dayOfYear } = time;
  const isSummer = Number(isDaylightSaving(time));
  return [second, minute, hour, day, month, year - 1900, weekday, dayOfYear, isSummer];
}

/** `mktime` */
export function secondsOf(args: readonly unknown[]): number | undefined {
  const fields = flatList(args)?.map((field) => Math.trunc(toNumber(field))) ?? [];
  const seconds = fields.length < 6 ? Number.NaN : makeTime(fields);
  if (Number.isNaN(seconds)) return undefined;
  // One hour comes twice when summer time ends, and the ninth field says which is meant.
  const later = timeFields(seconds + 3600);
  return fields[8] === 0 && later?.[8] === 0 && later[2] === fields[2] ? seconds + 3600 : seconds;
}

/** `strftime`. Its format may come from a param, so the result is never trusted. */
export function formatTimeFields(args: readonly unknown[], style: TextStyle = {}): unknown {
  const [format, ...fields] = flatList(args) ?? [];
  return formatSeconds(secondsOf(fields), toText(format), { locale: style.locale });
}
