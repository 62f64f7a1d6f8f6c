// Migrated templates call these. They are copied to helpers.mjs, comments and all.
import type { Params } from '../../src/core/params.js';
import { safe } from '../../src/core/safe.js';
import { printEscaped } from '../../src/engine/runtime/printers.js';
import { toText } from '../../src/engine/runtime/values.js';
import { type Convention, isUsualName, scanPlaceholders } from './scan.js';

type FillOptions = Partial<Convention> & { escape?: string };

/** The value, or the text if there is no such param. Null counts as a value. */
export function ifAbsent(value: unknown, text: string): unknown {
  return value === undefined ? text : value;
}

export function isGiven(value: unknown): boolean {
  return value !== undefined;
}

/** Fills placeholders that share their delimiters, each of which counts only if it has a value. */
export function fillPlaceholders(text: string, values: Params, options: FillOptions = {}): string {
  const print = options.escape === 'none' ? toText : printEscaped;
  return scanPlaceholders(text, values, { open: '%%', close: '%%', ...options }, print);
}

/** The params that have an odd key, by what stands in for them. */
const oddParams = new WeakMap<object, Params>();

/**
 * The params. If one has an odd key, such as ", ", the text between two placeholders may be one
 * too. Then each name gives its own placeholder, and fillOddKeys fills them all.
 */
export function usualValues(
  params: Params,
  { open = '%%', close = '%%' }: FillOptions = {},
): Params {
  const values: Params = Object.assign(Object.create(null), params);
  if (Object.keys(values).every(isUsualName)) return values;
  const asWritten = new Proxy(Object.create(null), {
    get: (_, name) => (typeof name === 'string' ? safe(open + name + close) : undefined),
  });
  oddParams.set(asWritten, values);
  return asWritten;
}

/** Fills the placeholders of a page, if usualValues has left them as they were written. */
export function fillOddKeys(page: unknown, values: Params, options: FillOptions = {}): string {
  const params = oddParams.get(values);
  return params ? fillPlaceholders(toText(page), params, options) : toText(page);
}
