import type { Expression, Position } from '../../../src/compiler/tree.js';
import { parseArguments, withNamedLast } from './arguments.js';
import { fixedText, literal, type Path } from './nodes.js';
import type { Parser } from './parser.js';
import { numberOf, parseScalar } from './terms.js';

/** AnyTemplate's name for embedding, and its older one. */
const EMBED_METHODS = ['embed', 'dispatch'];

export function startsPath({ type }: Parser): boolean {
  return type === 'IDENT' || type === '$' || type === '${';
}

/** `name`, `$name` or `${ term }`. */
export function parseKey(parser: Parser): Expression {
  const { at } = parser;
  if (parser.accept('${')) {
    const key = parser.nested(() => parseScalar(parser));
    parser.expect('}');
    return key;
  }
  const isVariable = parser.accept('$') && !parser.syntax.options.V1DOLLAR;
  const name = parser.expect('IDENT').text;
  return isVariable ? { kind: 'name', at, name } : literal(name, at);
}

function parseCallArguments(parser: Parser): Expression[] | undefined {
  if (!parser.accept('(')) return undefined;
  const args = withNamedLast(parseArguments(parser));
  parser.expect(')');
  return args;
}

/** The variable that `key` names. A name with dots in it is a whole path. */
export function variableNamed(key: Expression, at: Position, args?: readonly Expression[]): Path {
  const name = fixedText(key);
  if (name === undefined || name.includes('.')) return { kind: 'indirect', at, name: key, args };
  return args ? { kind: 'call', at, name, args } : { kind: 'name', at, name };
}

export function parsePath(parser: Parser): Path {
  const { at } = parser;
  let path = variableNamed(parseKey(parser), at, parseCallArguments(parser));
  for (let links = 1; parser.accept('.'); links++) {
    parser.checkDepth(links);
    if (parser.type === 'NUMBER') {
      // The lexer reads the `0.1` of `rows.0.1` as one number.
      for (const index of parser.next().text.split('.')) {
        path = { kind: 'member', at, object: path, key: numberOf(index, at) };
      }
    } else {
      const key = parseKey(parser);
      path = { kind: 'member', at, object: path, key, args: parseCallArguments(parser) };
    }
  }
  return path;
}

function embedArguments(path: Path, parser: Parser): readonly Expression[] | undefined {
  const { embedTagNames } = parser.syntax;
  if (path.kind === 'call') return embedTagNames.includes(path.name) ? path.args : undefined;
  if (path.kind !== 'member' || path.object.kind !== 'name') return undefined;
  const isEmbed = EMBED_METHODS.includes(fixedText(path.key) ?? '');
  return isEmbed && embedTagNames.includes(path.object.name) ? (path.args ?? []) : undefined;
}

/** What a path means where it is read: an embed, a constant, or a variable. */
export function readOf(path: Expression, parser: Parser): Expression {
  if (path.kind !== 'member' && path.kind !== 'call') return path;
  const { at } = path;
  const embedded = embedArguments(path, parser);
  if (embedded) {
    return {
      kind: 'embed',
      at,
      component: embedded[0] ?? literal('', at),
      args: embedded.slice(1),
    };
  }
  const constant = parser.syntax.constant(path);
  if (constant !== undefined) return literal(constant, at);
  if (path.kind === 'call') return path;
  const object = withEmbed(path.object, parser);
  return object === path.object ? path : { ...path, object };
}

/** Steps may follow an embed. */
function withEmbed(path: Expression, parser: Parser): Expression {
  if (path.kind !== 'member' && path.kind !== 'call') return path;
  if (embedArguments(path, parser)) return readOf(path, parser);
  return path.kind === 'member' ? { ...path, object: withEmbed(path.object, parser) } : path;
}

export function parseVariable(parser: Parser): Expression {
  return readOf(parsePath(parser), parser);
}
