import { sprintf } from '../../../../src/perl/sprintf.js';
import { onMarkup, onText, withoutCharacterCodes } from '../values/markup.js';
import { isMissing } from '../values/values.js';

type Formatter = (...args: unknown[]) => unknown;

/** With a format it gives a function that applies it, and without one a maker of such functions. */
export function formatPlugin(escapes: boolean, format?: unknown): Formatter {
  if (isMissing(format)) return (given) => formatPlugin(escapes, given ?? '%s');
  if (!escapes) return (...args) => onText(sprintf)(format, ...args);
  return (...args) => withoutCharacterCodes(onMarkup(sprintf, ...args.keys()), 0)(format, ...args);
}
