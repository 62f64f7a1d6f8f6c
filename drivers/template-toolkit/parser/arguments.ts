import type { Expression, Hash } from '../../../src/compiler/tree.js';
import { parseExpression, parseTargetOrExpression } from './expressions.js';
import { literal, type Path } from './nodes.js';
import type { Parser } from './parser.js';
import { parseKey, parseVariable } from './paths.js';
import { parseQuoted, parseScalar, startsExpression } from './terms.js';

export interface Arguments {
  readonly positional: Expression[];
  readonly named: Hash;
}

export interface NamesAndArguments extends Arguments {
  readonly names: [Expression, ...Expression[]];
}

/** A dotted name assigns in the caller, and leaves an entry without a name. */
function namedArgument(target: Path, value: Expression): Hash['entries'][number] {
  const { at } = target;
  if (target.kind === 'name') return { key: literal(target.name, at), value };
  if (target.kind === 'indirect' && !target.args) return { key: target.name, value };
  return { key: literal('', at), value: { kind: 'assignment', at, target, value } };
}

export function parseArguments(parser: Parser): Arguments {
  const { at } = parser;
  const positional: Expression[] = [];
  const entries: Hash['entries'][number][] = [];
  while (parser.type === ',' || startsExpression(parser)) {
    if (parser.accept(',')) continue;
    const { target, value } = parseTargetOrExpression(parser);
    if (target) entries.push(namedArgument(target, parseExpression(parser)));
    else positional.push(value);
  }
  return { positional, named: { kind: 'hash', at, entries } };
}

export function withNamedLast({ positional, named }: Arguments): Expression[] {
  return named.entries.length > 0 ? [...positional, named] : positional;
}

/** A name without quotes, such as `parts/row.tt` or `db.connect`. */
export function parseFileName(parser: Parser): string {
  const parts: string[] = [];
  do parts.push(parser.expect('FILENAME', 'IDENT', 'NUMBER').text);
  while (parser.accept('.'));
  return parts.join('.');
}

function parseName(parser: Parser): Expression {
  const { at, type } = parser;
  if (type === '"') return parseQuoted(parser);
  return literal(type === 'LITERAL' ? parser.next().text : parseFileName(parser), at);
}

function parseAfterName(parser: Parser, first: Expression): NamesAndArguments {
  const names: NamesAndArguments['names'] = [first];
  while (parser.accept('+')) names.push(parseName(parser));
  const isEnclosed = parser.accept('(');
  const args = parseArguments(parser);
  if (isEnclosed) parser.expect(')');
  return { names, ...args };
}

/** What follows INCLUDE and its like: `a + b x = 1`, `a(x = 1)` or `$name x = 1`. */
export function parseNamesAndArguments(parser: Parser): NamesAndArguments {
  if (!parser.accept('$')) return parseAfterName(parser, parseName(parser));
  return { names: [parseVariable(parser)], ...parseArguments(parser) };
}

/** What follows FILTER and USE, which may start with `alias =`. */
export function parseAliased(parser: Parser): NamesAndArguments & { alias?: Expression } {
  const { type } = parser;
  let alias: Expression;
  if (type === '"' || type === 'LITERAL') {
    alias = parseScalar(parser);
    if (parser.type !== '=') return parseAfterName(parser, alias);
  } else if (
    type === '${' ||
    (type !== 'NUMBER' && parser.peek(type === '$' ? 2 : 1).type === '=')
  ) {
    alias = parseKey(parser);
  } else {
    return parseNamesAndArguments(parser);
  }
  parser.expect('=');
  return { alias, ...parseNamesAndArguments(parser) };
}
