import type { Expression, Position, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { Part, PortableTemplate, Step, Value } from '../../../src/migrate/portable/form.js';
import { stepsOrManual } from '../../../src/migrate/portable/lowering.js';
import { listed } from '../options/schema.js';
import { type Block, fixedText, literal as literalNode, type Macro } from '../parser/nodes.js';
import { AttemptLowering } from './attempts.js';
import { withoutExits } from './exits.js';
import { helpers } from './helpers.js';
import type { OldFile } from './reach.js';
import type { Survey } from './survey.js';

export type PartMaker = (definition: Block | Macro) => Part;

function branchesIn(statements: readonly Statement[]): Position[] {
  const places: Position[] = [];
  walk<Statement | Expression>(statements, (node) => {
    const parts = node.kind === 'if' ? node.branches : node.kind === 'switch' ? node.cases : [node];
    for (const { at } of node.kind === 'try' ? node.catches : parts) places.push(at);
  });
  return places;
}

/** What the variable `template` holds for a page. */
function factsOf({ name, tree }: OldFile): [string, string][] {
  return [['name', name], ...tree.meta];
}

/** A file, a block or a macro. */
export class ToolkitLowering extends AttemptLowering {
  private readonly definitions: (Block | Macro)[] = [];
  private early: readonly Block[] = [];

  constructor(
    survey: Survey,
    file: OldFile,
    component: string,
    protected readonly partFor: PartMaker,
  ) {
    super(survey, file, component);
  }

  /** `frame` is what the options put around each page. */
  page(frame: Part | undefined): PortableTemplate {
    const { source, body } = this.file.tree;
    const at = { source, offset: 0 };
    this.early = this.blocksNeededEarly();
    const start = this.early.map((block) => this.define(block));
    const entries = factsOf(this.file).map(([name, value]) => ({
      name,
      value: build.literal(value),
    }));
    const facts: Value = { kind: 'hash', entries };
    const assign = { kind: 'assign', at, name: 'template', isOwn: true } as const;
    if (!frame) {
      const value = build.written('or', helpers.orIfFalse, build.param('template'), facts);
      start.unshift({ ...assign, value, isImplied: true });
    }
    const template = this.whole([...start, ...this.trimmed(body, at)]);
    if (!frame) return template;
    const include: Step = { kind: 'include', at, source: frame.source, part: frame, bindings: [] };
    return { ...template, asPage: [{ ...assign, value: facts }, include] };
  }

  part(definition: Block | Macro): PortableTemplate {
    const { body, at } = definition;
    return this.whole(definition.kind === 'macro' ? this.steps(body) : this.trimmed(body, at));
  }

  /** The templates that the options put around the page that `template` names. They share variables. */
  frame(at: Position): PortableTemplate {
    const { options, reach } = this.survey;
    const use = { at, bindings: [], sharesVariables: true };
    const processed = (
      name: string,
      bindings: () => [] | [{ name: string; value: Value }] = () => [],
    ): Step[] =>
      [
        stepsOrManual(at, () =>
          this.prepared(() => this.run(literalNode(name, at), { ...use, bindings: bindings() })),
        ),
      ].flat();
    const all = (option: string | string[] | undefined): Step[] =>
      listed(option, options.DELIMITER).flatMap((name) => processed(name));
    const choices = new Map([...reach.files.values()].map(({ name, tree }) => [name, tree.source]));
    const computed = { pieces: [build.field(build.param('template'), 'name')], choices };
    const own: Step = { kind: 'include', ...use, source: { file: undefined, text: '' }, computed };
    const page = listed(options.WRAPPER, options.DELIMITER).reduceRight(
      (inner, name) =>
        processed(name, () => [{ name: 'content', value: this.captured(inner, at) }]),
      options.PROCESS ? all(options.PROCESS) : [own],
    );
    return this.whole([...all(options.PRE_PROCESS), ...page, ...all(options.POST_PROCESS)]);
  }

  protected override statement(node: Statement): Step | Step[] {
    if (node.kind === 'macro') return this.define(node);
    if (node.kind !== 'block') return super.statement(node);
    if (node.name === undefined) return this.steps(withoutExits(node.body, 'RETURN', this.newFlag));
    const isHere = this.file.tree.body.includes(node) && !this.early.includes(node);
    return isHere ? this.define(node) : [];
  }

  private define(definition: Block | Macro): Step {
    this.definitions.push(definition);
    return { kind: 'define', at: definition.at, part: this.partFor(definition) };
  }

  private trimmed(body: readonly Statement[], at: Position): Step[] {
    const steps = this.steps(withoutExits(body, 'RETURN', this.newFlag));
    if (!this.survey.options.TRIM) return steps;
    const binding = { hint: 'output' };
    // A macro that is defined inside a capture is gone after it.
    const definitions = steps.filter(({ kind }) => kind === 'define');
    const trimmed = build.call(helpers.trimSpace, build.local(binding));
    return [
      ...definitions,
      { kind: 'capture', at, binding, body: steps.filter(({ kind }) => kind !== 'define') },
      build.print(at, build.written('text', helpers.text, trimmed), false),
    ];
  }

  private whole(body: Step[]): PortableTemplate {
    const unreachable = branchesIn([...this.definitions, ...this.leftOut]);
    return { body, notes: this.notes, excerpted: [...this.excerpted], unreachable };
  }

  /** A block is known from the start of its file, and a macro of the target only from its place. */
  private blocksNeededEarly(): Block[] {
    const { reach } = this.survey;
    const { body, blocks } = this.file.tree;
    if (blocks.size === 0) return [];
    const [used, seen] = [new Set<string>(), new Set<unknown>()];
    let mayUseAny = false;
    const follow = (statements: readonly Statement[]): void => {
      if (seen.has(statements)) return;
      seen.add(statements);
      walk<Statement>(statements, (node) => {
        mayUseAny ||=
          node.kind === 'flow' && node.directive === 'RETURN' && statements.length === 1;
        for (const name of node.kind === 'invoke' ? node.names.map(fixedText) : []) {
          mayUseAny ||= name === undefined;
          used.add(name ?? '');
          follow(
            (blocks.get(name ?? '') ?? reach.files.get(reach.find(name ?? '')?.file)?.tree)?.body ??
              [],
          );
        }
      });
    };
    const inPlace = body.filter((node) => {
      if (node.kind === 'block' && node.name !== undefined)
        return !mayUseAny && !used.has(node.name);
      follow([node]);
      return false;
    });
    return [...blocks.values()].filter((block) => !inPlace.includes(block));
  }
}
