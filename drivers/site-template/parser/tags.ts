import { matchAt } from '../../../src/compiler/match-at.js';
import type { Position } from '../../../src/compiler/tree.js';
import { type Source, TemplateSyntaxError } from '../../../src/core/driver-kit.js';

export interface Tag {
  readonly name: string;
  readonly at: Position;
  readonly form: 'start' | 'end' | 'empty';
  readonly attributes: ReadonlyMap<string, string>;
  /** The offset after the tag. */
  readonly end: number;
}

const OPENING = /<(\/?)t:([\w-]*)/g;
const KEY = /\s*([\w-]+)\s*=\s*/y;
const VALUE = /"([^"]*)"|'([^']*)'|(?!["'])([^\s>]*)/y;
const CLOSING = /\s*(\/?)>/y;

export function fault(reason: string, place: Position): TemplateSyntaxError {
  return new TemplateSyntaxError(reason, { place });
}

/** The first directive at or after an offset. */
export function nextTag(source: Source, from: number): Tag | undefined {
  const { text } = source;
  const opening = matchAt(OPENING, text, from);
  if (!opening) return undefined;
  const [, slash, name = ''] = opening;
  const at = { source, offset: opening.index };
  const attributes = new Map<string, string>();
  let offset = OPENING.lastIndex;
  for (let key = matchAt(KEY, text, offset); key; key = matchAt(KEY, text, offset)) {
    const value = matchAt(VALUE, text, KEY.lastIndex);
    if (!value) throw fault(`The value of "${key[1]}" has no closing quote`, at);
    const [, double, single, bare = ''] = value;
    const takesSlash = bare.endsWith('/') && text[VALUE.lastIndex] === '>';
    attributes.set(key[1] ?? '', double ?? single ?? (takesSlash ? bare.slice(0, -1) : bare));
    offset = VALUE.lastIndex - (takesSlash ? 1 : 0);
  }
  const closing = matchAt(CLOSING, text, offset);
  if (!closing) throw fault(`Expected key=value or the end of <${slash}t:${name}>`, at);
  const form = closing[1] ? 'empty' : 'start';
  return { name, at, form: slash ? 'end' : form, attributes, end: CLOSING.lastIndex };
}

export function required({ name, attributes, at }: Tag, key: string): string {
  const value = attributes.get(key);
  if (value === undefined) throw fault(`<t:${name}> needs ${key}=`, at);
  return value;
}
