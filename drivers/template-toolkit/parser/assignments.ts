import type { Expression, Statement } from '../../../src/compiler/tree.js';
import { printOf } from './directives.js';
import { parseExpression, parseTargetOrExpression } from './expressions.js';
import { literal, type Path } from './nodes.js';
import type { Parser } from './parser.js';
import { parsePath, startsPath, variableNamed } from './paths.js';
import { hasSideEffect, parseSideEffects } from './side-effects.js';
import { parseBodyAndEnd, parseDirective, startsWithKeyword } from './statements.js';
import { parseScalar } from './terms.js';

export function assignmentOf(target: Path, value: Expression, isDefault = false): Statement {
  const { at } = target;
  if (target.kind === 'name' && !isDefault) return { kind: 'assign', at, name: target.name, value };
  return { kind: 'setPath', at, target, value, isDefault };
}

export function parseTarget(parser: Parser): Path {
  const { at } = parser;
  const target =
    parser.type === 'LITERAL' ? variableNamed(parseScalar(parser), at) : parsePath(parser);
  parser.expect('=');
  return target;
}

function parseFurther(parser: Parser, first: Statement, isDefault: boolean): Statement[] {
  const statements = [first];
  while (startsPath(parser) || parser.type === 'LITERAL' || parser.type === ',') {
    if (parser.accept(',')) continue;
    statements.push(assignmentOf(parseTarget(parser), parseExpression(parser), isDefault));
  }
  return statements;
}

/** One or more assignments, of which the first target and its `=` have been read. */
export function parseAssignments(parser: Parser, target: Path, isDefault = false): Statement[] {
  return parseFurther(parser, assignmentOf(target, parseExpression(parser), isDefault), isDefault);
}

/** What `x = a | f` and `x = a IF b` print is a value, which need not be escaped yet. */
function printedValue(body: readonly Statement[]): Expression | undefined {
  const [only] = body;
  if (!only || body.length > 1) return undefined;
  const { at } = only;
  if (only.kind === 'print') {
    const { value } = only;
    const isText = value.kind === 'literal' && typeof value.value === 'string';
    if (isText || value.kind === 'filtered') return value;
    return { kind: 'operation', at, operator: '_', operands: [value] };
  }
  if (only.kind !== 'if' || only.otherwise.length > 0) return undefined;
  const [branch, other] = only.branches;
  const whenTrue = branch && !other && printedValue(branch.body);
  if (!whenTrue) return undefined;
  return { kind: 'conditional', at, test: branch.test, whenTrue, whenFalse: literal('', at) };
}

/** Without SET, a directive or a side effect after the `=` is captured. */
export function parseBareAssignment(parser: Parser, target: Path): Statement[] {
  const { at } = parser;
  const capturing = (body: Statement[]): Statement[] => [
    assignmentOf(target, { kind: 'capture', at, body }),
  ];
  if (parser.accept('BLOCK')) return capturing(parseBodyAndEnd(parser, at));
  if (startsWithKeyword(parser)) return capturing(parseDirective(parser));
  const start = parseTargetOrExpression(parser);
  if (start.target) return capturing(parseAssignments(parser, start.target));
  if (!hasSideEffect(parser)) return parseFurther(parser, assignmentOf(target, start.value), false);
  const body = parseSideEffects(parser, [printOf(start.value, at, parser)]);
  const value = printedValue(body);
  return value ? [assignmentOf(target, value)] : capturing(body);
}
