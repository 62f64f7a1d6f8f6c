import type { Position } from '../../../src/compiler/tree.js';
import { type Source, TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import { characterNamed, characterNumbered } from '../../../src/perl/entities.js';
import { escapeValue } from '../runtime/values.js';

const XML_NAMES = new Set(['amp', 'lt', 'gt', 'quot', 'apos']);

/** Decodes XML's own five entities, and numeric references. */
export function decodeXml(text: string): string {
  return text.replace(
    /&(?:#(\d+|x[\da-f]+)|([a-z]+));/gi,
    (whole, number: string | undefined, name: string) => {
      if (number !== undefined) return characterNumbered(Number(`0${number}`)) ?? whole;
      return (XML_NAMES.has(name) && characterNamed(name)) || whole;
    },
  );
}

/** How Petal writes the text of a template. */
export function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

/** How Petal writes a literal attribute value. */
export function escapeLiteral(text: string): string {
  return escapeValue(text).replaceAll('>', '&gt;');
}

/** A template after Petal's first pass, which deletes private comments and decodes references. */
export class PreparedText {
  readonly text: string;
  /** The private comments, by the index in `text` at which each stood. */
  readonly comments: { index: number; text: string; at: Position }[] = [];
  /** From each of these indexes on, the source is ahead of `text` by so much. */
  private readonly shifts = [{ index: 0, by: 0 }];

  constructor(
    readonly source: Source,
    decodesHtml: boolean,
  ) {
    this.text = this.prepare(source.text, decodesHtml);
  }

  /** The position in the source of an index in `text`. */
  at(index: number): Position {
    let low = 0;
    let high = this.shifts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.shifts[middle]?.index ?? 0) <= index) low = middle;
      else high = middle;
    }
    return { source: this.source, offset: index + (this.shifts[low]?.by ?? 0) };
  }

  error(reason: string, index: number): TemplateSyntaxError {
    return new TemplateSyntaxError(reason, { place: this.at(index) });
  }

  private prepare(written: string, decodesHtml: boolean): string {
    const special = /<!--\?|<!\[CDATA\[|&#(\d+);|&([A-Za-z\d]+);/g;
    const lastCdataEnd = written.lastIndexOf(']]>');
    let text = '';
    let copied = 0;
    for (let match = special.exec(written); match; match = special.exec(written)) {
      const [found, number, name] = match;
      let replacement: string | undefined;
      if (number !== undefined) {
        replacement = characterNumbered(Number(number));
      } else if (name !== undefined) {
        replacement = decodesHtml && !XML_NAMES.has(name) ? characterNamed(name) : undefined;
      } else if (found === '<!--?') {
        const at = { source: this.source, offset: match.index };
        const end = written.indexOf('-->', special.lastIndex);
        if (end === -1) throw new TemplateSyntaxError('The comment is never closed', { place: at });
        const index = text.length + match.index - copied;
        this.comments.push({ index, text: written.slice(special.lastIndex, end), at });
        special.lastIndex = end + 3;
        replacement = '';
      } else if (match.index < lastCdataEnd) {
        special.lastIndex = written.indexOf(']]>', match.index);
      }
      if (replacement === undefined) continue;
      text += written.slice(copied, match.index) + replacement;
      copied = special.lastIndex;
      this.shifts.push({ index: text.length, by: copied - text.length });
    }
    return text + written.slice(copied);
  }
}
