import { sprintf } from '../../../src/engine/runtime/sprintf.js';
import { onMarkup, onText } from '../runtime/markup.js';
import { isMissing } from '../runtime/values.js';

type Formatter = (...args: unknown[]) => unknown;

/** With a format it gives a function that applies it, and without one a maker of such functions. */
export function formatPlugin(escapes: boolean, format?: unknown): Formatter {
  if (isMissing(format)) return (given) => formatPlugin(escapes, given ?? '%s');
  return (...args) =>
    (escapes ? onMarkup(sprintf, ...args.keys()) : onText(sprintf))(format, ...args);
}
