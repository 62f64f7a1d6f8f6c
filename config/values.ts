export type Callable = (...args: never[]) => unknown;

export function isCallable(value: unknown): value is Callable {
  return typeof value === 'function';
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  // That of another realm, as under Jest.
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

/** `instanceof` for a class of JavaScript's own. Under Jest, what Node makes is of another realm. */
export function isA<Instance>(
  value: unknown,
  kind: { new (...args: never[]): unknown; prototype: Instance },
): value is Instance {
  if (value instanceof kind) return true;
  if (typeof value !== 'object' || value instanceof Object) return false;
  return Object.prototype.toString.call(value) === `[object ${kind.name}]`;
}
