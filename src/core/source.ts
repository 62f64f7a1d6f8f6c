/** The text of a template, and where it came from. */
export interface Source {
  readonly text: string;
  /** The absolute path of a file, the name in `sources`, or nothing for a string. */
  readonly file: string | undefined;
}

/** A place in a template: by `offset` from 0, or by `line` and `column` from 1. */
export interface Place {
  readonly source: Source;
  readonly offset?: number | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}

/** Every line of a text can have a problem, so its lines are indexed once. */
const lineStarts = new WeakMap<Source, number[]>();

export function lineAndColumn(source: Source, offset: number): { line: number; column: number } {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), ({ index }) => index + 1)];
    lineStarts.set(source, starts);
  }
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
}

export function withoutByteOrderMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

export function isSameSource(a: Source | undefined, b: Source | undefined): boolean {
  return a === b || (a?.file === b?.file && a?.text === b?.text);
}

const EXCERPT_WIDTH = 120;

/** One line of a text under its number, with a caret at the column. Long lines are clipped. */
export function excerpt(text: string, line: number, column?: number): string | undefined {
  const whole = text.split('\n', line)[line - 1]?.replace(/\r$/, '');
  if (whole === undefined) return undefined;
  const start = whole.length > EXCERPT_WIDTH ? Math.max(0, (column ?? 1) - EXCERPT_WIDTH / 2) : 0;
  const before = start > 0 ? '…' : '';
  const after = whole.length > start + EXCERPT_WIDTH ? '…' : '';
  const shown = `  ${line} | ${before}${whole.slice(start, start + EXCERPT_WIDTH)}${after}`;
  if (column === undefined) return shown;
  const padding = (before + whole.slice(start, column - 1)).replace(/[^\t]/g, ' ');
  return `${shown}\n  ${' '.repeat(String(line).length)} | ${padding}^`;
}
