import { checkTextSize } from '../values/sizes.js';
import { integerOf, textOf } from '../values/values.js';
import { isSpace, trimEnd } from '../values/whitespace.js';

const TAB_WIDTH = 8;

/** A letter with its combining marks takes one column. */
function cellsOf(text: string): string[] {
  return text.match(/\P{M}\p{M}*|\p{M}+/gu) ?? [];
}

function expandTabs(text: string): string[] {
  const cells: string[] = [];
  let lineStart = 0;
  for (const cell of cellsOf(text)) {
    if (cell === '\t')
      cells.push(...' '.repeat(TAB_WIDTH - ((cells.length - lineStart) % TAB_WIDTH)));
    else cells.push(cell);
    if (cell === '\n') lineStart = cells.length;
  }
  return cells;
}

/** Two or more spaces that reach a tab stop become a tab. */
function restoreTabs(line: string): string {
  const cells = expandTabs(line);
  let result = '';
  for (let start = 0; start < cells.length; start += TAB_WIDTH) {
    const stop = cells.slice(start, start + TAB_WIDTH).join('');
    result += start + TAB_WIDTH <= cells.length ? stop.replace(/ {2,}$/, '\t') : stop;
  }
  return result;
}

/** Where the line that starts at `start` ends: at a newline, the last space that fits, or inside a word. */
function lineEnd(cells: readonly string[], start: number, room: number): number {
  let lastSpace: number | undefined;
  for (let end = start; end <= start + room; end++) {
    const cell = cells[end];
    if (cell === undefined || cell === '\n') return end;
    if (isSpace(cell.charCodeAt(0))) lastSpace = end;
  }
  return lastSpace ?? start + room;
}

/** Keeps lines below `width` columns, as Perl's Text::Wrap does. */
export function wrap(text: string, width?: unknown, firstLead?: unknown, lead?: unknown): string {
  checkTextSize(text.length * 50);
  const leads = [textOf(firstLead), textOf(lead)];
  const [first = 0, further = 0] = leads.map((each) => expandTabs(each).length);
  const columns = Math.max(integerOf(width) || 72, further + 2);
  const cells = expandTabs(text);
  const contentEnd = cellsOf(trimEnd(cells.join(''))).length;
  let result = '';
  let gap = '';
  for (let start = 0, isFirst = true; start < contentEnd; isFirst = false) {
    const end = lineEnd(cells, start, Math.max(0, columns - 1 - (isFirst ? first : further)));
    const line = leads[isFirst ? 0 : 1] + cells.slice(start, end).join('');
    result += (isFirst ? '' : '\n') + restoreTabs(line);
    checkTextSize(result.length);
    const next = cells[end];
    const isCut = next !== undefined && !isSpace(next.charCodeAt(0));
    const breakLength = next === '\r' && cells[end + 1] === '\n' ? 2 : 1;
    start = isCut ? end : end + breakLength;
    gap = isCut ? '\n' : cells.slice(end, start).join('');
  }
  return result + gap;
}
