// Migrated templates call these. They are copied to helpers.mjs, comments and all.
import type { Params } from '../../../src/core/driver-kit.js';
import { printEscaped } from '../../../src/perl/printers.js';
import { toText } from '../../../src/perl/values.js';
import { type Convention, scanPlaceholders } from '../runtime.js';

/** The value, or the text if there is no such param. Null counts as a value. */
export function ifAbsent(value: unknown, text: string): unknown {
  return value === undefined ? text : value;
}

export function isGiven(value: unknown): boolean {
  return value !== undefined;
}

/** Fills placeholders that share their delimiters, each of which counts only if it has a value. */
export function fillPlaceholders(
  text: string,
  values: Params,
  options: Partial<Convention> & { escape?: string } = {},
): string {
  const print = options.escape === 'none' ? toText : printEscaped;
  return scanPlaceholders(text, values, { open: '%%', close: '%%', ...options }, print);
}
