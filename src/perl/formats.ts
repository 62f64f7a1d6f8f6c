// One value under a printf format that a template gives, in dialects that also escape.
import { SafeHtml } from '../core/safe.js';
import { printEscaped } from './printers.js';
import { sprintf } from './sprintf.js';

const FIRST_DIRECTIVE = /^(?:%%)*%[^a-zA-Z%]*[hlqLV]*[a-zA-Z]?/;

/** Whether a format has `%c`, which can make markup of a harmless number. */
export function makesCharacters(format: string): boolean {
  return /%[^a-zA-Z%]*[hlqLVztj]*c/.test(format);
}

/** Text that was made from `value`, and is trusted if that was. */
export function withTrustOf(value: unknown, text: string): string | SafeHtml {
  return value instanceof SafeHtml ? new SafeHtml(text) : text;
}

export function formatValue(value: unknown, format: string): string | SafeHtml {
  const text = sprintf(format, value);
  return makesCharacters(format) ? text : withTrustOf(value, text);
}

/** Escapes the value but not the text that follows it in the format, which is the template's. */
export function formatAsHtml(value: unknown, format: string, formatOne = formatValue): SafeHtml {
  const directive = FIRST_DIRECTIVE.exec(format)?.[0] ?? '';
  const rest = sprintf(format.slice(directive.length));
  return new SafeHtml(printEscaped(formatOne(value, directive)) + rest);
}

/** Whether escaping would change a piece of a template. */
export function holdsMarkup(text: string): boolean {
  return /[&<>"']/.test(text);
}
