import { locateInside, type NestedPosition } from '../../../src/compiler/generator/chain.js';
import { TemplateSyntaxError } from '../../../src/core/driver-kit.js';

export type Keyword = 'VAR' | 'LOOP' | 'IF' | 'UNLESS' | 'ELSIF' | 'ELSE' | 'INCLUDE';

export interface Attributes {
  name?: string | undefined;
  /** As written, so perhaps in quotes. */
  escape?: string | undefined;
  default?: string | undefined;
  expr?: { readonly text: string; readonly offset: number } | undefined;
}

export interface Tag extends Readonly<Attributes> {
  readonly keyword: Keyword;
  readonly isCloser: boolean;
  readonly offset: number;
}

interface TextPiece {
  readonly keyword: undefined;
  readonly text: string;
  readonly offset: number;
}

export type Token = Tag | TextPiece;

/** What follows the keyword of a tag, and the offset after its `>`. */
export interface TagTail {
  readonly attributes: Attributes;
  readonly end: number;
}

export function labelOf({ keyword, isCloser }: Pick<Tag, 'keyword' | 'isCloser'>): string {
  return `<${isCloser ? '/' : ''}TMPL_${keyword}>`;
}

export function syntaxError(reason: string, at: NestedPosition): TemplateSyntaxError {
  return locateInside(new TemplateSyntaxError(reason), at);
}
