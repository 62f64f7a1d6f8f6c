import type { Expression, Hash, Position, Statement } from '../../../src/compiler/tree.js';
import { TRIAL_PAGE, TRIAL_REPORT, type Trial } from '../../../src/migrate/portable/form.js';
import { type Block, literal, type Macro, type ToolkitTree } from '../parser/nodes.js';
import type { OldFile } from './reach.js';

/** No template can spell these names. */
const [INPUTS, SUBJECT] = ['trial inputs', 'trial subject'];

/** Runs a file, or a block or a macro of it, as Template Toolkit does, and reports on its variables. */
export function trialOf(
  file: OldFile,
  subject: Block | Macro | undefined,
  needs: readonly (Block | Macro)[],
  { inputs, results }: Trial,
): ToolkitTree {
  const at: Position = { source: { file: undefined, text: '' }, offset: 0 };
  const variable = (name: string): Expression => ({ kind: 'name', at, name });
  const hashOf = (pairs: [string, Expression][]): Hash => ({
    kind: 'hash',
    at,
    entries: pairs.map(([key, value]) => ({ key: literal(key, at), value })),
  });
  const variables = (names: readonly string[]): Hash =>
    hashOf(names.map((name) => [name, variable(name)]));
  const names = [literal(subject ? SUBJECT : file.name, at)];
  const args = [variable(INPUTS), variables(results)];
  const body: Statement[] = [
    ...needs.filter((one) => one.kind === 'macro'),
    { kind: 'assign', at, name: 'template', value: variable(TRIAL_PAGE) },
    { kind: 'assign', at, name: INPUTS, value: variables(inputs) },
    { kind: 'invoke', at, directive: 'PROCESS', names, params: hashOf([]), body: [] },
    { kind: 'evaluate', at, value: { kind: 'call', at, name: TRIAL_REPORT, args } },
  ];
  const blocks = new Map(
    needs.flatMap((one) => (one.kind === 'block' ? [[`${one.name}`, one] as const] : [])),
  );
  if (subject) blocks.set(SUBJECT, { ...subject, kind: 'block' });
  return { source: at.source, body, blocks, meta: new Map() };
}
