import type { Expression } from '../../../src/compiler/tree.js';
import { embedOf, perlNumberOf, type Scanner } from './scanner.js';
import { syntaxError } from './tag.js';

const OPERATOR = /[<>]=?|[!=]=|[lg][et]|eq|ne|\|\||or|&&|and|[-+*/%]/y;
const NAME = /[A-Za-z_]\w*/y;
const NUMBER = /-?(?:\d*\.\d+|\d+)/y;
const SAME_AS: Record<string, string> = { or: '||', and: '&&' };

function readArguments(scanner: Scanner): Expression[] {
  const { at } = scanner;
  let hasBareOperator = false;
  const args = scanner.readArguments(() => {
    const first = readOperand(scanner);
    const argument = readChain(scanner, first);
    hasBareOperator ||= argument !== first;
    return argument;
  });
  if (hasBareOperator && args.length > 1) {
    throw syntaxError('Among several arguments, one with an operator needs parentheses', at);
  }
  return args;
}

function readOperand(scanner: Scanner): Expression {
  const { at } = scanner;
  if (scanner.takeEmbedStart()) return embedOf(readArguments(scanner), at);
  if (scanner.take('(')) {
    const inner = scanner.nested(readChain);
    scanner.expect(')');
    return inner;
  }
  const name = scanner.take(NAME);
  if (name && scanner.take('(')) return { kind: 'call', at, name, args: readArguments(scanner) };
  if (name) return { kind: 'name', at, name };
  const digits = scanner.take(NUMBER);
  if (digits) return perlNumberOf(digits, at);
  const value = scanner.takeString("'`");
  if (value === undefined) throw scanner.expected('a value');
  return { kind: 'literal', at, value };
}

/** There is no precedence: operators apply from left to right. */
function readChain(scanner: Scanner, first = readOperand(scanner)): Expression {
  let left = first;
  for (let written = scanner.take(OPERATOR); written; written = scanner.take(OPERATOR)) {
    const operands = [left, readOperand(scanner)];
    left = { kind: 'operation', at: first.at, operator: SAME_AS[written] ?? written, operands };
  }
  return left;
}

/** An EXPR of HTML::Template::Expr. */
export function parsePerlExpression(scanner: Scanner): Expression {
  const expression = readChain(scanner);
  scanner.expectEnd();
  return expression;
}
