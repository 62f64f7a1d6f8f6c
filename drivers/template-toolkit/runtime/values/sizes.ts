// No real template makes values this large, and larger ones could fill the memory at one stroke.

const LONGEST_TEXT = 50_000_000;
const LONGEST_LIST = 2_000_000;
const MOST_ESCAPES = 1_000_000;

export function checkTextSize(length: number): void {
  if (length > LONGEST_TEXT) {
    throw new RangeError('This text is too long: it would run past limits.outputSize');
  }
}

export function checkListSize(length: number): void {
  if (length > LONGEST_LIST) {
    throw new RangeError('This list is too long: it would run past limits.outputSize');
  }
}

/** Gives the text, unless escaping all that the global pattern `special` matches is too much. */
export function escapable(text: string, special: RegExp): string {
  if (text.length <= MOST_ESCAPES) return text;
  const search = new RegExp(special);
  for (let count = 1; search.test(text); count++) {
    if (count > MOST_ESCAPES) checkTextSize(Number.POSITIVE_INFINITY);
  }
  return text;
}
