import type { AnyNode } from 'acorn';
import { isSyntaxNode } from '../../../src/compiler/syntax-node.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A node, and where it stands. */
export interface Visit<Node extends AnyNode = AnyNode> {
  readonly node: Node;
  /** The root is its own parent. */
  readonly parent: Visit;
  /** The type of the parent and the field that the node is in, as in `CallExpression.callee`. */
  readonly role: string;
}

const LABEL_FIELDS = new Set(['label', 'meta']);

/** A key such as the one in `it.class`, or a label, is no variable. */
function isOnlyAName(node: AnyNode, field: string): boolean {
  if (field === 'key' || field === 'property') return !Reflect.get(node, 'computed');
  return LABEL_FIELDS.has(field);
}

/** Every node, each before those inside it. */
export function visitsOf(program: AnyNode): Visit[] {
  const root = { node: program, role: '' } as { -readonly [Key in keyof Visit]: Visit[Key] };
  root.parent = root;
  const visits: Visit[] = [];
  const enter = (visit: Visit): void => {
    const { node } = visit;
    visits.push(visit);
    for (const field in node) {
      const value: unknown = node[field as keyof AnyNode];
      if (typeof value !== 'object' || isOnlyAName(node, field)) continue;
      for (const child of Array.isArray(value) ? value : [value]) {
        if (isSyntaxNode(child))
          enter({ node: child, parent: visit, role: `${node.type}.${field}` });
      }
    }
  };
  enter(root);
  return visits;
}

export function isFunction({ type }: AnyNode): boolean {
  return type.includes('Function');
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The nearest node around this one that passes the test, or else the root. */
export function around(visit: Visit, test: (node: AnyNode) => boolean): Visit {
  let outer = visit.parent;
  while (outer.role !== '' && !test(outer.node)) outer = outer.parent;
  return outer;
}

export function isOperandOf({ parent: { node } }: Visit, operator: string): boolean {
  return node.type === 'UnaryExpression' && node.operator === operator;
}

/** Whether the node is the function of a call, or the tag of a template literal. */
export function isCalled({ role }: Visit): boolean {
  return role === 'CallExpression.callee' || role === 'TaggedTemplateExpression.tag';
}

const PATTERN_ROLES = /^(ObjectPattern|ArrayPattern|RestElement)\.|^AssignmentPattern\.left$/;

/** The whole pattern in which the node is a target, or else the node itself. */
export function wholePattern(visit: Visit): Visit {
  const { role, parent } = visit;
  const isValue = role === 'Property.value' && parent.role === 'ObjectPattern.properties';
  return isValue || PATTERN_ROLES.test(role) ? wholePattern(parent) : visit;
}

const ASSIGNED_ROLES = /^(AssignmentExpression|For(In|Of)Statement)\.left$|^UpdateExpression/;

/** Whether the name or member is assigned, updated or deleted. */
export function isWritten(visit: Visit): boolean {
  const outer = visit.role === 'ChainExpression.expression' ? visit.parent : visit;
  return ASSIGNED_ROLES.test(wholePattern(visit).role) || isOperandOf(outer, 'delete');
}

/** The text of a string, or of a template literal without values. */
export function fixedText(node: AnyNode | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  const isFixed = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return (isFixed && node.quasis[0]?.value.cooked) || undefined;
}

/** The name of the member in `a.b` or `a["b"]`. */
export function memberName(node: AnyNode): string | undefined {
  if (node.type !== 'MemberExpression') return undefined;
  if (node.computed) return fixedText(node.property);
  return node.property.type === 'Identifier' ? node.property.name : undefined;
}

/** The name with which a path such as `a.b().c` starts. */
export function rootName(node: AnyNode): string | undefined {
  if (node.type === 'MemberExpression') return rootName(node.object);
  if (node.type === 'CallExpression') return rootName(node.callee);
  return node.type === 'Identifier' ? node.name : undefined;
}
