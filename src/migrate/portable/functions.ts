import { readProperty } from '../../compiler/runtime/properties.js';
import { SafeHtml } from '../../core/safe.js';
import { isTrue, toText } from '../../perl/values.js';

// Migrated templates call these. They are copied to helpers.mjs, comments and all.

/** A value as Perl prints it: true is 1, false and null are nothing, numbers have 15 digits. */
export function asText(value: unknown): string | SafeHtml {
  if (typeof value === 'function') return asText(called(value));
  return value instanceof SafeHtml ? value : toText(value);
}

/** A value as JavaScript prints it, except that null and undefined are nothing. */
export function asString(value: unknown): string | SafeHtml {
  const result = called(value);
  return result instanceof SafeHtml ? result : String(result ?? '');
}

/** The result of a function that needs no arguments, or any other value as it is. */
export function called(value: unknown): unknown {
  const result = typeof value === 'function' && value.length === 0 ? value() : value;
  if (typeof result !== 'function') return result;
  // The old engine called it in a way of its own, which is not kept.
  throw new TypeError(`The data holds the function "${result.name}". Pass its result instead`);
}

/** A property, which keeps its object if it is a method. */
export function boundProperty(object: unknown, name: string): unknown {
  const value = readProperty(object, name);
  return typeof value === 'function' ? value.bind(object) : value;
}

/** Perl's truth, in which "0" is false, and so is a list without items. */
export function isSet(value: unknown): boolean {
  if (typeof value === 'function') return isSet(called(value));
  return Array.isArray(value) ? value.length > 0 : isTrue(value);
}

/** The first of the values that is neither null nor undefined. */
export function orElse(...values: unknown[]): unknown {
  return values.find((value) => value !== undefined && value !== null) ?? null;
}

/** The value from an inner scope or, if that scope does not have the name, from an outer one. */
export function orOuter(inner: unknown, outer: unknown): unknown {
  return inner === undefined ? outer : inner;
}

export function isOdd(number: number): boolean {
  return number % 2 === 1;
}

export function isDefined(value: unknown): boolean {
  return value !== undefined && value !== null;
}

/** A property with any name, but never one that all objects inherit. */
export function fieldOf(object: unknown, name: string): unknown {
  return boundProperty(object, name);
}

/** One step of a path: an entry of a Map, a property, or the result of a method. */
export function stepTo(object: unknown, name: string): unknown {
  return called(object instanceof Map ? object.get(name) : boundProperty(object, name));
}
