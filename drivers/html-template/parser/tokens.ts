import { lazyPattern, matchAt } from '../../../src/compiler/match-at.js';
import type { Source } from '../../../src/core/driver-kit.js';
import type { Flavour, Settings } from '../options/settings.js';
import { readNativeTag } from './native-tag.js';
import { readExprTag, readPerlTag } from './perl-tag.js';
import { type Keyword, labelOf, syntaxError, type Tag, type TagTail, type Token } from './tag.js';

const TAG_START = /<(?:!--\s*)?(\/?)tmpl_/gi;
const PERL_KEYWORD = /var|loop|if|unless|else|include/iy;
const NATIVE_KEYWORD = /(?:var|loop|if|unless|elsif|else|include)\b/iy;
const WORD = /\w{0,40}/y;
const VANGUARD_NAME = lazyPattern(String.raw`%([-\p{L}\p{M}\p{Nd}_/.+]+)%`, 'gu');
const BLOCKS: readonly Keyword[] = ['LOOP', 'IF', 'UNLESS'];
const EXPR_TAGS: readonly Keyword[] = ['VAR', 'IF', 'UNLESS'];

function readTail(
  text: string,
  offset: number,
  keyword: Keyword,
  flavour: Flavour,
): TagTail | undefined {
  if (flavour === 'native') return readNativeTag(text, offset);
  const takesExpression = flavour === 'expr' && EXPR_TAGS.includes(keyword);
  return (takesExpression ? readExprTag(text, offset) : undefined) ?? readPerlTag(text, offset);
}

/** What is wrong with a tag that is well formed. These are errors whatever `strict` says. */
function faultOf(tag: Tag): string | undefined {
  const { keyword, isCloser } = tag;
  if (isCloser && !BLOCKS.includes(keyword)) return 'closes nothing: there is no such tag';
  if (keyword === 'INCLUDE' && tag.expr) return 'needs a NAME, and cannot have an EXPR';
  if (!isCloser && keyword !== 'ELSE' && !tag.name && !tag.expr) return 'has no NAME';
  if (keyword === 'VAR') return undefined;
  if ((tag.escape ?? '0') !== '0') return 'cannot have ESCAPE, which is only for <TMPL_VAR>';
  return tag.default === undefined
    ? undefined
    : 'cannot have DEFAULT, which is only for <TMPL_VAR>';
}

function describeMalformed(word: string, isKnown: boolean, flavour: Flavour): string {
  if (!isKnown) {
    const hint = /^elsif$/i.test(word) ? ': only the type "native" has it' : '';
    return `Unknown tag <TMPL_${word.toUpperCase()}>${hint}`;
  }
  const subject = flavour === 'native' || flavour === 'expr' ? 'NAME or EXPR="..."' : 'NAME';
  const expected = `one ${subject}, at most ESCAPE (HTML, URL, JS or NONE) and DEFAULT, and ">"`;
  return `Malformed <TMPL_${word.toUpperCase()}> tag: expected ${expected}`;
}

function pushText(tokens: Token[], text: string, offset: number): void {
  if (text !== '') tokens.push({ keyword: undefined, text, offset });
}

function pushVanguardText(tokens: Token[], text: string, offset: number): void {
  let start = 0;
  for (const { 0: whole, 1: name, index } of text.matchAll(VANGUARD_NAME())) {
    pushText(tokens, text.slice(start, index), offset + start);
    tokens.push({ keyword: 'VAR', isCloser: false, name, offset: offset + index });
    start = index + whole.length;
  }
  pushText(tokens, text.slice(start), offset + start);
}

/** Cuts one file into tags and the text between them. */
export function tokenize(source: Source, settings: Settings): Token[] {
  const { text } = source;
  const { flavour } = settings;
  const keywords = flavour === 'native' ? NATIVE_KEYWORD : PERL_KEYWORD;
  const addText = settings.vanguardCompatibilityMode ? pushVanguardText : pushText;
  const tokens: Token[] = [];
  let textStart = 0;
  let start = matchAt(TAG_START, text, 0);
  while (start) {
    const offset = start.index;
    const wordStart = offset + start[0].length;
    const keyword = matchAt(keywords, text, wordStart)?.[0].toUpperCase() as Keyword | undefined;
    const tail = keyword && readTail(text, wordStart + keyword.length, keyword, flavour);
    if (tail) {
      const tag: Tag = { keyword, isCloser: start[1] === '/', offset, ...tail.attributes };
      const fault = faultOf(tag);
      if (fault) throw syntaxError(`${labelOf(tag)} ${fault}`, { source, offset });
      addText(tokens, text.slice(textStart, offset), textStart);
      tokens.push(tag);
      textStart = tail.end;
    } else if (settings.strict) {
      const word = matchAt(WORD, text, wordStart)?.[0] ?? '';
      const reason = describeMalformed(word, word.length === keyword?.length, flavour);
      throw syntaxError(reason, { source, offset });
    }
    start = matchAt(TAG_START, text, tail ? tail.end : wordStart);
  }
  addText(tokens, text.slice(textStart), textStart);
  return tokens;
}
