// The operators of Calc. A bad operand gives no value (undefined), and so does all that uses it.
import { isA, SafeHtml } from '../../../src/core/driver-kit.js';
import {
  add,
  compareNumbers,
  divide,
  modulo,
  multiply,
  subtract,
} from '../../../src/perl/arithmetic.js';
import { printEscaped } from '../../../src/perl/printers.js';
import { compareText } from '../../../src/perl/strings.js';
import {
  fromBigInt,
  isTrue,
  type PerlNumber,
  toNumber,
  toPerlNumber,
  toText,
} from '../../../src/perl/values.js';
import { localNumber, type TextStyle } from './conversions.js';

/** Where one value is needed, a list counts as its last element. */
export function scalar(value: unknown): unknown {
  return (Array.isArray(value) ? value.at(-1) : value) ?? undefined;
}

/** The `,` operator, and the arguments of a function. */
export function flatList(values: readonly unknown[]): unknown[] | undefined {
  return values.some((value) => value === undefined || value === null) ? undefined : values.flat();
}

export function itemAt(value: unknown, index: number): unknown {
  return [value].flat()[index];
}

/** The operand as a number, if it begins like one. */
export function asNumber(operand: unknown): PerlNumber | undefined {
  const value = scalar(operand);
  const isNumber =
    typeof value === 'number' || isA(value, Date) || /^\s*[-+]?\.?\d/.test(toText(value));
  return isNumber ? toPerlNumber(value) : undefined;
}

function onNumbers(
  left: unknown,
  right: unknown,
  apply: (a: PerlNumber, b: PerlNumber) => PerlNumber,
): PerlNumber | undefined {
  const [a, b] = [asNumber(left), asNumber(right)];
  return a === undefined || b === undefined ? undefined : apply(a, b);
}

export function plus(left: unknown, right: unknown): PerlNumber | undefined {
  return onNumbers(left, right, add);
}

export function minus(left: unknown, right: unknown): PerlNumber | undefined {
  return onNumbers(left, right, subtract);
}

export function times(left: unknown, right: unknown): PerlNumber | undefined {
  return onNumbers(left, right, multiply);
}

export function dividedBy(left: unknown, right: unknown): PerlNumber | undefined {
  return onNumbers(left, right, divide);
}

export function remainder(left: unknown, right: unknown): PerlNumber | undefined {
  return onNumbers(left, right, modulo);
}

export function power(left: unknown, right: unknown): PerlNumber | undefined {
  return onNumbers(left, right, (base, exponent) => {
    const result = toNumber(base) ** toNumber(exponent);
    const isWhole = Number.isInteger(toNumber(base)) && Number.isInteger(exponent);
    const needsExactness = isWhole && Math.abs(result) >= 2 ** 53 && Math.abs(result) < 2 ** 64;
    return needsExactness ? fromBigInt(BigInt(base) ** BigInt(exponent)) : result;
  });
}

export function negated(operand: unknown): PerlNumber | undefined {
  return minus(0, operand);
}

/** Compares as numbers under `<` and its kind, and as texts under `lt` and its kind. */
export function compare(left: unknown, operator: string, right: unknown): number | undefined {
  const [a, b] = [scalar(left), scalar(right)];
  if (a === undefined || b === undefined) return undefined;
  const order = /\w/.test(operator) ? compareText(a, b) : onNumbers(a, b, compareNumbers);
  if (order === undefined) return undefined;
  let holding = ['!=', '<>', 'ne'];
  if (order === 0) holding = ['==', '<=', '>=', 'eq', 'le', 'ge'];
  else if (order < 0) holding.push('<', '<=', 'lt', 'le');
  else if (order > 0) holding.push('>', '>=', 'gt', 'ge');
  return holding.includes(operator) ? 1 : 0;
}

/** 1, 0, or no value. */
export function truthOf(operand: unknown): number | undefined {
  const value = scalar(operand);
  return value === undefined ? undefined : Number(isTrue(value));
}

export function isFalse(operand: unknown): number | string | undefined {
  const truth = truthOf(operand);
  if (truth === undefined) return undefined;
  return truth ? '' : 1;
}

/** Where trusted HTML is joined to data, the data is escaped now and the whole is trusted. */
export function joinTexts(values: readonly unknown[], style: TextStyle): string | SafeHtml {
  const pieces = values.map((value) => localNumber(value, style));
  const isHtml = style.html && pieces.some((piece) => piece instanceof SafeHtml);
  return isHtml ? new SafeHtml(pieces.map(printEscaped).join('')) : pieces.map(toText).join('');
}

export function concat(left: unknown, right: unknown, style: TextStyle = {}): unknown {
  const values = [scalar(left), scalar(right)];
  return values.includes(undefined) ? undefined : joinTexts(values, style);
}
