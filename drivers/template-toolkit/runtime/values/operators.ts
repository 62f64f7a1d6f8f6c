import {
  add,
  compareNumbers,
  divide,
  modulo,
  multiply,
  subtract,
  truncate,
} from '../../../../src/perl/arithmetic.js';
import type { PerlNumber } from '../../../../src/perl/values.js';
import { checkTextSize } from './sizes.js';
import { identityOf, operandOf, textOf } from './values.js';

export function plus(left: unknown, right: unknown): PerlNumber {
  return add(operandOf(left), operandOf(right));
}

export function minus(left: unknown, right: unknown): PerlNumber {
  return subtract(operandOf(left), operandOf(right));
}

export function times(left: unknown, right: unknown): PerlNumber {
  return multiply(operandOf(left), operandOf(right));
}

export function over(left: unknown, right: unknown): PerlNumber {
  return divide(operandOf(left), operandOf(right));
}

export function div(left: unknown, right: unknown): PerlNumber {
  return truncate(over(left, right));
}

export function mod(left: unknown, right: unknown): PerlNumber {
  return modulo(operandOf(left), operandOf(right));
}

export function less(left: unknown, right: unknown): boolean {
  return compareNumbers(operandOf(left), operandOf(right)) < 0;
}

export function atMost(left: unknown, right: unknown): boolean {
  return compareNumbers(operandOf(left), operandOf(right)) <= 0;
}

export function greater(left: unknown, right: unknown): boolean {
  return less(right, left);
}

export function atLeast(left: unknown, right: unknown): boolean {
  return atMost(right, left);
}

export function equals(left: unknown, right: unknown): boolean {
  return left === right || identityOf(left) === identityOf(right);
}

/** A CASE takes a value or a list of them, and overlooks one final newline. */
export function matchesCase(value: unknown, choices: unknown): boolean {
  return (Array.isArray(choices) ? choices : [choices]).some(
    (choice) => equals(value, choice) || choice === `${textOf(value)}\n`,
  );
}

export function concat(...parts: unknown[]): string {
  let text = '';
  for (const part of parts) text += textOf(part);
  checkTextSize(text.length);
  return text;
}
