import { add, compareNumbers, subtract } from '../../../src/perl/arithmetic.js';
import { compareText } from '../../../src/perl/strings.js';
import { isA, isTrue, type PerlNumber, toText } from '../../../src/perl/values.js';
import { defined } from './expr-functions.js';
import { exprOperators } from './expr-operators.js';

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** Perl's truth, with a list that is false when it is empty. */
export function isFilled(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  if (Array.isArray(value)) return value.length > 0;
  return isA(value, Set) || isA(value, Map) ? value.size > 0 : isTrue(value);
}

export function toNativeText(value: unknown): string {
  return typeof value === 'boolean' ? String(value) : toText(value);
}

function isNumeric(value: unknown): boolean {
  if (typeof value === 'string') return DECIMAL.test(value);
  return typeof value !== 'object' || value === null || isA(value, Date);
}

/** Compares as numbers if both sides are numbers, or text that is one; else as text. */
export function compare(left: unknown, right: unknown): number {
  if (isNumeric(left) && isNumeric(right)) return compareNumbers(left, right);
  return compareText(toNativeText(left), toNativeText(right));
}

function isStructure(value: unknown): boolean {
  return typeof value === 'object' && !isA(value, Date) && !('toHTML' in Object(value));
}

/** Null, a list, an object and, among texts, a text each equal only themselves. */
export function equals(left: unknown, right: unknown): boolean {
  if (!defined(left) || !defined(right)) return defined(left) === defined(right);
  if (typeof left === 'string' && typeof right === 'string') return left === right;
  return isStructure(left) && isStructure(right) ? left === right : compare(left, right) === 0;
}

export function differs(left: unknown, right: unknown): boolean {
  return !equals(left, right);
}

function isLess(left: unknown, right: unknown): boolean {
  return compare(left, right) < 0;
}

function isAtMost(left: unknown, right: unknown): boolean {
  return compare(left, right) <= 0;
}

function isGreater(left: unknown, right: unknown): boolean {
  return compare(left, right) > 0;
}

function isAtLeast(left: unknown, right: unknown): boolean {
  return compare(left, right) >= 0;
}

/** Adds numbers, and joins anything else. */
export function plus(left: unknown, right: unknown): PerlNumber | string {
  if (isNumeric(left) && isNumeric(right)) return add(left, right);
  return toNativeText(left) + toNativeText(right);
}

export function negate(value: unknown): PerlNumber {
  return subtract(0, value);
}

export const nativeOperators = {
  ...exprOperators,
  '+': plus,
  '==': equals,
  '!=': differs,
  '<': isLess,
  '<=': isAtMost,
  '>': isGreater,
  '>=': isAtLeast,
  negate,
};
