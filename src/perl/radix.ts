import { fromBigInt, type PerlNumber, toText } from './values.js';

/** The number in the leading digits, between which single underscores are allowed. */
function leadingDigits(text: string, prefix: string, run: RegExp): PerlNumber {
  const [digits = ''] = (run.exec(text)?.[0] ?? '').split('__');
  return fromBigInt(BigInt(`${prefix}0${digits.replaceAll('_', '')}`));
}

export function hex(value: unknown): PerlNumber {
  return leadingDigits(toText(value).replace(/^0?x/i, ''), '0x', /^[\da-f_]*/i);
}

export function oct(value: unknown): PerlNumber {
  const text = toText(value).trimStart();
  if (/^0?x/i.test(text)) return hex(text);
  if (/^0?b/i.test(text)) return leadingDigits(text.replace(/^0?b/i, ''), '0b', /^[01_]*/);
  return leadingDigits(text.replace(/^0?o/i, ''), '0o', /^[0-7_]*/);
}
