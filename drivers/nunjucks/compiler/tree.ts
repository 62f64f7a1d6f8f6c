import type { Node } from '../engine.js';

/** The operands that a node tests or reads as text, with the function that they go through. */
export function operandsOf(node: Node): [wrapper: string, operands: Node[]] | undefined {
  switch (node.typename) {
    case 'If':
    case 'InlineIf':
      return ['tested', [node.cond]];
    case 'Not':
      return ['tested', [node.target]];
    case 'And':
    case 'Or':
      return ['tested', [node.left, node.right]];
    case 'Compare':
      return ['asText', [node.expr, ...node.ops.map(({ expr }) => expr)]];
    case 'In':
      return ['asText', [node.left, node.right]];
    case 'Is':
      return node.right.value === 'escaped' ? undefined : ['asText', [node.left]];
    case 'For':
      return ['asText', [node.arr]];
    case 'Switch':
      return ['asText', [node.expr, ...node.cases.map(({ cond }) => cond)]];
    default:
      return undefined;
  }
}

/** The stock code for `~` and `+` has no brackets, so a chain of them runs from left to right. */
export function summands(node: Node): (Node | '')[] {
  if (node.typename === 'Add') return [...summands(node.left), ...summands(node.right)];
  if (node.typename === 'Concat') return [...summands(node.left), '', ...summands(node.right)];
  return [node];
}

export function dottedName(node: Node): string | undefined {
  if (node.typename === 'Symbol') return node.value as string;
  if (node.typename !== 'LookupVal' || node.val.typename !== 'Literal') return undefined;
  const owner = dottedName(node.target);
  return owner && `${owner}.${node.val.value}`;
}

/** The two methods of `Object.prototype` that templates call. Neither leads anywhere. */
export function isCommonMethod({ typename, value }: Node): boolean {
  return typename === 'Literal' && (value === 'hasOwnProperty' || value === 'toString');
}
