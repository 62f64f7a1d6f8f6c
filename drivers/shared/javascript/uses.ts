import type { AnyNode, CallExpression, NewExpression } from 'acorn';
import type { Script } from './script.js';
import { isCalled, isOperandOf, isWritten, memberName, rootName, type Visit } from './tree.js';

/** What the code does with a value, as far as that matters if it is a promise. */
export type Use =
  /** It needs the value now. As `text`, it also needs the items of a list. */
  | { readonly kind: 'value' | 'text'; readonly user: string }
  | { readonly kind: 'member'; readonly name: string | undefined }
  /** It is a function whose results a method such as `filter` needs now. */
  | { readonly kind: 'predicate'; readonly user: string }
  /** It is an async function whose promises may be dropped. */
  | { readonly kind: 'callback' }
  /** It is stored, handed on or dropped, so nothing may ever wait for it. */
  | { readonly kind: 'kept' };

/** Tells the engine's own variables, which hold no promise and whose functions take any. */
export type IsEngineName = (name: string) => boolean;

const CONDITION: Use = { kind: 'value', user: 'A condition' };
const LOOP: Use = { kind: 'value', user: 'A loop' };
const OPERAND: Use = { kind: 'text', user: 'An operator' };
const KEY: Use = { kind: 'value', user: 'The name of a member' };
const UNPACKED: Use = { kind: 'value', user: 'Spreading or destructuring' };
const KEPT: Use = { kind: 'kept' };

const BY_ROLE: Record<string, Use> = {
  'IfStatement.test': CONDITION,
  'ConditionalExpression.test': CONDITION,
  'LogicalExpression.left': CONDITION,
  'SwitchStatement.discriminant': CONDITION,
  'SwitchCase.test': CONDITION,
  'WhileStatement.test': CONDITION,
  'DoWhileStatement.test': CONDITION,
  'ForStatement.test': CONDITION,
  'ForInStatement.right': LOOP,
  'ForOfStatement.right': LOOP,
  'SpreadElement.argument': UNPACKED,
  'MemberExpression.property': KEY,
  'Property.key': KEY,
};

const KEEPING_ROLES = new Set(
  `VariableDeclarator.init AssignmentExpression.right AssignmentPattern.right Property.value
  ArrayExpression.elements ExpressionStatement.expression ReturnStatement.argument
  ArrowFunctionExpression.body SequenceExpression.expressions ConditionalExpression.consequent
  ConditionalExpression.alternate LogicalExpression.right`.split(/\s+/),
);
const STORING_METHODS = /^(push|unshift|splice|set|add|then|catch|finally)$/;
const TESTING_METHODS = /^(filter|some|every|find(Last)?(Index)?|sort|toSorted|replace(All)?)$/;
const TEXT_METHODS = /^(join|toString|toLocaleString)$/;
const TEXT_FUNCTIONS = /^(String|JSON\.stringify)$/;

/** Finds where a script needs a value at once, so that a promise can be refused there. */
export class Uses {
  constructor(
    private readonly script: Script,
    private readonly isEngineName: IsEngineName,
    private readonly takesPromises?: (callee: AnyNode) => boolean,
  ) {}

  of(visit: Visit): Use | undefined {
    const { node, role, parent } = visit;
    if (isWritten(visit) || isCalled(visit) || node.type === 'SpreadElement') return undefined;
    if (Object.hasOwn(BY_ROLE, role)) return BY_ROLE[role];
    const outer = parent.node;
    switch (outer.type) {
      case 'MemberExpression': {
        const name = memberName(outer);
        if (name && TEXT_METHODS.test(name)) return { kind: 'text', user: `${name}()` };
        return { kind: 'member', name };
      }
      case 'UnaryExpression':
        if (isOperandOf(visit, 'typeof') || isOperandOf(visit, 'void')) return KEPT;
        return outer.operator === '!' ? CONDITION : OPERAND;
      case 'BinaryExpression':
        if (outer.operator === 'instanceof') return KEPT;
        return /^([=!]==?|in)$/.test(outer.operator) ? CONDITION : OPERAND;
      case 'TemplateLiteral':
        return { kind: 'text', user: 'A template literal' };
      case 'CallExpression':
      case 'NewExpression':
        return node === outer.callee ? undefined : this.ofArgument(visit, outer);
      case 'VariableDeclarator':
        return outer.id.type === 'Identifier' ? KEPT : UNPACKED;
      case 'AssignmentExpression':
        if (this.isOfEngine(outer.left)) return undefined;
        if (outer.left.type.endsWith('Pattern')) return UNPACKED;
        return /^(\|\||&&|\?\?)?=$/.test(outer.operator) ? KEPT : OPERAND;
      case 'ArrayExpression':
        return this.ofItem(parent);
      case 'Property':
        return this.ofItem(parent.parent);
      default:
        return KEEPING_ROLES.has(role) ? KEPT : undefined;
    }
  }

  isOfEngine(node: AnyNode): boolean {
    const name = rootName(node);
    return name !== undefined && this.isEngineName(name);
  }

  /** What a function gets inside a literal, it gets as well. */
  private ofItem(literal: Visit): Use {
    const isHandedOn = /\.(arguments|elements|value)$/.test(literal.role);
    const use = isHandedOn ? this.of(literal) : undefined;
    return use?.kind === 'value' || use?.kind === 'text' ? use : KEPT;
  }

  private ofArgument(
    { node, parent }: Visit,
    call: CallExpression | NewExpression,
  ): Use | undefined {
    const { callee } = call;
    if (this.isOfEngine(callee)) return undefined;
    const method = memberName(callee);
    const name = method ?? rootName(callee);
    const user = name ? `The function "${name}"` : 'A function';
    const isInline = node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression';
    if (callee.type !== 'CallExpression' && TEXT_FUNCTIONS.test(this.script.textOf(callee))) {
      return { kind: 'text', user };
    }
    if (method && TESTING_METHODS.test(method)) {
      const isNamed = node.type === 'Identifier' && node === call.arguments.at(-1);
      if (isInline || isNamed) return { kind: 'predicate', user };
    }
    if (isInline) return node.async ? { kind: 'callback' } : undefined;
    const takesPromises =
      this.takesPromises?.(callee) ||
      rootName(callee) === 'Promise' ||
      STORING_METHODS.test(method ?? '') ||
      parent.role === 'AwaitExpression.argument' ||
      // What a function of the template does with it is seen inside that function.
      this.script.referenceAt(callee)?.variable !== undefined;
    return takesPromises ? KEPT : { kind: 'value', user };
  }
}
