import { truncate } from '../../../../src/perl/arithmetic.js';
import { hex, oct } from '../../../../src/perl/radix.js';
import { toNumber } from '../../../../src/perl/values.js';
import { textOf } from '../values/values.js';

type Calculation = (...args: number[]) => number;

function refuse(name: string, value: number): never {
  throw new RangeError(`Can't take ${name} of ${textOf(value)}`);
}

function ofReciprocal(calculate: Calculation): Calculation {
  return (x) => calculate(1 / x);
}

function reciprocalOf(calculate: Calculation): Calculation {
  return (x) => 1 / calculate(x);
}

function clamped(calculate: Calculation): Calculation {
  return (x) => calculate(Math.max(-1, Math.min(1, x)));
}

const CALCULATIONS: Record<string, Calculation> = {
  abs: Math.abs,
  exp: Math.exp,
  log: (x) => (x > 0 ? Math.log(x) : refuse('log', x)),
  sqrt: (x) => (x >= 0 ? Math.sqrt(x) : refuse('sqrt', x)),
  rand: (x) => Math.random() * (x || 1),
  srand: (x) => x,
  pi: () => Math.PI,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  sec: reciprocalOf(Math.cos),
  csc: reciprocalOf(Math.sin),
  cosec: reciprocalOf(Math.sin),
  cot: reciprocalOf(Math.tan),
  cotan: reciprocalOf(Math.tan),
  sech: reciprocalOf(Math.cosh),
  csch: reciprocalOf(Math.sinh),
  cosech: reciprocalOf(Math.sinh),
  coth: reciprocalOf(Math.tanh),
  cotanh: reciprocalOf(Math.tanh),
  asec: ofReciprocal(Math.acos),
  acsc: ofReciprocal(Math.asin),
  acosec: ofReciprocal(Math.asin),
  acot: ofReciprocal(Math.atan),
  acotan: ofReciprocal(Math.atan),
  asech: ofReciprocal(Math.acosh),
  acsch: ofReciprocal(Math.asinh),
  acosech: ofReciprocal(Math.asinh),
  acoth: ofReciprocal(Math.atanh),
  acotanh: ofReciprocal(Math.atanh),
  asin_real: clamped(Math.asin),
  acos_real: clamped(Math.acos),
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  deg2rad: (x) => ((x * Math.PI) / 180) % (2 * Math.PI),
  rad2deg: (x) => ((x * 180) / Math.PI) % 360,
  deg2grad: (x) => (x / 0.9) % 400,
  grad2deg: (x) => (x * 0.9) % 360,
  rad2grad: (x) => ((x * 200) / Math.PI) % 400,
  grad2rad: (x) => ((x * Math.PI) / 200) % (2 * Math.PI),
};

export function mathPlugin(): Record<string, unknown> {
  const calculations = Object.entries(CALCULATIONS).map(([name, calculate]) => [
    name,
    (x: unknown, y: unknown) => calculate(toNumber(x), toNumber(y)),
  ]);
  return {
    ...Object.fromEntries(calculations),
    int: truncate,
    hex: (value: unknown) => hex(textOf(value)),
    oct: (value: unknown) => oct(textOf(value)),
  };
}
