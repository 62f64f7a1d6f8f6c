import { z } from 'zod';

export type Callable = (...args: never[]) => unknown;

const PERL_FLAGS = new Map<unknown, boolean>([
  [0, false],
  ['0', false],
  ['', false],
  [1, true],
  ['1', true],
]);

/** A boolean, also as Perl writes one. */
export const flag = z.preprocess(
  (value) => PERL_FLAGS.get(value) ?? value,
  z.boolean('Expected true or false (or 1 or 0)'),
);

export const callable = z.custom<Callable>(
  (value) => typeof value === 'function',
  'Expected a function',
);

/** One value or a list of them, always read as a list. */
export function oneOrMany<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Functions by name. A module namespace will do. */
export const functionsByName = z.preprocess(
  (value) => (isRecord(value) ? { ...value } : value),
  z.record(z.string(), callable),
);

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
