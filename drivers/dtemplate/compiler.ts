import type { Dialect } from '../../src/compiler/generator/dialect.js';
import { expressionEmitters } from '../../src/compiler/generator/expressions.js';
import type { Generator } from '../../src/compiler/generator/generator.js';
import { emitSizeCheck } from '../../src/compiler/generator/loops.js';
import { statementEmitters } from '../../src/compiler/generator/statements.js';
import type { Name } from '../../src/compiler/tree.js';
import {
  assertSettled,
  type HelperFunction,
  isBuiltInHelper,
  type Limits,
  limitError,
  type Params,
  type RenderContext,
  SafeHtml,
  safe,
} from '../../src/core/driver-kit.js';
import { formatAsHtml, formatValue } from '../../src/perl/formats.js';
import { perlPrinters } from '../../src/perl/printers.js';
import { isTrue } from '../../src/perl/values.js';
import { fallbackTable, type Options } from './options.js';
import type { Variable } from './parser/tree.js';
import {
  encodeHtml,
  encodeHtmlLines,
  encodeUrl,
  equalsText,
  escapeRest,
  ifTrue,
  toLower,
  toUpper,
} from './runtime/encoders.js';
import { type Found, findValue } from './runtime/values.js';

export const OPERATORS = {
  h: encodeHtml,
  ha: encodeHtmlLines,
  u: encodeUrl,
  uc: toUpper,
  lc: toLower,
  eq: equalsText,
  if: ifTrue,
  printf: formatValue,
  printfAsHtml: formatAsHtml,
  escapeRest,
  safe,
};

/** One render: the `state` of the generated code. */
export class Lookup {
  private readonly tables: readonly Params[];
  /** How much text has gone from one encoder into the next. */
  private encodedAgain = 0;

  constructor(
    params: Params,
    private readonly context: RenderContext,
    private readonly options: Options,
    private readonly limits: Limits,
  ) {
    this.tables = [params, options.parsehash, options.globalParsehash];
  }

  isAssigned({ name, path }: Variable): boolean {
    return findValue(this.tables, name, path) !== undefined;
  }

  read(variable: Variable): unknown {
    const found = findValue(this.tables, variable.name, variable.path);
    return found && this.resolve(found, variable);
  }

  fallback(variable: Variable): unknown {
    const owner = fallbackTable(this.options);
    return this.resolve({ owner, value: owner?.[''] }, variable);
  }

  /** Counts what an encoder is about to read, as a chain of them can multiply it unseen. */
  passOn(value: unknown): unknown {
    if (typeof value === 'string') this.encodedAgain += value.length;
    else if (value instanceof SafeHtml) this.encodedAgain += value.html.length;
    if (this.encodedAgain > this.limits.outputSize) throw limitError('outputSize', this.limits);
    return value;
  }

  private resolve({ value, owner }: Found, { written, path }: Variable): unknown {
    if (typeof value !== 'function') return value;
    return value.call(owner, written, [...path], this.context.template);
  }
}

function settled(embedded: unknown): unknown {
  assertSettled(embedded, 'An encoder or a format');
  return embedded;
}

export function createDialect(options: Options, helpers: Record<string, HelperFunction>): Dialect {
  // One table for all, because a constant for each makes a large template slow to compile.
  const variables: Name[] = [];
  const ask = (method: keyof Lookup, variable: Name, code: Generator): string =>
    `state.${method}(${code.bind(variables, 'variables')}[${variables.push(variable) - 1}])`;
  return {
    isTrue,
    printers: perlPrinters,
    operators: OPERATORS,
    functions: helpers,
    statements: {
      // It only asks whether a name is assigned, which is no branch for a migration to observe.
      if({ at, branches: [assigned], otherwise }, code) {
        if (!assigned) return;
        code.mark(at);
        code.block(`if (${code.expression(assigned.test)})`, () => code.statements(assigned.body));
        if (otherwise.length > 0) code.block('else', () => code.statements(otherwise));
      },
      print(node, code) {
        statementEmitters.print?.(node, code);
        if (node.value.kind !== 'name') emitSizeCheck(code);
      },
    },
    expressions: {
      name: (node, code) => ask('read', node, code),
      'dtemplate-assigned': ({ variable }, code) => ask('isAssigned', variable, code),
      'dtemplate-fallback': ({ variable }, code) => ask('fallback', variable, code),
      operation({ operator, operands }, code) {
        const values = operands.map((node) => {
          const value = code.expression(node);
          if (node.kind === 'embed') return code.call(settled, value);
          const isChained = node.kind === 'operation' && operator !== 'safe';
          return isChained ? `state.passOn(${value})` : value;
        });
        return code.call(OPERATORS[operator as keyof typeof OPERATORS], ...values);
      },
      call(node, code) {
        const encoder = Object.hasOwn(options.encoders, node.name) && options.encoders[node.name];
        // An encoder gets the value and then its parameter, which for `slot` is the name.
        const args = isBuiltInHelper(helpers[node.name]) ? node.args.toReversed() : node.args;
        if (!encoder) return expressionEmitters.call?.({ ...node, args }, code) as string;
        const [value, parameter = 'undefined'] = node.args.map((arg) => code.expression(arg));
        return code.call(encoder, code.call(settled, `${value}`), parameter, 'context.template');
      },
    },
  };
}
