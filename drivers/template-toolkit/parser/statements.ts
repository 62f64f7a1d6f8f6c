import type { Position, Statement } from '../../../src/compiler/tree.js';
import type { Source } from '../../../src/core/driver-kit.js';
import { parseAssignments, parseBareAssignment } from './assignments.js';
import { COMPOUND_DIRECTIVES } from './control.js';
import { DEFINITIONS } from './definitions.js';
import { ATOMIC_DIRECTIVES, printOf } from './directives.js';
import { parseTargetOrExpression } from './expressions.js';
import type { ToolkitTree } from './nodes.js';
import { Parser, type Syntax } from './parser.js';
import { hasSideEffect, parseSideEffects } from './side-effects.js';

const BODY_ENDINGS = new Set(['END', 'ELSE', 'ELSIF', 'CASE', 'CATCH', 'FINAL', 'EOF']);

export function startsWithKeyword({ type }: Parser): boolean {
  return ATOMIC_DIRECTIVES.has(type) || COMPOUND_DIRECTIVES.has(type);
}

/** What can be captured, or be the body of a macro. A lone expression cannot. */
export function parseDirective(parser: Parser): Statement[] {
  const { at, type } = parser;
  const parseCompound = COMPOUND_DIRECTIVES.get(type);
  const parseAtomic = ATOMIC_DIRECTIVES.get(type);
  if (parseCompound) return parseCompound(parser, at, parser.next().type);
  if (parseAtomic) return parseSideEffects(parser, parseAtomic(parser, at, parser.next().type));
  const { target, value } = parseTargetOrExpression(parser);
  if (target) return parseAssignments(parser, target);
  if (!hasSideEffect(parser)) throw parser.unexpected();
  return parseSideEffects(parser, [printOf(value, at, parser)]);
}

function parseStatement(parser: Parser): Statement[] {
  const { at, type } = parser;
  if (type === ';') return [];
  const parseDefinition = DEFINITIONS.get(type);
  if (parseDefinition) return parseDefinition(parser, at, parser.next().type);
  if (startsWithKeyword(parser)) return parseDirective(parser);
  const { target, value } = parseTargetOrExpression(parser);
  if (!target) return parseSideEffects(parser, [printOf(value, at, parser)]);
  return type === 'LITERAL'
    ? parseAssignments(parser, target)
    : parseBareAssignment(parser, target);
}

function parseStatements(parser: Parser): Statement[] {
  const body: Statement[] = [];
  while (!BODY_ENDINGS.has(parser.type)) {
    const { at, type } = parser;
    if (type === 'TEXT') body.push({ kind: 'text', at, text: parser.next().text });
    else if (type === 'COMMENT') body.push({ kind: 'comment', at, text: parser.next().text });
    else {
      for (const statement of parseStatement(parser)) body.push(statement);
      parser.expect(';');
    }
  }
  return body;
}

/** From the end of a directive's head up to its END, or to the next clause. */
export function parseBody(parser: Parser): Statement[] {
  parser.expect(';');
  return parser.nested(() => parseStatements(parser));
}

export function expectEnd(parser: Parser, opening: Position): void {
  if (parser.type === 'EOF') {
    throw parser.failure('This directive has no END', opening);
  }
  parser.expect('END');
}

export function parseBodyAndEnd(parser: Parser, opening: Position): Statement[] {
  const body = parseBody(parser);
  expectEnd(parser, opening);
  return body;
}

export function parseTemplate(source: Source, syntax: Syntax): ToolkitTree {
  const parser = new Parser(source, syntax);
  const body = parseStatements(parser);
  parser.expect('EOF');
  return { source, body, blocks: parser.blocks, meta: parser.meta };
}
