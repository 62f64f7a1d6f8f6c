import type { Node } from '../engine.js';

/** The function of the runtime that an operand goes through. */
export type Use = 'tested' | 'plain';

/** Expressions that can give HTML or a promise, and whose code is whole without brackets. */
const TERMS = new Set(['Symbol', 'LookupVal', 'FunCall', 'Filter', 'Group', 'InlineIf']);
const ARITHMETIC = new Set(['Sub', 'Mul', 'Div', 'Mod']);

export function isSum({ typename }: Node): boolean {
  return typename === 'Add' || typename === 'Concat';
}

export function needsUse(operand: Node): boolean {
  const { typename } = operand;
  return TERMS.has(typename) || typename === 'And' || typename === 'Or' || isSum(operand);
}

/** The operands that a node tests, or reads as plain values. */
export function operandsOf(node: Node): [Use, Node[]] | undefined {
  switch (node.typename) {
    case 'If':
    case 'IfAsync':
    case 'InlineIf':
      return ['tested', [node.cond]];
    case 'Not':
      return ['tested', [node.target]];
    case 'And':
    case 'Or':
      return ['tested', [node.left]];
    case 'Compare':
      return ['plain', [node.expr, ...node.ops.map(({ expr }) => expr)]];
    case 'In':
    case 'Sub':
    case 'Mul':
    case 'Div':
    case 'FloorDiv':
    case 'Mod':
    case 'Pow':
      return ['plain', [node.left, node.right]];
    case 'Neg':
    case 'Pos':
      return ['plain', [node.target]];
    case 'LookupVal':
      return ['plain', [node.val]];
    case 'Switch':
      return ['plain', [node.expr, ...node.cases.map(({ cond }) => cond)]];
    default:
      return undefined;
  }
}

/** The nodes whose code starts where that of `node` does. A `not` takes only the last of them. */
export function leftEdge(node: Node): Node[] {
  if (node.typename === 'Compare') return [node, ...leftEdge(node.expr)];
  return isSum(node) || ARITHMETIC.has(node.typename) ? [node, ...leftEdge(node.left)] : [node];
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

/** Whether all text that an expression can give is written in the template. */
export function isWrittenText(node: Node): boolean {
  if (isSum(node)) return isWrittenText(node.left) && isWrittenText(node.right);
  if (node.typename === 'Group') return node.children.every(isWrittenText);
  if (node.typename !== 'InlineIf') return node.typename === 'Literal';
  return isWrittenText(node.body) && (!node.else_ || isWrittenText(node.else_));
}
