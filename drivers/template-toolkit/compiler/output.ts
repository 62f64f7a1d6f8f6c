import type {
  ExpressionEmitters,
  StatementEmitters,
} from '../../../src/compiler/generator/dialect.js';
import type { Generator } from '../../../src/compiler/generator/generator.js';
import type { Expression } from '../../../src/compiler/tree.js';
import { escapeHtml } from '../../../src/perl/escape.js';
import { type Filtered, fixedText } from '../parser/nodes.js';
import { raise } from '../runtime/render/failures.js';
import { assignPath } from '../runtime/render/paths.js';
import { htmlOf, Quoted } from '../runtime/values/markup.js';
import { textOf } from '../runtime/values/values.js';
import type { Unit } from './unit.js';
import { stepsCode } from './variables.js';

/** A template that came from a value must not be able to call that value safe. */
function refuseRaw(name: unknown): unknown {
  if (textOf(name) !== 'raw') return name;
  throw raise('filter', 'raw: not allowed in a template that eval was given');
}

function filterArgument(node: Expression, code: Generator, unit: Unit): string {
  const text = fixedText(node) ?? '';
  const mayBeMarkup = unit.setup.escapes && unit.trust === 'template' && /[&<>"']/.test(text);
  return mayBeMarkup ? code.bind(new Quoted(text), 'quoted') : code.expression(node);
}

function findFilter({ name, args, alias }: Filtered, code: Generator, unit: Unit): string {
  const given = [
    unit.isGuarded ? code.call(refuseRaw, code.expression(name)) : code.expression(name),
    `[${args.map((node) => filterArgument(node, code, unit)).join(', ')}]`,
    ...(alias ? [code.expression(alias)] : []),
  ];
  return `state.filters.find(${given.join(', ')})`;
}

function holdsStatements(node: Expression): boolean {
  return node.kind === 'capture' || (node.kind === 'filtered' && holdsStatements(node.input));
}

/** Writes the statements that a value captures, and gives the code of the value. */
function emitValue(node: Expression, code: Generator, unit: Unit): string {
  if (node.kind === 'capture') {
    return `state.captured(${unit.buffered(code, () => code.statements(node.body))})`;
  }
  if (node.kind !== 'filtered' || !holdsStatements(node)) return code.expression(node);
  const filter = code.newName('filter');
  code.line(`const ${filter} = ${findFilter(node, code, unit)};`);
  const input = emitValue(node.input, code, unit);
  code.mark(node.at);
  return `${filter}(${input})`;
}

export function filterEmitters(unit: Unit): ExpressionEmitters {
  return {
    filtered: (node, code) => `${findFilter(node, code, unit)}(${code.expression(node.input)})`,
  };
}

export function outputEmitters(unit: Unit): StatementEmitters {
  const { escapes } = unit.setup;
  return {
    text: ({ text }, code) => code.text(escapes && unit.trust === 'text' ? escapeHtml(text) : text),
    print({ value, at }, code) {
      code.mark(at);
      const printed = holdsStatements(value) ? emitValue(value, code, unit) : code.promised(value);
      code.append(code.printed(code.bind(escapes ? htmlOf : textOf), printed));
    },
    assign({ name, value, at }, code) {
      code.mark(at);
      code.line(`state.set(${code.literal(name)}, ${emitValue(value, code, unit)});`);
    },
    setPath({ target, value, isDefault, at }, code) {
      code.mark(at);
      const args = [stepsCode(target, code, unit), emitValue(value, code, unit), `${isDefault}`];
      code.line(`${code.call(assignPath, 'state', ...args)};`);
    },
  };
}
