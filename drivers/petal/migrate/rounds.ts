import type { Position } from '../../../src/compiler/tree.js';
import {
  call,
  choose,
  commonHelpers,
  literal,
  loopFact,
} from '../../../src/migrate/portable/build.js';
import type { Binding, Value } from '../../../src/migrate/portable/form.js';
import { OLD_ROUND_NAMES } from '../runtime/scope.js';
import { petalHelpers } from './helpers.js';

export const ROUND_NAMES = ['repeat', ...OLD_ROUND_NAMES.keys()];

/** The variable `repeat`, for the rare use of it as a whole. */
function wholeRound(item: Binding): Value {
  return call(petalHelpers.describeRound, loopFact(item, 'index'), loopFact(item, 'length'));
}

/** A key of `repeat` in the target's own terms, if `round` is a `wholeRound`. */
export function keyOfRound(round: Value, key: string, at: Position): Value | undefined {
  if (round.kind !== 'call' || round.helper !== petalHelpers.describeRound) return undefined;
  const [index] = round.args;
  if (index?.kind !== 'loop') return undefined;
  const { item } = index;
  const flag = (test: Value, whenTrue: number, whenFalse: number | string): Value =>
    choose(at, test, literal(whenTrue), literal(whenFalse));
  const isOdd = call(commonHelpers.isOdd, loopFact(item, 'number'));
  const keys: Record<string, Value> = {
    index,
    number: loopFact(item, 'number'),
    odd: flag(isOdd, 1, 0),
    even: flag(isOdd, 0, 1),
    start: flag(loopFact(item, 'first'), 1, ''),
    end: flag(loopFact(item, 'last'), 1, ''),
    inner: flag(loopFact(item, 'first'), 0, 1),
  };
  return Object.hasOwn(keys, key) ? keys[key] : literal(null);
}

/** What a loop defines for each of its rounds. */
export function roundVariables(item: Binding, at: Position): Map<string, Value> {
  const round = wholeRound(item);
  const variables = new Map([['repeat', round]]);
  for (const [name, key] of OLD_ROUND_NAMES)
    variables.set(name, keyOfRound(round, key, at) as Value);
  return variables;
}
