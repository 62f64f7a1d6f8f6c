import { matchAt } from '../../../src/compiler/match-at.js';
import { perlRegex } from '../../../src/perl/patterns.js';
import type { TagStyle } from '../options/tag-styles.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Tag extends Span {
  readonly content: Span;
}

/** Remembers its last answer, so that asking from ever later places reads the text only once. */
class Search {
  private readonly regex: RegExp;
  private found: Span | undefined = { start: -1, end: -1 };

  constructor(
    private readonly text: string,
    pattern: string,
  ) {
    this.regex = new RegExp(perlRegex(pattern, 'gmsx'));
  }

  from(offset: number): Span | undefined {
    if (this.found && this.found.start < offset) {
      const match = matchAt(this.regex, this.text, offset);
      this.found = match ? { start: match.index, end: this.regex.lastIndex } : undefined;
    }
    return this.found;
  }
}

/** Finds the tags of one style. */
export class TagFinder {
  private readonly opening: Search;
  private readonly closing: Search;
  private readonly outline: RegExp | undefined;

  constructor(
    private readonly text: string,
    [start, end, outline]: TagStyle,
  ) {
    this.opening = new Search(text, start);
    this.closing = new Search(text, end);
    this.outline = outline === undefined ? undefined : new RegExp(perlRegex(outline, 'msx'), 'uy');
  }

  /** The place right after a tag counts as the start of a line, unless `=%]` left a space there. */
  next(offset: number, startsLine = true): Tag | undefined {
    const opening = this.opening.from(offset);
    const closing = opening && this.closing.from(opening.end);
    const outline = this.nextOutline(
      offset,
      closing ? opening.start : this.text.length,
      startsLine,
    );
    if (outline || !closing) return outline;
    const content = { start: opening.end, end: closing.start };
    return { start: opening.start, end: closing.end, content };
  }

  private nextOutline(offset: number, latest: number, startsLine: boolean): Tag | undefined {
    const { text, outline } = this;
    for (let start = offset; outline && start <= latest; start++) {
      if (start === offset ? !startsLine : text[start - 1] !== '\n') continue;
      outline.lastIndex = start;
      if (!outline.test(text)) continue;
      const newline = text.indexOf('\n', outline.lastIndex);
      const content = { start: outline.lastIndex, end: newline === -1 ? text.length : newline };
      return { start, end: Math.min(content.end + 1, text.length), content };
    }
    return undefined;
  }
}
