import { matchAt } from '../../../src/compiler/match-at.js';
import type { Attributes, TagTail } from './tag.js';

// Perl takes attributes in a fixed order, and needs no space between them. Each part below can
// match in very few ways, which keeps the whole linear.
const GAP = String.raw`\s*(?!\s)`;
const BARE = String.raw`[^\s=>]*(?=[\s>]|(?:default|escape|name)${GAP}=)`;
const VALUE = `(?:"([^"]*)"|'([^']*)'|(${BARE}))`;
const DEFAULT = `(?:default${GAP}=${GAP}${VALUE}${GAP})?`;
const ESCAPE = `(?:(?:escape${GAP}=${GAP}(["']?(?:[01]|html|url|js|none)["']?)){1,4}${GAP})?`;
const NAME = `(?:name${GAP}=${GAP})?${VALUE}${GAP}`;
const AROUND_NAME = DEFAULT + ESCAPE + DEFAULT;
const ATTRIBUTES = new RegExp(`^${GAP}${AROUND_NAME}${NAME}${AROUND_NAME}(?:--)?/?>$`, 'i');

const NAME_GROUPS = [8, 9, 10];
const ESCAPE_GROUPS = [4, 14];
const DEFAULT_GROUPS = [1, 2, 3, 5, 6, 7, 11, 12, 13, 15, 16, 17];

const UP_TO_END = /[^<>]*>/y;
const UP_TO_EXPRESSION = /([^<>]*?\s)expr="([^"]*)"/iy;

function attributesIn(text: string): Attributes | undefined {
  const match = ATTRIBUTES.exec(text);
  if (!match) return undefined;
  const first = (groups: number[]): string | undefined =>
    match[groups.find((group) => match[group] !== undefined) ?? -1];
  return { name: first(NAME_GROUPS), escape: first(ESCAPE_GROUPS), default: first(DEFAULT_GROUPS) };
}

/** Reads the rest of a tag as HTML::Template does. No value may hold `<` or `>`. */
export function readPerlTag(text: string, offset: number): TagTail | undefined {
  const rest = matchAt(UP_TO_END, text, offset)?.[0];
  const attributes = rest && attributesIn(rest);
  return attributes ? { attributes, end: offset + rest.length } : undefined;
}

/** Reads the rest of a tag that has `EXPR="..."` in the place of its name. */
export function readExprTag(text: string, offset: number): TagTail | undefined {
  const match = matchAt(UP_TO_EXPRESSION, text, offset);
  if (!match) return undefined;
  const [head, before = '', expression = ''] = match;
  const after = matchAt(UP_TO_END, text, offset + head.length)?.[0];
  const others = after && attributesIn(`${before}NAME="" ${after}`);
  if (!others) return undefined;
  const expr = { text: expression, offset: offset + head.length - expression.length - 1 };
  // DEFAULT is allowed, but never applies.
  return { attributes: { escape: others.escape, expr }, end: offset + head.length + after.length };
}
