import { isPromise, printLater, SafeHtml } from '../../../src/core/driver-kit.js';
import { escaperWith, printRaw } from '../../shared/print.js';
import type { TagLocation } from './location.js';

const escapeText = escaperWith({ "'": '&#x27;', '`': '&#x60;', '=': '&#x3D;' });

/** A `SafeString` of any copy of Handlebars. A `toHTML` of the value's own may be mere data. */
function isSafeString(value: unknown): value is { toHTML(): unknown } {
  const toHTML = (value as { toHTML?: unknown } | null | undefined)?.toHTML;
  return typeof toHTML === 'function' && !Object.hasOwn(value as object, 'toHTML');
}

function printOther(value: unknown, at: TagLocation | undefined): string {
  if (value instanceof SafeHtml) return value.html;
  if (isPromise(value)) return printLater(value, printEscaped, at?.place);
  return isSafeString(value) ? printRaw(value.toHTML()) : escapeText(printRaw(value));
}

export function printEscaped(value: unknown, at?: TagLocation): string {
  if (typeof value === 'string') return escapeText(value);
  return typeof value === 'number' ? `${value}` : printOther(value, at);
}

export function printUnescaped(value: unknown, at: TagLocation): string {
  if (typeof value === 'string') return value;
  return isPromise(value) ? printLater(value, printRaw, at.place) : printRaw(value);
}

/** Indents each line of a partial's output. What follows its last line break is not a line. */
export function indented(text: string, indent: string): string {
  if (text === '') return text;
  const lines = indent + text.replaceAll('\n', `\n${indent}`);
  return text.endsWith('\n') ? lines.slice(0, -indent.length) : lines;
}
