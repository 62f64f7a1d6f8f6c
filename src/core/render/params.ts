import { isPlainObject } from '../../../config/values.js';
import { RenderError } from '../errors.js';
import type { Params } from '../template.js';

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as PromiseLike<unknown>)?.then === 'function';
}

function define(params: Params, name: string, descriptor: PropertyDescriptor): void {
  Object.defineProperty(params, name, { ...descriptor, enumerable: true, configurable: true });
}

/** Defines rather than assigns, so that a param named `__proto__` is only a param. */
export function setParam(params: Params, name: string, value: unknown): void {
  if (name in params) define(params, name, { value, writable: true });
  else params[name] = value;
}

/** Getters that stand in for a member of the class of an object that was given as params. */
const classMembers = new WeakSet<() => unknown>();
const HAS_MEMBERS = Symbol('has class members');

export function isClassMember(params: Params, name: string): boolean {
  const getter = Object.getOwnPropertyDescriptor(params, name)?.get;
  return getter !== undefined && classMembers.has(getter);
}

function forward(params: Params, name: string, get: () => unknown): void {
  if (!(HAS_MEMBERS in params)) Object.defineProperty(params, HAS_MEMBERS, { value: true });
  define(params, name, { get, set: (value) => setParam(params, name, value) });
}

function forwardClassMembers(params: Params, instance: object): void {
  let prototype = Object.getPrototypeOf(instance);
  // The last prototype is Object's, of whichever realm.
  while (prototype && Object.getPrototypeOf(prototype)) {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (name === 'constructor') continue;
      const get = (): unknown => {
        const value = (instance as Params)[name];
        return typeof value === 'function' ? value.bind(instance) : value;
      };
      classMembers.add(get);
      forward(params, name, get);
    }
    prototype = Object.getPrototypeOf(prototype);
  }
}

/** Copies an object or a Map in. The getters and methods of a class stay live and bound. */
export function assignParams(params: Params, values: unknown): Params {
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    const kind = Array.isArray(values) ? 'a list' : `${values === null ? 'null' : typeof values}`;
    throw new RenderError(`Params must be an object of names and values, not ${kind}`);
  }
  if (values instanceof Promise) throw new RenderError('The params are a promise: await it first');
  if (values instanceof Map) {
    for (const [name, value] of values) setParam(params, String(name), value);
    return params;
  }
  if (!isPlainObject(values)) forwardClassMembers(params, values);
  for (const name of Object.keys(values)) {
    const descriptor = Object.getOwnPropertyDescriptor(values, name);
    if (descriptor?.get && classMembers.has(descriptor.get)) {
      forward(params, name, descriptor.get);
    } else {
      const value = (values as Params)[name];
      if (value instanceof Promise) value.catch(() => {});
      setParam(params, name, value);
    }
  }
  return params;
}

/** A render may fail before it waits for its params, and their rejections must not end the process. */
export function excuseRejections(params: unknown): void {
  if (!isPlainObject(params)) return;
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(params))) {
    if (value instanceof Promise) value.catch(() => {});
  }
}

const NO_NAMES: readonly string[] = [];

export function promisedNames(params: Params): readonly string[] {
  const hasMembers = HAS_MEMBERS in params;
  let names = NO_NAMES;
  for (const name in params) {
    if (hasMembers && isClassMember(params, name)) continue;
    if (isPromise(params[name])) names = [...names, name];
  }
  return names;
}

/** The query of a request, in whichever form its framework gives it. */
export function queryOf(app: unknown): Params | undefined {
  const member = (app as { query?: unknown } | undefined)?.query;
  const query: unknown = typeof member === 'function' ? member.call(app) : member;
  if (query instanceof URLSearchParams || query instanceof Map) return Object.fromEntries(query);
  return typeof query === 'object' && query !== null ? { ...query } : undefined;
}
