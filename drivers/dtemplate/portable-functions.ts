import type { Params } from '../../src/core/params.js';
import type { SafeHtml } from '../../src/core/safe.js';
import { formatAsHtml, formatValue } from '../../src/engine/runtime/formats.js';
import { equalsText } from './encoders.js';
import { entryOf, followPath } from './values.js';

// Migrated templates call these. They are copied to helpers.mjs, comments and all.

/** The parts of the name in a placeholder of the usual syntax. */
export function namePartsOf(placeholder: string): string[] {
  return (/[\w.]+/.exec(placeholder)?.[0] ?? '').split('.');
}

/**
 * The result of a function, or any other value as it is. A function gets its placeholder, the parts
 * of the name, and in place of the template an object that reads the params as that does.
 */
export function resultOf(
  value: unknown,
  placeholder: string,
  params: Params,
  parts: string[] = namePartsOf(placeholder),
): unknown {
  if (typeof value !== 'function') return value;
  const template = {
    param: (name?: string) => (name === undefined ? Object.keys(params) : entryOf(params, name)),
    getParamHash: () => params,
  };
  return value.call(params, placeholder, parts, template);
}

/** As resultOf, but a function always counts as assigned, so it gives null in place of nothing. */
export function called(
  value: unknown,
  placeholder: string,
  params: Params,
  parts?: string[],
): unknown {
  const result = resultOf(value, placeholder, params, parts);
  return typeof value === 'function' ? (result ?? null) : result;
}

/** Null is assigned. */
export function isAssigned(value: unknown): boolean {
  return value !== undefined;
}

/** The params, over values for those that are missing. */
export function withDefaults(params: Params, defaults: Params): Params {
  const given = Object.entries(params).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given) };
}

/** The value at a dotted path. A function on the way ends it, and keeps its object. */
export function pathValue(params: Params, path: string): unknown {
  const found = followPath([params], path.split('.'));
  return typeof found?.value === 'function' ? found.value.bind(found.owner) : found?.value;
}

/** The value at a dotted path, or else that of a param whose own name has the dots. */
export function valueAt(params: Params, path: string): unknown {
  const value = pathValue(params, path);
  return value === undefined ? entryOf(params, path) : value;
}

/** "1" if the value is that text. */
export function equals(value: unknown, text: string): string {
  return value === undefined ? '' : equalsText(value, text);
}

/** Null is formatted, and a missing value gives nothing. */
export function printf(value: unknown, format: string): string | SafeHtml {
  return value === undefined ? '' : formatValue(value, format);
}

/** As printf, but it escapes the value, and not the text of the format. */
export function printfHtml(value: unknown, format: string): string | SafeHtml {
  return value === undefined ? '' : formatAsHtml(value, format);
}
