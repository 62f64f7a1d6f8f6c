import type { ExpressionEmitters } from '../../../src/compiler/generator/dialect.js';
import { listOf } from '../../../src/compiler/generator/expressions.js';
import type { Generator } from '../../../src/compiler/generator/generator.js';
import type { Expression, Member } from '../../../src/compiler/tree.js';
import { fixedText, isPath, type Path, stepsOf } from '../parser/nodes.js';
import { settled } from '../runtime/render/async-embeds.js';
import {
  assignPath,
  readAndTidy,
  readDefined,
  readPath,
  referTo,
} from '../runtime/render/paths.js';
import { type Data, dot, isPrivate } from '../runtime/values/dot.js';
import { unescaped } from '../runtime/values/markup.js';
import type { Unit } from './unit.js';

const NO_FIELDS = Object.freeze(Object.create(null));
const TIDYING_METHODS = new Set(['trim', 'collapse']);

/** An object whose fields can be read as they are, because the template has changed nothing. */
function fieldsOf(data: Data, value: unknown): object {
  if (typeof value !== 'object' || value === null) return NO_FIELDS;
  return data.byOriginal === undefined || !data.byOriginal.has(value) ? value : NO_FIELDS;
}

function unlessFunction(value: unknown): unknown {
  return typeof value === 'function' ? undefined : value;
}

/** Not `length` and the like, which mean something else to a list, a Map or `SafeHtml`. */
function isPlainField(name: string): boolean {
  return /^[a-z]\w*$/i.test(name) && !(name in Array.prototype) && !['html', 'size'].includes(name);
}

export function keyOf(key: Expression, code: Generator, unit: Unit): string {
  const value = code.expression(key);
  if (key.kind === 'literal') return value;
  const known = code.call(settled, value, code.literal('A key'));
  return unit.setup.escapes ? code.call(unescaped, known) : known;
}

/** Code that gives the steps of a path, for the functions that take them at render time. */
export function stepsCode(path: Path, code: Generator, unit: Unit): string {
  const steps = stepsOf(path).map(
    ({ key, args }) => `[${keyOf(key, code, unit)}${args ? `, ${listOf(args, code)}` : ''}]`,
  );
  return `[${steps.join(', ')}]`;
}

function emitStep({ object, key, args }: Member, code: Generator, unit: Unit): string {
  const name = fixedText(key);
  if (name !== undefined && TIDYING_METHODS.has(name) && isPath(object)) {
    return code.call(readAndTidy, 'state', stepsCode(object, code, unit), code.literal(name));
  }
  const from = emitRead(object, code, unit);
  const step = keyOf(key, code, unit);
  if (args) return code.call(dot, 'data', from, step, listOf(args, code));
  if (name === undefined || !isPlainField(name)) return code.call(dot, 'data', from, step);
  // A load that is written out here is one that V8 can specialise to the objects that come by.
  const field = `${code.call(fieldsOf, 'data', `held = ${from}`)}.${name}`;
  return `(${code.call(unlessFunction, field)} ?? ${code.call(dot, 'data', 'held', step)})`;
}

/** Code that gives null or undefined where a path leads nowhere. */
function emitRead(node: Expression, code: Generator, unit: Unit): string {
  if (node.kind === 'member') return emitStep(node, code, unit);
  if (node.kind === 'indirect') return code.call(readPath, 'state', stepsCode(node, code, unit));
  if (node.kind !== 'name' && node.kind !== 'call') return code.expression(node);
  if (unit.setup.options.PRIVATE && isPrivate(node.name)) return 'undefined';
  const args = node.kind === 'call' ? `, ${listOf(node.args, code)}` : '';
  return `state.get(${code.literal(node.name)}${args})`;
}

export function variableEmitters(unit: Unit): ExpressionEmitters {
  const emitValue = (path: Path, code: Generator): string =>
    unit.setup.options.STRICT && isPath(path)
      ? code.call(readDefined, 'state', stepsCode(path, code, unit))
      : `(${emitRead(path, code, unit)} ?? '')`;
  return {
    name: emitValue,
    call: emitValue,
    indirect: emitValue,
    member: emitValue,
    reference: ({ path }, code) => code.call(referTo, 'state', stepsCode(path, code, unit)),
    assignment: ({ target, value }, code) =>
      code.call(assignPath, 'state', stepsCode(target, code, unit), code.expression(value)),
  };
}
