import type { Expression, Hash, Position } from '../../../src/compiler/tree.js';
import { TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import { toPerlNumber } from '../../../src/perl/values.js';
import { parseExpression } from './expressions.js';
import { literal } from './nodes.js';
import type { Parser } from './parser.js';
import { parseKey, parsePath, parseVariable, startsPath } from './paths.js';

/** As in Perl source, a leading zero means octal. */
export function numberOf(written: string, at: Position): Expression {
  const [, sign, octal, fraction] = /^(-?)(0\d+)(?:\.(\d+))?$/.exec(written) ?? [];
  if (octal === undefined) return literal(toPerlNumber(written) || 0, at);
  if (/[89]/.test(octal)) {
    throw new TemplateSyntaxError(`Illegal digit in the octal number ${written}`, { place: at });
  }
  const whole = Number.parseInt(sign + octal, 8) || 0;
  return literal(fraction === undefined ? whole : `${whole}${fraction}`, at);
}

export function parseQuoted(parser: Parser): Expression {
  const { at } = parser;
  const operands: Expression[] = [];
  parser.expect('"');
  while (!parser.accept('"')) {
    if (parser.accept(';')) continue;
    const start = parser.at;
    operands.push(
      parser.type === 'TEXT' ? literal(parser.next().text, start) : parseVariable(parser),
    );
  }
  if (operands.every((operand) => operand.kind === 'literal')) {
    return literal(operands.map(({ value }) => value).join(''), at);
  }
  return { kind: 'operation', at, operator: '_', operands };
}

/** A term that is not a list or a hash. */
export function parseScalar(parser: Parser): Expression {
  const { at, type } = parser;
  if (type === 'LITERAL') return literal(parser.next().text, at);
  if (type === 'NUMBER') return numberOf(parser.next().text, at);
  if (type === '"') return parseQuoted(parser);
  if (parser.accept('\\')) return { kind: 'reference', at, path: parsePath(parser) };
  return parseVariable(parser);
}

function parseList(parser: Parser, at: Position): Expression {
  if (parser.accept(']')) return { kind: 'list', at, items: [] };
  const isScalar = parser.type !== '[' && parser.type !== '{';
  const items = [parseTerm(parser)];
  if (isScalar && parser.accept('TO')) {
    items.push(parseScalar(parser));
    parser.expect(']');
    return { kind: 'operation', at, operator: '..', operands: items };
  }
  while (!parser.accept(']')) if (!parser.accept(',')) items.push(parseTerm(parser));
  return { kind: 'list', at, items };
}

function parseHash(parser: Parser, at: Position): Hash {
  const entries: Hash['entries'][number][] = [];
  while (!parser.accept('}')) {
    if (entries.length > 0 && parser.accept(',')) continue;
    const key = parser.type === 'LITERAL' ? parseScalar(parser) : parseKey(parser);
    parser.expect('=');
    entries.push({ key, value: parseExpression(parser) });
  }
  return { kind: 'hash', at, entries };
}

export function parseTerm(parser: Parser): Expression {
  const { at } = parser;
  if (parser.accept('[')) return parser.nested(() => parseList(parser, at));
  if (parser.accept('{')) return parseHash(parser, at);
  return parseScalar(parser);
}

const OTHER_STARTS = new Set(['LITERAL', 'NUMBER', '"', '\\', '[', '{', '(', 'NOT']);

export function startsExpression(parser: Parser): boolean {
  return startsPath(parser) || OTHER_STARTS.has(parser.type);
}
