import { SafeHtml } from '../core/safe.js';
import { escapeHtml } from './escape.js';
import { numberToText, toText } from './values.js';

/** A value as Perl prints it, escaped for HTML unless it is `safe()`. */
export function printEscaped(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  if (typeof value === 'number') return numberToText(value);
  return value instanceof SafeHtml ? value.html : escapeHtml(toText(value));
}

/** The printers of a dialect that has Perl's values. */
export const perlPrinters = { html: printEscaped, none: toText };
