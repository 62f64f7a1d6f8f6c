import type { Source } from '../../../src/core/source.js';
import * as build from '../../../src/engine/portable/build.js';
import { NoEquivalent, type Step } from '../../../src/engine/portable/form.js';
import { stepsOrManual } from '../../../src/engine/portable/lowering.js';
import type { Position, Statement } from '../../../src/engine/tree.js';
import { type Block, fixedText, type Invoke, type Macro, type ToolkitTree } from '../nodes.js';
import { listed } from '../options.js';
import { optionNeededBy } from '../render/lookup.js';
import { withoutExits } from './exits.js';
import type { Summary } from './pass.js';
import { type Arguments, RoutineLowering } from './routines.js';
import { type Scope, siteOf } from './scope.js';

/** A page, and the files that it names. A file stays an include wherever that means the same. */
export class ToolkitLowering extends RoutineLowering {
  page(): Step[] {
    const { pass, scope } = this;
    const { PRE_PROCESS, PROCESS, WRAPPER, POST_PROCESS, DELIMITER } = pass.options;
    const at = { source: pass.page.source, offset: 0 };
    const processed = (name: string, args: () => Arguments = () => new Map()): Step[] =>
      [stepsOrManual(at, () => this.prepared(() => this.run(name, args(), false, at)))].flat();
    let steps = listed(PRE_PROCESS, DELIMITER).flatMap((name) => processed(name));
    let page = this.bodyOf(pass.page, at);
    for (const name of listed(WRAPPER, DELIMITER).reverse()) {
      page = processed(name, () => this.contentOf(page, at));
    }
    steps = [
      ...steps,
      ...page,
      ...listed(POST_PROCESS, DELIMITER).flatMap((name) => processed(name)),
    ];
    if (PROCESS)
      steps.unshift(build.manual(at, 'The PROCESS option has no equivalent. Use a layout'));
    if (scope.reads.has('global')) {
      const value = build.call(build.commonHelpers.orOuter, build.param('global'), {
        kind: 'hash',
        entries: [],
      });
      steps.unshift({ kind: 'assign', at, name: 'global', value });
    }
    return [...[...pass.routines.values()].flatMap((routine) => routine?.step ?? []), ...steps];
  }

  protected within(scope: Scope): ToolkitLowering {
    return new ToolkitLowering(this.pass, scope);
  }

  protected override statement(node: Statement): Step | Step[] {
    if (node.kind === 'invoke') return this.invoke(node);
    if (node.kind === 'block' && node.name === undefined)
      return this.steps(withoutExits(node.body, 'RETURN'));
    if (node.kind === 'block' || node.kind === 'macro') return this.definition(node);
    return super.statement(node);
  }

  private definition(node: Block | Macro): Step[] {
    const { pass } = this;
    if (node.kind === 'macro') {
      const file = pass.running.at(-1);
      if (!file || 'kind' in file || !file.body.includes(node)) {
        throw new NoEquivalent(
          'A macro that is defined inside another directive has no equivalent. Move it to the top',
        );
      }
      pass.macros.set(node.name, node);
    }
    const isUsed = this.scope.facts.about('used').has(siteOf(node.at));
    if (isUsed || node.at.source !== pass.page.source) return [];
    const text = `The ${node.kind} "${node.name}" is not used in this file. Each file that uses it has a copy`;
    pass.note(node.at, text);
    pass.unused.push(node);
    const original = node.at.source.text.slice(node.at.offset, node.end);
    return [{ kind: 'comment', at: node.at, text: `${text}. It was: ${original}` }];
  }

  private contentOf(body: readonly Step[], at: Position): Arguments {
    this.scope.facts.add('markup', 'content');
    return new Map([['content', this.captured(body, at)]]);
  }

  private invoke({ directive, names: nodes, params, body, at }: Invoke): Step[] {
    const names = nodes.map(fixedText);
    if (!names.every((name) => name !== undefined)) {
      throw new NoEquivalent(
        `The name in this ${directive} is only known when rendering. Include each template under a condition`,
      );
    }
    if (directive === 'INSERT') return names.map((name) => this.insert(name, at));
    const args = (): Arguments => this.argumentsOf(this.namedIn(params));
    if (directive === 'WRAPPER') {
      const wrap = (inner: Step[], name: string): Step[] =>
        this.prepared(() => {
          const content = this.contentOf(inner, at);
          return this.run(name, new Map([...args(), ...content]), true, at);
        });
      return names.reduceRight(wrap, this.steps(body));
    }
    const [only, other] = names;
    if (only !== undefined && other === undefined)
      return this.run(only, args(), directive === 'INCLUDE', at);
    const runAll = (): Step[] => [
      ...this.assignAll(args(), at),
      ...names.flatMap((name) => this.prepared(() => this.run(name, new Map(), false, at))),
    ];
    return directive === 'INCLUDE' ? this.localised(at, runAll) : runAll();
  }

  private sourceNamed(name: string, at: Position): Source {
    const { files, options } = this.pass;
    const option = optionNeededBy(name);
    const source = option && !options[option] ? undefined : files.find(name, at.source);
    if (source) return source;
    throw new NoEquivalent(
      `"${name}" is neither a file nor a block that this file can see. Add it, or define it here`,
    );
  }

