import { matchAt } from '../../../src/compiler/match-at.js';
import type { Attributes, TagTail } from './tag.js';

const END = /\s*(?:--)?\/?>/y;
const KEY = /\s*(?:(name|expr|escape|default)\s*=\s*)?/iy;
const VALUE = /"([^"]*)"|'([^']*)'|([^\s=<>"'][^\s=<>]*)/y;
const ESCAPE = /^(?:[01]|html|url|js|none)$/i;

/** A bare value stops short of `/>` and `-->`. */
function withoutTagEnd(bare: string, next: string | undefined): string {
  return next === '>' ? bare.replace(/(?:--\/?|\/)$/, '') : bare;
}

/** Reads the rest of a native tag: attributes in any order, whose quotes may hold anything. */
export function readNativeTag(text: string, start: number): TagTail | undefined {
  const attributes: Attributes = {};
  let offset = start;
  while (!matchAt(END, text, offset)) {
    const key = (matchAt(KEY, text, offset)?.[1]?.toLowerCase() ?? 'name') as keyof Attributes;
    const match = matchAt(VALUE, text, KEY.lastIndex);
    if (!match || key in attributes) return undefined;
    const quoted = match[1] ?? match[2];
    const value = quoted ?? withoutTagEnd(match[0], text[VALUE.lastIndex]);
    const quoteLength = quoted === undefined ? 0 : 1;
    if (key === 'escape' && !ESCAPE.test(value)) return undefined;
    if (key === 'expr') attributes.expr = { text: value, offset: match.index + quoteLength };
    else attributes[key] = value;
    offset = match.index + value.length + 2 * quoteLength;
  }
  if (attributes.expr && attributes.name !== undefined) return undefined;
  return { attributes, end: END.lastIndex };
}
