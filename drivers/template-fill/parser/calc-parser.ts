import { operationAt } from '../../../src/compiler/flat/dialect.js';
import type { Expression, Position } from '../../../src/compiler/tree.js';
import { type Limits, limitError } from '../../../src/core/driver-kit.js';
import { toPerlNumber } from '../../../src/perl/values.js';
import { LIST_FUNCTIONS, SCALAR_FUNCTIONS } from '../runtime/operators.js';
import { type Problem, variableAt } from '../runtime/tree.js';
import { CalcSyntaxError, type Token, Tokens } from './calc-tokens.js';

/** What the parsers of one paragraph share. */
export interface Reading {
  readonly limits: Limits;
  readonly escape: 'html' | 'none';
  readonly embedTagName: readonly string[];
  readonly helpers: object;
  readonly problems: Problem[];
}

const COMPARISONS = '< > <= >= == != <> lt gt le ge eq ne'.split(' ');

/** Loosest first. All of them group to the left. */
const LEVELS = [['||'], ['&&'], COMPARISONS, ['.'], ['+', '-'], ['*', '/', '%'], ['**']];

function binary(at: Position, sign: string, left: Expression, right: Expression): Expression {
  if (sign === '&&' || sign === '||') {
    return { kind: 'logical', at, operator: sign === '&&' ? 'and' : 'or', left, right };
  }
  if (!COMPARISONS.includes(sign)) return operationAt(at, sign, left, right);
  return operationAt(at, 'compare', left, { kind: 'literal', at, value: sign }, right);
}

function commaList(at: Position, items: Expression[]): Expression {
  const [only] = items;
  return only && items.length === 1 ? only : operationAt(at, ',', { kind: 'list', at, items });
}

/** The items of what a `,` built, or else the one expression. */
function itemsOf(node: Expression): readonly Expression[] {
  const list = node.kind === 'operation' && node.operator === ',' ? node.operands[0] : undefined;
  return list?.kind === 'list' ? list.items : [node];
}

class CalcParser {
  private readonly tokens: Tokens;
  private depth = 0;

  constructor(
    text: string,
    private readonly start: Position,
    private readonly reading: Reading,
  ) {
    this.tokens = new Tokens(text, start.offset);
  }

  whole(): Expression {
    const value = this.assignment();
    if (this.tokens.current.type !== 'end') throw this.tokens.unexpected('an operator');
    return value;
  }

  private at({ offset }: Token = this.tokens.current): Position {
    return { source: this.start.source, offset };
  }

  private nested(parse: () => Expression): Expression {
    const { limits } = this.reading;
    if (++this.depth > limits.nesting) throw limitError('nesting', limits, this.at());
    const value = parse();
    this.depth--;
    return value;
  }

  private assignment(): Expression {
    const at = this.at();
    const items = [this.conditional()];
    while (this.tokens.take(',')) items.push(this.conditional());
    const left = commaList(at, items);
    if (!this.tokens.take(':=')) return left;
    const names = itemsOf(left).map((target) => {
      if (target.kind === 'name') return target.name;
      throw new CalcSyntaxError('Only variables can be assigned to', target.at.offset);
    });
    return { kind: 'report-assign', at, names, value: this.nested(() => this.assignment()) };
  }

  private conditional(): Expression {
    let test = this.operations(0);
    for (let sign = this.tokens.take('?'); sign; sign = this.tokens.take('?')) {
      const whenTrue = this.nested(() => this.conditional());
      this.tokens.expect(':');
      const whenFalse = this.operations(0);
      test = { kind: 'conditional', at: this.at(sign), test, whenTrue, whenFalse };
    }
    return test;
  }

  private operations(level: number): Expression {
    const signs = LEVELS[level];
    if (!signs) return this.unary();
    let left = this.operations(level + 1);
    for (let sign = this.tokens.take(...signs); sign; sign = this.tokens.take(...signs)) {
      left = binary(this.at(sign), sign.text, left, this.operations(level + 1));
    }
    return left;
  }

  private unary(): Expression {
    const sign = this.tokens.take('-', '+', '!');
    if (!sign) return this.operand();
    const operand = this.nested(() => this.unary());
    return operationAt(this.at(sign), `unary ${sign.text}`, operand);
  }

  private operand(): Expression {
    const at = this.at();
    if (this.tokens.take('(')) return this.parenthesized();
    const { type, text } = this.tokens.current;
    if (type === 'sign' || type === 'end') throw this.tokens.unexpected('a value');
    this.tokens.next();
    if (type === 'number') return { kind: 'literal', at, value: toPerlNumber(text) };
    if (type === 'string') return { kind: 'literal', at, value: text };
    if (type !== 'word' || !this.tokens.take('(')) return variableAt(at, text);
    return this.call(at, text, this.tokens.take(')') ? [] : [...itemsOf(this.parenthesized())]);
  }

  private parenthesized(): Expression {
    const value = this.nested(() => this.assignment());
    this.tokens.expect(')');
    return value;
  }

  private call(at: Position, name: string, args: Expression[]): Expression {
    const { embedTagName, helpers, problems } = this.reading;
    if (SCALAR_FUNCTIONS.includes(name)) return operationAt(at, name, commaList(at, args));
    if (LIST_FUNCTIONS.includes(name)) {
      return operationAt(at, name, { kind: 'list', at, items: args });
    }
    const [component, ...rest] = args;
    if (component && embedTagName.includes(name)) {
      return { kind: 'embed', at, component, args: rest };
    }
    if (Object.hasOwn(helpers, name)) return { kind: 'call', at, name, args };
    problems.push({ at, reason: `There is no function or helper "${name}"` });
    return { kind: 'literal', at, value: undefined };
  }
}

/** Gives nothing for a text that is no expression, and adds that to the problems. */
export function parseCalc(text: string, start: Position, reading: Reading): Expression | undefined {
  try {
    return new CalcParser(text, start, reading).whole();
  } catch (thrown) {
    if (!(thrown instanceof CalcSyntaxError)) throw thrown;
    reading.problems.push({ at: { ...start, offset: thrown.offset }, reason: thrown.message });
    return undefined;
  }
}

export function parseArguments(
  text: string,
  start: Position,
  reading: Reading,
): readonly Expression[] | undefined {
  if (text.trim() === '') return [];
  const list = parseCalc(text, start, reading);
  return list && itemsOf(list);
}
