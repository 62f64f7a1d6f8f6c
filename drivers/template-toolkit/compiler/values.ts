import type {
  ExpressionEmitters,
  RuntimeFunction,
} from '../../../src/compiler/generator/dialect.js';
import { listOf } from '../../../src/compiler/generator/expressions.js';
import type { Generator } from '../../../src/compiler/generator/generator.js';
import { hashOf } from '../../../src/compiler/runtime/lists.js';
import type { Expression, Hash } from '../../../src/compiler/tree.js';
import { isTrue } from '../../../src/perl/values.js';
import { loadPlugin } from '../runtime/plugins/index.js';
import { settled, testable } from '../runtime/render/async-embeds.js';
import { raise } from '../runtime/render/failures.js';
import { concatMarkup, unescaped } from '../runtime/values/markup.js';
import * as operators from '../runtime/values/operators.js';
import { range } from '../runtime/values/ranges.js';
import { textOf } from '../runtime/values/values.js';
import type { Unit } from './unit.js';
import { keyOf } from './variables.js';

export function isSettledTrue(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  return isTrue(testable(value, 'A condition'));
}

function compared(value: unknown, escapes: boolean): unknown {
  settled(value, 'A comparison');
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

/** Joining keeps the marker of an async embed whole, and `==` looks for it itself. */
function operandCode(operand: Expression, operator: string, code: Generator): string {
  const value = code.expression(operand);
  if (operand.kind === 'literal' || ['_', '==', '!='].includes(operator)) return value;
  return code.call(settled, value, code.literal(`The operator "${operator}"`));
}

/** These make markup, which a template that came from a value must not. */
function refuseMarkupPlugins(name: unknown): unknown {
  if (!/^(?:html|string)$/i.test(textOf(name))) return name;
  throw raise('plugin', `${textOf(name)}: not allowed in a template that eval was given`);
}

export function valueEmitters(unit: Unit): ExpressionEmitters {
  return {
    operation({ operator, operands }, code) {
      const apply = code.dialect.operators?.[operator] as RuntimeFunction;
      const result = code.call(apply, ...operands.map((each) => operandCode(each, operator, code)));
      return operator === '..' ? `data.made(${result})` : result;
    },
    list: ({ items }, code) => `data.literal(${listOf(items, code)})`,
    hash: (node, code) => `data.literal(${hashCode(node, code, unit)})`,
    plugin({ name, args }, code) {
      const given = code.expression(name);
      const allowed = unit.isGuarded ? code.call(refuseMarkupPlugins, given) : given;
      return code.call(loadPlugin, 'state', allowed, listOf(args, code));
    },
    embed({ component, args, at }, code) {
      const name = `state.text(${code.expression(component)})`;
      const given = `${listOf(args, code)}.map((each) => data.argument(each))`;
      return `data.embedded(context.embed(${name}, ${given}, ${code.bind(at, 'place')}))`;
    },
  };
}
