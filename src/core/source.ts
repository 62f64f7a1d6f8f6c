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

export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', start)) {
    line++;
    start = end + 1;
  }
  return { line, column: offset - start + 1 };
}

export function withoutByteOrderMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

export function isSameSource(a: Source | undefined, b: Source | undefined): boolean {
  return a === b || (a?.file === b?.file && a?.text === b?.text);
}
