import type { Dialect } from '../../src/compiler/generator/dialect.js';
import { listOf } from '../../src/compiler/generator/expressions.js';
import type { Generator } from '../../src/compiler/generator/generator.js';
import { emitSizeCheck } from '../../src/compiler/generator/loops.js';
import type {
  Call,
  Conditional,
  Expression,
  Logical,
  Name,
  Operation,
} from '../../src/compiler/tree.js';
import type { HelperFunction } from '../../src/core/driver-kit.js';
import { perlPrinters } from '../../src/perl/printers.js';
import { isTrue } from '../../src/perl/values.js';
import { hasValue } from './runtime/calc-functions.js';
import { truthOf } from './runtime/calc-operators.js';
import { OPERATORS } from './runtime/operators.js';
import type { TaggedName } from './runtime/tree.js';

// In the generated code, `state` is a `Generation`, and is given the offset of a possible problem.

function nameAndTag(node: Name | TaggedName, code: Generator): string {
  const name = code.literal(node.name);
  return node.kind === 'name' ? name : `${name}, ${code.literal(node.tag)}`;
}

function emitVariable(node: Name | TaggedName, code: Generator): string {
  return `state.read(${node.at.offset}, ${nameAndTag(node, code)})`;
}

function emitOperation(node: Operation, code: Generator): string {
  const [first] = node.operands;
  const isVariable = first?.kind === 'name' || first?.kind === 'report-tagged-name';
  if (node.operator === 'defined' && isVariable) {
    return code.call(hasValue, `state.find(${nameAndTag(first, code)})`);
  }
  const operator = code.literal(node.operator);
  return `state.operate(${node.at.offset}, ${operator}, ${listOf(node.operands, code)})`;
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
  const helper = code.bindHelper(name, code.dialect.functions?.[name]);
  return code.call(callHelper, helper, listOf(args, code));
}

export function createDialect(helpers: Readonly<Record<string, HelperFunction>>): Dialect {
  return {
    isTrue,
    printers: perlPrinters,
    operators: OPERATORS,
    functions: helpers,
    statements: {
      print({ at, value, fallback }, code) {
        code.mark(at);
        const print = `((value) => state.print(value) ?? ${code.literal(fallback)})`;
        code.append(code.printed(print, code.promised(value)));
        emitSizeCheck(code);
      },
      assign({ at, name, value }, code) {
        code.mark(at);
        code.line(`state.assign([${code.literal(name)}], ${code.expression(value)});`);
      },
      'report-line-end': (_, code) => code.append('state.endLine()'),
    },
    expressions: {
      name: emitVariable,
      'report-tagged-name': emitVariable,
      'report-assign': ({ names, value }, code) =>
        `state.assign(${JSON.stringify(names)}, ${code.expression(value)})`,
      operation: emitOperation,
      logical: emitLogical,
      conditional: emitConditional,
      call: emitCall,
    },
  };
}
