import type { If, Loop, Statement, Text } from '../tree.js';

/** The text at the edges of a loop and of its body, joined in each way that it can meet. */
export interface Seams {
  readonly beforeFirst: string;
  readonly between: string;
  readonly afterLast: string;
  readonly whenEmpty: string;
}

/** A loop whose body, and neighbours, have given their edges to `seams`. */
export interface SeamedLoop extends Loop {
  readonly seams?: Seams;
}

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

function withSeams(node: Loop, before = '', after = ''): SeamedLoop {
  const body = [...node.body];
  const start = isShortText(body[0]) ? (body.shift() as Text).text : '';
  const end = isShortText(body.at(-1)) ? (body.pop() as Text).text : '';
  const seams = {
    beforeFirst: before + start,
    between: end + start,
    afterLast: end + after,
    whenEmpty: before + after,
  };
  return { ...node, body, seams };
}

/** Whether the text at `end` of a block would join the text next to it. */
function joinsAt(node: Statement, end: 0 | -1): boolean {
  if (node.kind === 'if') return meetsText(node, end);
  return node.kind === 'loop' && isShortText(node.body.at(end));
}

/**
 * Moves the text around a condition or a loop into it, where it joins the block's own, so that a
 * render appends fewer pieces. It is for dialects in which nothing can see or keep unfinished
 * output, or leave a loop early.
 */
export function mergeTexts(nodes: readonly Statement[]): Statement[] {
  const merged: Statement[] = [];
  for (let index = 0; index < nodes.length; index++) {
    const node = mergeBelow(nodes[index] as Statement);
    const takesBefore = isShortText(merged.at(-1)) && joinsAt(node, 0);
    const takesAfter = isShortText(nodes[index + 1]) && joinsAt(node, -1);
    const before = (takesBefore ? merged.splice(-1) : []) as Text[];
    const after = (takesAfter ? [nodes[++index]] : []) as Text[];
    if (node.kind === 'if') merged.push(withBodies(node, (body) => [...before, ...body, ...after]));
    else if (node.kind === 'loop') merged.push(withSeams(node, before[0]?.text, after[0]?.text));
    else merged.push(node);
  }
  return merged;
}
