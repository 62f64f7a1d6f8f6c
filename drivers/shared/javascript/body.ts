import { type Place, type Source, TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import { type Acorn, findSyntaxFault, ScriptFault } from './parse.js';
import { Script } from './script.js';
import type { Span } from './tree.js';

/** The JavaScript of one tag. */
export interface Piece {
  /** Where the tag's statement starts in the code, and where the tag's own text does. */
  readonly start: number;
  readonly textStart: number;
  readonly textLength: number;
  /** Where that text lies in the source. */
  readonly offset: number;
}

/** The body of a template's function, and the way back from it to the source. */
export class Body {
  constructor(
    readonly source: Source,
    /** It declares the variable of the data by a `var`, and returns the output. */
    readonly code: string,
    /** The part that is made of the tags and texts. */
    readonly span: Span,
    private readonly pieces: readonly Piece[],
  ) {}

  /** The place in the last tag that starts at or before a position in the code. */
  placeOf(position: number): Place {
    const { pieces, source } = this;
    let [low, high] = [0, pieces.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((pieces[middle] as Piece).start <= position) low = middle + 1;
      else high = middle;
    }
    const piece = pieces[low - 1];
    if (!piece) return { source };
    const into = Math.min(Math.max(position - piece.textStart, 0), piece.textLength);
    return { source, offset: piece.offset + into };
  }

  read(acorn: Acorn): Script {
    try {
      return new Script(acorn, this.code);
    } catch (thrown) {
      if (!(thrown instanceof ScriptFault)) throw thrown;
      // Without the code around them, a brace too many or too few shows where it is.
      const { start, end } = this.span;
      const own = findSyntaxFault(acorn, this.code.slice(start, end));
      const cause = own ?? thrown;
      const position = own ? start + own.offset : thrown.offset;
      const isInTag = this.pieces.some(
        ({ textStart, textLength }) => position >= textStart && position < textStart + textLength,
      );
      const reason = isInTag
        ? cause.message
        : cause.message.replace(/token '.*/, 'token after the tag');
      throw new TemplateSyntaxError(`Bad JavaScript: ${reason}`, {
        place: this.placeOf(position),
        cause,
      });
    }
  }
}
