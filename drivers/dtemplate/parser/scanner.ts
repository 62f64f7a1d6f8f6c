import { matchAt } from '../../../src/compiler/match-at.js';
import type { Syntax } from './syntax.js';

interface Span {
  readonly start: number;
  readonly end: number;
}

/** What follows the name of a placeholder. It starts where the name ends. */
interface Tail extends Span {
  readonly format?: string;
  readonly encoders?: string;
}

/** A placeholder or, with an empty name, `$$`. */
export interface Tag extends Tail {
  readonly name: string;
}

/**
 * Finds placeholders in linear time. It remembers the searches that failed, which one regular
 * expression would repeat at every delimiter.
 */
export class Scanner {
  private noFormatFrom = Infinity;
  private noEndFrom = Infinity;
  /** The end of the last run of name characters that nothing closed. */
  private noNameBefore = 0;

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
  ) {}

  *tags(): Generator<Tag> {
    let opening = this.match(this.syntax.start, 0);
    while (opening) {
      const tag = this.placeholder(opening) ?? this.dollarSign(opening);
      if (tag) yield tag;
      const width = (this.text.codePointAt(opening.start) ?? 0) > 0xffff ? 2 : 1;
      opening = this.match(this.syntax.start, tag?.end ?? opening.start + width);
    }
  }

  private match(pattern: RegExp, from: number): Span | undefined {
    const found = matchAt(pattern, this.text, from);
    return found ? { start: found.index, end: pattern.lastIndex } : undefined;
  }

  private dollarSign({ start, end }: Span): Tag | undefined {
    const closing = this.match(this.syntax.endHere, end);
    const isDollar = closing?.end === start + 2 && this.text.startsWith('$$', start);
    return isDollar ? { start, end: start + 2, name: '' } : undefined;
  }

  /** The name is the longest that works, which matters if a delimiter has word characters. */
  private placeholder(opening: Span): Tag | undefined {
    const run = opening.end >= this.noNameBefore && this.match(this.syntax.nameHere, opening.end);
    if (!run) return undefined;
    for (let end = run.end; end > opening.end; end--) {
      const tail = this.withFormat(end) ?? this.withEncoders(end) ?? this.closed(end);
      if (tail) return { ...tail, start: opening.start, name: this.text.slice(opening.end, end) };
    }
    this.noNameBefore = run.end;
    return undefined;
  }

  private closed(start: number): Tail | undefined {
    return this.match(this.syntax.endHere, start);
  }

  private withFormat(start: number): Tail | undefined {
    const separator = start < this.noFormatFrom && this.match(this.syntax.formatHere, start);
    if (!separator) return undefined;
    const end = this.match(this.syntax.formatEnd, separator.end + 1)?.start;
    const rest = end === undefined ? undefined : (this.withEncoders(end) ?? this.closed(end));
    if (rest) return { ...rest, start, format: this.text.slice(separator.end, end) };
    this.noFormatFrom = start;
    return undefined;
  }

  private withEncoders(start: number): Tail | undefined {
    const separator = start < this.noEndFrom && this.match(this.syntax.encodersHere, start);
    if (!separator) return undefined;
    const closing = this.match(this.syntax.end, separator.end);
    if (closing) {
      return { start, end: closing.end, encoders: this.text.slice(separator.end, closing.start) };
    }
    this.noEndFrom = start;
    return undefined;
  }
}
