import { lazyPattern } from '../../../src/compiler/match-at.js';
import type { Expression, LiteralValue } from '../../../src/compiler/tree.js';
import { toPerlNumber } from '../../../src/perl/values.js';
import { embedOf, type Scanner } from './scanner.js';

const NAME = lazyPattern(String.raw`[\p{L}_$][\p{L}\p{M}\p{N}_$]*`, 'uy');
const STEP = lazyPattern(String.raw`[\p{L}\p{M}\p{N}_$]+`, 'uy');
const NUMBER = /(?:\d*\.\d+|\d+)(?:e[-+]?\d+)?/iy;
const NOT = /not\b/y;

/** From the loosest to the tightest. */
const LEVELS = [
  /\|\||or\b/y,
  /&&|and\b/y,
  /[!=]==?|(?:eq|ne)\b/y,
  /[<>]=?|[lg][et]\b/y,
  /[-+]/y,
  /[*/%]/y,
];
/** The word `not` takes in a whole comparison, as in Perl and Python. */
const COMPARISONS = 2;

const CONSTANTS = new Map<string, LiteralValue>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function withoutEscapes(text: string): string {
  return text.replace(/\\([nrt\\'"])/g, (_, letter: string) => ESCAPED[letter] ?? letter);
}

function readEnclosed(scanner: Scanner, closer: string): Expression {
  const inner = scanner.nested(readConditional);
  scanner.expect(closer);
  return inner;
}

function readPrimary(scanner: Scanner): Expression {
  const { at } = scanner;
  if (scanner.takeEmbedStart()) return embedOf(scanner.readArguments(readConditional), at);
  if (scanner.take('(')) return readEnclosed(scanner, ')');
  const digits = scanner.take(NUMBER);
  if (digits) return { kind: 'literal', at, value: toPerlNumber(digits) };
  const text = scanner.takeString('\'"');
  if (text !== undefined) return { kind: 'literal', at, value: withoutEscapes(text) };
  const name = scanner.take(NAME());
  if (!name) throw scanner.expected('a value');
  if (CONSTANTS.has(name)) return { kind: 'literal', at, value: CONSTANTS.get(name) };
  if (!scanner.take('(')) return { kind: 'name', at, name };
  const args = scanner.readArguments(readConditional);
  const [quoted] = args;
  const isName = name === 'param' && args.length === 1 && !(name in scanner.settings.functions);
  if (isName && quoted?.kind === 'literal') return { kind: 'name', at, name: `${quoted.value}` };
  return { kind: 'call', at, name, args };
}

function readStep(scanner: Scanner): Expression | undefined {
  if (scanner.take('[')) return readEnclosed(scanner, ']');
  if (!scanner.take('.')) return undefined;
  const { at } = scanner;
  const value = scanner.take(STEP());
  if (!value) throw scanner.expected('a name after "."');
  return { kind: 'literal', at, value };
}

function readUnary(scanner: Scanner): Expression {
  const { at } = scanner;
  if (scanner.take('!')) return { kind: 'not', at, operand: scanner.nested(readUnary) };
  if (scanner.take(NOT)) {
    return { kind: 'not', at, operand: scanner.nested(() => readLevel(scanner, COMPARISONS)) };
  }
  if (scanner.take('-')) {
    return { kind: 'operation', at, operator: 'negate', operands: [scanner.nested(readUnary)] };
  }
  let object = readPrimary(scanner);
  for (let key = readStep(scanner); key; key = readStep(scanner)) {
    const args = scanner.take('(') ? scanner.readArguments(readConditional) : undefined;
    object = { kind: 'member', at, object, key, args };
  }
  return object;
}

function readLevel(scanner: Scanner, level: number): Expression {
  const operators = LEVELS[level];
  if (!operators) return readUnary(scanner);
  let left = readLevel(scanner, level + 1);
  const { at } = left;
  for (let written = scanner.take(operators); written; written = scanner.take(operators)) {
    const right = readLevel(scanner, level + 1);
    left =
      level < COMPARISONS
        ? { kind: 'logical', at, operator: level === 0 ? 'or' : 'and', left, right }
        : { kind: 'operation', at, operator: written.slice(0, 2), operands: [left, right] };
  }
  return left;
}

function readConditional(scanner: Scanner): Expression {
  const test = readLevel(scanner, 0);
  const { at } = scanner;
  if (!scanner.take('?')) return test;
  const whenTrue = readEnclosed(scanner, ':');
  return { kind: 'conditional', at, test, whenTrue, whenFalse: scanner.nested(readConditional) };
}

/** An EXPR of the type `native`. */
export function parseNativeExpression(scanner: Scanner): Expression {
  const expression = readConditional(scanner);
  scanner.expectEnd();
  return expression;
}
