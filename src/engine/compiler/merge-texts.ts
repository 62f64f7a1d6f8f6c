import type { If, Statement, Text } from '../tree.js';

/** Longer text is not worth a copy in every branch. */
const LONGEST_COPIED = 200;

function isShortText(node: Statement | undefined): node is Text {
  return node?.kind === 'text' && node.text.length <= LONGEST_COPIED;
}

/** Whether `end` of every way through a condition is text already, or nothing. */
function meetsText({ branches, otherwise }: If, end: 0 | -1): boolean {
  const bodies = [...branches.map(({ body }) => body), otherwise];
  return bodies.every((body) => body.length === 0 || body.at(end)?.kind === 'text');
}

function withBodies(node: If, change: (body: readonly Statement[]) => Statement[]): If {
  const branches = node.branches.map((branch) => ({ ...branch, body: change(branch.body) }));
  return { ...node, branches, otherwise: change(node.otherwise) };
}

function mergeBelow(node: Statement): Statement {
  if (node.kind === 'if') return withBodies(node, mergeTexts);
  if (node.kind === 'loop' || node.kind === 'include')
    return { ...node, body: mergeTexts(node.body) };
  return node;
}

/**
 * Moves the text around a condition into its branches, where it joins their own, so that a render
 * appends fewer pieces. It is for dialects in which a test can neither see nor keep the output.
 */
export function mergeTexts(nodes: readonly Statement[]): Statement[] {
  const merged: Statement[] = [];
  for (let index = 0; index < nodes.length; index++) {
    const node = mergeBelow(nodes[index] as Statement);
    if (node.kind !== 'if') {
      merged.push(node);
      continue;
    }
    const takesBefore = isShortText(merged.at(-1)) && meetsText(node, 0);
    const takesAfter = isShortText(nodes[index + 1]) && meetsText(node, -1);
    const before = takesBefore ? merged.splice(-1) : [];
    const after = takesAfter ? [nodes[++index] as Statement] : [];
    merged.push(withBodies(node, (body) => [...before, ...body, ...after]));
  }
  return merged;
}
