import { readProperty } from '../../compiler/runtime/properties.js';
import type { Source } from '../../core/source.js';
import type { Params } from '../../core/template.js';
import { isTrue, toText } from '../../perl/values.js';
import type {
  Binding,
  EachStep,
  HelperCall,
  IncludeStep,
  MacroStep,
  Step,
  Value,
} from '../portable/form.js';
import { standIn } from '../read/stand-in.js';
import { resultKey } from './dress.js';

export interface Round {
  index: number;
  length: number;
}

/** Told of each outcome, with the case, loop or choice that it belongs to. */
export type OnOutcome = (decision: object, outcome: boolean) => void;

export type StepsOf = (included: Source) => readonly Step[] | undefined;

const MOST_STEPS = 200_000;

/** The key of the method that gives the rows of a cursor, unless the cursor is a list. */
export function cursorKeyOf({ args: [, key] }: HelperCall): string | undefined {
  const name = key?.kind === 'literal' ? `${key.value}` : 'next';
  return name === 'shift' || name === 'pop' ? undefined : name;
}

/** Whether the data can say what a function of the application gives. */
export function isSteerable({ helper }: HelperCall): boolean {
  return typeof helper.adapted?.value === 'function';
}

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
      case 'call':
        return this.result(value);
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

  private result(call: HelperCall): unknown {
    const { helper, args: nodes, syntax } = call;
    if (syntax === 'and' || syntax === 'or') {
      const left = this.value(nodes[0] as Value);
      return isTrue(left) === (syntax === 'or') ? left : this.value(nodes[1] as Value);
    }
    const args = nodes.map((one) => this.value(one));
    const key = helper.role === 'cursor' ? cursorKeyOf(call) : undefined;
    if (key !== undefined) {
      const rows = [readProperty(args[0], key)].flat().filter((row) => typeof row !== 'function');
      return rows.slice(
        0,
        [...rows, undefined].findIndex((row) => !isTrue(row)),
      );
    }
    const given = isSteerable(call) ? this.variables.get(resultKey(helper.name)) : undefined;
    if (given !== undefined) return typeof given === 'function' ? given(...args) : given;
    const missing = helper.adapted?.makesObject ? helper.adapted.value : standIn(helper.name);
    return ((helper.run ?? missing) as (...given: unknown[]) => unknown)(...args);
  }

  private expand({ parameters, body }: MacroStep, args: readonly unknown[]): string {
    const before = parameters.map((parameter) => this.locals.get(parameter));
    this.bind(parameters, args);
    const output = this.run(body);
    this.bind(parameters, before);
    return output;
  }

  private loop(step: EachStep): string {
    const items = (this.value(step.list) || []) as readonly unknown[];
    this.onOutcome(step, items.length > 0);
    return this.runRounds(step, items);
  }

  protected runRounds(step: EachStep, items: readonly unknown[]): string {
    let output = '';
    // The list of a WHILE grows on the way.
    for (let index = 0; index < items.length; index++) output += this.runRound(step, items, index);
    return output;
  }

  protected runRound(step: EachStep, items: readonly unknown[], index: number): string {
    this.locals.set(step.item, items[index]);
    this.rounds.set(step.item, { index, length: items.length });
    return this.run(step.body);
  }

  private sourceOf({ source, computed, isOptional }: IncludeStep): Source {
    if (!computed) return source;
    const name = computed.pieces.map((piece) => toText(this.value(piece))).join('');
    const chosen = computed.choices.get(name);
    if (chosen || isOptional) return chosen ?? source;
    throw new RangeError(`There is no template "${name}"`);
  }

  protected include(step: IncludeStep): string {
    const { bindings, body, takes = [] } = step;
    if (body) return this.run(body);
    const steps = this.stepsOf(this.sourceOf(step));
    if (!steps) return '';
    const outer = this.variables;
    const inner = new Map(outer);
    for (const { name, value } of bindings) inner.set(name, this.given(name, value));
    this.variables = inner;
    const output = this.run(steps);
    for (const name of takes) outer.set(name, inner.get(name));
    this.variables = outer;
    return output;
  }

  protected given(_name: string, value: Value): unknown {
    return this.value(value);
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
