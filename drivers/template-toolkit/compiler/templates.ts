import { listOf } from '../../../src/compiler/generator/expressions.js';
import type { Generator } from '../../../src/compiler/generator/generator.js';
import { emitSizeCheck } from '../../../src/compiler/generator/loops.js';
import { type Block, fixedText, type Invoke, type Macro } from '../parser/nodes.js';
import { leaveBlock } from '../runtime/render/failures.js';
import type { Unit } from './unit.js';
import { hashCode } from './values.js';

export function emitInvoke(node: Invoke, code: Generator, unit: Unit): void {
  const { directive, names, params, body, at } = node;
  const content = directive === 'WRAPPER' && unit.buffered(code, () => code.statements(body));
  code.mark(at);
  const only = names.length === 1 && names[0] ? fixedText(names[0]) : undefined;
  const isByName = directive === 'INCLUDE' && only !== undefined;
  const args = [isByName ? code.literal(only) : listOf(names, code)];
  if (params.entries.length > 0 && directive !== 'INSERT') args.push(hashCode(params, code, unit));
  if (content) args.unshift(content);
  const method = isByName ? 'includeNamed' : directive.toLowerCase();
  code.append(`state.templates.${content ? 'wrap' : method}(${args.join(', ')})`);
  emitSizeCheck(code);
}

/** The body of a file or a block, which RETURN ends, as NEXT and LAST do outside a loop. */
export function emitBlockBody(code: Generator, unit: Unit, body: () => void): void {
  unit.labelled(code, false, () => {
    code.block('try', body);
    code.block('catch (thrown)', () => {
      code.line(`out = ${code.call(leaveBlock, 'locate(thrown, at)', 'out')};`);
    });
  });
}

/** A named block is compiled with its file, and prints nothing where it stands. */
export function emitBlock({ name, body }: Block, code: Generator, unit: Unit): void {
  if (name !== undefined) return;
  code.append(unit.buffered(code, () => emitBlockBody(code, unit, () => code.statements(body))));
}

export function emitMacro({ name, parameters, body }: Macro, code: Generator, unit: Unit): void {
  const compiled = code.bind(unit.compileMacro(body), 'macro');
  code.line(`state.defineMacro(${code.literal(name)}, ${code.bind(parameters)}, ${compiled});`);
}
