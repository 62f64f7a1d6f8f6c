/** Whether a number that is read from a data file keeps the text that was typed, for this use. */
export type StaysText = (typed: string, value: number) => boolean;

/** Those of a decimal number, without its point and the zeros around them. */
function significantDigits(number: string): string {
  const digits = number.replace(/e.*/i, '').replace(/\D/g, '');
  return /[1-9](?:\d*[1-9])?/.exec(digits)?.[0] ?? '';
}

/** Only digits that a number cannot hold stay text: `007`, long integers, and longer fractions. */
export const losesDigits: StaysText = (written, value) => {
  const typed = written.replace(/^[-+]|_/g, '');
  if (/^0\d|:/.test(typed)) return true;
  if (/^0[box]/i.test(typed)) return !Number.isSafeInteger(value);
  if (/^\d+$/.test(typed)) return `${Math.abs(value)}` !== typed;
  if (!/\d/.test(typed)) return false;
  const digits = significantDigits(typed);
  if (!Number.isFinite(value) || digits.length > 100) return true;
  // C prints 0.1 as 0.10000000000000001, which is the same number.
  const spellings = [`${value}`, value.toPrecision(digits.length || 1)];
  return !spellings.some((spelling) => significantDigits(spelling) === digits);
};

/** Our dialects compute with text as Perl does, so there `9.50` can also print as it was typed. */
export const printsOtherwise: StaysText = (typed, value) => {
  const digits = typed.replace(/^[-0.]+|\./g, '').length;
  return String(value) !== typed || !(Number.isSafeInteger(value) || digits <= 15);
};
