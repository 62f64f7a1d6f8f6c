import { escapeHtml } from '../../src/engine/runtime/escape.js';

/** Escapes as EJS and Liquid do, which write a double quote by its number. */
export function escapeText(text: string): string {
  const html = escapeHtml(text);
  const hasQuotes = html.length !== text.length && text.includes('"');
  return hasQuotes ? html.replaceAll('&quot;', '&#34;') : html;
}
