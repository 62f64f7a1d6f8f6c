import {
  add,
  compareNumbers,
  divide,
  modulo,
  multiply,
  subtract,
} from '../../../src/perl/arithmetic.js';
import { compareText } from '../../../src/perl/strings.js';
import { isTrue } from '../../../src/perl/values.js';

function numberEquals(left: unknown, right: unknown): boolean {
  return compareNumbers(left, right) === 0;
}

function numberDiffers(left: unknown, right: unknown): boolean {
  return compareNumbers(left, right) !== 0;
}

function numberIsLess(left: unknown, right: unknown): boolean {
  return compareNumbers(left, right) < 0;
}

function numberIsAtMost(left: unknown, right: unknown): boolean {
  return compareNumbers(left, right) <= 0;
}

function numberIsGreater(left: unknown, right: unknown): boolean {
  return compareNumbers(left, right) > 0;
}

function numberIsAtLeast(left: unknown, right: unknown): boolean {
  return compareNumbers(left, right) >= 0;
}

function textEquals(left: unknown, right: unknown): boolean {
  return compareText(left, right) === 0;
}

function textDiffers(left: unknown, right: unknown): boolean {
  return compareText(left, right) !== 0;
}

function textIsLess(left: unknown, right: unknown): boolean {
  return compareText(left, right) < 0;
}

function textIsAtMost(left: unknown, right: unknown): boolean {
  return compareText(left, right) <= 0;
}

function textIsGreater(left: unknown, right: unknown): boolean {
  return compareText(left, right) > 0;
}

function textIsAtLeast(left: unknown, right: unknown): boolean {
  return compareText(left, right) >= 0;
}

/** Both sides are always evaluated, and the result is never one of them. */
export function both(left: unknown, right: unknown): number {
  return isTrue(left) && isTrue(right) ? 1 : 0;
}

export function either(left: unknown, right: unknown): number {
  return isTrue(left) || isTrue(right) ? 1 : 0;
}

export const exprOperators = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': modulo,
  '==': numberEquals,
  '!=': numberDiffers,
  '<': numberIsLess,
  '<=': numberIsAtMost,
  '>': numberIsGreater,
  '>=': numberIsAtLeast,
  eq: textEquals,
  ne: textDiffers,
  lt: textIsLess,
  le: textIsAtMost,
  gt: textIsGreater,
  ge: textIsAtLeast,
  '&&': both,
  '||': either,
};
