// The core checks its own keys without zod, which would be a third of a small bundle.
import { ConfigProblem, type Path } from './problem.js';
import { type Callable, isCallable, isPlainObject, isRecord } from './values.js';

/** Gives a value in its usual form, or throws a `ConfigProblem`. */
export type Reader<Value> = (value: unknown, path: Path) => Value;

type Readers = Readonly<Record<string, Reader<unknown>>>;
export type Read<Fields extends Readers> = { [Key in keyof Fields]?: ReturnType<Fields[Key]> };

function kindOf(value: unknown): string {
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (value === null || Array.isArray(value)) return value ? 'array' : 'null';
  const className = isRecord(value) && !isPlainObject(value) && Object(value).constructor?.name;
  return className || typeof value;
}

/** In zod's words, so that the core's keys and a driver's options are refused alike. */
export function wrongKind(expected: string, value: unknown): string {
  return `Invalid input: expected ${expected}, received ${kindOf(value)}`;
}

/** Takes the values of which `faultOf` has nothing to say. */
export function unless<Value>(faultOf: (value: unknown) => string | false): Reader<Value> {
  return (value, path) => {
    const fault = faultOf(value);
    if (fault) throw new ConfigProblem(path, fault);
    return value as Value;
  };
}

export function only<Value>(isRight: (value: unknown) => boolean, rule: string): Reader<Value> {
  return unless((value) => !isRight(value) && rule);
}

export function listOf<Item>(item: Reader<Item>): Reader<Item[]> {
  return (value, path) =>
    Array.from(Array.isArray(value) ? value : [value], (one, index) => item(one, [...path, index]));
}

export function tableOf<Item>(item: Reader<Item>): Reader<Record<string, Item>> {
  return (value, path) => {
    if (!isPlainObject(value)) throw new ConfigProblem(path, wrongKind('record', value));
    const keys = Object.keys(value).filter((key) => key !== '__proto__');
    return Object.fromEntries(keys.map((key) => [key, item(value[key], [...path, key])]));
  };
}

/** An object with any of these keys. */
export function someOf<Fields extends Readers>(fields: Fields): Reader<Read<Fields>> {
  return (value, path) => {
    if (!isRecord(value)) throw new ConfigProblem(path, wrongKind('object', value));
    const given = Object.entries(fields).filter(([key]) => value[key] !== undefined);
    const entries = given.map(([key, read]) => [key, read(value[key], [...path, key])]);
    return Object.fromEntries(entries);
  };
}

export const readText = unless<string>(
  (value) => typeof value !== 'string' && wrongKind('string', value),
);

export const readFunction = only<Callable>(isCallable, 'Expected a function');

/** Functions by name. A module namespace will do. */
export function readFunctions(value: unknown, path: Path): Record<string, Callable> {
  return tableOf(readFunction)(isRecord(value) ? { ...value } : value, path);
}

/** A boolean, also as Perl writes one. */
export function readFlag(value: unknown, path: Path): boolean {
  if (value === true || value === 1 || value === '1') return true;
  if (value === false || value === 0 || value === '0' || value === '') return false;
  throw new ConfigProblem(path, 'Expected true or false (or 1 or 0)');
}
