import type { Expression, Hash, Position, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import type { Source } from '../../../src/core/driver-kit.js';
import { PART_REPORT, type Part } from '../../../src/migrate/portable/form.js';
import { type Block, fixedText, literal, type Macro, type ToolkitTree } from '../parser/nodes.js';
import type { Pass, Summary } from './pass.js';

// A block or a file that would be copied to many places becomes a part: a file that they include.

export type Includable = Block | ToolkitTree;

/** The blocks and macros that a part can see where it is called. */
export interface Surroundings {
  /** The blocks that hide those of the running files. */
  readonly imported: ReadonlyMap<string, Block>;
  readonly visible: ReadonlyMap<string, Block>;
  readonly macros: ReadonlyMap<string, Macro>;
}

/** What a part is made of. */
export interface Request {
  readonly name: string;
  readonly original: Includable;
  readonly around: Surroundings;
}

/** Characters of source. What is shorter and has no branch reads better where it is used. */
const LONGEST_COPIED = 400;
/** No template can spell this name. */
const INPUTS = 'part inputs';

export function sourceOf(original: Includable): Source {
  return 'kind' in original ? original.at.source : original.source;
}

function hasBranches(body: readonly Statement[]): boolean {
  let found = false;
  walk<Statement | Expression>(
    body.filter(({ kind }) => kind !== 'block' && kind !== 'macro'),
    ({ kind }) => {
      found ||= ['if', 'switch', 'loop', 'while', 'conditional'].includes(kind);
    },
  );
  return found;
}

export function isWorthAFile(original: Includable): boolean {
  if (hasBranches(original.body)) return true;
  return 'kind' in original && original.end - original.at.offset > LONGEST_COPIED;
}

export function countCalls({ body }: ToolkitTree, { name }: Block): number {
  let count = 0;
  walk<Statement>(body, (node) => {
    if (node.kind === 'invoke' && node.names.some((one) => fixedText(one) === name)) count++;
  });
  return count;
}

/** The part as Template Toolkit runs it, which then reports on its variables. */
function originalOf({ name, around }: Request, part: Part, { scope }: Summary): ToolkitTree {
  const at: Position = { source: part.source, offset: 0 };
  const variable = (one: string): Expression => ({ kind: 'name', at, name: one });
  const hashOf = (names: Iterable<string>): Hash => ({
    kind: 'hash',
    at,
    entries: [...names].map((one) => ({ key: literal(one, at), value: variable(one) })),
  });
  const names = [literal(name, at)];
  const args = [variable(INPUTS), hashOf(scope.writes)];
  const body: Statement[] = [
    ...around.macros.values(),
    { kind: 'assign', at, name: INPUTS, value: hashOf(scope.reads) },
    { kind: 'invoke', at, directive: 'PROCESS', names, params: hashOf([]), body: [] },
    { kind: 'evaluate', at, value: { kind: 'call', at, name: PART_REPORT, args } },
  ];
  return { source: part.source, body, blocks: around.visible, meta: new Map() };
}

/** A part, for all the callers around which it means the same. */
export class SharedPart {
  readonly part: Part;
  /** Nothing while it is being lowered. */
  summary: Summary | undefined;

  constructor(
    readonly request: Request,
    serial: number,
  ) {
    const { name, original } = request;
    const origin = sourceOf(original);
    this.part = {
      source: { file: `${origin.file}#${serial}`, text: '' },
      origin,
      name: 'kind' in original ? name : undefined,
      template: () => (this.summary as Summary).template,
      original: () => originalOf(request, this.part, this.summary as Summary),
    };
  }

  fits(caller: Pass): boolean {
    const { imported, visible, macros } = this.request.around;
    const other = caller.surroundings();
    const { pass, scope } = this.summary ?? {};
    const isKnown = pass && scope && !scope.readsAnything;
    const blockNames = isKnown ? pass.namesUsed : [...visible.keys(), ...other.visible.keys()];
    const macroNames = isKnown
      ? [...scope.reads, ...scope.writes, ...pass.macroNamesUsed()]
      : [...macros.keys(), ...other.macros.keys()];
    return (
      [...blockNames].every(
        (name) =>
          visible.get(name) === other.visible.get(name) &&
          imported.get(name) === other.imported.get(name),
      ) && macroNames.every((name) => macros.get(name) === other.macros.get(name))
    );
  }
}
