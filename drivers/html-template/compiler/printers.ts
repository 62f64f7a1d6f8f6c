import { SafeHtml } from '../../../src/core/driver-kit.js';
import { escapeHtml } from '../../../src/perl/escape.js';
import { printEscaped } from '../../../src/perl/printers.js';
import { numberToText, toText } from '../../../src/perl/values.js';
import { MixedText } from '../../shared/mixed-text.js';
import type { Escape } from '../options/settings.js';
import { escapeJs, escapeJsInHtml, escapeUrl } from '../runtime/escapes.js';
import { toNativeText } from '../runtime/native-values.js';

type Printer = (value: unknown) => string;

function printersOver(textOf: Printer, html: Printer): Record<Escape, Printer> {
  // Text that was joined to HTML is escaped only for HTML, which is not enough in a URL or a script.
  const print = (value: unknown, encode: (text: string) => string): string =>
    value instanceof SafeHtml && !(value instanceof MixedText) ? value.html : encode(textOf(value));
  return {
    html,
    none: textOf,
    url: (value) => print(value, escapeUrl),
    js: (value) => print(value, escapeJs),
    'js-in-html': (value) => print(value, escapeJsInHtml),
  };
}

function printNative(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  if (typeof value === 'number') return numberToText(value);
  return typeof value === 'boolean' ? toNativeText(value) : printEscaped(value);
}

export const perlPrinters = printersOver(toText, printEscaped);
export const nativePrinters = printersOver(toNativeText, printNative);
