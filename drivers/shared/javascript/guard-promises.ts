import type { AnyNode, MemberExpression } from 'acorn';
import { type Edits, OURS } from './edits.js';
import type { Script } from './script.js';
import { contains, isFunction, type Span, type Visit } from './tree.js';
import { type IsEngineName, type Use, Uses } from './uses.js';

/** The name under which the edited code expects the `guards` of guards.ts. */
export const GUARDS = `${OURS}guards`;

export interface GuardOptions {
  /** The part of the script that the template's author wrote. */
  readonly span: Span;
  readonly isEngineName: IsEngineName;
  /** Whether it is known not to be a promise, as the object of the params is. */
  readonly isSettled?: (node: AnyNode) => boolean;
  /** Whether a function that is called knows what to do with a promise. */
  readonly takesPromises?: (callee: AnyNode) => boolean;
  /** The code that reads a variable, if another edit changes that. */
  readonly readingOf?: (node: AnyNode) => string | undefined;
}

/** How much of the template's code an error may quote. */
const LONGEST_QUOTE = 80;
const RESULTS = /^(Call|New|Member|Chain|TaggedTemplate|Import)Expression$/;

function mayBePromise(node: AnyNode): boolean {
  switch (node.type) {
    case 'Identifier':
      return node.name !== 'undefined';
    case 'ConditionalExpression':
      return mayBePromise(node.consequent) || mayBePromise(node.alternate);
    case 'LogicalExpression':
    case 'AssignmentExpression':
      return mayBePromise(node.right);
    default:
      return node.type === 'SequenceExpression' || RESULTS.test(node.type);
  }
}

function needsGuard(node: AnyNode, { kind }: Use): boolean {
  if (kind === 'kept') return RESULTS.test(node.type);
  if (kind === 'predicate' || kind === 'callback') return true;
  return (
    mayBePromise(node) || (kind === 'text' && (node.type === 'ArrayExpression' || isFunction(node)))
  );
}

/** The common case is decided in the function itself, which makes it nearly free. */
function guardFor(use: Use): string {
  if (use.kind === 'kept')
    return `typeof value?.then === "function" ? ${GUARDS}.keep(value) : value`;
  if (use.kind === 'callback') return `${GUARDS}.callback(value)`;
  const detail = JSON.stringify(use.kind === 'member' ? use.name : use.user);
  const call = `${GUARDS}.${use.kind}(value, ${detail})`;
  if (use.kind === 'predicate') return call;
  const isSuspect =
    use.kind === 'text'
      ? 'typeof value === "object" || typeof value === "function"'
      : 'typeof value?.then === "function"';
  return `${isSuspect} ? ${call} : value`;
}

/** The nearest `?.` in a path that is not yet at the end of its chain. */
function optionalLinkIn(node: AnyNode): AnyNode | undefined {
  if (node.type !== 'MemberExpression' && node.type !== 'CallExpression') return undefined;
  if (node.optional) return node;
  return optionalLinkIn(node.type === 'MemberExpression' ? node.object : node.callee);
}

/**
 * A call around the `a?.b` of `a?.b.c` ends the chain there. So `.c` becomes `?.c`, and the guard
 * itself throws for a missing `b`, unless it was `a` that was missing.
 */
function guardInChain(edits: Edits, member: MemberExpression, link: AnyNode, guard: string): void {
  if (link.type !== 'MemberExpression') return;
  const { object, property, computed } = member;
  edits.wrap(link.object, `${GUARDS}.startChain(`, ')');
  edits.wrap(object, `${GUARDS}.continueChain(${guard}(`, '))?.');
  if (!computed) edits.replace({ start: object.end, end: property.start }, '');
}

/** Makes the code refuse a promise wherever it would use one as if it were the value. */
export function guardPromises(script: Script, edits: Edits, options: GuardOptions): void {
  const { span, isEngineName, isSettled, takesPromises, readingOf } = options;
  const uses = new Uses(script, isEngineName, takesPromises);
  const guardOf = (node: AnyNode, use: Use): string => {
    const isQuoted = use.kind !== 'kept' && node.end - node.start <= LONGEST_QUOTE;
    const meaning = isQuoted ? script.textOf(node) : '(intermediate value)';
    return edits.define('use', `(value) => ${guardFor(use)}`, meaning);
  };

  const guard = (visit: Visit): void => {
    const { node, parent } = visit;
    const use = uses.of(visit);
    if (!use || !needsGuard(node, use) || uses.isOfEngine(node) || isSettled?.(node)) return;
    const name = guardOf(node, use);
    const outer = parent.node;
    const isMidChain =
      outer.type === 'MemberExpression' && outer.object === node && !outer.optional;
    const link = isMidChain && optionalLinkIn(node);
    if (link) guardInChain(edits, outer, link, name);
    else if (node.type === 'SequenceExpression') edits.wrap(node, `${name}((`, '))');
    else edits.wrap(node, `${name}(`, ')');
    // In `{ a }`, the name is also the key.
    if (outer.type === 'Property' && outer.shorthand && readingOf?.(node) === undefined) {
      edits.wrap(node, `${script.textOf(node)}: `, '');
    }
  };

  /** `a += b` reads `a` too. */
  const guardUpdate = ({ node }: Visit): void => {
    const isUpdate = node.type === 'AssignmentExpression' && node.operator === '+=';
    if (!isUpdate || node.left.type !== 'Identifier' || uses.isOfEngine(node.left)) return;
    const name = guardOf(node.left, { kind: 'value', user: 'An operator' });
    edits.wrap(node.right, `(${name}(${readingOf?.(node.left) ?? node.left.name}), `, ')');
  };

  const visits = script.visits.filter(({ node }) => contains(span, node));
  for (const visit of visits) guard(visit);
  for (const visit of visits) guardUpdate(visit);
  for (const { node, role } of visits) {
    // Without brackets, `new` would take the arguments of a call that an edit has put there.
    if (role === 'NewExpression.callee') edits.wrap(node, '(', ')');
  }
}
