import type { Expression, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';

/** A path of fixed steps, such as `user/address/city`. */
interface FixedPath {
  readonly head: Expression;
  readonly keys: readonly string[];
}

const HARMLESS_KINDS = new Set(
  'text comment print if petalAttribute petalOptionalTags name literal list logical operation'.split(
    ' ',
  ),
);

/** Whether a statement assigns nothing, and fails on no plain data. */
function isHarmless(statement: Statement): boolean {
  let harmless = true;
  walk<Statement | Expression>(statement, (node) => {
    const fails = node.kind === 'operation' && node.operator === 'fail';
    harmless &&= HARMLESS_KINDS.has(node.kind) && !fails;
  });
  return harmless;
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
    if (isHarmless(node)) continue;
    const path =
      (node.kind === 'print' || node.kind === 'petalAttribute') && fixedPathOf(node.value);
    if (!path) return undefined;
    paths.push(path);
  }
  return paths;
}
