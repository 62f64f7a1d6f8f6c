import { called } from '../../../src/migrate/portable/functions.js';

// Migrated templates call these. They are copied to helpers.mjs, comments and all.

/** The truth of `#if`: JavaScript's, but a list without items is false. */
export function isPresent(given: unknown): boolean {
  const value = called(given);
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** The truth of `#with`, for which 0 counts as a value. */
export function isContext(value: unknown): boolean {
  return called(value) === 0 || isPresent(value);
}

/** What `#each` goes through: the items of a list, or the values of an object. */
export function valuesOf(given: unknown): readonly unknown[] {
  const value = called(given);
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value;
  return Symbol.iterator in value ? [...(value as unknown[])] : Object.values(value);
}

/** `@key`: the position in a list, or the name in an object. */
export function keyAt(given: unknown, index: number): string | number | undefined {
  const value = called(given) as object;
  return Symbol.iterator in value ? index : Object.keys(value)[index];
}

/** What a block that is no helper goes through. For `true` that is the current context. */
export function asBlock(given: unknown, current: unknown): readonly unknown[] {
  const value = called(given);
  if (Array.isArray(value)) return value;
  if (value === false || value === undefined || value === null) return [];
  return [value === true ? current : value];
}

/** Indents each line, as a partial on a line of its own is. */
export function indented(text: unknown, indent: string): string {
  return String(text).replace(/(?<=^|\n)(?!$)/g, indent);
}

/** Whether a block keeps the context around it, in which case `../` passes over that block. */
export function keepsContext(value: unknown, outer?: unknown): boolean {
  return outer === undefined ? called(value) === true : value === outer;
}
