import { truncate } from '../../../src/perl/arithmetic.js';
import { hex, oct } from '../../../src/perl/radix.js';
import { sprintf } from '../../../src/perl/sprintf.js';
import {
  lengthOf,
  lowerCase,
  lowerCaseFirst,
  substring,
  upperCaseFirst,
} from '../../../src/perl/strings.js';
import { type PerlNumber, toNumber, toPerlNumber, toText } from '../../../src/perl/values.js';

export function substr(text: unknown, ...range: unknown[]): string | undefined {
  const [offset = 0, length] = range.map((value) => Math.trunc(toNumber(value)) || 0);
  return substring(toText(text), offset, length);
}

export function lc(text: unknown): string {
  return lowerCase(toText(text));
}

export function lcfirst(text: unknown): string {
  return lowerCaseFirst(toText(text));
}

export function uc(text: unknown): string {
  return toText(text).toUpperCase();
}

export function ucfirst(text: unknown): string {
  return upperCaseFirst(toText(text));
}

export function defined(value: unknown): boolean {
  return value !== undefined && value !== null;
}

export function length(value: unknown): number | undefined {
  if (Array.isArray(value)) return value.length;
  return defined(value) ? lengthOf(toText(value)) : undefined;
}

export function abs(value: unknown): PerlNumber {
  const number = toPerlNumber(value);
  if (typeof number === 'number') return Math.abs(number);
  return number < 0n ? -number : number;
}

export function atan2(y: unknown, x: unknown): number {
  return Math.atan2(toNumber(y), toNumber(x));
}

export function cos(value: unknown): number {
  return Math.cos(toNumber(value));
}

export function sin(value: unknown): number {
  return Math.sin(toNumber(value));
}

export function exp(value: unknown): number {
  return Math.exp(toNumber(value));
}

export function log(value: unknown): number {
  const number = toNumber(value);
  if (number <= 0) throw new RangeError(`Cannot take the log of ${number}`);
  return Math.log(number);
}

export function sqrt(value: unknown): number {
  const number = toNumber(value);
  if (number < 0) throw new RangeError(`Cannot take the sqrt of ${number}`);
  return Math.sqrt(number);
}

/** `rand` and `srand` over a state of their own. Once seeded, it is drand48, as in Perl. */
export function createRandom(): Record<'rand' | 'srand', (value?: unknown) => unknown> {
  let state: bigint | undefined;
  return {
    rand(limit) {
      if (state !== undefined) state = BigInt.asUintN(48, state * 0x5deece66dn + 11n);
      return (
        (state === undefined ? Math.random() : Number(state) / 2 ** 48) * (toNumber(limit) || 1)
      );
    },
    srand(given) {
      const number = Math.abs(Math.trunc(toNumber(given)));
      const seed = Number.isFinite(number) ? number : 0;
      state = (BigInt.asUintN(32, BigInt(seed)) << 16n) + 0x330en;
      return seed === 0 ? '0 but true' : seed;
    },
  };
}

export function rand(limit?: unknown): unknown {
  return createRandom().rand(limit);
}

export function srand(seed?: unknown): unknown {
  return createRandom().srand(seed);
}

/** A compiled template replaces `rand` and `srand` by a pair that shares a state. */
export const exprFunctions = {
  sprintf,
  substr,
  lc,
  lcfirst,
  uc,
  ucfirst,
  length,
  defined,
  abs,
  atan2,
  cos,
  exp,
  hex,
  int: truncate,
  log,
  oct,
  rand,
  sin,
  sqrt,
  srand,
};
