import type { Params } from '../../core/template.js';
import { toText } from '../../perl/values.js';
import { readProperty } from '../runtime/properties.js';

/** The param whose name is worked out while rendering. Dots in the name are part of it. */
export function paramNamed(params: Params, name: unknown): unknown {
  return readProperty(params, toText(name));
}

/** The values as one text. */
export function joinText(...values: unknown[]): string {
  return values.map(toText).join('');
}
