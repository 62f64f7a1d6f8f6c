import type { Position } from '../../../src/compiler/tree.js';
import { lineAndColumn } from '../../../src/core/driver-kit.js';

/** `file:line:column`. */
export function describePosition({ source, offset }: Position): string {
  const { line, column } = lineAndColumn(source, offset);
  return `${source.file ?? '(string)'}:${line}:${column}`;
}
