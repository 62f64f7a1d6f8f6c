import { readProperty } from '../../../../src/compiler/runtime/properties.js';
import { type Params, SafeHtml, setParam } from '../../../../src/core/driver-kit.js';
import { isTrue } from '../../../../src/perl/values.js';
import { Copies } from './copies.js';
import type { ValueFunction } from './markup.js';
import { checkListSize } from './sizes.js';
import { Builtin, integerOf, isHash, isMissing, looksLikeNumber, textOf } from './values.js';

/** A virtual method. One that `changes` its value is given a copy of the caller's data. */
export type Method = ((value: never, ...args: unknown[]) => unknown) & { changes?: boolean };

export interface Methods {
  readonly text: ReadonlyMap<string, Method>;
  readonly list: ReadonlyMap<string, Method>;
  readonly hash: ReadonlyMap<string, Method>;
}

/** Macros and references, which take the template's values as they are. */
export type OwnFunction = ((...args: unknown[]) => unknown) & { isOwn?: boolean };

const NO_ARGUMENTS: readonly unknown[] = [];

/** How one render reaches its data. */
export class Data extends Copies {
  constructor(
    readonly methods: Methods,
    private readonly hasPrivateKeys = true,
  ) {
    super();
  }

  /** Whether a template can neither read nor set a variable or a key of this name. */
  hides(name: string): boolean {
    return this.hasPrivateKeys && isPrivate(name);
  }

  /** An argument for a function of the app. Markup without any special character is a string. */
  argument(value: unknown): unknown {
    if (value instanceof SafeHtml && !/[&<>"']/.test(value.html)) return value.html;
    return this.resolved(value);
  }

  /** Sees the result of each virtual method. */
  made(value: unknown): unknown {
    return value;
  }

  /** Sees costly work, measured in rounds of a loop. */
  countRounds(_rounds: number): void {}

  /** Sees a value that `user` is about to look into. */
  assertKnown(_value: unknown, _user: string): void {}

  /** Whether an assignment may call a method of this object, which would change it. */
  acceptsSetters(_object: unknown): boolean {
    return true;
  }

  /** A function is called wherever it is found. */
  evaluate(value: unknown, owner: unknown, args = NO_ARGUMENTS): unknown {
    if (typeof value !== 'function') return value;
    const given = (value as OwnFunction).isOwn ? args : args.map((each) => this.argument(each));
    return value.apply(owner, given);
  }
}

export function isPrivate(name: string): boolean {
  return name.startsWith('_') || name.startsWith('.');
}

function isScalar(value: unknown): boolean {
  return typeof value !== 'object' || value instanceof SafeHtml;
}

function applyMethod(
  data: Data,
  method: Method,
  value: unknown,
  args: readonly unknown[],
): unknown {
  const subject = method.changes ? data.writable(value as object) : value;
  const given = args.map((each) => data.current(each));
  return data.made((method as ValueFunction).call(data, subject, ...given));
}

/** What is not a list also has the methods of a list of one. */
function callVirtual(data: Data, value: unknown, name: string, args: readonly unknown[]): unknown {
  const { text, hash, list } = data.methods;
  const method = (isScalar(value) ? text : hash).get(name);
  if (method) return applyMethod(data, method, value, args);
  const ofList = list.get(name);
  return ofList && applyMethod(data, ofList, data.own([value]), args);
}

/** What a hash or an object holds under a name, without calling it. */
export function fieldOf(data: Copies, object: unknown, name: string): unknown {
  const assigned = data.byOriginal?.get(object) as Params | undefined;
  return readProperty(assigned && Object.hasOwn(assigned, name) ? assigned : object, name);
}

/** One step of a path. A list as the key picks several items. */
export function dot(data: Data, from: unknown, key: unknown, args = NO_ARGUMENTS): unknown {
  if (isMissing(from)) return undefined;
  const value = data.current(from);
  if (Array.isArray(key) && !isScalar(value)) {
    return (data.current(key) as unknown[]).map((each) => dot(data, value, each));
  }
  const name = textOf(key);
  if (isPrivate(name) && (data.hides(name) || value instanceof Builtin)) return undefined;
  if (isScalar(value)) return callVirtual(data, value, name, args);
  if (Array.isArray(value)) {
    const method = data.methods.list.get(name);
    if (method) return applyMethod(data, method, value, args);
    return looksLikeNumber(key) ? data.evaluate(value.at(integerOf(key)), value, args) : undefined;
  }
  const field = fieldOf(data, value, name);
  if (!isMissing(field)) return data.evaluate(field, value, args);
  if (!(value instanceof Builtin)) return callVirtual(data, value, name, args);
  return value._ignoresCase && /[A-Z]/.test(name)
    ? dot(data, value, name.toLowerCase())
    : undefined;
}

function assignItem(data: Data, list: unknown[], key: unknown, value: unknown): void {
  const given = integerOf(key);
  const index = given < 0 ? given + list.length : given;
  if (!looksLikeNumber(key) || index < 0) return;
  checkListSize(index);
  const items = data.writable(list) as unknown[];
  while (items.length < index) items.push(undefined);
  items[index] = value;
}

/** The last step of an assignment. The method of a plugin is called with the value. */
export function assignTo(
  data: Data,
  to: unknown,
  key: unknown,
  value: unknown,
  args = NO_ARGUMENTS,
): void {
  const object = data.current(to);
  const name = textOf(key);
  if (isMissing(object) || isScalar(object) || object instanceof Builtin || data.hides(name))
    return;
  const field =
    isHash(object) || !data.acceptsSetters(object) ? undefined : readProperty(object, name);
  if (Array.isArray(object)) assignItem(data, object, key, value);
  else if (typeof field === 'function') data.evaluate(field, object, [...args, value]);
  else setParam(data.writable(object as object) as Params, name, value);
}

/** A step on the way to an assignment, which makes the hash that it needs. */
export function dotOrCreate(data: Data, from: unknown, key: unknown, args = NO_ARGUMENTS): unknown {
  const object = data.current(from);
  if (isScalar(object)) return undefined;
  if (isHash(object) && isMissing(readProperty(object, textOf(key)))) {
    assignTo(data, object, key, data.own({}));
  }
  return dot(data, object, key, args);
}

/** Whether DEFAULT leaves a value alone. A virtual method does not count. */
export function holdsTruth(data: Data, from: unknown, key: unknown): boolean {
  const object = data.current(from);
  return isTrue(isHash(object) ? readProperty(object, textOf(key)) : dot(data, object, key));
}
