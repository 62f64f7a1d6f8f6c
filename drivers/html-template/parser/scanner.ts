import { locateInside, type NestedPosition } from '../../../src/compiler/generator/chain.js';
import { matchAt } from '../../../src/compiler/match-at.js';
import type { Embed, Expression, Literal } from '../../../src/compiler/tree.js';
import { limitError, type TemplateError } from '../../../src/core/driver-kit.js';
import { numberToText } from '../../../src/perl/values.js';
import type { Settings } from '../options/settings.js';
import { syntaxError } from './tag.js';

const SPACE = /\s*/y;
const AFTER_EMBED_TAG = /(?:\.embed)?\s*\(/iy;
/** JavaScript has a ceiling too, but could not say where in the template it was reached. */
const MOST_ARGUMENTS = 1000;

/** Reads the value of a NAME or an EXPR, and skips whitespace between its parts. */
export class Scanner {
  private index = 0;
  private depth = 0;

  /** `start` is the offset of `text` in its file. Without it, all is placed at the tag. */
  constructor(
    private readonly text: string,
    private readonly tag: NestedPosition,
    readonly settings: Settings,
    private readonly start?: number,
  ) {}

  get at(): NestedPosition {
    this.skipSpace();
    return this.start === undefined ? this.tag : { ...this.tag, offset: this.start + this.index };
  }

  get isAtEnd(): boolean {
    this.skipSpace();
    return this.index === this.text.length;
  }

  /** Takes a text, or the match of a sticky pattern, if it comes next. */
  take(wanted: RegExp | string): string | undefined {
    this.skipSpace();
    let found: string | undefined;
    if (typeof wanted !== 'string') found = matchAt(wanted, this.text, this.index)?.[0];
    else if (this.text.startsWith(wanted, this.index)) found = wanted;
    this.index += found?.length ?? 0;
    return found;
  }

  expect(wanted: string): void {
    if (!this.take(wanted)) throw this.expected(`"${wanted}"`);
  }

  expectEnd(): void {
    if (!this.isAtEnd) throw this.expected('an operator or the end');
  }

  expected(what: string): TemplateError {
    const found = this.isAtEnd ? 'the end' : `"${this.text.slice(this.index, this.index + 20)}"`;
    return syntaxError(`Expected ${what} in the expression, but found ${found}`, this.at);
  }

  /** Takes a string in one of `quotes`, and gives what is between them as it was typed. */
  takeString(quotes: string): string | undefined {
    const quote = this.isAtEnd ? undefined : this.text[this.index];
    if (!quote || !quotes.includes(quote)) return undefined;
    const start = this.index + 1;
    let end = start;
    while (this.text[end] !== quote) {
      if (end >= this.text.length) throw syntaxError('This string is never closed', this.at);
      end += this.text[end] === '\\' ? 2 : 1;
    }
    this.index = end + 1;
    return this.text.slice(start, end);
  }

  /** Takes `TAG(` or `TAG.embed(`, in any case. A renamed tag may hold any characters. */
  takeEmbedStart(): boolean {
    this.skipSpace();
    return this.settings.embedTags.some((tag) => {
      const end = this.index + tag.length;
      if (this.text.slice(this.index, end).toLowerCase() !== tag.toLowerCase()) return false;
      if (!matchAt(AFTER_EMBED_TAG, this.text, end)) return false;
      this.index = AFTER_EMBED_TAG.lastIndex;
      return true;
    });
  }

  /** The arguments after a `(`, and the `)`. */
  readArguments(readOne: (scanner: Scanner) => Expression): Expression[] {
    if (this.take(')')) return [];
    const args: Expression[] = [];
    do args.push(this.nested(readOne));
    while (this.take(','));
    this.expect(')');
    if (args.length <= MOST_ARGUMENTS) return args;
    throw syntaxError(`A call cannot have more than ${MOST_ARGUMENTS} arguments`, this.at);
  }

  nested(read: (scanner: Scanner) => Expression): Expression {
    const { limits } = this.settings;
    if (++this.depth > limits.nesting) throw locateInside(limitError('nesting', limits), this.at);
    const expression = read(this);
    this.depth--;
    return expression;
  }

  private skipSpace(): void {
    if (matchAt(SPACE, this.text, this.index)) this.index = SPACE.lastIndex;
  }
}

export function embedOf([component, ...args]: Expression[], at: NestedPosition): Embed {
  if (!component) throw syntaxError('An embed needs the name of a component', at);
  return { kind: 'embed', at, component, args };
}

/** In Perl a literal stays as typed. It is a number here where that makes no difference. */
export function perlNumberOf(digits: string, at: NestedPosition): Literal {
  const number = Number(digits);
  const isSame = numberToText(number) === digits && Math.abs(number) < 1e15;
  return { kind: 'literal', at, value: isSame ? number : digits };
}
