import { matchAt } from '../../../src/compiler/match-at.js';

export const WORD = '[\\p{L}\\p{M}\\p{Nd}_]+';

export interface Token {
  readonly type: 'number' | 'string' | 'word' | 'variable' | 'sign' | 'end';
  /** Without the quotes of a string, and without the `$` and braces of a variable. */
  readonly text: string;
  readonly offset: number;
}

/** A Calc that cannot be read. It is reported, and the paragraph goes on without it. */
export class CalcSyntaxError extends Error {
  constructor(
    reason: string,
    readonly offset: number,
  ) {
    super(reason);
  }
}

const SPACE = /\s*/y;
const SIGN = /(:=|\*\*|&&|\|\||[<>=!]=|<>|[-+*/%.<>!?:,()])/y;
const PATTERNS: readonly (readonly [Token['type'], RegExp])[] = [
  ['number', /((?:\d+(?:\.\d+|\.(?=\s*(?:[*/%),]|$)))?|\.\d+)(?:e[-+]?\d+)?)/iy],
  ['string', /'([^']*)'|"([^"]*)"/y],
  ['word', new RegExp(`(${WORD})`, 'uy')],
  ['variable', new RegExp(`\\$(?:(${WORD})|\\{(${WORD}(?:\\.${WORD})?)\\})`, 'uy')],
  ['sign', SIGN],
];

/** After an operand, `.5` is a join and `eq5` a comparison. */
const AFTER_OPERAND: typeof PATTERNS = [
  ['sign', SIGN],
  ['sign', /(lt|gt|le|ge|eq|ne)(?![\p{L}_])/uy],
  ...PATTERNS,
];

/** Reads one token ahead. `start` is the offset of the text in its source. */
export class Tokens {
  current: Token;
  private index = 0;

  constructor(
    private readonly text: string,
    private readonly start: number,
  ) {
    this.current = this.read(PATTERNS);
  }

  next(): Token {
    const token = this.current;
    const endsOperand = token.type !== 'sign' || token.text === ')';
    this.current = this.read(endsOperand ? AFTER_OPERAND : PATTERNS);
    return token;
  }

  /** Takes the next token if it is one of these signs. */
  take(...signs: readonly string[]): Token | undefined {
    const { type, text } = this.current;
    return type === 'sign' && signs.includes(text) ? this.next() : undefined;
  }

  expect(sign: string): void {
    if (!this.take(sign)) throw this.unexpected(`"${sign}"`);
  }

  unexpected(wanted: string): CalcSyntaxError {
    const { type, text, offset } = this.current;
    const found = type === 'end' ? 'the end' : `"${text}"`;
    return new CalcSyntaxError(`Expected ${wanted}, not ${found}`, offset);
  }

  private read(patterns: typeof PATTERNS): Token {
    this.index += matchAt(SPACE, this.text, this.index)?.[0].length ?? 0;
    const offset = this.start + this.index;
    if (this.index >= this.text.length) return { type: 'end', text: '', offset };
    for (const [type, pattern] of patterns) {
      const match = matchAt(pattern, this.text, this.index);
      if (!match) continue;
      this.index = pattern.lastIndex;
      return { type, text: match[1] ?? match[2] ?? '', offset };
    }
    const sign = this.text.charAt(this.index);
    const reason = `'"`.includes(sign) ? 'A string is not closed' : `Unexpected "${sign}"`;
    throw new CalcSyntaxError(reason, offset);
  }
}
