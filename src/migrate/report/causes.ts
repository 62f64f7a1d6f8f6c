import type { Unit } from '../read/unit.js';
import type { Cause } from '../types.js';

const MOST_LINES_SHOWN = 4;

/** What keeps files from being verified, the one that blocks the most first. */
export function causesOf(units: readonly Unit[]): Cause[] {
  const causes = new Map<string, Cause>();
  for (const { obstacles, report } of units) {
    for (const { file, line, text } of obstacles) {
      const key = `${file}\0${text}`;
      const cause = causes.get(key) ?? { file, lines: [], text, blocks: [] };
      causes.set(key, cause);
      if (line !== undefined && !cause.lines.includes(line)) cause.lines.push(line);
      if (cause.blocks.at(-1) !== report.file) cause.blocks.push(report.file);
    }
  }
  for (const { lines } of causes.values()) lines.sort((a, b) => a - b);
  return [...causes.values()].sort((a, b) => b.blocks.length - a.blocks.length);
}

export function placeOf({ file, lines }: Cause): string {
  const more = lines.length > MOST_LINES_SHOWN ? ',…' : '';
  return lines.length > 0 ? `${file}:${lines.slice(0, MOST_LINES_SHOWN)}${more}` : file;
}
