import { isRecord } from '../../../config/values.js';
import type { Params } from '../../core/template.js';
import { toText } from '../../perl/values.js';
import type { Binding, EachStep, HelperCall, IncludeStep, Step, Value } from '../portable/form.js';
import { allSteps, assignedBy } from '../portable/traverse.js';
import { resultKey } from './dress.js';
import {
  cursorKeyOf,
  Interpreter,
  isSteerable,
  type OnOutcome,
  type StepsOf,
} from './interpreter.js';
import type { Place } from './places.js';
import { joined, NOTHING, type Trace } from './trace.js';

interface Operand {
  readonly result: unknown;
  readonly trace: Trace;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

const assignedInside = new WeakMap<Step, readonly string[]>();

/** Runs the portable form, and follows each value back to the data. It only guides the search. */
export class Tracer extends Interpreter {
  /** Of the value that was worked out last. */
  latest: Trace = NOTHING;
  /** The results of the tests that it is made of. */
  truths = '';
  /** The lists of the loops around this point, innermost first. */
  lists: readonly Trace[] = [];
  readonly printed: Trace[] = [];
  private operands: Operand[] = [];
  /** All that the output so far depends on. */
  private readonly shown: Trace[] = [];
  /** Of the step that is running. */
  private tests: Trace[] = [];
  private named = new Map<string, Trace>();
  private entering = { inner: this.named, left: 0 };
  private readonly bound = new Map<Binding, Trace>();
  private readonly listOf = new Map<Binding, Trace>();
  private readonly places = new WeakMap<object, Place>();
  /** The entries of the lists and hashes that the template has made or changed. */
  private readonly contents = new WeakMap<object, Map<string, Trace>>();

  constructor(
    data: Params,
    private readonly root: Place,
    onOutcome: OnOutcome,
    stepsOf: StepsOf,
  ) {
    super(data, onOutcome, stepsOf);
    for (const [name, value] of Object.entries(data)) this.locate(value, root.entry(name));
  }

  override value(value: Value): unknown {
    const outer = this.operands;
    this.operands = [];
    const result = super.value(value);
    const trace = this.traceOf(value, result, this.operands);
    const place = isObject(result) ? this.places.get(result) : undefined;
    this.latest = place && place !== trace.place ? joined([trace], place) : trace;
    if (typeof result === 'boolean') this.truths += Number(result);
    this.operands = outer;
    outer.push({ result, trace: this.latest });
    return result;
  }

  protected override decide(decision: object, test: Value): boolean {
    this.truths = '';
    const outcome = super.decide(decision, test);
    this.tests.push(this.latest);
    return outcome;
  }

  protected override bind(parameters: readonly Binding[], args: readonly unknown[]): void {
    super.bind(parameters, args);
    for (const [index, parameter] of parameters.entries())
      this.bound.set(parameter, this.operands[index]?.trace ?? NOTHING);
  }

  protected override runRounds(step: EachStep, items: readonly unknown[]): string {
    const { lists, latest } = this;
    this.tests.push(latest);
    this.listOf.set(step.item, latest);
    this.lists = [latest, ...lists];
    const output = super.runRounds(step, items);
    this.lists = lists;
    return output;
  }

  protected override runRound(step: EachStep, items: readonly unknown[], index: number): string {
    const list = this.listOf.get(step.item) ?? NOTHING;
    const item = items[index];
    const isPair = isRecord(item) && !this.places.has(item) && 'key' in item;
    if (isPair) this.store(item, 'value', joined([list], list.place?.entry(`${item.key}`)));
    this.bound.set(step.item, isPair ? joined([list]) : this.entry(items, list, `${index}`));
    return super.runRound(step, items, index);
  }

  protected override include(step: IncludeStep): string {
    if (step.body) return super.include(step);
    const { named } = this;
    const inner = new Map(named);
    this.entering = { inner, left: step.bindings.length };
    if (step.bindings.length === 0) this.named = inner;
    const output = super.include(step);
    for (const name of step.takes ?? []) named.set(name, this.variable(name));
    this.named = named;
    return output;
  }

  protected override given(name: string, value: Value): unknown {
    const { entering } = this;
    const result = super.given(name, value);
    entering.inner.set(name, this.latest);
    // The values of all the bindings are worked out outside.
    if (--entering.left === 0) this.named = entering.inner;
    return result;
  }

  protected override step(step: Step): string | undefined {
    const { tests, operands } = this;
    const start = this.shown.length;
    this.tests = [];
    this.operands = [];
    const output = super.step(step);
    const { latest } = this;
    if (step.kind === 'assign') this.named.set(step.name, latest);
    if (step.kind === 'let') this.bound.set(step.binding, latest);
    if (step.kind === 'print') this.printed.push(latest);
    if (step.kind === 'capture') this.bound.set(step.binding, joined(this.shown.splice(start)));
    if (step.kind === 'if' || step.kind === 'each') this.blameTests(step);
    this.shown.push(...this.tests, ...(step.kind === 'print' ? [latest] : []));
    this.tests = tests;
    this.operands = operands;
    return output;
  }

