import type { Eta } from 'eta';
import type { Place, Source } from '../../../src/core/driver-kit.js';

/** The code that Eta made of one tag. */
interface Piece {
  /** Where it starts in the body, and where the tag's own text does. */
  start: number;
  textStart: number;
  textLength: number;
  /** Where the tag's text lies in the source. */
  offset: number;
}

/** The JavaScript that Eta makes of a source, and the way back from it. */
export class Body {
  code = '';
  /** Where the statements start that print fixed text, and those that print a value as it is. */
  readonly texts = new Set<number>();
  readonly rawValues = new Set<number>();
  private readonly pieces: Piece[] = [];

  constructor(
    readonly source: Source,
    eta: Eta,
  ) {
    const { text } = source;
    const { tags, autoEscape } = eta.config;
    let cursor = 0;
    for (const token of eta.parse(text)) {
      const start = this.code.length;
      const code = eta.compileBody([token]);
      this.code += code;
      if (typeof token === 'string') {
        this.texts.add(start);
        continue;
      }
      if (token.t === 'r' || (token.t === 'i' && !autoEscape)) this.rawValues.add(start);
      // Tokens have no positions, but they come in the order of the tags.
      const inside = Math.max(cursor, text.indexOf(tags[0], cursor) + tags[0].length);
      const reach = text.indexOf(tags[1], inside) + token.val.length;
      const found = text.slice(inside, reach).indexOf(token.val);
      const offset = inside + Math.max(found, 0);
      const textLength = found === -1 ? 0 : token.val.length;
      const textStart = start + Math.max(code.lastIndexOf(token.val), 0);
      this.pieces.push({ start, textStart, textLength, offset });
      cursor = Math.max(offset, text.indexOf(tags[1], offset + textLength) + tags[1].length);
    }
  }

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
}
