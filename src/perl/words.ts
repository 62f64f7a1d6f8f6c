/** Perl's `\w`, for use inside a character class of a Unicode pattern. */
export const WORD_CHARACTERS = String.raw`\p{L}\p{M}\p{Nd}\p{Pc}`;

const NOT_WORD = new RegExp(`[^${WORD_CHARACTERS}]`, 'gu');

/** Where the run of word characters that starts at `from` ends. */
export function wordEnd(text: string, from = 0): number {
  NOT_WORD.lastIndex = from;
  return NOT_WORD.exec(text)?.index ?? text.length;
}
