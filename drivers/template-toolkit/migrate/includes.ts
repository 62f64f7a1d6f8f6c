import type { Expression, Position, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import type { Source } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Entry,
  type IncludeStep,
  NoEquivalent,
  type Part,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { assignmentOf } from '../parser/assignments.js';
import { type Block, fixedText, type Invoke, type Macro } from '../parser/nodes.js';
import { LoopLowering } from './loops.js';
import { patternOf, piecesOf } from './reach.js';
import { argumentsOf } from './usage.js';

const { literal } = build;

const NO_FILE: Source = { file: undefined, text: '' };
const LOOP_KEYS = 'index count number size max first last odd even parity'.split(' ');

type Use = Pick<IncludeStep, 'at' | 'bindings' | 'sharesVariables' | 'isOptional'>;

/** Runs files, blocks and macros. Each stays what it was: an include, or a macro of the target. */
export abstract class IncludeLowering extends LoopLowering {
  readonly excerpted = new Set<Source>();

  protected abstract partFor(definition: Block | Macro): Part;

  protected override statement(node: Statement): Step | Step[] {
    return node.kind === 'invoke' ? this.invoke(node, false) : super.statement(node);
  }

  protected override printed(node: Expression, at: Position, isEscaped: boolean): Step[] {
    const isRaw = this.survey.escapes || !isEscaped;
    const run =
      isRaw && (node.kind === 'name' || node.kind === 'call') && this.macroRun(node, node.name);
    return run ? [{ ...run, at }] : super.printed(node, at, isEscaped);
  }

  protected macroValue(node: Expression, name: string): Value | undefined {
    const run = this.macroRun(node, name);
    return run && this.captured([run], node.at);
  }

  protected variablesIn(body: readonly Statement[]): string[] {
    const { reach } = this.survey;
    const names = new Set<string>();
    const bodies = new Set([body]);
    for (const one of bodies) {
      walk<Statement | Expression>(one, (node) => {
        if (node.kind === 'name' || node.kind === 'assign') names.add(node.name);
        for (const name of node.kind === 'invoke'
          ? node.names.map((each) => fixedText(each) ?? '')
          : []) {
          const found =
            reach.blocksNamed(name, this.file)[0] ?? reach.files.get(reach.find(name)?.file)?.tree;
          if (found) bodies.add(found.body);
        }
      });
    }
    const isVariable = (name: string): boolean =>
      reach.macrosNamed(name, this.file).length === 0 && name !== 'template';
    return [...names].filter(isVariable);
  }

  /** Runs a file or a block by its name. */
  protected run(node: Expression, use: Use): Step[] {
    const { reach, options } = this.survey;
    const name = fixedText(node);
    if (use.sharesVariables)
      this.truths = new Set([...this.truths].filter((path) => !this.mayBeSetElsewhere(path)));
    if (name === undefined) return this.runComputed(node, use);
    if (!this.file.tree.blocks.has(name) && Object.hasOwn(options.BLOCKS, name)) {
      throw new NoEquivalent(`The block "${name}" comes from the BLOCKS option. Put it in a file`);
    }
    const blocks = reach.blocksNamed(name, this.file);
    if (blocks.length > 0) return [this.runPart(blocks, use)];
    const source = reach.find(name) ?? (options.DEFAULT ? reach.find(options.DEFAULT) : undefined);
    if (source) return [{ kind: 'include', ...use, source }];
    if (!use.isOptional)
      this.note(use.at, `There is no "${name}", so this fails as it did before. Add that file`);
    return [
      {
        kind: 'include',
        ...use,
        source: NO_FILE,
        computed: { pieces: [literal(name)], choices: new Map() },
      },
    ];
  }

  private mayBeSetElsewhere(path: string): boolean {
    const origins = this.survey.originsOf(path.split('.')[0] ?? '', this.file);
    return (
      origins.some(([, { value }]) => value?.kind !== 'plugin') &&
      origins.some(([file]) => file !== this.file)
    );
  }

  private runPart(definitions: readonly (Block | Macro)[], use: Use): IncludeStep {
    const [part, ...otherParts] = definitions.map((one) => this.partFor(one)) as [Part, ...Part[]];
    return { kind: 'include', ...use, source: part.source, part, otherParts };
  }

  /** A block of this file that the name may mean gets a condition of its own. */
  private runComputed(node: Expression, use: Use): Step[] {
    const { at } = use;
    const isPage = node.kind === 'name' && node.name === 'template';
    const pieces = isPage
      ? [build.field(this.read('template'), 'name')]
      : this.values(piecesOf(node));
    const choices = this.survey.reach.choicesFor(node);
    const include: Step = {
      kind: 'include',
      ...use,
      source: NO_FILE,
      computed: { pieces, choices },
    };
    const pattern = patternOf(node);
    const visible = [this.file, ...this.file.processed].flatMap(({ tree }) => [...tree.blocks]);
    const blocks = visible.filter(
      ([name, block]) =>
        !isPage &&
        pattern.test(name) &&
        !(block.at.source === at.source && block.at.offset < at.offset && at.offset < block.end),
    );
    if (blocks.length === 0) return [include];
    const name = this.value(node);
    const cases = blocks.map(([own, block]) => ({
      // Not at the place of a branch of the source.
      at: { ...at, offset: at.offset + 1 },
      test: this.equality(name, literal(own)),
      body: [this.runPart([block], use)],
    }));
    return [{ kind: 'if', at, cases, otherwise: [include] }];
  }

  private macroRun(node: Expression, name: string): IncludeStep | undefined {
    const macros = this.survey.reach.macrosNamed(name, this.file);
    const [{ parameters } = { parameters: undefined }] = macros;
    if (!parameters) return undefined;
    const args = argumentsOf(node);
    const positional = parameters.map((parameter, index) => {
      const given = args[index];
      return { name: parameter, value: given ? this.stored(parameter, given) : literal(undefined) };
    });
    const extra = args[parameters.length];
    const named = extra?.kind === 'hash' ? this.bindingsOf(extra) : [];
    const bindings = new Map(
      [...positional, ...named, ...this.loopBinding(node.at)].map((one) => [one.name, one]),
    );
    this.survey.asked.functions.add(this.survey.macroName('macro', name));
    return this.runPart(macros, { at: node.at, bindings: [...bindings.values()] });
  }

  private bindingsOf(hash: Expression): Entry[] {
    return (hash.kind === 'hash' ? hash.entries : []).flatMap(({ key, value }) => {
      const name = fixedText(key);
      if (value.kind === 'assignment') {
        this.preparations.push(...this.steps([assignmentOf(value.target, value.value)]));
        return [];
      }
      if (name === undefined || name === 'import')
        throw new NoEquivalent('These arguments have no fixed names. Give each a plain name');
      return this.isHidden(name, key.at) ? [] : { name, value: this.stored(name, value) };
    });
  }

  /** An included file sees the `loop` around its include. */
  private loopBinding(at: Position): Entry[] {
    if (this.loops.length === 0) return [];
    const entries = LOOP_KEYS.filter((key) => this.survey.usage.keysOfLoop.has(key)).map(
      (name) => ({ name, value: this.loopValue(name, at) }),
    );
    return [{ name: 'loop', value: { kind: 'hash', entries }, isImplied: true }];
  }

  protected invoke({ directive, names, params, body, at }: Invoke, isOptional: boolean): Step[] {
    if (directive === 'INSERT') return names.map((name) => this.insert(name, at));
    const sharesVariables = directive === 'PROCESS';
    const useWith = (...more: Entry[]): Use => ({
      at,
      bindings: [...this.bindingsOf(params), ...more, ...this.loopBinding(at)],
      sharesVariables,
      isOptional,
    });
    if (directive === 'WRAPPER') {
      const wrap = (inner: Step[], name: Expression): Step[] =>
        this.prepared(() =>
          this.run(name, useWith({ name: 'content', value: this.captured(inner, at) })),
        );
      return names.reduceRight(wrap, this.steps(body));
    }
    const steps = names.flatMap((name, index) =>
      this.run(
        name,
        index > 0 && sharesVariables ? { at, bindings: [], sharesVariables } : useWith(),
      ),
    );
    if (sharesVariables) for (const { key } of params.entries) this.forget(fixedText(key) ?? '');
    return steps;
  }

  private insert(node: Expression, at: Position): Step {
    const name = fixedText(node);
    const source = name === undefined ? undefined : this.survey.reach.find(name);
    if (!source)
      throw new NoEquivalent(
        'This INSERT names no file that is there now. Pass its text as a param',
      );
    this.excerpted.add(source);
    this.note(at, `Inlined "${name}", because it is inserted as plain text`);
    return build.text(at, source.text);
  }
}
