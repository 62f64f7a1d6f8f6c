import type { Position } from '../../compiler/tree.js';
import type { Margin } from './form.js';

export function lineStartOf({ source, offset }: Position): number {
  return offset === 0 ? 0 : source.text.lastIndexOf('\n', offset - 1) + 1;
}

/** A line break, and the indentation of the line of a place. */
export function breakBefore(at: Position): string {
  const start = lineStartOf(at);
  return `\n${/^[ \t]*/.exec(at.source.text.slice(start, start + 200))?.[0]}`;
}

/** How the items of a list or a hash lay on their lines. Nothing if they were all on its own. */
export function marginOf(at: Position, items: readonly { at: Position }[]): Margin | undefined {
  const places = [at, ...items.map((item) => item.at)];
  const breaks = items.map((item, index) =>
    lineStartOf(item.at) > lineStartOf(places[index] as Position) ? breakBefore(item.at) : '',
  );
  if (breaks.every((one) => one === '')) return undefined;
  return [...breaks, breaks[0] ? breakBefore(at) : ''];
}
