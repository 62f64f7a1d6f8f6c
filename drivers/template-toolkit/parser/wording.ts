import type { TemplateError } from '../../../src/core/errors.js';
import { lineAndColumn } from '../../../src/core/source.js';
import type { ToolkitOptions } from '../options/schema.js';
import { type Piece, splitAtTags } from './tags.js';

const wordings = new WeakMap<TemplateError, () => string>();

/** Notes how Perl words a syntax error: with the last tag that starts at or before `offset`. */
export function withPerlWording(
  error: TemplateError,
  reason: string,
  { text, offset, options }: { text: string; offset: number; options: ToolkitOptions },
): TemplateError {
  wordings.set(error, () => {
    let tag: Piece | undefined;
    for (const piece of splitAtTags(text, options)) {
      if (piece.offset > offset) break;
      if (piece.type === 'directive') tag = piece;
    }
    if (!tag) return `line ${error.line}: ${reason}`;
    const ends = [tag.offset, tag.offset + tag.text.length];
    const lines = new Set(ends.map((end) => lineAndColumn(text, end).line));
    const quote = offset < text.length ? `\n  [% ${tag.text} %]` : '';
    return `line ${[...lines].join('-')}: ${reason}${quote}`;
  });
  return error;
}

/** What CATCH sees of a syntax error. */
export function perlWordingOf(error: TemplateError): string {
  return wordings.get(error)?.() ?? `line ${error.line}: ${error.reason}`;
}
