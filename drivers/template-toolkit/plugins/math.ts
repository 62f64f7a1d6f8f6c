import { truncate } from '../../../src/engine/runtime/arithmetic.js';
import { fromBigInt, toNumber } from '../../../src/engine/runtime/values.js';
import { textOf } from '../runtime/values.js';

type Calculation = (...args: number[]) => number;

function digitsOf(text: string, digits: RegExp, prefix: string): unknown {
  return fromBigInt(BigInt(`${prefix}0${digits.exec(text.replaceAll('_', ''))?.[0]}`));
}

function hex(value: unknown): unknown {
  return digitsOf(textOf(value).replace(/^0?x/i, ''), /^[\da-f]{0,100}/i, '0x');
}

function oct(value: unknown): unknown {
  const text = textOf(value).trimStart();
  if (/^0?x/i.test(text)) return hex(text);
  if (/^0?b/i.test(text)) return digitsOf(text.replace(/^0?b/i, ''), /^[01]{0,100}/, '0b');
  return digitsOf(text.replace(/^0?o/i, ''), /^[0-7]{0,100}/, '0o');
}

function refuse(name: string, value: number): never {
  throw new RangeError(`Can't take ${name} of ${textOf(value)}`);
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
  sec: (x) => 1 / Math.cos(x),
  csc: (x) => 1 / Math.sin(x),
  cot: (x) => 1 / Math.tan(x),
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
};

export function mathPlugin(): Record<string, unknown> {
  const calculations = Object.entries(CALCULATIONS).map(([name, calculate]) => [
    name,
    (x: unknown, y: unknown) => calculate(toNumber(x), toNumber(y)),
  ]);
  return { ...Object.fromEntries(calculations), int: truncate, hex, oct };
}
