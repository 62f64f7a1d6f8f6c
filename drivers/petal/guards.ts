import type { Expression, Statement } from '../../src/engine/tree.js';

/** A path of fixed steps, such as `user/address/city`. */
export interface FixedPath {
  readonly head: Expression;
  readonly keys: readonly string[];
}

function fixedPathOf(node: Expression): FixedPath | undefined {
  if (node.kind === 'name') return { head: node, keys: [] };
  if (node.kind !== 'member' || node.args || node.key.kind !== 'literal') return undefined;
  const before = fixedPathOf(node.object);
  return before && { head: before.head, keys: [...before.keys, `${node.key.value}`] };
}

/**
 * The paths that some statements read, if they do nothing else that can fail. No target catches
 * errors, but it can try such paths beforehand.
 */
export function pathsReadBy(body: readonly Statement[]): FixedPath[] | undefined {
  const paths: FixedPath[] = [];
  for (const node of body) {
    if (node.kind === 'text' || node.kind === 'comment') continue;
    const path =
      (node.kind === 'print' || node.kind === 'petalAttribute') && fixedPathOf(node.value);
    if (!path) return undefined;
    if (path.keys.length > 0) paths.push(path);
  }
  return paths;
}
