import type { StatementEmitters } from '../../../src/compiler/generator/dialect.js';
import type { Generator } from '../../../src/compiler/generator/generator.js';
import { emitSizeCheck } from '../../../src/compiler/generator/loops.js';
import type { PetalOptions } from '../options.js';
import type { Attribute, Fill, Guard, OptionalTags, Slot, Use } from '../parser/tree.js';
import { printUnescaped, printValue } from '../runtime/values.js';
import { pathsReadBy } from './guards.js';
import { recoverFrom, renderFill, renderUse } from './includes.js';
import { assignmentOf } from './variables.js';

function emitGuard({ body, fallback, at }: Guard, code: Generator): void {
  const before = code.newName('before');
  code.line(`const ${before} = out;`);
  code.block('try', () => code.statements(body));
  code.block('catch (thrown)', () => {
    code.line(`${code.call(recoverFrom, 'thrown')};`);
    if (code.isObserved && pathsReadBy(body)?.length !== 0) code.branch(at, 'error');
    code.line(`out = ${before};`);
    code.text(fallback);
  });
}

function emitAttribute(node: Attribute, code: Generator): void {
  const value = code.newName('value');
  code.mark(node.at);
  code.line(`const ${value} = ${code.promised(node.value)};`);
  code.block(`if (${value} != null)`, () => {
    code.branch(node.at, `${node.name} set`);
    code.text(`${node.name}="`);
    code.append(
      code.printed(code.bind(node.escape === 'none' ? printUnescaped : printValue), value),
    );
    code.text('"');
  });
  if (code.isObserved) code.block('else', () => code.branch(node.at, `${node.name} removed`));
}

function emitOptionalTags({ omit, start, body, end, at }: OptionalTags, code: Generator): void {
  const hasTags = code.newName('hasTags');
  code.mark(at);
  code.line(`const ${hasTags} = !${code.test(omit)};`);
  code.block(`if (${hasTags})`, () => {
    code.branch(at, 'false');
    code.statements(start);
  });
  if (code.isObserved) code.block('else', () => code.branch(at, 'true'));
  code.statements(body);
  if (end !== '') code.block(`if (${hasTags})`, () => code.text(end));
}

/** The call decides this branch, and no data could take it in the file alone, so it is not reported. */
function emitSlot({ name, body, at }: Slot, options: PetalOptions, code: Generator): void {
  const filled = code.newName('filled');
  const args = [code.literal(name), code.bind(options, 'options'), code.scope, 'state'];
  code.mark(at);
  code.line(`const ${filled} = ${code.call(renderFill, ...args)};`);
  code.block(`if (${filled} !== '')`, () => {
    code.append(filled);
    emitSizeCheck(code);
  });
  code.block('else', () => code.statements(body));
}

/** A fill has the variables of its slot. A slot inside it has the fills of the place of the call. */
function emitFill({ name, body }: Fill, fills: string, code: Generator): void {
  const { scope, loops } = code;
  const caller = code.newName('caller');
  code.line(`const ${caller} = state;`);
  code.scope = code.newName('scope');
  code.loops = [];
  code.block(`${fills}.set(${code.literal(name)}, (${code.scope}, depth) =>`, () => {
    code.line(`const state = { ...${caller}, depth };`);
    code.line("let out = '';");
    code.block('try', () => code.statements(body));
    code.block('catch (thrown)', () => code.line('throw locate(thrown, at);'));
    code.line('return out;');
  });
  code.line(');');
  code.scope = scope;
  code.loops = loops;
}

function emitUse(node: Use, options: PetalOptions, code: Generator): void {
  const fills = node.fills.length > 0 ? code.newName('fills') : 'undefined';
  if (node.fills.length > 0) code.line(`const ${fills} = new Map();`);
  for (const fill of node.fills) emitFill(fill, fills, code);
  const state = `{ scope: ${code.scope}.copy(), file: state.file, depth: state.depth + 1, fills: ${fills} }`;
  const bound = [code.bind(node, 'use'), code.bind(options, 'options')];
  code.mark(node.at);
  code.append(code.call(renderUse, ...bound, 'context', state));
  emitSizeCheck(code);
}

export function statementEmitters(options: PetalOptions): StatementEmitters {
  return {
    assign(node, code) {
      code.mark(node.at);
      code.line(`${assignmentOf(node, code)};`);
    },
    petalPrologue: ({ body }, code) =>
      code.block('if (state.depth === 0)', () => code.statements(body)),
    petalGuard: emitGuard,
    petalAttribute: emitAttribute,
    petalOptionalTags: emitOptionalTags,
    petalMacro: ({ body }, code) => code.statements(body),
    petalSlot: (node, code) => emitSlot(node, options, code),
    petalUse: (node, code) => emitUse(node, options, code),
    petalResult({ value, at }, code) {
      code.mark(at);
      code.line(`return ${code.expression(value)};`);
    },
  };
}
