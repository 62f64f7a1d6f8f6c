import type { ToolkitOptions } from '../options/schema.js';
import { styleNamed, TAG_STYLES, USUAL_TAGS } from '../options/tag-styles.js';
import { isSpace, trimEnd, trimStart } from '../runtime/values/whitespace.js';
import { TagFinder } from './tag-finder.js';

/** A piece of a template, after chomping. */
export interface Piece {
  readonly type: 'text' | 'directive' | 'comment';
  readonly text: string;
  readonly offset: number;
}

const CHOMP_FLAG = /^[-=~+]$/;

function chompEnd(text: string, flag: string): string {
  if (flag === '+') return text;
  if (flag === '-') {
    const lineStart = text.lastIndexOf('\n') + 1;
    if (trimStart(text.slice(lineStart)) !== '') return text;
    return text.slice(0, Math.max(0, lineStart - (text[lineStart - 2] === '\r' ? 2 : 1)));
  }
  const trimmed = trimEnd(text);
  return flag === '=' && trimmed !== text ? `${trimmed} ` : trimmed;
}

/** Where the text after a tag starts, once it is chomped. */
function chompStart(text: string, offset: number, flag: string): number {
  if (flag === '+') return offset;
  let end = offset;
  while (isSpace(text.charCodeAt(end))) {
    if (text[end++] === '\n' && flag === '-') return end;
  }
  return flag === '-' ? offset : end;
}

interface Content {
  readonly piece: Piece;
  readonly before: string;
  readonly after: string;
}

function readContent(written: string, offset: number, options: ToolkitOptions): Content {
  if (written.startsWith('#')) {
    const [ending = '', flag] = /([-=~+])\n?$/.exec(written) ?? [];
    const text = written.slice(1, written.length - ending.length);
    const piece: Piece = { type: 'comment', text, offset };
    return { piece, before: '+', after: flag ?? options.POST_CHOMP };
  }
  const before = CHOMP_FLAG.exec(written.slice(0, 1))?.[0];
  const rest = trimStart(written.slice(before?.length));
  const inner = trimEnd(rest);
  const after = CHOMP_FLAG.exec(inner.slice(-1))?.[0];
  const text = after ? trimEnd(inner.slice(0, -1)) : inner;
  return {
    piece: { type: 'directive', text, offset: offset + written.length - rest.length },
    before: before ?? options.PRE_CHOMP,
    after: after ?? options.POST_CHOMP,
  };
}

/** Cuts a template at its tags, before anything is parsed: an end tag counts even in quotes. */
export function* splitAtTags(text: string, options: ToolkitOptions): Generator<Piece> {
  const [start, end, outline] = TAG_STYLES.get(options.TAG_STYLE) ?? USUAL_TAGS;
  const { START_TAG = start, END_TAG = end, OUTLINE_TAG = outline } = options;
  const tagsDirective = options.ANYCASE ? /^TAGS\s+(.*)/i : /^TAGS\s+(.*)/;
  let finder = new TagFinder(text, [START_TAG, END_TAG, OUTLINE_TAG]);
  let offset = 0;
  let collapsed = '';
  for (let tag = finder.next(0); tag; tag = finder.next(offset, collapsed === '')) {
    const written = text.slice(tag.content.start, tag.content.end);
    const { piece, before, after } = readContent(written, tag.content.start, options);
    yield {
      type: 'text',
      text: chompEnd(collapsed + text.slice(offset, tag.start), before),
      offset,
    };
    offset = chompStart(text, tag.end, after);
    collapsed = after === '=' && offset > tag.end ? ' ' : '';
    const words = piece.type === 'directive' && tagsDirective.exec(piece.text)?.[1];
    const style = words && styleNamed(words.trim().split(/\s+/));
    if (style) finder = new TagFinder(text, style);
    if (!words) yield piece;
  }
  yield { type: 'text', text: collapsed + text.slice(offset), offset };
}
