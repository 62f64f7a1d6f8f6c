import type { Position, Statement } from '../../../src/compiler/tree.js';

/** What the output so far may end in: one `[`, or a `[[` that its line has not closed. */
interface Ending {
  readonly bracket: boolean;
  readonly open: boolean;
}

const CLEAN: Ending = { bracket: false, open: false };

function joinsUp(ending: Ending, text: string): boolean {
  if (ending.bracket && text.startsWith('[')) return true;
  return ending.open && /[\]\n]/.exec(text)?.[0] === ']';
}

function endingAfter(ending: Ending, text: string): Ending {
  const lineStart = text.lastIndexOf('\n') + 1;
  const open = text.includes('[[', lineStart) || (ending.open && lineStart === 0);
  return { bracket: text.endsWith('['), open };
}

/**
 * Where a label may be put together by conditionals, as in `[[A[[IF B]]1[[ENDIF]]]]`. They are
 * resolved before labels are read, so the nodes of the tree do not show such a label.
 */
export function findSplitLabel(statements: readonly Statement[]): Position | undefined {
  let found: Position | undefined;
  const follow = (body: readonly Statement[], before: Ending): Ending => {
    let ending = before;
    for (const node of body) {
      if (node.kind === 'if') {
        const chosen = follow(node.branches[0]?.body ?? [], ending);
        const other = follow(node.otherwise, ending);
        ending = { bracket: chosen.bracket || other.bracket, open: chosen.open || other.open };
        continue;
      }
      if (joinsUp(ending, node.kind === 'text' ? node.text : '[[]]')) found ??= node.at;
      ending = node.kind === 'text' ? endingAfter(ending, node.text) : CLEAN;
    }
    return ending;
  };
  follow(statements, CLEAN);
  return found;
}
