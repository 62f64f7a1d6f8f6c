import type { Position, Statement } from '../../../src/compiler/tree.js';
import { TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import { parseAliased, parseFileName, withNamedLast } from './arguments.js';
import { assignmentOf } from './assignments.js';
import { parseUnsupported } from './control.js';
import type { DirectiveParser } from './directives.js';
import { type Block, fixedText } from './nodes.js';
import type { Parser } from './parser.js';
import { variableNamed } from './paths.js';
import { parseBodyAndEnd, parseDirective } from './statements.js';
import { parseQuoted } from './terms.js';

function parseMetaItems(parser: Parser, items: Map<string, string>): void {
  while (parser.type === 'IDENT') {
    const name = parser.next().text;
    parser.expect('=');
    const { at } = parser;
    const isQuoted = parser.peek().type === '"';
    const value = isQuoted
      ? fixedText(parseQuoted(parser))
      : parser.expect('LITERAL', 'NUMBER').text;
    if (value === undefined) {
      throw new TemplateSyntaxError(`The META item "${name}" cannot hold a variable`, {
        place: at,
      });
    }
    items.set(name, value);
    while (parser.peek().type === ',') parser.next();
  }
}

function parseMeta(parser: Parser): Statement[] {
  if (parser.type !== 'IDENT') throw parser.unexpected();
  parseMetaItems(parser, parser.meta);
  return [];
}

function parseBlock(parser: Parser, at: Position): Statement[] {
  if (parser.type === ';') {
    return [
      {
        kind: 'block',
        at,
        name: undefined,
        body: parseBodyAndEnd(parser, at),
        end: parser.at.offset,
      },
    ];
  }
  parser.blockNames.push(parser.type === 'LITERAL' ? parser.next().text : parseFileName(parser));
  const name = parser.blockNames.join('/');
  parseMetaItems(parser, new Map());
  const block: Block = {
    kind: 'block',
    at,
    name,
    body: parseBodyAndEnd(parser, at),
    end: parser.at.offset,
  };
  parser.blockNames.pop();
  parser.blocks.set(name, block);
  return [block];
}

function parseMacro(parser: Parser, at: Position): Statement[] {
  const name = parser.expect('IDENT').text;
  const parameters: string[] = [];
  if (parser.accept('(')) {
    parameters.push(parser.expect('IDENT').text);
    while (!parser.accept(')')) {
      if (!parser.accept(',')) parameters.push(parser.expect('IDENT').text);
    }
  }
  const body = parser.accept('BLOCK') ? parseBodyAndEnd(parser, at) : parseDirective(parser);
  return [{ kind: 'macro', at, name, parameters, body, end: parser.at.offset }];
}

function parseUse(parser: Parser, at: Position): Statement[] {
  const head = parseAliased(parser);
  const [name] = head.names;
  const target = variableNamed(head.alias ?? name, at);
  return [assignmentOf(target, { kind: 'plugin', at, name, args: withNamedLast(head) })];
}

/** The statements that cannot be captured, or be the body of a macro. */
export const DEFINITIONS: ReadonlyMap<string, DirectiveParser> = new Map([
  ['BLOCK', parseBlock],
  ['MACRO', parseMacro],
  ['USE', parseUse],
  ['META', parseMeta],
  ['RAWPERL', parseUnsupported],
  ['VIEW', parseUnsupported],
]);
