import { literal } from '../portable/build.js';
import {
  type Binding,
  type EachStep,
  type IfStep,
  type IncludeStep,
  type MacroStep,
  NoEquivalent,
  type PrintStep,
  type Step,
  type Syntax,
  type Value,
} from '../portable/form.js';
import { Names } from '../portable/names.js';
import { allSteps, mapStep, partsOf, subvalues } from '../portable/traverse.js';
import type { PrintJob } from './target.js';
import type { Piece } from './trimming.js';

type StepOf<Kind extends Step['kind']> = Step & { kind: Kind };

const TRANSPARENT: unknown[] = [
  'itself',
  'truth',
  'presence',
  'items',
  'unlessHidden',
] satisfies Syntax[];
const ITEM_NAMES = ['item', 'row', 'entry'];

/** The source of a step, which ends where the next one starts or else with its last line. */
function originalOf(step: Step, next: Step | undefined): string {
  if (step.kind === 'manual' && step.original !== undefined) return step.original;
  const { source, offset } = step.at;
  if (next?.at.source === source && next.at.offset > offset) {
    return source.text.slice(offset, next.at.offset);
  }
  const last = allSteps([step]).findLast(({ at }) => at.source === source)?.at.offset ?? offset;
  const lineEnd = source.text.indexOf('\n', Math.max(last, offset));
  return source.text.slice(offset, lineEnd === -1 ? undefined : lineEnd);
}

/** Walks the portable form. A target says how each step is written, and what it cannot write. */
export abstract class Printer {
  /** The loops around this point, innermost last. */
  protected readonly loops: EachStep[] = [];
  private readonly pieces: Piece[] = [];
  private readonly names: Names;
  private readonly bindings = new Map<Binding, string>();
  /** For a target without locals, the value to write in place of each. */
  private readonly substitutes = new Map<Binding, Value>();

  constructor(
    protected readonly job: PrintJob,
    private readonly engine: string,
    /** The calls that it writes without their helpers. */
    private readonly syntaxes: readonly Syntax[],
    /** The names that a local cannot have. */
    taken: Iterable<string> = job.takenNames,
  ) {
    this.names = new Names([...taken, ...job.helpers.allNames()]);
  }

  print(): string {
    this.steps(this.job.steps);
    return this.join(this.pieces);
  }

  /** Joins the pieces, and protects text that looks like the target's syntax. */
  protected abstract join(pieces: readonly Piece[]): string;
  protected abstract comment(text: string): void;
  protected abstract printValue(step: PrintStep): void;
  protected abstract condition(step: IfStep): void;
  protected abstract each(step: EachStep): void;
  protected abstract include(step: IncludeStep): void;

  protected let({ binding, value }: StepOf<'let'>): void {
    // The value is written out at each use, which must not repeat a call with an effect.
    const hasEffect = subvalues(value).some(
      (part) => part.kind === 'embed' || (part.kind === 'call' && part.helper.configPath),
    );
    if (hasEffect) throw this.cannot('keep the result of a call in a variable');
    this.substitutes.set(binding, value);
  }

  protected capture(_step: StepOf<'capture'>): void {
    throw this.cannot('keep output in a variable');
  }

  protected assign(_step: StepOf<'assign'>): void {
    throw this.cannot('assign a variable');
  }

  protected evaluate(_step: StepOf<'evaluate'>): void {
    throw this.cannot('call a function without printing its result');
  }

  protected macro(_step: MacroStep): void {
    throw this.cannot('define a macro');
  }

  protected define(_step: StepOf<'define'>): void {
    throw this.cannot('define a macro');
  }

  /** For a target that can include nothing but a file with a fixed name. */
  protected pathOf({ source, part, computed }: IncludeStep): string {
    if (part?.macro) throw this.cannot('call a macro');
    if (computed) throw this.cannot('include a file that is not known, or may be missing');
    return this.job.pathOf(source);
  }

  /** How this target writes a value, if it is a call that needs no helper here. */
  protected syntaxOf(value: Value): Syntax | undefined {
    const syntax = value.kind === 'call' ? value.syntax : undefined;
    return syntax && this.syntaxes.includes(syntax) ? syntax : undefined;
  }

  /** Writes an include out in its place, for a target that cannot give it the params it needs. */
  protected inline(step: IncludeStep): void {
    if (!step.body) throw this.cannot('give an include params of its own');
    this.steps(this.job.inlined(step));
  }

