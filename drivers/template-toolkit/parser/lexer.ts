import { matchAt } from '../../../src/compiler/match-at.js';
import type { ToolkitOptions } from '../options/schema.js';
import { splitAtTags } from './tags.js';
import { type Token, TYPES_BEFORE_NAMES, TYPES_BY_SPELLING } from './tokens.js';

const LETTER = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}';
const NEXT_TOKEN = new RegExp(
  [
    '(#[^\\n]*)',
    '(-?\\d+(?:\\.\\d+)?)',
    `(/?[${LETTER}][${LETTER}/]*(?::{1,2}[${LETTER}/]*)*)`,
    '[(){}[\\]:;,/\\\\+*-]|\\$\\{?|=>|[=!<>]?=|[!<>]|&&?|\\|\\|?|\\.\\.?',
    '\\P{White_Space}+',
  ].join('|'),
  'uy',
);
const SPACE = /\p{White_Space}*/uy;
const BARE_VARIABLE = new RegExp(`[${LETTER}.]*`, 'uy');
const NAME_FOLLOWER = /\s*[=.]/y;
const CONTROL_CHARACTERS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** An escaped quote closes the text if no other does. */
function closingQuote(text: string, start: number): number | undefined {
  let escaped: number | undefined;
  for (let index = start + 1; index < text.length; index++) {
    if (text[index] === text[start]) return index;
    if (text[index] === '\\' && text[++index] === text[start]) escaped = index;
  }
  return escaped;
}

class Lexer {
  readonly tokens: Token[] = [];
  /** Comments inside a tag, which go before its statements. */
  private comments: Token[] = [];

  constructor(private readonly options: ToolkitOptions) {}

  add(type: string, text: string, offset: number): void {
    if (type !== 'TEXT' || text !== '') this.tokens.push({ type, text, offset });
  }

  tag(text: string, offset: number): void {
    const first = this.tokens.length;
    this.comments = [];
    this.directive(text, offset);
    if (this.comments.length === 0) return;
    for (const token of [...this.comments, ...this.tokens.splice(first)]) this.tokens.push(token);
  }

  /** Text with `$name` and `${ name }` in it. Any other dollar sign vanishes. */
  interpolated(text: string, offset: number): void {
    const lastBrace = text.lastIndexOf('}');
    let start = 0;
    const addText = (end: number): void =>
      this.add('TEXT', text.slice(start, end).replaceAll('\\$', '$'), offset + start);
    for (let index = 0; index < text.length; index++) {
      if (text[index] === '\\') index++;
      else if (text[index] === '$') {
        addText(index);
        const isBraced = text[index + 1] === '{' && lastBrace > index;
        const code = isBraced
          ? text.slice(index + 2, text.indexOf('}', index))
          : (matchAt(BARE_VARIABLE, text, index + 1)?.[0] ?? '');
        start = index + code.length + (isBraced ? 3 : 1);
        if (code !== '' && code !== '0') this.directive(code, offset + index + (isBraced ? 2 : 1));
        else if (start > index + 1) this.add('TEXT', text.slice(index, start), offset + index);
        index = start - 1;
      }
    }
    addText(text.length);
  }

  private directive(text: string, offset: number): void {
    let index = matchAt(SPACE, text, 0)?.[0].length ?? 0;
    while (index < text.length) {
      const isQuote = text[index] === '"' || text[index] === "'";
      const closing = isQuote ? closingQuote(text, index) : undefined;
      if (closing === undefined) index += this.unquoted(text, index, offset);
      else {
        this.quoted(text.slice(index, closing), offset + index);
        index = closing + 1;
      }
      index += matchAt(SPACE, text, index)?.[0].length ?? 0;
    }
    this.add(';', '', offset + text.length);
  }

  private quoted(withOpening: string, offset: number): void {
    const text = withOpening.slice(1);
    if (withOpening.startsWith("'") || !/[$\\]/.test(text)) {
      this.add('LITERAL', text.replace(/\\([\\'])/g, '$1'), offset);
      return;
    }
    // In two passes, as Perl does it: "\\n" is a newline too.
    const unescaped = text
      .replace(/\\([^$nrt])/g, '$1')
      .replace(/\\([nrt])/g, (_, letter: string) => CONTROL_CHARACTERS[letter] ?? '');
    this.add('"', '"', offset);
    this.interpolated(unescaped, offset + 1);
    this.add('"', '"', offset + withOpening.length);
  }

  /** Adds one token, and gives its length. */
  private unquoted(text: string, index: number, offset: number): number {
    const [written = '', comment, number, word] = matchAt(NEXT_TOKEN, text, index) ?? [];
    const at = offset + index;
    if (comment) this.comments.push({ type: 'COMMENT', text: comment.slice(1), offset: at });
    else if (number) this.add('NUMBER', written, at);
    else if (!word) this.add(TYPES_BY_SPELLING.get(written) ?? 'UNKNOWN', written, at);
    else if (/[/:]/.test(word)) this.add('FILENAME', written, at);
    else this.add(this.typeOfWord(word, text, index + word.length), written, at);
    return written.length;
  }

  private typeOfWord(word: string, text: string, end: number): string {
    const ignoresCase =
      this.options.ANYCASE &&
      !TYPES_BEFORE_NAMES.has(this.tokens.at(-1)?.type ?? '') &&
      !matchAt(NAME_FOLLOWER, text, end);
    return TYPES_BY_SPELLING.get(ignoresCase ? word.toUpperCase() : word) ?? 'IDENT';
  }
}

/** Every directive ends in a `;` token, and the whole in EOF. */
export function tokenize(template: string, options: ToolkitOptions): Token[] {
  const lexer = new Lexer(options);
  for (const { type, text, offset } of splitAtTags(template, options)) {
    if (type === 'comment') lexer.add('COMMENT', text, offset);
    else if (type === 'directive') lexer.tag(text, offset);
    else if (options.INTERPOLATE) lexer.interpolated(text, offset);
    else lexer.add('TEXT', text, offset);
  }
  lexer.add('EOF', '', template.length);
  return lexer.tokens;
}
