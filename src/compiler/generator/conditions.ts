import type { Branch, If } from '../tree.js';
import type { Generator } from './generator.js';

/** V8 parses `else if` by recursion, so a longer chain is written flat. */
const LONGEST_CHAIN = 32;

function headOf(branch: Branch, code: Generator): string {
  const condition = `${code.marker(branch.at)}, ${code.test(branch.test)}`;
  const otherwise = code.branchProbe(branch.at, 'false');
  return otherwise ? `if ((${condition}) || ${otherwise})` : `if (${condition})`;
}

export function emitIf(node: If, code: Generator): void {
  const label = node.branches.length > LONGEST_CHAIN ? code.newName('choice') : undefined;
  const emitBranches = (): void => {
    for (const [index, branch] of node.branches.entries()) {
      code.block(`${index > 0 && !label ? 'else ' : ''}${headOf(branch, code)}`, () => {
        code.branch(branch.at, 'true');
        code.statements(branch.body);
        if (label) code.line(`break ${label};`);
      });
    }
    if (node.otherwise.length === 0) return;
    const follows = node.branches.length > 0 && !label;
    code.block(follows ? 'else' : '', () => code.statements(node.otherwise));
  };
  if (label) code.block(`${label}:`, emitBranches);
  else emitBranches();
}
