import type { Expression, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import { type Delimiters, firstUnescaped } from '../runtime/scanner.js';

/**
 * Statements that `escape: 'none'` may read together, because a value can escape the delimiter
 * after it: tags that touch, a tag with tags inside it, or all that follows an unclosed delimiter.
 */
export interface Run {
  readonly nodes: Statement[];
  /** The same, as the template writes it. */
  readonly written: string;
  /** The tags whose values can act on the rest of the run. */
  readonly acting: Expression[];
  /** Whether a value can leave a left delimiter of the run unclosed. */
  readonly mayStayOpen: boolean;
}

export function tagsIn(value: Expression | readonly Statement[], kinds: string[]): Expression[] {
  const tags: Expression[] = [];
  walk<Expression>(value, (node) => {
    if (kinds.includes(node.kind)) tags.push(node);
  });
  return tags;
}

/** A tag, or the text between two tags. */
interface Piece {
  readonly nodes: Statement[];
  readonly written: string;
  /** The value of the tag, if that is scanned. */
  readonly value: Expression | undefined;
  readonly isText: boolean;
  readonly isNested: boolean;
  /** Whether it is text with a left delimiter that the template never closes. */
  readonly isUnclosed: boolean;
}

function piecesOf(body: readonly Statement[], { Ldelim }: Delimiters): Piece[] {
  const groups: [Statement, ...Statement[]][] = [];
  for (const node of body) {
    const last = groups.at(-1);
    if (node.kind === 'text' && last?.[0].kind === 'text') last.push(node);
    else groups.push([node]);
  }
  return groups.map((nodes, index) => {
    const [node] = nodes;
    const written = node.at.source.text.slice(node.at.offset, groups[index + 1]?.[0].at.offset);
    const value = node.kind === 'print' && node.value.kind !== 'embed' ? node.value : undefined;
    const isNested = value !== undefined && firstUnescaped(written, Ldelim, Ldelim.length) !== -1;
    const isText = node.kind === 'text';
    const isUnclosed = isText && firstUnescaped(written, Ldelim, 0) !== -1;
    return { nodes, written, value, isText, isNested, isUnclosed };
  });
}

function runOf(pieces: readonly Piece[]): Run {
  const isOpen = pieces.some(({ isUnclosed }) => isUnclosed);
  const acting = pieces.flatMap(({ value }, index) => {
    if (!value) return [];
    const tags = tagsIn(value, ['name', 'operation', 'hookTag']).filter(
      (tag) => tag.kind !== 'operation' || tag.operator !== 'joinText',
    );
    const isFollowed = isOpen || index < pieces.length - 1;
    return isFollowed ? tags : tags.filter((tag) => tag !== value);
  });
  return {
    nodes: pieces.flatMap(({ nodes }) => nodes),
    written: pieces.map(({ written }) => written).join(''),
    acting,
    mayStayOpen: pieces.some(({ isNested }) => isNested),
  };
}

/** The runs of a template, by their first statements. */
export function runsOf(body: readonly Statement[], delimiters: Delimiters): Map<Statement, Run> {
  const { Ldelim, Rdelim } = delimiters;
  const pieces = piecesOf(body, delimiters);
  // A delimiter is left over in text, and where a value escapes the start of the next tag.
  const lastWithDelimiter = pieces.findLastIndex(({ isText, written }, index) =>
    isText
      ? written.includes(Ldelim) || written.includes(Rdelim)
      : pieces[index - 1]?.value !== undefined || written.includes(Rdelim + Ldelim),
  );
  const runs = new Map<Statement, Run>();
  let start = 0;
  let end = 0;
  for (const [index, { written, value, isText, isNested, isUnclosed }] of pieces.entries()) {
    const next = pieces[index + 1];
    const meetsDelimiter = [Ldelim, Rdelim].some((one) => next?.written.startsWith(one));
    if (value && meetsDelimiter) end = Math.max(end, index + 1);
    if (isNested) end = Math.max(end, lastWithDelimiter);
    if (isUnclosed) end = pieces.length - 1;
    // A run cannot end between two signs that make a left delimiter.
    if (isText && next && start < index && written.endsWith(Ldelim.charAt(0)))
      end = Math.max(end, index + 1);
    if (end > index) continue;
    const run = runOf(pieces.slice(start, index + 1));
    if (run.acting.length > 0 || run.mayStayOpen) runs.set(run.nodes[0] as Statement, run);
    start = index + 1;
  }
  return runs;
}
