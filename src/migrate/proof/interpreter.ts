import { readProperty } from '../../compiler/runtime/properties.js';
import type { Source } from '../../core/source.js';
import type { Params } from '../../core/template.js';
import type { Binding, EachStep, IncludeStep, MacroStep, Step, Value } from '../portable/form.js';
import { standIn } from '../read/stand-in.js';

export interface Round {
  index: number;
  length: number;
}

/** Told of each outcome, with the case, loop or choice that it belongs to. */
export type OnOutcome = (decision: object, outcome: boolean) => void;

export type StepsOf = (included: Source) => readonly Step[] | undefined;

const MOST_STEPS = 200_000;

/** Runs the portable form to learn which branches some data takes. Its output proves nothing. */
export class Interpreter {
  readonly rounds = new Map<Binding, Round>();
  private readonly locals = new Map<Binding, unknown>();
  private readonly macros = new Map<Binding, MacroStep>();
  private variables: Map<string, unknown>;
  private stepsTaken = 0;

  constructor(
    params: Params,
    private readonly onOutcome: OnOutcome = () => {},
    protected readonly stepsOf: StepsOf = () => undefined,
  ) {
    this.variables = new Map(Object.entries(params));
  }

  /** False if the steps fail on this data, which the old template is then likely to refuse too. */
  attempt(steps: readonly Step[]): boolean {
    try {
      this.run(steps);
      return true;
    } catch {
      return false;
    }
  }

  run(steps: readonly Step[]): string {
    this.stepsTaken += steps.length + 1;
    if (this.stepsTaken > MOST_STEPS) throw new RangeError('This data takes too long');
    let output = '';
    for (const step of steps) output += this.step(step) ?? '';
    return output;
  }

  value(value: Value): unknown {
    const each = (values: readonly Value[]): unknown[] => values.map((one) => this.value(one));
    switch (value.kind) {
      case 'literal':
        return value.value;
      case 'param':
        return this.variables.get(value.name);
      case 'params':
        return Object.fromEntries(this.variables);
      case 'local':
        return this.locals.get(value.binding);
      case 'field': {
        const owner = this.value(value.object);
        const member = readProperty(owner, value.name);
        return typeof member === 'function' ? member.bind(owner) : member;
      }
      case 'loop': {
        const { index, length } = this.rounds.get(value.item) as Round;
        const last = index === length - 1;
        return { index, number: index + 1, length, first: index === 0, last }[value.fact];
      }
      case 'call': {
        const run = value.helper.run ?? standIn(value.helper.name);
        return run(...(each(value.args) as never[]));
      }
      case 'not':
        return !this.value(value.operand);
      case 'and':
        return this.value(value.left) && this.value(value.right);
      case 'or':
        return this.value(value.left) || this.value(value.right);
      case 'choose':
        return this.value(this.decide(value, value.test) ? value.whenTrue : value.whenFalse);
      case 'fallback':
        return this.value(value.value) ?? this.value(value.otherwise);
      case 'list':
        return each(value.items);
      case 'hash':
        return Object.fromEntries(value.entries.map((one) => [one.name, this.value(one.value)]));
      case 'embed':
        return standIn('embed')(...each([value.component, ...value.args]));
      case 'expand':
        return this.expand(this.macros.get(value.macro) as MacroStep, each(value.args));
    }
  }

  protected decide(decision: object, test: Value): boolean {
    const outcome = Boolean(this.value(test));
    this.onOutcome(decision, outcome);
    return outcome;
  }

  protected bind(parameters: readonly Binding[], args: readonly unknown[]): void {
    for (const [index, parameter] of parameters.entries()) this.locals.set(parameter, args[index]);
  }

  private expand({ parameters, body }: MacroStep, args: readonly unknown[]): string {
    const before = parameters.map((parameter) => this.locals.get(parameter));
    this.bind(parameters, args);
    const output = this.run(body);
    this.bind(parameters, before);
    return output;
  }

  private loop(step: EachStep): string {
    const items = (this.value(step.list) ?? []) as readonly unknown[];
    this.onOutcome(step, items.length > 0);
    return this.runRounds(step, items);
  }

  protected runRounds(step: EachStep, items: readonly unknown[]): string {
    return items.map((_, index) => this.runRound(step, items, index)).join('');
  }

  protected runRound(step: EachStep, items: readonly unknown[], index: number): string {
    this.locals.set(step.item, items[index]);
    this.rounds.set(step.item, { index, length: items.length });
    return this.run(step.body);
  }

  protected include({ source, bindings, body, takes = [] }: IncludeStep): string {
    if (body) return this.run(body);
    const steps = this.stepsOf(source);
    if (!steps) return '';
    const outer = this.variables;
    const inner = new Map(outer);
    for (const { name, value } of bindings) inner.set(name, this.value(value));
    this.variables = inner;
    const output = this.run(steps);
    for (const name of takes) outer.set(name, inner.get(name) ?? null);
    this.variables = outer;
    return output;
  }

  protected step(step: Step): string | undefined {
    if (step.kind === 'text') return step.text;
    if (step.kind === 'print') return String(this.value(step.value) ?? '');
    if (step.kind === 'each') return this.loop(step);
    if (step.kind === 'include') return this.include(step);
    if (step.kind === 'if') {
      const taken = step.cases.find((one) => this.decide(one, one.test));
      return this.run(taken?.body ?? step.otherwise);
    }
    if (step.kind === 'let') this.locals.set(step.binding, this.value(step.value));
    if (step.kind === 'capture') this.locals.set(step.binding, this.run(step.body));
    if (step.kind === 'assign') this.variables.set(step.name, this.value(step.value));
    if (step.kind === 'macro') this.macros.set(step.macro, step);
    if (step.kind === 'evaluate') this.value(step.value);
    return undefined;
  }
}
