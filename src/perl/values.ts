import { isA } from '../../config/values.js';
import { formatGeneral } from './floats.js';

export { isA };

/** A Perl number. Integers too large for a double to be exact are bigints, up to 64 bits. */
export type PerlNumber = number | bigint;

const LEADING_NUMBER = /^\s*[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf|nan)/i;

function inexactToText(value: number): string {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value > 0 ? 'Inf' : '-Inf';
  const text = `${value}`;
  const isShort = text.length <= 15 && Math.abs(value) >= 1e-4 && Math.abs(value) < 1e15;
  if (isShort) return text;
  if (Number.isInteger(value) && value > -(2 ** 63) && value < 2 ** 64) return text;
  return (value < 0 ? '-' : '') + formatGeneral(Math.abs(value), 15, false);
}

/** An integer in full, and any other number as C's `%.15g`. */
export function numberToText(value: number): string {
  return Number.isSafeInteger(value) ? `${value}` : inexactToText(value);
}

/** Gives the value, unless it is a promise. */
export function ready<Value>(value: Value): Value {
  if (!(value instanceof Promise)) return value;
  value.catch(() => {});
  throw new TypeError(
    'A value is a promise, which can only be printed, by outputAsync(). Await it before the render, or make it a param',
  );
}

/** A value as Perl prints it: `true` is 1, and `false` and null are nothing. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return numberToText(value);
  if (value === undefined || value === null || value === false) return '';
  if (value === true) return '1';
  ready(value);
  if (typeof value === 'function') return '[function]';
  return typeof (value as object).toString === 'function' ? String(value) : '[object Object]';
}

/** Perl's truth: null, `false`, `""`, `"0"` and 0 are false. Empty lists and hashes are true. */
export function isTrue(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'string') return value !== '' && value !== '0';
  if (typeof value === 'object' && value !== null) {
    // Trusted HTML is text like any other.
    return !('toHTML' in ready(value)) || isTrue(String(value));
  }
  return value !== undefined && value !== null && value !== 0 && value !== 0n;
}

/** Narrows an exact integer to the form that Perl would hold it in. */
export function fromBigInt(value: bigint): PerlNumber {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return number;
  return value >= -(2n ** 63n) && value < 2n ** 64n ? value : number;
}

/** A value as a number. Text counts by its leading decimal number, or as 0 without one. */
export function toPerlNumber(value: unknown): PerlNumber {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (isA(value, Date)) return value.getTime() / 1000;
  const digits = LEADING_NUMBER.exec(toText(value))?.[0].trim();
  if (digits === undefined) return 0;
  if (/inf/i.test(digits)) return digits.startsWith('-') ? -Infinity : Infinity;
  return /^[-+]?\d{16,20}$/.test(digits) ? fromBigInt(BigInt(digits)) : Number(digits);
}

export function toNumber(value: unknown): number {
  return typeof value === 'number' ? value : Number(toPerlNumber(value));
}
