import type { Params } from '../../core/template.js';
import { escapeHtml } from '../../perl/escape.js';
import { toText } from '../../perl/values.js';
import { HANDOVER } from '../convert/handovers.js';
import { PART_REPORT } from '../portable/form.js';
import { copyOf, type Render } from './compare.js';

// A part does more than print: it hands variables back, and changes the lists and hashes that it
// is given. Both are added to its output, so that they are compared too.

function shown(value: unknown, escapes: boolean): string {
  if (typeof value === 'function') return shown(value(), escapes);
  if (typeof value !== 'object' || value === null)
    return escapes ? escapeHtml(toText(value)) : toText(value);
  if ('toHTML' in value || value instanceof String) return String(value);
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return `{${entries.map(([key, entry]) => `${key}: ${shown(entry, escapes)}`).join(', ')}}`;
}

/** `results` are the variables that the part hands back. */
export function partSides(
  before: Render,
  after: Render,
  results: readonly string[],
  escapes: boolean,
): { before: Render; after: Render } {
  const effects = (data: Params, inputs: Params, outputs: Params): string => {
    const changeable = Object.keys(data).filter(
      (name) => typeof data[name] === 'object' && data[name],
    );
    const lines = [
      ...changeable.map((name) => [`param ${name}`, inputs[name]] as const),
      ...results.map((name) => [name, outputs[name]] as const),
    ];
    return lines.map(([name, value]) => `\n${name}: ${shown(value, escapes)}`).join('');
  };
  return {
    before(data) {
      let reported = '';
      const report = (inputs: Params, outputs: Params): void => {
        reported = effects(data, { ...data, ...inputs }, outputs);
      };
      return before({ ...copyOf(data), [PART_REPORT]: report }) + reported;
    },
    after(data) {
      const [inputs, outputs] = [copyOf(data), new Map<string, unknown>()];
      const output = after({ ...inputs, [HANDOVER]: outputs });
      return output + effects(data, inputs, Object.fromEntries(outputs));
    },
  };
}
