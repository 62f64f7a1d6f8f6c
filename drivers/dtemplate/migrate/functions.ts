import type { Params, SafeHtml } from '../../../src/core/driver-kit.js';
import { called } from '../../../src/migrate/portable/functions.js';
import { formatAsHtml, formatValue } from '../../../src/perl/formats.js';
import {
  encodeHtml,
  encodeHtmlLines,
  encodeUrl,
  equalsText,
  ifTrue,
  toLower,
  toUpper,
} from '../runtime/encoders.js';
import { entryOf, followPath } from '../runtime/values.js';

// Migrated templates call these. They are copied to helpers.mjs, comments and all.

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

export function forHtml(value: unknown): string | SafeHtml {
  return encodeHtml(called(value));
}

export function forHtmlLines(value: unknown): string | SafeHtml {
  return encodeHtmlLines(called(value));
}

export function forUrl(value: unknown): string {
  return encodeUrl(called(value));
}

export function inUpperCase(value: unknown): string | SafeHtml {
  return toUpper(called(value));
}

export function inLowerCase(value: unknown): string | SafeHtml {
  return toLower(called(value));
}

/** "1" if the value is that text. */
export function equals(value: unknown, text: string): string {
  return value === undefined ? '' : equalsText(called(value), text);
}

/** The replacement if the value is true, else the value. */
export function ifSo(value: unknown, replacement: unknown): unknown {
  return ifTrue(called(value), replacement);
}

/** Null is formatted, and a missing value gives nothing. */
export function printf(value: unknown, format: string): string | SafeHtml {
  return value === undefined ? '' : formatValue(called(value), format);
}

/** As printf, but it escapes the value, and not the text of the format. */
export function printfHtml(value: unknown, format: string): string | SafeHtml {
  return value === undefined ? '' : formatAsHtml(called(value), format);
}
