import type { RuntimeFunction } from '../../compiler/generator/dialect.js';
import type {
  Binding,
  EachStep,
  HelperCall,
  IfStep,
  MacroStep,
  Step,
  Value,
} from '../portable/form.js';
import { allSteps, allValues, assignedBy, operandsOf, subvalues } from '../portable/traverse.js';
import type { Decision, Outcome } from './decisions.js';

/*
 * Follows the constants that a template assigns, along every way through it at once. A value is
 * one of a few known ones, or else it may be anything. An outcome that never comes up is impossible.
 */

/** Undefined is anything. */
type Candidates = ReadonlySet<unknown> | undefined;
/** A variable that is not listed may be anything. Undefined is a point that no way leads to. */
type State = ReadonlyMap<string | Binding, Candidates> | undefined;
type Known = NonNullable<State>;

const MOST_CANDIDATES = 12;
/** Any list and any hash, as what they hold may change. */
const LIST = Symbol('list');
const HASH = Symbol('hash');
const EXACT_ROUNDS = 2;
const MOST_STEPS = 200_000;
const PURE_ROLES = ['truth', 'equality', 'test', 'text', 'either'];

function union(...all: Candidates[]): Candidates {
  if (all.includes(undefined)) return undefined;
  const values = new Set(all.flatMap((one) => [...(one ?? [])]));
  return values.size > MOST_CANDIDATES ? undefined : values;
}

function either(first: State, second: State): State {
  if (!first || !second || first === second) return first ?? second;
  return new Map([...first].map(([name, values]) => [name, union(values, second.get(name))]));
}

function sizeOf(state: State): number {
  const sizes = [...(state?.values() ?? [])].map((one) => one?.size ?? MOST_CANDIDATES + 1);
  return sizes.reduce((sum, size) => sum + size, 0);
}

function nameOf(value: Value): string | Binding | undefined {
  if (value.kind === 'param') return value.name;
  return value.kind === 'local' ? value.binding : undefined;
}

function resultOf(run: RuntimeFunction, args: readonly unknown[]): Candidates {
  try {
    const result = run(...(args as never[]));
    return Object(result) === result ? undefined : new Set([result]);
  } catch {
    return undefined;
  }
}

/** Gives up on the variables that are still gaining values, such as a counter. */
function widened(before: Known, after: Known): Known {
  const isSame = (name: string | Binding): boolean =>
    before.get(name)?.size === after.get(name)?.size;
  return new Map([...after].map(([name, values]) => [name, isSame(name) ? values : undefined]));
}

function applied({ helper }: HelperCall, operands: readonly Candidates[]): Candidates {
  const { role = '', run } = helper;
  if (role === 'nothing') return new Set([undefined]);
  if (!run || !(helper.isPure || PURE_ROLES.includes(role)) || operands.includes(undefined))
    return undefined;
  let rows: unknown[][] = [[]];
  for (const operand of operands) {
    rows = rows.flatMap((row) => [...(operand ?? [])].map((one) => [...row, one]));
    if (rows.length > MOST_CANDIDATES ** 2) return undefined;
  }
  const results = rows.map((row) => {
    if (!row.includes(LIST) && !row.includes(HASH)) return resultOf(run, row);
    if (role !== 'truth' || row.length > 1) return undefined;
    // Truth depends at most on whether it is empty.
    const kinds = row[0] === LIST ? [[], [0]] : [{}, { key: 0 }];
    return new Set(kinds.map((one) => run(one as never)));
  });
  return union(...results);
}

class Flow {
  readonly possible = new Set<Outcome>();
  private readonly macros = new Map<Binding, MacroStep>();
  private readonly expanding = new Set<Binding>();
  private stepsTaken = 0;

  constructor(
    private readonly decisions: ReadonlyMap<object, Decision>,
    steps: readonly Step[],
  ) {
    for (const step of allSteps(steps))
      if (step.kind === 'macro') this.macros.set(step.macro, step);
    const called = new Set(allValues(steps).map((one) => one.kind === 'expand' && one.macro));
    for (const [name, { body }] of this.macros) if (!called.has(name)) this.run(body, new Map());
    this.run(steps, new Map());
  }

  private run(steps: readonly Step[], start: State): State {
    this.stepsTaken += steps.length;
    if (this.stepsTaken > MOST_STEPS) throw new RangeError('There are too many ways');
    return steps.reduce<State>((state, step) => state && this.step(step, state), start);
  }

