import type { Position } from '../../../src/compiler/tree.js';
import {
  and,
  call,
  choose,
  commonHelpers,
  literal,
  loopFact,
  not,
  or,
} from '../../../src/migrate/portable/build.js';
import type { Binding, Value } from '../../../src/migrate/portable/form.js';
import type { LoopVariable } from '../runtime/scope.js';

/** Native has booleans. Perl's false is 0 for some of these, and empty for others. */
export function loopVariable(
  name: LoopVariable,
  item: Binding,
  at: Position,
  isNative: boolean,
): Value {
  const [first, last] = [loopFact(item, 'first'), loopFact(item, 'last')];
  const odd = call(commonHelpers.isOdd, loopFact(item, 'number'));
  const flag = (test: Value, whenFalse = literal(0)): Value =>
    isNative ? test : choose(at, test, literal(1), whenFalse);
  switch (name) {
    case '__first__':
      return flag(first);
    case '__last__':
      return flag(last, choose(at, first, literal(''), literal(0)));
    case '__inner__':
      return flag(and(not(first), not(last)));
    case '__outer__':
      return flag(or(first, last));
    case '__odd__':
      return flag(odd, literal(''));
    case '__even__':
      return flag(not(odd), literal(''));
    case '__counter__':
      return loopFact(item, 'number');
    case '__index__':
      return loopFact(item, 'index');
  }
}
