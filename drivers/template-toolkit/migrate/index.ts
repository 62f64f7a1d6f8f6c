import type { Expression, Position, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import type { CompileContext, Source } from '../../../src/core/driver-kit.js';
import {
  NoEquivalent,
  type PortableDialect,
  type Step,
} from '../../../src/migrate/portable/form.js';
import type TemplateToolkitDriver from '../driver.js';
import type { ToolkitTree } from '../parser/nodes.js';
import { ToolkitLowering } from './lowering.js';
import { type Includable, SharedPart, type Surroundings } from './parts.js';
import { type Files, Pass, type Summary } from './pass.js';
import { Facts, Scope, siteOf } from './scope.js';

const MOST_NESTED_COPIES = 2;

function branchesIn(definitions: readonly Statement[]): Position[] {
  const places: Position[] = [];
  walk<Statement | Expression>(definitions, (node) => {
    const parts = node.kind === 'if' ? node.branches : node.kind === 'switch' ? node.cases : [node];
    for (const { at } of node.kind === 'try' ? node.catches : parts) places.push(at);
  });
  return places;
}

/** The files and parts that templates reach, each lowered once. */
class Reach implements Files {
  private readonly trees = new Map<string | undefined, ToolkitTree>();
  private readonly summaries = new Map<string | undefined, Summary | undefined>();
  private readonly parts = new Map<Includable, SharedPart[]>();
  private partCount = 0;

  constructor(
    private readonly driver: TemplateToolkitDriver,
    private readonly context: CompileContext,
  ) {}

  find(name: string, from: Source): Source | undefined {
    return this.context.readIfExists(name, from);
  }

  treeOf(source: Source): ToolkitTree {
    const tree = this.trees.get(source.file) ?? this.driver.parse(source);
    this.trees.set(source.file, tree);
    return tree;
  }

  summaryOf(source: Source): Summary | undefined {
    if (!this.summaries.has(source.file)) {
      const tree = this.treeOf(source);
      this.summaries.set(source.file, undefined);
      try {
        this.summaries.set(
          source.file,
          this.lower(tree, (lowering) => lowering.page()),
        );
      } catch (thrown) {
        // Or the next file would take it for one that includes itself.
        this.summaries.delete(source.file);
        throw thrown;
      }
    }
    return this.summaries.get(source.file);
  }

  stepsOf({ file }: Source): readonly Step[] | undefined {
    const shared = [...this.parts.values()].flat().find(({ part }) => part.source.file === file);
    const summary = shared ? shared.summary : this.summaries.get(file);
    return summary?.scope.readsAnything ? undefined : summary?.template.body;
  }

  partFor(name: string, original: Includable, caller: Pass): SharedPart {
    const known = this.parts.get(original) ?? [];
    const fitting = known.find((one) => one.fits(caller));
    if (fitting) return fitting;
    const around = caller.surroundings();
    const shared = new SharedPart({ name, original, around }, ++this.partCount);
    // A recursion around which the blocks keep changing would never end.
    if (known.filter(({ summary }) => !summary).length > MOST_NESTED_COPIES)
      throw new NoEquivalent(`"${name}" includes itself. Write a macro that calls itself`);
    this.parts.set(original, [...known, shared]);
    const page = { source: shared.part.source, body: [], blocks: new Map(), meta: new Map() };
    try {
      shared.summary = this.lower(page, (lowering) => lowering.part(original), around);
    } catch (thrown) {
      this.parts.set(
        original,
        (this.parts.get(original) ?? []).filter((one) => one !== shared),
      );
      throw thrown;
    }
    return shared;
  }

  private lower(
    tree: ToolkitTree,
    stepsOf: (lowering: ToolkitLowering) => Step[],
    around?: Surroundings,
  ): Summary {
    const facts = new Facts();
    for (;;) {
      const known = facts.count;
      const pass = new Pass(this.driver, this, tree, around);
      const scope = new Scope(facts);
      const body = stepsOf(new ToolkitLowering(pass, scope));
      for (const { at } of [...pass.used, ...pass.usedInParts]) facts.add('used', siteOf(at));
      if (facts.count > known) continue;
      const { notes, excerpted, unused, usedInParts, leftOut } = pass;
      const unreachable = branchesIn([...unused, ...usedInParts, ...leftOut]);
      return { pass, scope, template: { body, notes, excerpted: [...excerpted], unreachable } };
    }
  }
}

/** The files of one migration share their parts. */
const reaches = new WeakMap<TemplateToolkitDriver, Reach>();

const dialect: PortableDialect<TemplateToolkitDriver> = {
  lower(driver, source, context) {
    const reach = reaches.get(driver) ?? new Reach(driver, context);
    reaches.set(driver, reach);
    return (reach.summaryOf(source) as Summary).template;
  },
  tag: /\[%[-+=~#]?\s*(?:END|GET|SET|INCLUDE|PROCESS|USE|BLOCK)\b|\[%-?\s[\w.]+\s-?%\]/,
  lenientOptions: { STRICT: false },
  partOptions: { PRE_PROCESS: [], WRAPPER: [], POST_PROCESS: [] },
};

export default dialect;
