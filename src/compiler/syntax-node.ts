import type { AnyNode } from 'acorn';

/** Whether a member of a node of parsed JavaScript is a node too. */
export function isSyntaxNode(value: unknown): value is AnyNode {
  return typeof (value as AnyNode | null)?.type === 'string';
}
