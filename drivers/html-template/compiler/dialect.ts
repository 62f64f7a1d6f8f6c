import type { Dialect } from '../../../src/compiler/generator/dialect.js';
import type { Generator, LoopFrame } from '../../../src/compiler/generator/generator.js';
import { statementEmitters } from '../../../src/compiler/generator/statements.js';
import { itemsOf } from '../../../src/compiler/runtime/lists.js';
import type { Expression, Loop, Print } from '../../../src/compiler/tree.js';
import { RenderError, type Source } from '../../../src/core/driver-kit.js';
import { escapeHtml } from '../../../src/perl/escape.js';
import type { Escape } from '../options/settings.js';
import { createRandom, exprFunctions } from '../runtime/expr-functions.js';
import { exprOperators } from '../runtime/expr-operators.js';
import { holds, plusKeepingHtml } from '../runtime/markup.js';
import { isFilled, nativeOperators } from '../runtime/native-values.js';
import type { Scope } from '../runtime/scope.js';
import { dotPathCode, nativePathCode } from './path-code.js';
import { dottedNameOf, pathOf } from './paths.js';
import { nativePrinters, perlPrinters } from './printers.js';
import { ScopeCode } from './scope-code.js';
import { rootNameOf } from './scopes.js';

function refuseRows(rows: unknown, name: string): void {
  if (isFilled(rows)) throw new RenderError(`"${name}" is a loop, which <TMPL_VAR> cannot print`);
}

/** How the shared compiler is to compile the template that has the scopes of `top`. */
export function createDialect(top: Scope, source: Source): Dialect {
  const { settings } = top;
  const isNative = settings.flavour === 'native';
  const isDot = settings.flavour === 'dot';
  const printers = isNative ? nativePrinters : perlPrinters;
  let current: ScopeCode;

  const isDotPath = (node: Expression): boolean =>
    isDot && (node.kind !== 'name' || rootNameOf(pathOf(node), settings) !== undefined);

  function enter(code: Generator, body: () => void): void {
    if (isNative) code.line('let member;');
    current = new ScopeCode(top, code);
    current.openFrame();
    // A param that the template never mentions has no better place than its start.
    code.mark({ source, offset: 0 });
    current.enterRow();
    body();
  }

  function items(node: Loop, code: Generator): string {
    const { list } = node;
    const rows = isDotPath(list) ? dotPathCode(list, current, code, node) : code.expression(list);
    return code.call(itemsOf, rows);
  }

  function around(loop: LoopFrame, code: Generator, rounds: () => void): void {
    const outer = current;
    current = new ScopeCode(outer.scope.inner.get(loop.node) as Scope, code, outer, loop);
    current.openFrame();
    rounds();
    current = outer;
  }

  function round(_: LoopFrame, __: Generator, body: () => void): void {
    current.enterRow();
    body();
  }

  /** Text under its exact name is the usual case, and takes the shortest way. */
  function printParam(name: string, node: Print, code: Generator): void {
    const text = node.escape === 'html' ? code.call(escapeHtml, 'held') : 'held';
    const other = code.printed(
      code.bind(printers[node.escape as Escape]),
      current.complete(name, 'held'),
    );
    code.mark(node.at);
    code.line(`held = ${current.likely(name)};`);
    code.append(`typeof held === 'string' ? ${text} : ${other}`);
  }

  function print(node: Print, code: Generator): void {
    const { value, fallback } = node;
    const name = dottedNameOf(pathOf(value));
    const isParam = value.kind === 'name' && current.scope.resolve(value.name).kind === 'param';
    const isUsual = fallback === undefined && (node.escape === 'html' || node.escape === 'none');
    if (!isNative && name !== undefined && current.kindOf(name) === 'loop') {
      code.mark(node.at);
      code.line(`${code.call(refuseRows, code.expression(value), code.literal(name))};`);
    } else if (isParam && isUsual && !isDotPath(value)) {
      printParam(value.name, node, code);
    } else {
      statementEmitters.print?.(node, code);
    }
  }

  return {
    isTrue: holds,
    printers,
    operators: isNative ? { ...nativeOperators, '+': plusKeepingHtml } : exprOperators,
    functions: Object.assign(
      Object.create(null),
      exprFunctions,
      createRandom(),
      settings.functions,
    ),
    onlyAppends: true,
    enter,
    loops: { items, around, round },
    statements: { print },
    expressions: {
      name: (node, code) =>
        isDotPath(node) ? dotPathCode(node, current, code) : current.read(node.name),
      member: (node, code) => (isDot ? dotPathCode : nativePathCode)(node, current, code),
    },
  };
}