  protected cannot(action: string): NoEquivalent {
    return new NoEquivalent(
      `${this.engine} cannot ${action}. Do that in the application, and pass the result as a param`,
    );
  }

  protected space(content: string): void {
    if (content !== '') this.pieces.push({ kind: 'space', content });
  }

  protected tag(content: string, wasIndented?: boolean): void {
    this.pieces.push({ kind: 'tag', content, wasIndented });
  }

  protected text(content: string): void {
    const last = this.pieces.at(-1);
    if (last?.kind === 'text') last.content += content;
    else if (content !== '') this.pieces.push({ kind: 'text', content });
  }

  protected nameOf(binding: Binding): string {
    if (!this.bindings.has(binding)) this.bindings.set(binding, this.newName(binding.hint));
    return this.bindings.get(binding) as string;
  }

  protected newName(hint: string, ...alternatives: string[]): string {
    const name = this.names.take(hint, ...alternatives);
    this.job.helpers.avoid(name);
    return name;
  }

  /** A value, or what it stands for: a local that the target cannot set, or a call that it needs not. */
  protected resolved(value: Value): Value {
    if (value.kind === 'call' && TRANSPARENT.includes(this.syntaxOf(value)))
      return this.resolved(value.args[0] as Value);
    const substitute = value.kind === 'local' && this.substitutes.get(value.binding);
    return substitute ? this.resolved(substitute) : value;
  }

  /** Writes a loop, whose item has a name until `write` returns. */
  protected inLoop(step: EachStep, write: (item: string) => void): void {
    const { hint } = step.item;
    const item = this.newName(hint, ...(hint === 'item' ? ITEM_NAMES : [`${hint}Item`]));
    this.bindings.set(step.item, item);
    this.loops.push(step);
    try {
      write(item);
    } finally {
      this.loops.pop();
      this.names.release(item);
    }
  }

  /** How many loops lie between this point and the loop of `item`. */
  protected loopsUpTo(item: Binding): number {
    return this.loops.length - 1 - this.loops.findLastIndex((loop) => loop.item === item);
  }

  /** What a print step has to write: without its text rule, where that would change nothing. */
  protected printed({ value }: PrintStep): Value {
    if (value.kind !== 'call' || value.helper.role !== 'text') return value;
    const [inner] = value.args;
    if (!inner || value.args.length > 1) return value;
    const isCount = inner.kind === 'loop' && inner.fact !== 'first' && inner.fact !== 'last';
    return isCount || this.job.plainValues || this.syntaxOf(value) ? inner : value;
  }

  protected steps(steps: readonly Step[]): void {
    for (const [index, step] of steps.entries()) {
      const problem = this.attempt(step);
      if (!problem) continue;
      this.job.reportManual(step.at, problem);
      const bodies = step.kind === 'include' ? [] : partsOf(step).bodies;
      const next = bodies.flat()[0] ?? steps.slice(index + 1).find(({ kind }) => kind !== 'space');
      this.comment(`MANUAL: ${problem}. It was: ${originalOf(step, next)}`);
      // What is inside it is still converted.
      const emptied = mapStep(
        step,
        () => literal(null),
        (body) => body,
      );
      if (bodies.length > 0 && this.attempt(emptied)) this.steps(bodies.flat());
    }
  }

  /** Writes a step, or else nothing, and then gives the reason. */
  private attempt(step: Step): string | undefined {
    const start = this.pieces.length;
    try {
      this.step(step);
      return undefined;
    } catch (thrown) {
      if (!(thrown instanceof NoEquivalent)) throw thrown;
      this.pieces.length = start;
      return thrown.message;
    }
  }

  private step(step: Step): void {
    const writers: { [Kind in Step['kind']]: (one: StepOf<Kind>) => void } = {
      text: ({ text }) => this.text(text),
      comment: ({ text }) => this.comment(text),
      print: (one) => this.printValue(one),
      if: (one) => this.condition(one),
      each: (one) => this.each(one),
      include: (one) => this.include(one),
      macro: (one) => this.macro(one),
      let: (one) => this.let(one),
      capture: (one) => this.capture(one),
      define: (one) => this.define(one),
      space: ({ text }) => this.space(text),
      assign: (one) => this.assign(one),
      evaluate: (one) => this.evaluate(one),
      manual: ({ advice }) => {
        throw new NoEquivalent(advice);
      },
    };
    (writers[step.kind] as (one: Step) => void)(step);
  }
}
