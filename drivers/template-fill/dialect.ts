import type { HelperFunction } from '../../src/core/driver.js';
import { listOf } from '../../src/engine/compiler/expressions.js';
import type { Generator } from '../../src/engine/compiler/generator.js';
import { emitSizeCheck } from '../../src/engine/compiler/loops.js';
import { statementEmitters } from '../../src/engine/compiler/statements.js';
import type { Dialect } from '../../src/engine/dialect.js';
import { perlPrinters } from '../../src/engine/runtime/printers.js';
import { isTrue } from '../../src/engine/runtime/values.js';
import type { Call, Conditional, Expression, Logical, Operation } from '../../src/engine/tree.js';
import { hasValue } from './calc-functions.js';
import { truthOf } from './calc-operators.js';
import { OPERATORS } from './operators.js';
import { operationAt } from './tree.js';

// In the generated code, `state` is a `Generation`.

function emitOperation(node: Operation, code: Generator): string {
  const [first] = node.operands;
  const isVariable = first?.kind === 'name' || first?.kind === 'report-tagged-name';
  if (node.operator === 'defined' && isVariable) {
    return code.call(hasValue, `state.find(${code.bind(first, first.name)})`);
  }
  return `state.operate(${code.bind(node, 'operation')}, ${listOf(node.operands, code)})`;
}

/** `held` is read straight after it is set, so nested uses can share it. */
function truthCode(node: Expression, code: Generator): string {
  return `(held = ${code.call(truthOf, code.expression(node))})`;
}

function emitLogical({ operator, left, right }: Logical, code: Generator): string {
  const goesOn = `${truthCode(left, code)} === ${operator === 'and' ? 1 : 0}`;
  return `(${goesOn} ? ${truthCode(right, code)} : held)`;
}

function emitConditional({ at, test, whenTrue, whenFalse }: Conditional, code: Generator): string {
  const outcome = (value: Expression, name: string): string =>
    `(${[code.branchProbe(at, name), code.expression(value)].filter(Boolean).join(', ')})`;
  const choice = `held ? ${outcome(whenTrue, 'true')} : ${outcome(whenFalse, 'false')}`;
  return `(${truthCode(test, code)} === undefined ? undefined : ${choice})`;
}

/** A helper is not called without its values, and one that returns nothing gives empty text. */
function callHelper(helper: HelperFunction, args: readonly unknown[]): unknown {
  return args.includes(undefined) ? undefined : (helper(...args) ?? '');
}

function emitCall({ name, args }: Call, code: Generator): string {
  const helper = code.bind(code.dialect.functions?.[name], 'helper');
  return code.call(callHelper, helper, listOf(args, code));
}

export function createDialect(helpers: Readonly<Record<string, HelperFunction>>): Dialect {
  return {
    isTrue,
    printers: perlPrinters,
    operators: OPERATORS,
    functions: helpers,
    statements: {
      print(node, code) {
        const isText = node.value.kind === 'operation' || node.value.kind === 'embed';
        const value = isText ? node.value : operationAt(node.at, 'localNumber', node.value);
        statementEmitters.print?.({ ...node, value }, code);
        emitSizeCheck(code);
      },
      assign({ at, name, value }, code) {
        code.mark(at);
        code.line(`state.assign([${code.literal(name)}], ${code.expression(value)});`);
      },
      'report-line-end': (_, code) => code.append('state.endLine()'),
    },
    expressions: {
      name: (node, code) => `state.read(${code.bind(node, node.name)})`,
      'report-tagged-name': (node, code) => `state.read(${code.bind(node, node.name)})`,
      'report-assign': ({ names, value }, code) =>
        `state.assign(${code.bind(names, 'names')}, ${code.expression(value)})`,
      operation: emitOperation,
      logical: emitLogical,
      conditional: emitConditional,
      call: emitCall,
    },
  };
}