  private step(step: Step, state: Known): State {
    switch (step.kind) {
      case 'if':
        return this.condition(step, state);
      case 'each':
        return this.loop(step, state);
      case 'assign':
        return new Map(state).set(step.name, this.value(step.value, state));
      case 'let':
        return new Map(state).set(step.binding, this.value(step.value, state));
      case 'capture':
        return this.run(step.body, state);
      case 'include': {
        for (const { value } of step.bindings) this.value(value, state);
        this.run(step.body ?? [], new Map());
        const changed = new Set<unknown>(allSteps([step]).flatMap(assignedBy));
        return new Map([...state].filter(([name]) => !changed.has(name)));
      }
      default:
        if ('value' in step) this.value(step.value, state);
        return state;
    }
  }

  private condition({ cases, otherwise }: IfStep, start: Known): State {
    let rest: State = start;
    let end: State;
    for (const one of cases) {
      const [whenTrue, whenFalse]: State[] = rest ? this.decide(one, one.test, rest) : [];
      end = either(end, this.run(one.body, whenTrue));
      rest = whenFalse;
    }
    return either(end, this.run(otherwise, rest));
  }

  private loop(step: EachStep, start: Known): State {
    const { list, item, body } = step;
    const given = this.value(
      list.kind === 'call' && list.helper.role === 'list' ? (list.args[0] as Value) : list,
      start,
    );
    const isWritten = list.kind === 'list';
    const { whenTrue, whenFalse } = this.decisions.get(step) as Decision;
    this.possible.add(whenFalse);
    if (isWritten ? list.items.length === 0 : given && [...given].every((one) => !one))
      return start;
    this.possible.add(whenTrue);
    const items = isWritten ? union(...list.items.map((one) => this.value(one, start))) : undefined;
    for (let [state, round] = [start, 1]; ; round++) {
      const next = either(state, this.run(body, new Map(state).set(item, items))) as Known;
      if (sizeOf(next) === sizeOf(state)) return next;
      state = round < EXACT_ROUNDS ? next : widened(state, next);
    }
  }

  /** The states in which a test is true and false. */
  private decide(node: object, test: Value, state: Known): State[] {
    const { whenTrue, whenFalse } = this.decisions.get(node) as Decision;
    const truths = this.value(test, state);
    return [whenTrue, whenFalse].map((outcome) => {
      const allows = (values: Candidates): boolean =>
        !values || [...values].some((one) => Boolean(one) === outcome.wanted);
      if (!allows(truths)) return undefined;
      this.possible.add(outcome);
      const narrowed = new Map(state);
      for (const name of subvalues(test).flatMap((part) => nameOf(part) ?? [])) {
        const values = state.get(name);
        if (!values || values.size < 2) continue;
        const fits = (one: unknown): boolean =>
          allows(this.value(test, new Map(state).set(name, new Set([one]))));
        narrowed.set(name, new Set([...values].filter(fits)));
      }
      return narrowed;
    });
  }

  private value(value: Value, state: Known): Candidates {
    const name = nameOf(value);
    if (name !== undefined) return state.get(name);
    if (value.kind === 'literal') return new Set([value.value]);
    if (value.kind === 'choose') {
      const [whenTrue, whenFalse] = this.decide(value, value.test, state);
      return union(
        whenTrue ? this.value(value.whenTrue, whenTrue) : new Set(),
        whenFalse ? this.value(value.whenFalse, whenFalse) : new Set(),
      );
    }
    const operands = operandsOf(value).map((one) => this.value(one, state));
    if (value.kind === 'call') return applied(value, operands);
    if (value.kind === 'list' || value.kind === 'hash')
      return new Set([value.kind === 'list' ? LIST : HASH]);
    if (value.kind === 'expand') this.expand(value.macro, operands);
    const truths = operands.map((one) => [...(one ?? [false, true])].map(Boolean));
    const [left = [], right = []] = truths;
    if (value.kind === 'not') return new Set(left.map((one) => !one));
    if (value.kind === 'and') return new Set(left.flatMap((one) => (one ? right : false)));
    return value.kind === 'or' ? new Set(left.flatMap((one) => one || right)) : undefined;
  }

  private expand(name: Binding, args: readonly Candidates[]): void {
    const { parameters, body } = this.macros.get(name) as MacroStep;
    if (this.expanding.has(name)) throw new RangeError('A recursion is not followed');
    if (allSteps(body).some((step) => assignedBy(step).length > 0))
      throw new RangeError('A macro that assigns is not followed');
    this.expanding.add(name);
    this.run(body, new Map(parameters.map((parameter, index) => [parameter, args[index]])));
    this.expanding.delete(name);
  }
}

/** The outcomes that the template's own constants allow. Nothing if that could not be worked out. */
export function possibleOutcomes(
  steps: readonly Step[],
  decisions: ReadonlyMap<object, Decision>,
): ReadonlySet<Outcome> | undefined {
  try {
    return new Flow(decisions, steps).possible;
  } catch {
    // An analysis that did not end proves nothing.
    return undefined;
  }
}
