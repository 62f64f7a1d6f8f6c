// No real template makes values this large, and larger ones could fill the memory at one stroke.

const LONGEST_TEXT = 50_000_000;
const LONGEST_LIST = 2_000_000;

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
