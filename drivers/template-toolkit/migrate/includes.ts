import type { Position } from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import { NoEquivalent, type Step } from '../../../src/migrate/portable/form.js';
import type { Block, ToolkitTree } from '../parser/nodes.js';
import { countCalls, type Includable, isWorthAFile, type SharedPart } from './parts.js';
import type { Summary } from './pass.js';
import { type Arguments, RoutineLowering } from './routines.js';
import { expectsMarkup, siteOf } from './scope.js';

/** One use of a block or a file. It is local for INCLUDE and WRAPPER, and not for PROCESS. */
export interface Use {
  readonly name: string;
  readonly args: Arguments;
  readonly isLocal: boolean;
  readonly at: Position;
}

/** Runs blocks and files. A file stays an include wherever that means the same. */
export abstract class IncludeLowering extends RoutineLowering {
  protected runFile(tree: ToolkitTree, use: Use): Step[] {
    const { pass } = this;
    const { name, args, isLocal, at } = use;
    const site = siteOf(at, name);
    let reason: string | undefined = 'the options put other templates around each page';
    if (!pass.isFramed) {
      const summary = pass.files.summaryOf(tree.source);
      if (!summary)
        throw new NoEquivalent(`"${name}" includes itself. Write a macro that calls itself`);
      reason = this.reasonToInline(summary, args, site);
      const include = (): Step[] => [...this.assignAll(args, at), this.include(summary, site, at)];
      if (!reason) return isLocal ? this.localised(at, include) : this.adopting(summary, include());
    }
    const shared = isWorthAFile(tree) && this.runPart(tree, use);
    pass.note(at, `${shared ? 'Includes a copy of' : 'Inlined'} "${name}", because ${reason}`);
    return shared || this.inlineFile(tree, use);
  }

  protected runBlock(block: Block, use: Use): Step[] {
    const { pass, scope } = this;
    const { args, isLocal, at } = use;
    const isOwn = block.at.source === pass.page.source;
    const site = siteOf(at, 'block');
    const ownFile = (): Step[] | undefined =>
      isWorthAFile(block) ? this.runPart(block, use) : undefined;
    const foreign = isOwn ? undefined : ownFile();
    if (foreign) return foreign;
    if (!isOwn) pass.excerpted.add(block.at.source);
    const routine = scope.facts.needs(site) ? null : this.routineOf(block);
    if (!routine) {
      const repeated = isOwn && countCalls(pass.page, block) > 1 && ownFile();
      if (repeated) return repeated;
      pass.note(at, `Inlined the block "${block.name}", because it does more than print`);
      if (isLocal) return this.inlined(block, args, at);
      return [...this.assignAll(args, at), ...this.bodyOf(block, at)];
    }
    if (isLocal) return [build.print(at, this.expansion(routine, args), false)];
    const keepsArguments = scope.facts.needs(siteOf(at, 'arguments'));
    const steps = keepsArguments ? this.assignAll(args, at) : [];
    steps.push(build.print(at, this.expansion(routine, keepsArguments ? new Map() : args), false));
    for (const name of keepsArguments ? [] : args.keys())
      scope.missWrite(name, siteOf(at, 'arguments'));
    for (const name of routine.writes) scope.missWrite(name, site);
    return steps;
  }

  /** Nothing if it needs what no include can see. */
  private runPart(original: Includable, { name, args, isLocal, at }: Use): Step[] | undefined {
    const { pass, scope } = this;
    const shared = pass.files.partFor(name, original, pass);
    const { summary } = shared;
    // What a recursion sets is not known yet, so it has to be undone.
    if (!summary && !isLocal) return undefined;
    if (summary && (this.needsThisPlace(summary) || this.hidesMacroOf(summary, args)))
      return undefined;
    if (scope.importers.length > 0 && (!summary || summary.scope.readsAnything)) return undefined;
    const include = (): Step[] => [
      ...this.assignAll(args, at),
      this.includePart(shared, isLocal, at),
    ];
    if (isLocal) return this.localised(at, include);
    if (!('kind' in original)) for (const entry of original.blocks) pass.blocks.set(...entry);
    return this.adopting(summary as Summary, include());
  }

