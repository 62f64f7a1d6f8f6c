import { SafeHtml } from '../../../src/core/driver-kit.js';
import { entityOf } from '../../../src/perl/entities.js';
import { escapeHtml } from '../../../src/perl/escape.js';
import { withTrustOf } from '../../../src/perl/formats.js';
import { lowerCase } from '../../../src/perl/strings.js';
import { isTrue, toText } from '../../../src/perl/values.js';

function strictEntityOf(character: string): string {
  const code = character.charCodeAt(0);
  const isControlBeyondAscii = code >= 0x80 && code < 0xa0;
  return isControlBeyondAscii ? `&#x${code.toString(16).toUpperCase()};` : entityOf(character);
}

/** The `h` encoder, which also encodes most punctuation. */
export function encodeHtml(value: unknown): string | SafeHtml {
  if (value instanceof SafeHtml) return value;
  return toText(value).replace(/[^\t\n 0-9!#:;=?-~]/gu, strictEntityOf);
}

/** The `ha` encoder. */
export function encodeHtmlLines(value: unknown): string | SafeHtml {
  if (value instanceof SafeHtml) return value;
  return String(encodeHtml(value)).replaceAll('\n', '<BR>').replaceAll('\t', '&nbsp;&nbsp;&nbsp;');
}

/** The `u` encoder. */
export function encodeUrl(value: unknown): string {
  const wellFormed = toText(value).replace(/\p{Surrogate}/gu, '\uFFFD');
  return encodeURIComponent(wellFormed).replaceAll('-', '%2D');
}

export function toUpper(value: unknown): string | SafeHtml {
  return withTrustOf(value, toText(value).toUpperCase());
}

export function toLower(value: unknown): string | SafeHtml {
  return withTrustOf(value, lowerCase(toText(value)));
}

/** The `eq` encoder. */
export function equalsText(value: unknown, text: unknown): string {
  return toText(value) === toText(text) ? '1' : '';
}

/** The `if` encoder. */
export function ifTrue(value: unknown, replacement: unknown): unknown {
  return isTrue(value) ? replacement : value;
}

/** Escapes what a user's encoder made of encoded text, and leaves the entities in it alone. */
export function escapeRest(value: unknown): SafeHtml {
  if (value instanceof SafeHtml) return value;
  return new SafeHtml(toText(value).replace(/[<>"']|&(?!#?\w+;)/g, escapeHtml));
}
