import { fromBigInt, type PerlNumber, toNumber, toPerlNumber } from './values.js';

function isWhole(value: PerlNumber): boolean {
  return typeof value === 'bigint' || (Number.isInteger(value) && Math.abs(value) < 2 ** 64);
}

/** Perl keeps integer results exact to 64 bits, and only then goes over to doubles. */
function exactly(
  left: unknown,
  right: unknown,
  apply: (a: number, b: number) => number,
  applyExactly: (a: bigint, b: bigint) => bigint,
): PerlNumber {
  const a = toPerlNumber(left);
  const b = toPerlNumber(right);
  const result = apply(Number(a), Number(b));
  const isSmall = typeof a === 'number' && typeof b === 'number' && Math.abs(result) < 2 ** 53;
  if (!isWhole(a) || !isWhole(b)) return result;
  // Adding 0 turns -0 into 0, which is the only zero that integers have.
  if (isSmall) return result + 0;
  return fromBigInt(applyExactly(BigInt(a), BigInt(b)));
}

export function add(left: unknown, right: unknown): PerlNumber {
  return exactly(
    left,
    right,
    (a, b) => a + b,
    (a, b) => a + b,
  );
}

export function subtract(left: unknown, right: unknown): PerlNumber {
  return exactly(
    left,
    right,
    (a, b) => a - b,
    (a, b) => a - b,
  );
}

export function multiply(left: unknown, right: unknown): PerlNumber {
  return exactly(
    left,
    right,
    (a, b) => a * b,
    (a, b) => a * b,
  );
}

export function divide(left: unknown, right: unknown): PerlNumber {
  const a = toPerlNumber(left);
  const b = toPerlNumber(right);
  if (Number(b) === 0) throw new RangeError('Illegal division by zero');
  const isExact = typeof a === 'bigint' && isWhole(b) && a % BigInt(b) === 0n;
  return isExact ? fromBigInt(a / BigInt(b)) : Number(a) / Number(b);
}

/** Cuts toward zero, as Perl's `int` does. */
export function truncate(value: unknown): PerlNumber {
  const number = toPerlNumber(value);
  return typeof number === 'bigint' ? number : Math.trunc(number) + 0;
}

/** Works on whole numbers, and takes the sign of the right side. */
export function modulo(left: unknown, right: unknown): PerlNumber {
  const a = truncate(left);
  const b = truncate(right);
  if (Number(b) === 0) throw new RangeError('Illegal modulus zero');
  if (typeof a !== typeof b || typeof a === 'bigint') {
    if (isWhole(a) && isWhole(b)) {
      return fromBigInt(((BigInt(a) % BigInt(b)) + BigInt(b)) % BigInt(b));
    }
  }
  const rest = Number(a) % Number(b);
  return rest !== 0 && rest < 0 !== b < 0 ? rest + Number(b) : rest + 0;
}

/** Negative, zero or positive; or NaN if either side is. */
export function compareNumbers(left: unknown, right: unknown): number {
  const a = toPerlNumber(left);
  const b = toPerlNumber(right);
  if (a < b) return -1;
  if (a > b) return 1;
  return Number.isNaN(toNumber(a)) || Number.isNaN(toNumber(b)) ? Number.NaN : 0;
}
