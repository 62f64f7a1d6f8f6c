import { boundProperty, called } from '../../../src/migrate/portable/functions.js';

// Migrated templates call these. They are copied to helpers.mjs, comments and all.

/** What a Mustache section goes through. For `true` that is the current item, once more. */
export function asSection(given: unknown, current: unknown = {}): readonly unknown[] {
  const value = called(given);
  if (Array.isArray(value)) return value;
  if (!value) return [];
  return [value === true ? current : value];
}

/** Mustache's truth: JavaScript's, but a list without items is false. */
export function hasContent(given: unknown): boolean {
  const value = called(given);
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** A name or a dotted path in the item of a section. If the item lacks it, the value further out. */
export function lookUp(item: unknown, path: string, outer?: unknown): unknown {
  const steps = path.split('.');
  const last = steps.pop() as string;
  const owner = steps.reduce((object, step) => memberOf(object, step), item);
  const isObject = typeof owner === 'object' && owner !== null;
  if (isObject && Object.hasOwn(owner, last)) return memberOf(owner, last);
  // Only a dotted name reaches the length of a string.
  return (isObject || steps.length > 0 ? memberOf(owner, last) : undefined) ?? outer;
}

function memberOf(value: unknown, name: string): unknown {
  if (typeof value !== 'string') return boundProperty(value, name);
  return Object.hasOwn(Object(value), name) ? Reflect.get(Object(value), name) : undefined;
}
