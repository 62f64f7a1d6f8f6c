import { withPlainEntities } from './compare.js';

const CONTEXT = 2;
const MOST_LINES = 40;

/** The lines that differ, marked `-` and `+`, between a few that do not. */
export function diff(before: string, after: string): string {
  const [old, changed] = [before.split('\n'), after.split('\n')];
  const isSame = (a = '', b = ''): boolean => withPlainEntities(a) === withPlainEntities(b);
  const shorter = Math.min(old.length, changed.length);
  let start = 0;
  while (start < shorter && isSame(old[start], changed[start])) start++;
  let end = 0;
  while (end < shorter - start && isSame(old.at(-1 - end), changed.at(-1 - end))) end++;
  const marked = (mark: string, lines: string[]): string[] => [
    ...lines.slice(0, MOST_LINES).map((line) => `${mark} ${line.replaceAll('\r', '␍')}`),
    ...(lines.length > MOST_LINES ? [`${mark} …`] : []),
  ];
  return [
    `@@ line ${start + 1}`,
    ...marked(' ', old.slice(Math.max(0, start - CONTEXT), start)),
    ...marked('-', old.slice(start, old.length - end)),
    ...marked('+', changed.slice(start, changed.length - end)),
    ...marked(' ', old.slice(old.length - end).slice(0, CONTEXT)),
  ].join('\n');
}
