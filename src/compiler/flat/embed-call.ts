import { TemplateSyntaxError } from '../../core/errors.js';
import { matchAt } from '../match-at.js';
import type { Embed, Expression, Position } from '../tree.js';
import { literalAt } from './dialect.js';

const ARGUMENT = /\s*(?:'([^']*)'|"([^"]*)"|([^\s,()'"][^\n,()'"]*))/y;
const SEPARATOR = /\s*([,)])/y;
const NUMBER = /^-?\d+(?:\.\d+)?$/;

function argumentOf([, single, double, bare]: RegExpExecArray, at: Position): Expression {
  const name = bare?.trimEnd();
  if (name === undefined) return literalAt(at, single ?? double);
  return NUMBER.test(name) ? literalAt(at, Number(name)) : { kind: 'name', at, name };
}

function malformed(at: Position): TemplateSyntaxError {
  const reason = "Expected the arguments of an embed, as in ('component', 'text', param)";
  return new TemplateSyntaxError(reason, { place: at });
}

/** Reads `'card', 'text', 7, param)` from `offset`, which is just after the opening parenthesis. */
export function readEmbedArguments(
  text: string,
  offset: number,
  at: Position,
): { embed: Embed; end: number } {
  const values: Expression[] = [];
  for (let end = offset; ; ) {
    const argument = matchAt(ARGUMENT, text, end);
    const separator = argument && matchAt(SEPARATOR, text, ARGUMENT.lastIndex);
    if (!argument || !separator) throw malformed(at);
    values.push(argumentOf(argument, at));
    end = SEPARATOR.lastIndex;
    if (separator[1] === ',') continue;
    const [component, ...args] = values as [Expression, ...Expression[]];
    return { embed: { kind: 'embed', at, component, args }, end };
  }
}

/** The embed that the content of a tag is, if it starts with one of `tagNames` and `(`. */
export function embedIn(
  content: string,
  tagNames: readonly string[],
  at: Position,
): Embed | undefined {
  const tagName = tagNames.find((name) => content.startsWith(`${name}(`));
  if (tagName === undefined) return undefined;
  const { embed, end } = readEmbedArguments(content, tagName.length + 1, at);
  if (end < content.length) throw malformed(at);
  return embed;
}
