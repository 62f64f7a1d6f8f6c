import { isPlainObject } from '../../../config/values.js';
import type { Params } from '../../core/template.js';
import { escapeHtml } from '../../perl/escape.js';
import { toText } from '../../perl/values.js';

const DEEPEST = 8;

function shown(value: unknown, escapes: boolean, depth = 0): string {
  if (typeof value === 'function' || depth > DEEPEST) return '';
  if (typeof value !== 'object' || value === null)
    return escapes ? escapeHtml(toText(value)) : toText(value);
  if ('toHTML' in value || value instanceof String) return String(value);
  if (value instanceof Map) return shown(Object.fromEntries(value), escapes, depth);
  if (!Array.isArray(value) && !isPlainObject(value)) return 'an object';
  const entries = Object.entries(value).map(
    ([key, entry]) => `${key}: ${shown(entry, escapes, depth + 1)}`,
  );
  return `{${entries.join(', ')}}`;
}

/**
 * An included file does more than print: it hands variables back, and changes the lists and hashes
 * that it is given. This gives both as text, so that they are compared too.
 */
export function effectsOf(
  changeable: readonly string[],
  inputs: Params,
  results: Iterable<string>,
  outputs: Params,
  escapes: boolean,
): string {
  const lines = [
    ...changeable.map((name) => [`param ${name}`, inputs[name]] as const),
    ...[...results].map((name) => [name, outputs[name]] as const),
  ];
  return lines.map(([name, value]) => `\n${name}: ${shown(value, escapes)}`).join('');
}
