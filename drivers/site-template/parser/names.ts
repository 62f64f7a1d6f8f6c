import type { Expression, Position } from '../../../src/compiler/tree.js';
import { type Limits, limitError } from '../../../src/core/driver-kit.js';
import { splitName } from '../runtime.js';
import { fault, type Tag } from './tags.js';

function pathOf(name: string, at: Position, limits: Limits): Expression {
  const { levelsOut, isRound, keys } = splitName(name);
  if (keys.length > limits.nesting) throw limitError('nesting', limits, at);
  const start: Expression = isRound
    ? { kind: 'siteRound', at }
    : { kind: 'siteNamespace', at, levelsOut };
  return keys.reduce(
    (object, key): Expression =>
      object.kind === 'siteNamespace' && levelsOut === 0
        ? { kind: 'name', at, name: key }
        : { kind: 'member', at, object, key: { kind: 'literal', at, value: key } },
    start,
  );
}

/** The value of a name. */
export function valueNamed(name: string, at: Position, limits: Limits): Expression {
  const path = name.replace(/^\$+/, '');
  const indirections = name.length - path.length;
  if (indirections > limits.nesting) throw limitError('nesting', limits, at);
  let value = pathOf(path, at, limits);
  for (let count = 0; count < indirections; count++)
    value = { kind: 'siteIndirect', at, name: value };
  return value;
}

/** A name itself, as `t:set` and `t:embed` need it. */
export function nameItself(name: string, at: Position, limits: Limits): Expression {
  if (name.startsWith('$')) return valueNamed(name.slice(1), at, limits);
  return { kind: 'literal', at, value: name };
}

/** `args="name 'some text' 12"`. */
export function argumentsOf({ attributes, at }: Tag, limits: Limits): Expression[] {
  const words = (attributes.get('args') ?? '').matchAll(/"([^"]*)"|'([^']*)'|[^\s,]+/g);
  return Array.from(words, ([word, double, single]): Expression => {
    const text = double ?? single;
    if (text !== undefined) return { kind: 'literal', at, value: text };
    if (/^["']/.test(word)) throw fault(`The argument ${word} has no closing quote`, at);
    if (/^-?\d+(?:\.\d+)?$/.test(word)) return { kind: 'literal', at, value: Number(word) };
    return valueNamed(word, at, limits);
  });
}
