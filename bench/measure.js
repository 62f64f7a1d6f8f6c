import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** Runs a script of this folder in a process of its own, and gives the JSON that it prints. */
export function inNewProcess(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const output = execFileSync(process.execPath, ['--expose-gc', path, ...args]);
  return JSON.parse(output);
}
