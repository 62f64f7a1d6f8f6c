import type { Position } from '../../../src/compiler/tree.js';
import {
  type Limits,
  limitError,
  type Source,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { ToolkitOptions } from '../options/schema.js';
import { tokenize } from './lexer.js';
import type { Block, Path } from './nodes.js';
import type { Token } from './tokens.js';
import { withPerlWording } from './wording.js';

const MOST_NESTED_CHAINS = 6;

export interface Syntax {
  readonly options: ToolkitOptions;
  readonly embedTagNames: readonly string[];
  readonly limits: Limits;
  readonly escape: 'html' | 'none';
  /** The value of a path into CONSTANTS, if it has one. */
  constant(path: Path): string | undefined;
}

function describe({ type, text }: Token): string {
  if (type === 'EOF') return 'end of input';
  if (text === '' && type === ';') return 'end of directive';
  return `token (${type === 'LITERAL' ? `'${text.slice(0, 60)}'` : text.slice(0, 60)})`;
}

/** What people most often trip on. */
function adviceFor({ type, text }: Token): string {
  if (type === 'FILENAME') return '. Put spaces around "/" and ":"';
  if (type === 'NUMBER' && text.startsWith('-')) return '. Put a space after "-" to subtract';
  return '';
}

/** The place in the tokens of a template, and what has been defined so far. */
export class Parser {
  readonly blocks = new Map<string, Block>();
  readonly meta = new Map<string, string>();
  /** The names of the blocks around this point. */
  readonly blockNames: string[] = [];
  /** How many chains of comparisons have been read. */
  chains = 0;
  private readonly tokens: Token[];
  private index = 0;
  private depth = 0;

  constructor(
    readonly source: Source,
    readonly syntax: Syntax,
  ) {
    this.tokens = tokenize(source.text, syntax.options);
  }

  get at(): Position {
    return { source: this.source, offset: this.peek().offset };
  }

  get type(): string {
    return this.peek().type;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)] as Token;
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  accept(type: string): boolean {
    if (this.type !== type) return false;
    this.index++;
    return true;
  }

  expect(...types: string[]): Token {
    if (!types.includes(this.type)) throw this.unexpected();
    return this.next();
  }

  unexpected(): TemplateSyntaxError {
    const token = this.peek();
    const reason = `Unexpected ${describe(token)}${adviceFor(token)}`;
    return this.failure(reason, this.at);
  }

  /** An error at `place`, which Perl reports at the next token. */
  failure(reason: string, place: Position): TemplateSyntaxError {
    const token = this.peek();
    const site = { text: this.source.text, offset: token.offset, options: this.syntax.options };
    const error = new TemplateSyntaxError(reason, { place });
    return withPerlWording(error, `unexpected ${describe(token)}`, site);
  }

  /** For a chain, such as `a.b.c`, each link of which is a level of the tree. */
  checkDepth(links: number): void {
    const { limits } = this.syntax;
    if (this.depth + links > limits.nesting + 2) throw limitError('nesting', limits, this.at);
  }

  /** Each chain inside another doubles the code. `before` is the count at the start of this one. */
  countChain(before: number): void {
    if (++this.chains - before > MOST_NESTED_CHAINS) this.checkDepth(Number.POSITIVE_INFINITY);
  }

  nested<Result>(parse: () => Result): Result {
    this.checkDepth(1);
    this.depth++;
    const result = parse();
    this.depth--;
    return result;
  }
}
