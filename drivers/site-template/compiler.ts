import type { Dialect } from '../../src/compiler/generator/dialect.js';
import type { Generator } from '../../src/compiler/generator/generator.js';
import type { Expression } from '../../src/compiler/tree.js';
import { type HelperFunction, SafeHtml } from '../../src/core/driver-kit.js';
import { perlPrinters } from '../../src/perl/printers.js';
import { isTrue, toText } from '../../src/perl/values.js';
import type {} from './parser/tree.js';
import {
  amend,
  isRound,
  isRoundMultiple,
  loopItems,
  ownValue,
  printUri,
  resolveName,
  stepInto,
} from './runtime.js';

export type CustomEscape = (text: string) => unknown;

function roundOf(code: Generator): string {
  const loop = code.loops.at(-1);
  return loop ? `(${loop.index} + 1)` : 'undefined';
}

/** It holds the state of one compilation. */
export function siteDialect(
  helpers: Readonly<Record<string, HelperFunction>>,
  customEscape: CustomEscape | undefined,
): Dialect {
  /** The variables that hold the namespaces around this point, the current one last. */
  const namespaces: string[] = [];
  const inNamespace = (value: string, code: Generator, body: () => void): void => {
    const outer = code.scope;
    code.scope = code.newName('namespace');
    code.line(`let ${code.scope} = ${value};`);
    namespaces.push(code.scope);
    body();
    namespaces.pop();
    code.scope = outer;
  };
  const outerOf = (levelsOut: number): string => namespaces.at(-1 - levelsOut) ?? 'undefined';
  /** A value to look names up in, which keeps what `t:set` has added to it. */
  const asNamespace = (node: Expression, code: Generator): string =>
    node.kind === 'siteNamespace' ? outerOf(node.levelsOut) : code.expression(node);
  const printCustom = (value: unknown): string =>
    value instanceof SafeHtml ? value.html : toText(customEscape?.(toText(value)));
  return {
    isTrue,
    printers: { ...perlPrinters, uri: printUri, custom: printCustom },
    operators: { lcount: isRound, lmod: isRoundMultiple },
    functions: helpers,
    enter: (code, body) => inNamespace('params', code, body),
    loops: {
      items: (node, code) => code.call(loopItems, code.expression(node.list)),
      round: ({ item }, code, body) => inNamespace(item, code, body),
    },
    statements: {
      siteWith({ value, body, at }, code) {
        code.mark(at);
        inNamespace(asNamespace(value, code), code, () => code.statements(body));
      },
      siteSet({ name, text, at }, code) {
        code.mark(at);
        const amended = code.call(amend, code.scope, code.expression(name), code.literal(text));
        code.line(`${code.scope} = ${amended};`);
      },
    },
    expressions: {
      name: ({ name }, code) => code.call(stepInto, code.scope, code.literal(name)),
      member: ({ object, key }, code) =>
        code.call(stepInto, asNamespace(object, code), code.expression(key)),
      siteNamespace: ({ levelsOut }, code) => code.call(ownValue, outerOf(levelsOut)),
      siteRound: (_, code) => roundOf(code),
      siteIndirect: ({ name }, code) =>
        code.call(resolveName, code.expression(name), `[${namespaces.join(', ')}]`, roundOf(code)),
    },
  };
}
