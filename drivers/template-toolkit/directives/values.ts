import { assertSettled, assertTestable } from '../../../src/core/pending.js';
import { listOf } from '../../../src/engine/compiler/expressions.js';
import type { Generator } from '../../../src/engine/compiler/generator.js';
import type { ExpressionEmitters, RuntimeFunction } from '../../../src/engine/dialect.js';
import { hashOf } from '../../../src/engine/runtime/lists.js';
import { isTrue } from '../../../src/engine/runtime/values.js';
import type { Hash } from '../../../src/engine/tree.js';
import { loadPlugin } from '../plugins/index.js';
import { concatMarkup, unescaped } from '../runtime/markup.js';
import * as operators from '../runtime/operators.js';
import { range } from '../runtime/ranges.js';
import type { Unit } from './unit.js';
import { keyOf } from './variables.js';

export function isSettledTrue(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  assertTestable(value, 'A condition');
  return isTrue(value);
}

function compared(value: unknown, escapes: boolean): unknown {
  assertSettled(value, 'A comparison');
  return escapes ? unescaped(value) : value;
}

/** By the `operator` of an operation node. `case` is the test of a CASE. */
export function operatorTable(escapes: boolean): Record<string, RuntimeFunction> {
  const equals = (left: unknown, right: unknown): boolean =>
    operators.equals(compared(left, escapes), compared(right, escapes));
  return {
    '+': operators.plus,
    '-': operators.minus,
    '*': operators.times,
    '/': operators.over,
    '%': operators.mod,
    div: operators.div,
    '<': operators.less,
    '<=': operators.atMost,
    '>': operators.greater,
    '>=': operators.atLeast,
    '==': equals,
    '!=': (left: unknown, right: unknown) => !equals(left, right),
    _: escapes ? concatMarkup : operators.concat,
    '..': range,
    case: (value: unknown, choices: unknown) =>
      operators.matchesCase(
        compared(value, escapes),
        [choices].flat().map((choice) => compared(choice, escapes)),
      ),
  };
}

export function hashCode({ entries }: Hash, code: Generator, unit: Unit): string {
  const pairs = entries.map(
    ({ key, value }) => `${keyOf(key, code, unit)}, ${code.expression(value)}`,
  );
  return code.call(hashOf, `[${pairs.join(', ')}]`);
}

export function valueEmitters(unit: Unit): ExpressionEmitters {
  return {
    operation({ operator, operands }, code) {
      const apply = code.dialect.operators?.[operator] as RuntimeFunction;
      const result = code.call(apply, ...operands.map((operand) => code.expression(operand)));
      return operator === '..' ? `data.made(${result})` : result;
    },
    list: ({ items }, code) => `data.own(${listOf(items, code)})`,
    hash: (node, code) => `data.own(${hashCode(node, code, unit)})`,
    plugin: ({ name, args }, code) =>
      code.call(loadPlugin, 'state', code.expression(name), listOf(args, code)),
    embed({ component, args, at }, code) {
      const name = `state.text(${code.expression(component)})`;
      const given = `${listOf(args, code)}.map((each) => data.argument(each))`;
      return `context.embed(${name}, ${given}, ${code.bind(at, 'place')})`;
    },
  };
}
