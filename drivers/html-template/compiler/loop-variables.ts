import type { LoopFrame } from '../../../src/compiler/generator/generator.js';
import type { LoopVariable } from '../runtime/scope.js';

/** Native has booleans. Perl's false is 0 for some of these, and empty for others. */
export function loopVariableCode(name: LoopVariable, loop: LoopFrame, isNative: boolean): string {
  const { index, length } = loop;
  const first = `${index} === 0`;
  const last = `${index} === ${length} - 1`;
  const flag = (test: string, whenFalse = '0'): string =>
    isNative ? `(${test})` : `(${test} ? 1 : ${whenFalse})`;
  switch (name) {
    case '__first__':
      return flag(first);
    case '__last__':
      return flag(last, `${first} ? '' : 0`);
    case '__inner__':
      return flag(`${index} > 0 && ${index} < ${length} - 1`);
    case '__outer__':
      return flag(`${first} || ${last}`);
    case '__odd__':
      return flag(`${index} % 2 === 0`, "''");
    case '__even__':
      return flag(`${index} % 2 === 1`, "''");
    case '__counter__':
      return `(${index} + 1)`;
    case '__index__':
      return index;
  }
}
