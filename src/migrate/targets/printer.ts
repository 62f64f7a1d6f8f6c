import {
  type Binding,
  type EachStep,
  type IfStep,
  type IncludeStep,
  type MacroStep,
  NoEquivalent,
  type PrintStep,
  type Step,
  type Value,
} from '../portable/form.js';
import { Names } from '../portable/names.js';
import { allSteps, subvalues } from '../portable/traverse.js';
import type { PrintJob } from './target.js';

/** Text of the template, which still has to be protected, or a tag of the target. */
export interface Piece {
  readonly isText: boolean;
  content: string;
}

type StepOf<Kind extends Step['kind']> = Step & { kind: Kind };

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

/** Whether a step that prints nothing ended its line in the source, with no white space next. */
function endsSilentLine({ kind, at }: Step, next: Step | undefined): boolean {
  if (!['comment', 'let', 'assign', 'evaluate'].includes(kind)) return false;
  if (next?.at.source !== at.source || (next.kind === 'text' && !/^\S/.test(next.text)))
    return false;
  return at.source.text.slice(at.offset, next.at.offset).includes('\n');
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
  ) {
    this.names = new Names([...job.takenNames, ...job.helpers.allNames()]);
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

  /** Writes an include out in its place, for a target that cannot give it the params it needs. */
  protected inline(step: IncludeStep): void {
    if (!step.body) throw this.cannot('give an include params of its own');
    this.steps(this.job.inlined(step));
  }

  /** Starts a new line after the last tag without printing one, if the target has a way to. */
  protected breakLine(): void {}

  protected amendLastTag(change: (tag: string) => string): void {
    const last = this.pieces.at(-1);
    if (last && !last.isText) last.content = change(last.content);
  }

  protected cannot(action: string): NoEquivalent {
    return new NoEquivalent(
      `${this.engine} cannot ${action}. Do that in the application, and pass the result as a param`,
    );
  }

  protected tag(content: string): void {
    this.pieces.push({ isText: false, content });
  }

  protected text(content: string): void {
    const last = this.pieces.at(-1);
    if (last?.isText) last.content += content;
    else if (content !== '') this.pieces.push({ isText: true, content });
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

  /** A value, or what it stands for if it is a local that the target has no way to set. */
  protected resolved(value: Value): Value {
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
    return isCount || this.job.plainValues ? inner : value;
  }

  protected steps(steps: readonly Step[]): void {
    for (const [index, step] of steps.entries()) {
      const start = this.pieces.length;
      try {
        this.step(step);
        if (endsSilentLine(step, steps[index + 1])) this.breakLine();
      } catch (thrown) {
        if (!(thrown instanceof NoEquivalent)) throw thrown;
        this.pieces.length = start;
        this.job.reportManual(step.at, thrown.message);
        const original = originalOf(step, steps[index + 1]);
        this.comment(`MANUAL: ${thrown.message}. It was: ${original}`);
      }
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
      assign: (one) => this.assign(one),
      evaluate: (one) => this.evaluate(one),
      manual: ({ advice }) => {
        throw new NoEquivalent(advice);
      },
    };
    (writers[step.kind] as (one: Step) => void)(step);
  }
}
