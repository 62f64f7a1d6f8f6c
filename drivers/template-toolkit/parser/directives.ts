import type { Expression, Position, Print, Statement } from '../../../src/compiler/tree.js';
import { parseAliased, parseNamesAndArguments, withNamedLast } from './arguments.js';
import { parseAssignments, parseTarget } from './assignments.js';
import { parseExpression } from './expressions.js';
import { type Filtered, type Flow, type Invoke, literal } from './nodes.js';
import type { Parser } from './parser.js';
import { parseBodyAndEnd } from './statements.js';

/** Reads what follows a keyword. */
export type DirectiveParser = (parser: Parser, at: Position, keyword: string) => Statement[];

export function printOf(value: Expression, at: Position, parser: Parser): Print {
  return { kind: 'print', at, value, escape: parser.syntax.escape };
}

export function parseFilterHead(parser: Parser, at: Position): Omit<Filtered, 'input'> {
  const head = parseAliased(parser);
  return {
    kind: 'filtered',
    at,
    name: head.names[0],
    args: withNamedLast(head),
    alias: head.alias,
  };
}

export function parseInvokeHead(parser: Parser, at: Position, keyword: string): Invoke {
  const { names, named } = parseNamesAndArguments(parser);
  const directive = keyword as Invoke['directive'];
  return { kind: 'invoke', at, directive, names, params: named, body: [] };
}

function parseInvoke(parser: Parser, at: Position, keyword: string): Statement[] {
  const head = parseInvokeHead(parser, at, keyword);
  return [keyword === 'WRAPPER' ? { ...head, body: parseBodyAndEnd(parser, at) } : head];
}

function parseFilter(parser: Parser, at: Position): Statement[] {
  const head = parseFilterHead(parser, at);
  const body = parseBodyAndEnd(parser, at);
  return [printOf({ ...head, input: { kind: 'capture', at, body } }, at, parser)];
}

function parseThrow(parser: Parser, at: Position): Statement[] {
  const { names, positional, named } = parseNamesAndArguments(parser);
  const [first] = positional;
  const thrown = { kind: 'throw', at, type: names[0] } as const;
  if (!first || (first.kind === 'literal' && first.value === 0)) {
    return [{ ...thrown, info: undefined }];
  }
  if (positional.length === 1 && named.entries.length === 0) return [{ ...thrown, info: first }];
  const entries = [
    { key: literal('args', at), value: { kind: 'list', at, items: positional } as const },
    ...positional.map((value, index) => ({ key: literal(index, at), value })),
    ...named.entries,
  ];
  return [{ ...thrown, info: { kind: 'hash', at, entries } }];
}

function parseSet(parser: Parser, _: Position, keyword: string): Statement[] {
  return parseAssignments(parser, parseTarget(parser), keyword === 'DEFAULT');
}

function parseFlow(_: Parser, at: Position, keyword: string): Statement[] {
  return [{ kind: 'flow', at, directive: keyword as Flow['directive'] }];
}

function skipDebug(parser: Parser): Statement[] {
  parseNamesAndArguments(parser);
  return [];
}

/** The directives that side effects may follow. */
export const ATOMIC_DIRECTIVES: ReadonlyMap<string, DirectiveParser> = new Map<
  string,
  DirectiveParser
>([
  ['GET', (parser, at) => [printOf(parseExpression(parser), at, parser)]],
  ['CALL', (parser, at) => [{ kind: 'evaluate', at, value: parseExpression(parser) }]],
  ['SET', parseSet],
  ['DEFAULT', parseSet],
  ['INSERT', parseInvoke],
  ['INCLUDE', parseInvoke],
  ['PROCESS', parseInvoke],
  ['WRAPPER', parseInvoke],
  ['FILTER', parseFilter],
  ['THROW', parseThrow],
  ['RETURN', parseFlow],
  ['STOP', parseFlow],
  ['CLEAR', parseFlow],
  ['NEXT', parseFlow],
  ['LAST', parseFlow],
  ['DEBUG', skipDebug],
]);
