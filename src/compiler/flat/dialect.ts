// What the dialects have in common that have flat names, and no syntax for expressions.
import { TemplateSyntaxError } from '../../core/errors.js';
import { perlPrinters } from '../../perl/printers.js';
import { isTrue } from '../../perl/values.js';
import type { Dialect } from '../generator/dialect.js';
import type { Embed, Expression, Literal, LiteralValue, Node, Position } from '../tree.js';
import { fixedText, type Part, trimParts } from './call-text.js';
import { joinText } from './params.js';

declare module '../tree.js' {
  interface ExpressionKinds {
    /** The params as one object, for names that are not known before rendering. */
    allParams: Node<'allParams'>;
  }
}

export const flatDialect = {
  isTrue,
  printers: perlPrinters,
  operators: { joinText },
  expressions: { allParams: (_, code) => code.scope },
} satisfies Dialect;

export function literalAt(at: Position, value: LiteralValue): Literal {
  return { kind: 'literal', at, value };
}

export function operationAt(at: Position, operator: string, ...operands: Expression[]): Expression {
  return { kind: 'operation', at, operator, operands };
}

/** The generated code passes them all on the stack. */
const MOST_ARGUMENTS = 10_000;

function checkCount(at: Position, { length }: readonly unknown[]): void {
  if (length <= MOST_ARGUMENTS) return;
  throw new TemplateSyntaxError(`A tag cannot have over ${MOST_ARGUMENTS} parts`, { place: at });
}

/** The text that some parts make together. */
export function joinedAt(at: Position, parts: readonly Part<Expression>[]): Expression {
  const text = fixedText(parts);
  if (text !== undefined) return literalAt(at, text);
  checkCount(at, parts);
  const operands = parts.map((part) => (typeof part === 'string' ? literalAt(at, part) : part));
  return { kind: 'operation', at, operator: 'joinText', operands };
}

/** An argument that is a lone tag is its value, and not text. */
function embedAt(at: Position, written: readonly Part<Expression>[][]): Embed {
  const [component = literalAt(at, ''), ...args] = written.map(trimParts).map((parts) => {
    const [first] = parts;
    return parts.length === 1 && typeof first === 'object' ? first : joinedAt(at, parts);
  });
  return { kind: 'embed', at, component, args };
}

/** The embed or the call of a helper that `splitCall` has read. A helper gets text. */
export function textCallAt(
  at: Position,
  name: string,
  args: readonly Part<Expression>[][],
  embedTagNames: readonly string[],
): Expression {
  checkCount(at, args);
  if (embedTagNames.includes(name)) return embedAt(at, args);
  return { kind: 'call', at, name, args: args.map((parts) => joinedAt(at, parts)) };
}
