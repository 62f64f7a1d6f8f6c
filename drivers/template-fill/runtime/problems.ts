import type { Source } from '../../../src/core/source.js';
import type { Position } from '../../../src/compiler/tree.js';

const lineStarts = new WeakMap<Source, number[]>();

/** `file:line:column`. Every line can have a problem, so the lines are indexed once. */
export function describePosition({ source, offset }: Position): string {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), ({ index }) => index + 1)];
    lineStarts.set(source, starts);
  }
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return `${source.file ?? '(string)'}:${low + 1}:${offset - (starts[low] ?? 0) + 1}`;
}
