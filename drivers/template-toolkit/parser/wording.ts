import { lineAndColumn, type TemplateError } from '../../../src/core/driver-kit.js';
import type { ToolkitOptions } from '../options/schema.js';
import { wordings } from '../runtime/render/wordings.js';
import { type Piece, splitAtTags } from './tags.js';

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
    const lines = new Set(ends.map((end) => lineAndColumn({ file: undefined, text }, end).line));
    const quote = offset < text.length ? `\n  [% ${tag.text} %]` : '';
    return `line ${[...lines].join('-')}: ${reason}${quote}`;
  });
  return error;
}
