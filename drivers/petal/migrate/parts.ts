import type { Expression, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import type { CompileContext } from '../../../src/core/driver-kit.js';
import type PetalDriver from '../driver.js';
import type { PetalTree, Use } from '../parser/tree.js';
import { ROUND_NAMES } from './rounds.js';

/** A file or a macro. `body` is its identity. */
export interface Part {
  readonly tree: PetalTree;
  readonly macro: string | undefined;
  readonly body: readonly Statement[];
}

/** What holds for a part together with all that it includes or calls. */
interface Reach {
  readonly read: Set<string>;
  readonly defined: Set<string>;
  isRecursive: boolean;
  hasSlots: boolean;
  assigns: boolean;
}

const NOTHING: readonly Statement[] = [];

/** Finds the files and macros that a template uses. */
export class Parts {
  private readonly trees = new Map<string | undefined, PetalTree>();
  private readonly reaches = new Map<readonly Statement[], Reach>();

  constructor(
    readonly root: PetalTree,
    private readonly driver: PetalDriver,
    private readonly context: CompileContext,
  ) {
    this.trees.set(root.source.file, root);
  }

  /** Nothing if the file is missing. */
  find({ file, macro, at }: Use): Part | undefined {
    const source = file === '' ? at.source : this.context.readIfExists(file, at.source);
    if (!source) return undefined;
    const tree = this.trees.get(source.file) ?? this.driver.parse(source);
    this.trees.set(source.file, tree);
    const body = macro === undefined ? tree.body : (tree.macros.get(macro) ?? NOTHING);
    return { tree, macro, body };
  }

  reachOf({ body }: Part): Reach {
    const reach = this.reaches.get(body) ?? this.survey(body);
    this.reaches.set(body, reach);
    return reach;
  }

  private survey(start: readonly Statement[]): Reach {
    const reach: Reach = {
      read: new Set(),
      defined: new Set(),
      isRecursive: false,
      hasSlots: false,
      assigns: false,
    };
    const bodies = new Set([start]);
    const visit = (node: Statement | Expression): void => {
      if (node.kind === 'name' || node.kind === 'call') reach.read.add(node.name);
      if (node.kind === 'petalSlot') reach.hasSlots = true;
      if (node.kind === 'assign') {
        reach.defined.add(node.name);
        reach.assigns = true;
      }
      if (node.kind === 'loop') {
        for (const name of [node.variable ?? '', ...ROUND_NAMES]) reach.defined.add(name);
      }
      const used = node.kind === 'petalUse' && this.find(node)?.body;
      if (used) bodies.add(used);
      if (used === start) reach.isRecursive = true;
    };
    for (const body of bodies) walk(body, visit);
    return reach;
  }
}
