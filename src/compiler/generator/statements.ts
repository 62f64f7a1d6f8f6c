import { TemplateSyntaxError } from '../../core/errors.js';
import { setParam } from '../../core/render/params.js';
import type { Assign, Include, Print } from '../tree.js';
import { emitIf } from './conditions.js';
import type { StatementEmitters } from './dialect.js';
import type { Generator } from './generator.js';
import { emitLoop } from './loops.js';

function emitPrint(node: Print, code: Generator): void {
  const printer = code.dialect.printers[node.escape];
  if (!printer) {
    throw new TemplateSyntaxError(`Unknown escape "${node.escape}"`, { place: node.at });
  }
  code.mark(node.at);
  const value = code.promised(node.value);
  if (node.fallback === undefined) {
    code.append(code.printed(code.bind(printer), value));
    return;
  }
  const { fallback } = node;
  const orFallback = (given: unknown): string =>
    given === undefined || given === null ? fallback : printer(given);
  code.append(code.printed(code.bind(orFallback), value));
}

function emitInclude(node: Include, code: Generator): void {
  code.included(node, () => code.statements(node.body));
}

/** The dialect's `enter` must have made `code.scope` a copy of the params. */
function emitAssign(node: Assign, code: Generator): void {
  code.mark(node.at);
  const value = code.expression(node.value);
  code.line(`${code.call(setParam, code.scope, code.literal(node.name), value)};`);
}

export const statementEmitters: StatementEmitters = {
  text: (node, code) => code.text(node.text),
  comment: () => {},
  print: emitPrint,
  if: emitIf,
  loop: emitLoop,
  include: emitInclude,
  assign: emitAssign,
  evaluate(node, code) {
    code.mark(node.at);
    code.line(`void (${code.expression(node.value)});`);
  },
};
