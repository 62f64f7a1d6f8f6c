import type { CompileContext } from '../../../src/core/driver.js';
import type { Source } from '../../../src/core/source.js';
import type { PortableDialect } from '../../../src/engine/portable/form.js';
import type { Expression, Position, Statement } from '../../../src/engine/tree.js';
import { walk } from '../../../src/engine/walk.js';
import type TemplateToolkitDriver from '../driver.js';
import type { ToolkitTree } from '../nodes.js';
import { ToolkitLowering } from './lowering.js';
import { type Files, Pass, type Summary } from './pass.js';
import { Facts, Scope, siteOf } from './scope.js';

function branchesIn(definitions: readonly Statement[]): Position[] {
  const places: Position[] = [];
  walk<Statement | Expression>(definitions, (node) => {
    const parts = node.kind === 'if' ? node.branches : node.kind === 'switch' ? node.cases : [node];
    for (const { at } of node.kind === 'try' ? node.catches : parts) places.push(at);
  });
  return places;
}

/** The files that one template reaches, each lowered once. */
class Reach implements Files {
  private readonly trees = new Map<string | undefined, ToolkitTree>();
  private readonly summaries = new Map<string | undefined, Summary | undefined>();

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
      this.summaries.set(source.file, undefined);
      this.summaries.set(source.file, this.lower(source));
    }
    return this.summaries.get(source.file);
  }

  private lower(source: Source): Summary {
    const tree = this.treeOf(source);
    const facts = new Facts();
    for (;;) {
      const known = facts.count;
      const pass = new Pass(this.driver, this, tree);
      const scope = new Scope(facts);
      const body = new ToolkitLowering(pass, scope).page();
      for (const { at } of pass.used) facts.add('used', siteOf(at));
      if (facts.count > known) continue;
      const { notes, excerpted, unused } = pass;
      const template = { body, notes, excerpted: [...excerpted], unreachable: branchesIn(unused) };
      return { pass, scope, template };
    }
  }
}

const dialect: PortableDialect<TemplateToolkitDriver> = {
  lower: (driver, source, context) =>
    (new Reach(driver, context).summaryOf(source) as Summary).template,
  lenientOptions: { STRICT: false },
};

export default dialect;
