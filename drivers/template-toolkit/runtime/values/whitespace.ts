import { escapable } from './sizes.js';

// Perl's `\s`, which unlike JavaScript's has U+0085 and lacks U+FEFF.

/** Not a lone space, which is right as it is. */
const TO_COLLAPSE = /(?! \P{White_Space})\p{White_Space}+/gu;

export function isSpace(code: number): boolean {
  if (code < 0x85) return code === 32 || (code >= 9 && code <= 13);
  return code <= 0x3000 && /\p{White_Space}/u.test(String.fromCharCode(code));
}

export function trimStart(text: string): string {
  let start = 0;
  while (isSpace(text.charCodeAt(start))) start++;
  return text.slice(start);
}

export function trimEnd(text: string): string {
  let end = text.length;
  while (isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

export function trim(text: string): string {
  return trimEnd(trimStart(text));
}

export function collapse(text: string): string {
  return escapable(trim(text), TO_COLLAPSE).replace(TO_COLLAPSE, ' ');
}
