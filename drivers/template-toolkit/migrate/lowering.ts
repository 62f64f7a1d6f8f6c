import type { Position, Statement } from '../../../src/compiler/tree.js';
import type { Source } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import { NoEquivalent, type Step } from '../../../src/migrate/portable/form.js';
import { stepsOrManual } from '../../../src/migrate/portable/lowering.js';
import { listed } from '../options/schema.js';
import { type Block, fixedText, type Invoke, type Macro, type Try } from '../parser/nodes.js';
import { optionNeededBy } from '../runtime/render/lookup.js';
import { mayFail, onlyIncludes } from './attempts.js';
import { withoutExits } from './exits.js';
import { isHarmless } from './expressions.js';
import { IncludeLowering } from './includes.js';
import type { Includable } from './parts.js';
import type { Arguments } from './routines.js';
import { type Scope, siteOf } from './scope.js';

/** A page, and the files that it names. */
export class ToolkitLowering extends IncludeLowering {
  page(): Step[] {
    const { pass } = this;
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
    return this.whole(steps, at);
  }

  /** A block or a file as a part, whose variables are all true ones at its end. */
  part(original: Includable): Step[] {
    const at = { source: this.pass.page.source, offset: 0 };
    const steps = [stepsOrManual(at, () => this.bodyOf(original, at))].flat();
    const { scope } = this;
    for (const name of scope.writes) scope.dispel(name);
    if (scope.readsAnything && scope.reads.has('loop'))
      steps.push(build.manual(at, 'A recursion reads "loop". Pass what it needs as an argument'));
    return this.whole(steps, at);
  }

  private whole(steps: Step[], at: Position): Step[] {
    const { pass, scope } = this;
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
    if (node.kind === 'try') return this.attempt(node);
    if (node.kind === 'block' && node.name === undefined)
      return this.steps(withoutExits(node.body, 'RETURN'));
    if (node.kind === 'block' || node.kind === 'macro') return this.definition(node);
    return super.statement(node);
  }

  private attempt({ body, catches, final, at }: Try): Step[] {
    const { pass, scope } = this;
    const steps: Step[] = [];
    let missing: string | undefined;
    let count = 0;
    for (const node of body) {
      missing = this.missingFileOf(node);
      if (missing !== undefined) break;
      steps.push(...this.steps([node]));
      count++;
    }
    const handler =
      catches.findLast(({ type }) => type === 'file') ?? catches.findLast(({ type }) => !type);
    const site = siteOf(at, 'error');
    const isKnown = missing === undefined || (handler && !scope.facts.needs(site));
    const isPlain = !pass.options.STRICT && body.slice(0, count).every(onlyIncludes);
    if (!isKnown || !isPlain || mayFail(steps, (source) => pass.files.stepsOf(source))) {
      const handlers = catches.map((one) => ({ ...one, test: () => build.literal(false) }));
      const advice =
        'TRY has no equivalent, so no CATCH ever runs. Handle errors in the application';
      steps.push(...this.steps(body.slice(count)));
      if (handlers.length > 0) steps.push(this.choice(at, handlers, []));
      return [build.manual(at, advice), ...steps, ...this.steps(final)];
    }
    const caught = missing === undefined ? undefined : handler;
    const others = catches.filter((one) => one !== caught);
    pass.leftOut.push({ kind: 'try', at, body: body.slice(count), catches: others, final: [] });
    const text = caught
      ? `There is no "${missing}", so this TRY always goes on with its CATCH. If you add that file, include it here`
      : 'Nothing in this TRY can fail on plain data, so its CATCH is left out';
    pass.note(at, text);
    for (const name of caught ? ['error', 'e'] : []) scope.missWrite(name, site);
    return [
      ...steps,
      { kind: 'comment', at, text },
      ...this.steps([...(caught?.body ?? []), ...final]),
    ];
  }

  /** The name of the file that a directive asks for in vain, before it has done anything else. */
  private missingFileOf(node: Statement): string | undefined {
    if (node.kind !== 'invoke' || node.directive === 'WRAPPER' || !isHarmless(node.params))
      return undefined;
    const { pass } = this;
    const { BLOCKS, DEFAULT, EXPOSE_BLOCKS } = pass.options;
    const name = node.names[0] && fixedText(node.names[0]);
    if (name === undefined || node.names.length > 1 || DEFAULT || EXPOSE_BLOCKS) return undefined;
    if (
      optionNeededBy(name, pass.driver.host.paths) ||
      pass.blockNamed(name) ||
      Object.hasOwn(BLOCKS, name)
    )
      return undefined;
    pass.namesUsed.add(name);
    return pass.files.find(name, node.at.source) ? undefined : name;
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
    const option = optionNeededBy(name, this.pass.driver.host.paths);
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
    const use = { name, args, isLocal, at };
    if (block) return this.runBlock(block, use);
    return this.runFile(pass.files.treeOf(this.sourceNamed(name, at)), use);
  }
}
