import { isA, isPlainObject } from '../../../config/values.js';
import { RenderError } from '../errors.js';
import type { Params } from '../template.js';

// A copy of params reads nothing that could run code: getters stay getters.

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as PromiseLike<unknown>)?.then === 'function';
}

function ignore(): void {}

/** Keeps the rejection of a promise that is reported in another way from ending the process. */
export function excuse<Value>(value: Value): Value {
  if (isA(value, Promise)) value.catch(ignore);
  return value;
}

function define(params: Params, name: string, descriptor: PropertyDescriptor): void {
  Object.defineProperty(params, name, { enumerable: true, ...descriptor, configurable: true });
}

/** Defines rather than assigns, so that a param named `__proto__` is only a param. */
export function setParam(params: Params, name: string, value: unknown): void {
  if (name in params) define(params, name, { value, writable: true });
  else params[name] = value;
}

/** Makes a param that is worked out each time that it is read, until it is set. */
export function setLazyParam(
  params: Params,
  name: string,
  get: () => unknown,
  enumerable = true,
): void {
  const set = function (this: Params, value: unknown): void {
    setParam(this, name, value);
  };
  define(params, name, { get, set, enumerable });
}

/** Getters that stand in for a member of the class of an object that was given as params. */
const classMembers = new WeakSet<() => unknown>();
/** Prototypes that ask a Proxy for the names that it does not list. */
const proxyFallbacks = new WeakSet<object>();

export function isClassMember(params: Params, name: string): boolean {
  const getter = Object.getOwnPropertyDescriptor(params, name)?.get;
  return getter !== undefined && classMembers.has(getter);
}

/** Lets `call` find the members of a class among the keys of the params. */
export function listingClassMembers(params: Params, call: () => void): void {
  const hidden = Object.getOwnPropertyNames(params).filter(
    (name) => !Object.prototype.propertyIsEnumerable.call(params, name),
  );
  const show = (enumerable: boolean): void => {
    for (const name of hidden) {
      if (isClassMember(params, name)) Object.defineProperty(params, name, { enumerable });
    }
  };
  show(true);
  try {
    call();
  } finally {
    show(false);
  }
}

function forwardInherited(params: Params, instance: object): void {
  let prototype = Object.getPrototypeOf(instance);
  if (proxyFallbacks.has(prototype)) {
    Object.setPrototypeOf(params, prototype);
    return;
  }
  // The last prototype is Object's, of whichever realm.
  while (prototype && Object.getPrototypeOf(prototype)) {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (name === 'constructor') continue;
      const get = (): unknown => {
        const value = (instance as Params)[name];
        return typeof value === 'function' ? value.bind(instance) : value;
      };
      classMembers.add(get);
      setLazyParam(params, name, get, Object.prototype.propertyIsEnumerable.call(prototype, name));
    }
    prototype = Object.getPrototypeOf(prototype);
  }
}

function checkKind(values: unknown): asserts values is object {
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    const kind = Array.isArray(values) ? 'a list' : `${values === null ? 'null' : typeof values}`;
    throw new RenderError(`Params must be an object of names and values, not ${kind}`);
  }
  if (isA(values, Promise)) throw new RenderError('The params are a promise: await it first');
}

/** Copies an object or a Map in. The members of a class stay live, bound and not enumerable. */
export function assignParams(params: Params, values: unknown): Params {
  if (!isPlainObject(values)) {
    checkKind(values);
    if (isA(values, Map)) {
      for (const [name, value] of values) setParam(params, String(name), excuse(value));
      return params;
    }
    forwardInherited(params, values);
  }
  for (const name of Object.getOwnPropertyNames(values)) {
    const { get, enumerable } = Object.getOwnPropertyDescriptor(values, name) ?? {};
    if (get) setLazyParam(params, name, classMembers.has(get) ? get : get.bind(values), enumerable);
    else if (enumerable) setParam(params, name, excuse((values as Params)[name]));
    else define(params, name, { value: (values as Params)[name], writable: true, enumerable });
  }
  return params;
}

/** As `assignParams` for a Proxy, every read of which runs code. */
export function assignProxy(params: Params, proxy: Params): Params {
  checkKind(proxy);
  if (isA(proxy, Map)) return assignParams(params, proxy);
  if (!isPlainObject(proxy)) forwardInherited(params, proxy);
  for (const name of Object.keys(proxy)) setLazyParam(params, name, () => proxy[name]);
  const fallback = new Proxy(Object.create(Object.getPrototypeOf(params)), {
    has: (below, name) => name in proxy || name in below,
    get: (below, name) => (name in below ? below[name] : proxy[name as string]),
  });
  proxyFallbacks.add(fallback);
  return Object.setPrototypeOf(params, fallback);
}

/** A render may fail before it waits for its params, and their rejections must not end the process. */
export function excuseRejections(params: unknown): void {
  if (typeof params !== 'object' || params === null) return;
  if (isA(params, Map)) params.forEach(excuse);
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(params))) excuse(value);
}

const NO_NAMES: readonly string[] = [];

/** The params that are promises and, with `orGetters`, those that may turn out to be. */
export function promisedNames(params: Params, orGetters = false): readonly string[] {
  let names = NO_NAMES;
  for (const name in params) {
    const descriptor = Object.getOwnPropertyDescriptor(params, name);
    const value = descriptor?.value;
    const isLate = value === undefined ? orGetters && descriptor?.get : isPromise(value);
    if (isLate) names = [...names, name];
  }
  return names;
}

/** The query of a request, in whichever form its framework gives it. */
export function queryOf(app: unknown): Params | undefined {
  const member = (app as { query?: unknown } | undefined)?.query;
  const query: unknown = typeof member === 'function' ? member.call(app) : member;
  if (query instanceof URLSearchParams || isA(query, Map)) return Object.fromEntries(query);
  return typeof query === 'object' && query !== null ? { ...query } : undefined;
}