  private includePart(
    { part, summary, request }: SharedPart,
    isLocal: boolean,
    at: Position,
  ): Step {
    const { pass, scope } = this;
    const step = { kind: 'include', at, source: part.source, bindings: [], part } as const;
    if ('kind' in request.original) pass.usedInParts.add(request.original);
    if (!summary) {
      scope.readAnything();
      return step;
    }
    const { pass: own, scope: inner } = summary;
    this.share(summary);
    for (const one of [...own.used, ...own.usedInParts]) pass.usedInParts.add(one);
    const takes = [...(isLocal ? [] : inner.writes)].filter((name) => {
      const site = siteOf(at, `take ${name} ${part.source.file}`);
      const isTaken = scope.facts.needs(site);
      if (!isTaken) scope.missWrite(name, site);
      else if (inner.known.assigned.includes(name)) scope.write(name);
      else scope.mayWrite(name);
      scope.facts.add('markup', name);
      return isTaken;
    });
    return { ...step, takes };
  }

  private inlineFile(tree: ToolkitTree, { args, isLocal, at }: Use): Step[] {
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

  private needsThisPlace({ pass: own, scope }: Summary): string | undefined {
    if (own.dependsOnPage) return 'it reads the META items of the page';
    if ([...own.prefixesRead].some((prefix) => this.mayBeVariable(prefix)))
      return 'it computes a name that may be a variable of this file';
    return scope.reads.has('loop') && this.pass.hasLoops
      ? 'it reads the loop around it'
      : undefined;
  }

  private hidesMacroOf({ pass: own }: Summary, args: Arguments): boolean {
    const hidden = own.macroNamesUsed().some((name) => this.scope.locals.has(name));
    return hidden || [...args.keys()].some((name) => this.pass.macros.has(name));
  }

  private reasonToInline(summary: Summary, args: Arguments, site: string): string | undefined {
    const { pass } = this;
    const { pass: own, scope } = summary;
    const { facts } = this.scope;
    const reads = [...scope.reads];
    if (facts.needs(site)) return 'it sets variables that are read after it';
    if (own.unused.length > 0) return 'it holds blocks or macros for other files';
    const need = this.needsThisPlace(summary);
    if (need) return need;
    if ([...own.namesUsed].some((name) => pass.blockNamed(name)))
      return 'it uses a block of this file';
    if (reads.some((name) => pass.macros.has(name) && !args.has(name)))
      return 'it uses a macro of this file';
    // Stock Nunjucks would escape it again.
    const isUnexpected = (name: string): boolean =>
      this.mayHoldMarkup(name) && !expectsMarkup(scope, name);
    return pass.escapes && reads.some(isUnexpected) ? 'it is given HTML by this file' : undefined;
  }

  /** Makes sure that an include finds the variables that it reads. */
  private share({ pass: own, scope: inner }: Summary): void {
    const { pass, scope } = this;
    if (inner.readsAnything) scope.readAnything();
    for (const name of inner.reads) {
      scope.unfix(name);
      scope.read(name);
    }
    for (const name of own.namesUsed) pass.namesUsed.add(name);
    for (const prefix of own.prefixesRead) pass.prefixesRead.add(prefix);
  }

  private include(summary: Summary, site: string, at: Position): Step {
    this.share(summary);
    for (const name of summary.scope.writes) this.scope.missWrite(name, site);
    return { kind: 'include', at, source: summary.pass.page.source, bindings: [] };
  }

  /** After a PROCESS, the blocks and macros of the file can be used here. */
  private adopting({ pass: own }: Summary, steps: Step[]): Step[] {
    for (const [name, block] of own.blocks) this.pass.blocks.set(name, block);
    for (const [name, macro] of own.macros)
      if (macro !== own.around?.macros.get(name)) this.pass.macros.set(name, macro);
    return steps;
  }
}