  private insert(name: string, at: Position): Step {
    const source = this.sourceNamed(name, at);
    this.pass.excerpted.add(source);
    this.pass.note(at, `Inlined "${name}", because it is inserted as plain text`);
    return build.text(at, source.text);
  }

  private run(name: string, args: Arguments, isLocal: boolean, at: Position): Step[] {
    const { pass } = this;
    pass.namesUsed.add(name);
    if (!pass.blocks.has(name) && Object.hasOwn(pass.options.BLOCKS, name)) {
      throw new NoEquivalent(`The block "${name}" comes from the BLOCKS option. Put it in a file`);
    }
    const block = pass.blockNamed(name);
    if (block) return this.runBlock(block, args, isLocal, at);
    const source = this.sourceNamed(name, at);
    const tree = pass.files.treeOf(source);
    if (pass.isFramed) {
      pass.note(at, `Inlined "${name}", because the options put other templates around each page`);
      return this.inlineFile(tree, args, isLocal, at);
    }
    const summary = pass.files.summaryOf(source);
    if (!summary)
      throw new NoEquivalent(`"${name}" includes itself. Write a macro that calls itself`);
    const site = siteOf(at, name);
    const reason = this.reasonToInline(summary, args, site);
    const include = (): Step[] => [...this.assignAll(args, at), this.include(summary, site, at)];
    if (!reason) return isLocal ? this.localised(at, include) : this.adopting(summary, include());
    pass.note(at, `Inlined "${name}", because ${reason}`);
    return this.inlineFile(tree, args, isLocal, at);
  }

  private inlineFile(tree: ToolkitTree, args: Arguments, isLocal: boolean, at: Position): Step[] {
    const { blocks, macros, excerpted } = this.pass;
    excerpted.add(tree.source);
    if (!isLocal) {
      for (const [name, block] of tree.blocks) blocks.set(name, block);
      return [...this.assignAll(args, at), ...this.bodyOf(tree, at)];
    }
    const outer = [...macros];
    const steps = this.inlined(tree, args, at);
    macros.clear();
    for (const [name, macro] of outer) macros.set(name, macro);
    return steps;
  }

  private runBlock(block: Block, args: Arguments, isLocal: boolean, at: Position): Step[] {
    const { pass, scope } = this;
    if (block.at.source !== pass.page.source) pass.excerpted.add(block.at.source);
    const site = siteOf(at, 'block');
    const routine = scope.facts.needs(site) ? null : this.routineOf(block);
    if (!routine)
      pass.note(at, `Inlined the block "${block.name}", because it does more than print`);
    if (isLocal) {
      return routine
        ? [build.print(at, this.expansion(routine, args), false)]
        : this.inlined(block, args, at);
    }
    if (!routine) return [...this.assignAll(args, at), ...this.bodyOf(block, at)];
    const keepsArguments = scope.facts.needs(siteOf(at, 'arguments'));
    const steps = keepsArguments ? this.assignAll(args, at) : [];
    steps.push(build.print(at, this.expansion(routine, keepsArguments ? new Map() : args), false));
    for (const name of keepsArguments ? [] : args.keys())
      scope.missWrite(name, siteOf(at, 'arguments'));
    for (const name of routine.writes) scope.missWrite(name, site);
    return steps;
  }

  private reasonToInline(
    { pass: own, scope }: Summary,
    args: Arguments,
    site: string,
  ): string | undefined {
    const { pass } = this;
    const { facts } = this.scope;
    const reads = [...scope.reads];
    if (facts.needs(site)) return 'it sets variables that are read after it';
    if (own.unused.length > 0) return 'it holds blocks or macros for other files';
    if (own.dependsOnPage) return 'it reads the META items of the page';
    if (scope.reads.has('loop') && pass.hasLoops) return 'it reads the loop around it';
    if ([...own.namesUsed].some((name) => pass.blockNamed(name)))
      return 'it uses a block of this file';
    if (reads.some((name) => pass.macros.has(name) && !args.has(name)))
      return 'it uses a macro of this file';
    const isGivenMarkup = reads.some((name) => facts.about('markup').has(name));
    return pass.escapes && own.hasAppFilters && isGivenMarkup
      ? 'it filters HTML from this file'
      : undefined;
  }

  private include({ pass: own, scope: inner }: Summary, site: string, at: Position): Step {
    const { pass, scope } = this;
    for (const name of inner.reads) {
      scope.unfix(name);
      scope.read(name);
    }
    for (const name of inner.writes) scope.missWrite(name, site);
    for (const name of own.namesUsed) pass.namesUsed.add(name);
    pass.hasAppFilters ||= own.hasAppFilters;
    return { kind: 'include', at, source: own.page.source, bindings: [] };
  }

  /** After a PROCESS, the blocks and macros of the file can be used here. */
  private adopting({ pass: own }: Summary, steps: Step[]): Step[] {
    for (const [name, block] of own.blocks) this.pass.blocks.set(name, block);
    for (const [name, macro] of own.macros) this.pass.macros.set(name, macro);
    return steps;
  }
}