  /** A variable depends on the tests that decide whether it is assigned. */
  private blameTests(step: Step): void {
    const names = assignedInside.get(step) ?? [...new Set(allSteps([step]).flatMap(assignedBy))];
    assignedInside.set(step, names);
    const tests = joined(this.tests);
    for (const name of names) {
      const own = this.variable(name);
      this.named.set(name, joined([own, tests], own.place));
    }
  }

  private variable(name: string): Trace {
    return this.named.get(name) ?? joined([], this.root.entry(name));
  }

  private locate(value: unknown, place: Place): void {
    if (!isObject(value) || this.places.has(value)) return;
    this.places.set(value, place);
    for (const [key, entry] of Object.entries(value)) this.locate(entry, place.entry(key));
  }

  private store(owner: unknown, key: string, trace: Trace): void {
    if (isObject(owner))
      this.contents.set(owner, (this.contents.get(owner) ?? new Map()).set(key, trace));
  }

  private entry(owner: unknown, trace: Trace, key: string): Trace {
    const stored = isObject(owner) ? this.contents.get(owner)?.get(key) : undefined;
    return stored ?? joined([trace], trace.place?.entry(key));
  }

  private traceOf(value: Value, result: unknown, operands: readonly Operand[]): Trace {
    const traces = operands.map(({ trace }) => trace);
    switch (value.kind) {
      case 'literal':
        return { from: [], hints: [value.value] };
      case 'param':
        return this.variable(value.name);
      case 'params':
        return { ...NOTHING, place: this.root };
      case 'local':
        return this.bound.get(value.binding) ?? NOTHING;
      case 'loop':
        return joined([this.listOf.get(value.item) ?? NOTHING]);
      case 'field':
        return this.entry(operands[0]?.result, traces[0] ?? NOTHING, value.name);
      case 'call':
        return this.call(value, result, operands);
      case 'list':
      case 'hash':
        for (const [index, trace] of traces.entries())
          this.store(
            result,
            `${value.kind === 'hash' ? value.entries[index]?.name : index}`,
            trace,
          );
        return joined(traces);
      default: {
        // What was worked out last has settled the result.
        const isChoice = value.kind === 'choose' || value.kind === 'fallback';
        return joined(traces.toReversed(), isChoice ? traces.at(-1)?.place : undefined);
      }
    }
  }

  private call(node: HelperCall, result: unknown, all: readonly Operand[]): Trace {
    const own = this.plainCall(node, result, all);
    if (!isSteerable(node)) return own;
    const given = this.root.entry(resultKey(node.helper.name));
    const place = node.helper.adapted?.makesObject
      ? given
      : given.resultFor(all.map((one) => one.result));
    return joined([own], place);
  }

  private plainCall(node: HelperCall, result: unknown, all: readonly Operand[]): Trace {
    const { helper, samples = [] } = node;
    const own = helper.role === 'cursor' ? cursorKeyOf(node) : node.entry;
    const [first, ...rest] = all;
    if (!first || helper.role === 'nothing') return NOTHING;
    if (
      helper.role === 'item' &&
      rest.length === 0 &&
      own === undefined &&
      Array.isArray(first.result)
    ) {
      const index = Math.max(0, first.result.indexOf(result));
      return this.entry(first.result, first.trace, `${index}`);
    }
    if (own !== undefined) return this.entry(first.result, first.trace, own);
    const { role } = helper;
    const others = rest.map(({ trace }) => trace);
    const [key, ...args] = rest.map((operand) => operand.result);
    const called = (callee: Trace, given: readonly unknown[]): Trace => {
      const place = callee.place?.resultFor(given);
      if (place) this.locate(result, place);
      return place ? joined([], place) : callee;
    };
    if (role === 'call' && rest.length === 0) return first.trace;
    if (role === 'call') return called(first.trace, rest.length > 0 ? [key, ...args] : []);
    const entry = rest.length > 0 && !isObject(key) && (role === 'step' || !role);
    const found = entry ? this.entry(first.result, first.trace, toText(key)) : NOTHING;
    if (role === 'scoped' && !helper.plain && rest.length > 0) {
      const inRow = this.entry(first.result, first.trace, toText(key));
      return joined([inRow, ...others], inRow.place);
    }
    if (role === 'step') {
      const reached = args.length > 0 ? called(found, args) : found;
      return joined([reached, ...others], reached.place);
    }
    if (helper.changes && rest.length === 2)
      this.store(first.result, toText(key), others[1] as Trace);
    const seen = all.map((operand) => operand.result).filter((one) => !isObject(one));
    const named = { from: [], hints: [...(rest.length > 0 ? seen.toReversed() : []), ...samples] };
    const keepsFirst = role === 'text' || role === 'list' || role === 'same' || role === 'either';
    const kept =
      role === 'either' ? (all.findLast((one) => one.result === result) ?? first) : first;
    const { key: name } = helper;
    const shadow =
      name === undefined ? [] : [joined([this.entry(first.result, first.trace, name)])];
    // A function such as "exists" may be asking about an entry.
    const asked = typeof key === 'string' ? [found] : [];
    return joined(
      [named, first.trace, ...others, ...asked, ...shadow],
      keepsFirst ? kept.trace.place : undefined,
    );
  }
}
