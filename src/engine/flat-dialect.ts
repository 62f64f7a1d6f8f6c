// What the dialects have in common that have flat names, and no syntax for expressions.
import type { Dialect } from './dialect.js';
import { fixedText, type Part, trimParts } from './runtime/call-text.js';
import { joinText } from './runtime/flat-params.js';
import { perlPrinters } from './runtime/printers.js';
import { isTrue } from './runtime/values.js';
import type { Embed, Expression, Literal, LiteralValue, Node, Position } from './tree.js';

declare module './tree.js' {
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

/** The text that some parts make together. */
export function joinedAt(at: Position, parts: readonly Part<Expression>[]): Expression {
  const text = fixedText(parts);
  if (text !== undefined) return literalAt(at, text);
  const operands = parts.map((part) => (typeof part === 'string' ? literalAt(at, part) : part));
  return { kind: 'operation', at, operator: 'joinText', operands };
}

/** An embed from `splitCall`'s arguments. One that is a lone tag is its value, and not text. */
export function embedAt(at: Position, written: readonly Part<Expression>[][]): Embed {
  const [component = literalAt(at, ''), ...args] = written.map(trimParts).map((parts) => {
    const [first] = parts;
    return parts.length === 1 && typeof first === 'object' ? first : joinedAt(at, parts);
  });
  return { kind: 'embed', at, component, args };
}
