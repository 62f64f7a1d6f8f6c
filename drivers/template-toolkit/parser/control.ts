import type { Branch, Expression, Loop, Position, Statement } from '../../../src/compiler/tree.js';
import { parseArguments, parseFileName } from './arguments.js';
import type { DirectiveParser } from './directives.js';
import { parseExpression } from './expressions.js';
import type { Case, Catch } from './nodes.js';
import type { Parser } from './parser.js';
import { expectEnd, parseBody, parseBodyAndEnd } from './statements.js';
import { parseTerm } from './terms.js';

export function parseCondition(parser: Parser, keyword: string): Expression {
  const test = parseExpression(parser);
  return keyword === 'UNLESS' ? { kind: 'not', at: test.at, operand: test } : test;
}

function parseIf(parser: Parser, at: Position, keyword: string): Statement[] {
  const branches: Branch[] = [
    { at, test: parseCondition(parser, keyword), body: parseBody(parser) },
  ];
  for (let start = parser.at; parser.accept('ELSIF'); start = parser.at) {
    branches.push({ at: start, test: parseExpression(parser), body: parseBody(parser) });
  }
  const otherwise = parser.accept('ELSE') ? parseBody(parser) : [];
  expectEnd(parser, at);
  return [{ kind: 'if', at, branches, otherwise }];
}

export function parseLoopHead(parser: Parser, at: Position): Omit<Loop, 'body'> {
  const hasVariable = parser.type === 'IDENT' && ['IN', '='].includes(parser.peek(1).type);
  const variable = hasVariable ? parser.next().text : undefined;
  if (hasVariable) parser.next();
  const list = parseTerm(parser);
  // The grammar allows arguments here, and nothing uses them.
  parseArguments(parser);
  return { kind: 'loop', at, variable, list };
}

function parseForeach(parser: Parser, at: Position): Statement[] {
  return [{ ...parseLoopHead(parser, at), body: parseBodyAndEnd(parser, at) }];
}

function parseWhile(parser: Parser, at: Position): Statement[] {
  return [{ kind: 'while', at, test: parseExpression(parser), body: parseBodyAndEnd(parser, at) }];
}

function parseSwitch(parser: Parser, at: Position): Statement[] {
  const value = parseExpression(parser);
  const comments = parseBody(parser).filter(({ kind }) => kind === 'comment');
  const cases: Case[] = [];
  let otherwise: Statement[] = [];
  for (let start = parser.at; parser.accept('CASE'); start = parser.at) {
    if (parser.accept('DEFAULT') || parser.type === ';') {
      otherwise = parseBody(parser);
      break;
    }
    cases.push({ at: start, match: parseTerm(parser), body: parseBody(parser) });
  }
  expectEnd(parser, at);
  return [...comments, { kind: 'switch', at, value, cases, otherwise }];
}

function parseTry(parser: Parser, at: Position): Statement[] {
  const body = parseBody(parser);
  const catches: Catch[] = [];
  for (let start = parser.at; parser.accept('CATCH'); start = parser.at) {
    const isDefault = parser.accept('DEFAULT') || parser.type === ';';
    const type = isDefault ? undefined : parseFileName(parser);
    const handler = parseBody(parser);
    // In Perl a CATCH without a type catches nothing unless there is something in it.
    const isInert = isDefault && handler.every(({ kind }) => kind === 'comment');
    if (!isInert) catches.push({ at: start, type, body: handler });
  }
  const final = parser.accept('FINAL') ? parseBody(parser) : [];
  expectEnd(parser, at);
  return [{ kind: 'try', at, body, catches, final }];
}

export function parseUnsupported(parser: Parser, at: Position, directive: string): Statement[] {
  while (parser.type !== ';') parser.next();
  parseBodyAndEnd(parser, at);
  return [{ kind: 'unsupported', at, directive }];
}

/** The directives that no side effect may follow. */
export const COMPOUND_DIRECTIVES: ReadonlyMap<string, DirectiveParser> = new Map([
  ['IF', parseIf],
  ['UNLESS', parseIf],
  ['FOR', parseForeach],
  ['WHILE', parseWhile],
  ['SWITCH', parseSwitch],
  ['TRY', parseTry],
  ['PERL', parseUnsupported],
]);
