import { RenderError } from '../../core/errors.js';
import { setParam } from '../../core/render/params.js';
import type { Params } from '../../core/template.js';
import { toText } from '../../perl/values.js';

const NO_ITEMS: readonly unknown[] = [];

/** The items of an array or of any other iterable. Null and undefined have none. */
export function itemsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value === undefined || value === null) return NO_ITEMS;
  if (typeof value === 'object' && Symbol.iterator in value) return [...(value as unknown[])];
  throw new RenderError(`A loop needs a list, not this ${typeof value}`);
}

/** An object from keys and values in turn. */
export function hashOf(pairs: readonly unknown[]): Params {
  const hash: Params = {};
  for (let index = 0; index < pairs.length; index += 2) {
    setParam(hash, toText(pairs[index]), pairs[index + 1]);
  }
  return hash;
}
