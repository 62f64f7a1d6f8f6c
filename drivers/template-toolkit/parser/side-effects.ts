import type { Statement } from '../../../src/compiler/tree.js';
import { parseCondition, parseLoopHead } from './control.js';
import { parseFilterHead, parseInvokeHead, printOf } from './directives.js';
import { parseExpression } from './expressions.js';
import type { Parser } from './parser.js';

const SIDE_EFFECTS = new Set(['FILTER', 'WRAPPER', 'IF', 'UNLESS', 'FOR', 'WHILE']);

export function hasSideEffect(parser: Parser): boolean {
  return SIDE_EFFECTS.has(parser.type);
}

function parseSideEffect(parser: Parser, body: Statement[]): Statement {
  const { at } = parser;
  const { type } = parser.next();
  if (type === 'FILTER') {
    const [only] = body;
    const isValue = only?.kind === 'print' && body.length === 1;
    const input = isValue ? only.value : ({ kind: 'capture', at, body } as const);
    return printOf({ ...parseFilterHead(parser, at), input }, only?.at ?? at, parser);
  }
  if (type === 'WRAPPER') return { ...parseInvokeHead(parser, at, type), body };
  if (type === 'FOR') return { ...parseLoopHead(parser, at), body };
  if (type === 'WHILE') return { kind: 'while', at, test: parseExpression(parser), body };
  const branches = [{ at, test: parseCondition(parser, type), body }];
  return { kind: 'if', at, branches, otherwise: [] };
}

/** Any number of filters and wrappers after a directive, and then one condition or loop. */
export function parseSideEffects(parser: Parser, directive: Statement[]): Statement[] {
  let body = directive;
  for (let links = 1; hasSideEffect(parser); links++) {
    parser.checkDepth(links);
    const isLast = parser.type !== 'FILTER' && parser.type !== 'WRAPPER';
    body = [parseSideEffect(parser, body)];
    if (isLast) break;
  }
  return body;
}
