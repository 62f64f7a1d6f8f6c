import { RenderError, TemplateSyntaxError } from '../../core/errors.js';
import { hashOf } from '../runtime/lists.js';
import { callMember, isSafeToReadDirectly, readProperty } from '../runtime/properties.js';
import type { Call, Conditional, Expression, Logical, Operation } from '../tree.js';
import type { ExpressionEmitters } from './dialect.js';
import type { Generator } from './generator.js';

export function listOf(nodes: readonly Expression[], code: Generator): string {
  return `[${nodes.map((node) => code.expression(node)).join(', ')}]`;
}

/** `.key`, or `["key"]` for a key that is no identifier. */
export function accessOf(key: string): string {
  return /^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** Code that reads a fixed key of a plain object, and never what the object inherits. */
function propertyOf(object: string, key: string, code: Generator): string {
  const literal = code.literal(key);
  return isSafeToReadDirectly(key)
    ? `${object}[${literal}]`
    : code.call(readProperty, object, literal);
}

function unknownFunction(name: string): never {
  throw new RenderError(`There is no function or helper "${name}"`);
}

/** A function that does not exist is an error only if the call is reached. */
function emitCall({ name, args }: Call, code: Generator): string {
  const callee = code.dialect.functions?.[name] ?? ((): never => unknownFunction(name));
  return `${code.bindHelper(name, callee)}(${args.map((node) => code.expression(node)).join(', ')})`;
}

function emitOperation({ operator, operands, at }: Operation, code: Generator): string {
  const apply = code.dialect.operators?.[operator];
  if (!apply) throw new TemplateSyntaxError(`Unknown operator "${operator}"`, { place: at });
  return code.call(apply, ...operands.map((node) => code.expression(node)));
}

/** `held` is read straight after it is set, so nested uses can share it. */
function emitLogical({ operator, left, right }: Logical, code: Generator): string {
  const test = code.call(code.dialect.isTrue, `held = ${code.expression(left)}`);
  const other = code.expression(right);
  return operator === 'and' ? `(${test} ? ${other} : held)` : `(${test} ? held : ${other})`;
}

function emitConditional(node: Conditional, code: Generator): string {
  const outcome = (value: Expression, name: string): string => {
    const probe = code.branchProbe(node.at, name);
    return probe ? `(${probe}, ${code.expression(value)})` : code.expression(value);
  };
  const test = code.test(node.test);
  return `(${test} ? ${outcome(node.whenTrue, 'true')} : ${outcome(node.whenFalse, 'false')})`;
}

export function testOf(node: Expression, code: Generator): string {
  if (node.kind === 'not') return `!${code.test(node.operand)}`;
  if (node.kind === 'logical') {
    const operator = node.operator === 'and' ? '&&' : '||';
    return `(${code.test(node.left)} ${operator} ${code.test(node.right)})`;
  }
  return code.call(code.dialect.isTrue, code.promised(node));
}

export const expressionEmitters: ExpressionEmitters = {
  literal: (node, code) => code.literal(node.value),
  name: (node, code) => propertyOf(code.scope, node.name, code),
  member: ({ object, key, args = [] }, code) =>
    code.call(callMember, code.expression(object), code.expression(key), listOf(args, code)),
  call: emitCall,
  operation: emitOperation,
  not: (node, code) => `!${code.test(node.operand)}`,
  logical: emitLogical,
  conditional: emitConditional,
  list: (node, code) => listOf(node.items, code),
  hash(node, code) {
    const pairs = node.entries.flatMap(({ key, value }) => [key, value]);
    return code.call(hashOf, listOf(pairs, code));
  },
  embed({ component, args, at }, code) {
    const place = code.bind(at, 'place');
    // An async component can wait for its arguments.
    const name = code.expression(component);
    return `context.embed(${name}, [${args.map((node) => code.promised(node)).join(', ')}], ${place})`;
  },
  capture(node, code) {
    const body = code.collect(() => code.statements(node.body));
    return `(() => {\nlet out = '';\n${body}\nreturn out;\n})()`;
  },
};
