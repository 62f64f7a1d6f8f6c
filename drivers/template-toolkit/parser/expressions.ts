import type { Expression } from '../../../src/compiler/tree.js';
import { literal, type Path } from './nodes.js';
import type { Parser } from './parser.js';
import { parsePath, readOf, startsPath, variableNamed } from './paths.js';
import { groupOperands, hasChain, isOperator, type Operand } from './precedence.js';
import { parseTerm } from './terms.js';

/** Before `=` it is a target; otherwise it starts an expression. */
export type Start =
  | { readonly target: Path; readonly value?: undefined }
  | { readonly target?: undefined; readonly value: Expression };

/** Reads `path =` or `'name' =`, or else a whole expression. */
export function parseTargetOrExpression(parser: Parser): Start {
  const { at } = parser;
  if (parser.type === 'LITERAL' && parser.peek(1).type === '=') {
    const name = literal(parser.next().text, at);
    parser.next();
    return { target: variableNamed(name, at) };
  }
  if (!startsPath(parser)) return { value: parseExpression(parser) };
  const path = parser.nested(() => parsePath(parser));
  if (parser.accept('=')) return { target: path };
  return { value: parseExpression(parser, readOf(path, parser)) };
}

function parsePrimary(parser: Parser): Expression {
  const { at } = parser;
  if (!parser.accept('(')) return parseTerm(parser);
  const { target, value } = parseTargetOrExpression(parser);
  const inner: Expression = target
    ? { kind: 'assignment', at, target, value: parseExpression(parser) }
    : value;
  parser.expect(')');
  return inner;
}

function parseOperand(parser: Parser, operator: string): Operand {
  let negations = 0;
  while (parser.accept('NOT')) parser.checkDepth(++negations);
  return { operator, negations, value: parsePrimary(parser) };
}

/** `first` is its first term, if that has been read already. */
export function parseExpression(parser: Parser, first?: Expression): Expression {
  return parser.nested(() => {
    const { at } = first ?? parser;
    const chainsBefore = parser.chains;
    const operands = [
      first ? { operator: '', negations: 0, value: first } : parseOperand(parser, ''),
    ];
    while (isOperator(parser.type)) operands.push(parseOperand(parser, parser.next().type));
    if (operands.length > 2 && hasChain(operands)) parser.countChain(chainsBefore);
    const test = groupOperands(operands);
    if (!parser.accept('?')) return test;
    const whenTrue = parseExpression(parser);
    parser.expect(':');
    return { kind: 'conditional', at, test, whenTrue, whenFalse: parseExpression(parser) };
  });
}
