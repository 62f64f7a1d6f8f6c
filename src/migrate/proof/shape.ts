import type { Source } from '../../core/source.js';
import type {
  Binding,
  ComputedName,
  HelperCall,
  IncludeStep,
  MacroStep,
  Step,
  Value,
} from '../portable/form.js';
import { allSteps, operandsOf, partsOf, subvalues } from '../portable/traverse.js';
import { resultKey } from './dress.js';
import { cursorKeyOf, isSteerable } from './interpreter.js';
import { ANY_KEY, Slot } from './slot.js';

/** What is known of a value: the slots that it may be, and all that it is computed from. */
interface Origin {
  is: Slot[];
  uses: Slot[];
}

const NOWHERE: Origin = { is: [], uses: [] };
const DEEPEST_CALL = 6;
const MOST_CHOICES = 2;

function merged(origins: readonly Origin[], keepsIdentity = true): Origin {
  const [only] = origins;
  if (only && origins.length === 1) return keepsIdentity ? only : { is: [], uses: only.uses };
  return {
    is: keepsIdentity ? [...new Set(origins.flatMap(({ is }) => is))] : [],
    uses: [...new Set(origins.flatMap(({ uses }) => uses))],
  };
}

function below(origin: Origin, step: (slot: Slot) => Slot): Origin {
  const is = origin.is.map(step);
  return { is, uses: is.length > 0 ? is : origin.uses };
}

/** The data that a template reads, worked out from its portable form. */
export class Shape {
  readonly root = new Slot();
  private readonly origins = new Map<Value, Origin>();
  private readonly locals = new Map<Binding, Origin>();
  private readonly lists = new Map<Binding, Origin>();
  private readonly macros = new Map<Binding, MacroStep>();
  private variables = new Map<string, Origin>();
  /** Variables that are assigned on every way to this point, and so are no params. */
  private settled = new Set<string>();
  private guards: Origin = NOWHERE;
  private innermostList: Origin = NOWHERE;
  private readonly revisited = new Set<Step>();
  private readonly simplest = new Map<object, { name: string; source: Source }[]>();
  /** How many includes lie between this point and the template itself. */
  private included = 0;
  /** What has been added to the list in each variable. */
  private readonly added = new Map<string, Origin>();
  private readonly entered: unknown[] = [];

  constructor(
    steps: readonly Step[],
    private readonly stepsOf: (included: Source) => readonly Step[] | undefined,
  ) {
    this.visit(steps);
  }

  /** The slots that a value of the template depends on. */
  slotsOf(value: Value): readonly Slot[] {
    return this.origins.get(value)?.uses ?? [];
  }

  /** Whether a value may be one that the data holds, and not only one that the template has made. */
  isData(value: Value): boolean {
    return (this.origins.get(value)?.is.length ?? 0) > 0;
  }

  private visit(steps: readonly Step[]): void {
    const { settled, guards } = this;
    this.settled = new Set(settled);
    for (const step of steps) this.step(step);
    this.settled = settled;
    this.guards = guards;
  }

  private step(step: Step): void {
    const { guards } = this;
    if (step.kind === 'if') {
      for (const { test, body } of step.cases) {
        this.guards = merged([this.guards, this.tested(test)], false);
        this.visit(body);
      }
      this.visit(step.otherwise);
    } else if (step.kind === 'each') {
      const list = this.tested(step.list);
      this.lists.set(step.item, list);
      const added = subvalues(step.list).flatMap(
        (one) => (one.kind === 'param' && this.added.get(one.name)) || [],
      );
      this.locals.set(step.item, merged([below(list, (slot) => slot.item()), ...added]));
      this.guards = merged([guards, list], false);
      const { innermostList } = this;
      this.innermostList = list;
      this.visit(step.body);
      // A round may test what the one before it has assigned. Once more is enough to see that.
      const isRepeated = !this.revisited.has(step) && this.variables.size > 0;
      this.revisited.add(step);
      if (isRepeated) this.visit(step.body);
      this.innermostList = innermostList;
    } else if (step.kind === 'include') {
      this.include(step);
    } else {
      this.simpleStep(step);
    }
    this.guards = guards;
  }

  private simpleStep(step: Step): void {
    const { values, bodies } = partsOf(step);
    const origin = merged(values.map((value) => this.value(value)));
    for (const body of bodies) this.visit(body);
    if (step.kind === 'macro') this.macros.set(step.macro, step);
    if (step.kind === 'let') this.locals.set(step.binding, origin);
    if (step.kind === 'print') for (const slot of origin.is) slot.isPrinted = true;
    if (step.kind !== 'assign') return;
    const isCertain = this.guards === NOWHERE;
    const before = (!isCertain && this.variables.get(step.name)) || NOWHERE;
    this.variables.set(step.name, merged([before, origin, this.guards]));
    this.settled.add(step.name);
  }

  /** Gives the simplest of the files that a name may mean, and has the data name those. */
  private choices({ pieces, choices }: ComputedName): Source[] {
    const fixed = pieces.map((piece) =>
      piece.kind === 'literal' ? `${piece.value}`.replace(/\W/g, '\\$&') : '(.*)',
    );
    const pattern = new RegExp(`^${fixed.join('')}$`);
    const origins = pieces.flatMap((piece) => (piece.kind === 'literal' ? [] : this.value(piece)));
    const weightOf = (source: Source): number => {
      const steps = this.stepsOf(source);
      const others = allSteps(steps ?? []).filter(
        ({ kind }) => kind === 'include' || kind === 'manual',
      );
      return (steps ? others.length : 99) * 10_000 + (source.text.length || 9999);
    };
    const simplest =
      this.simplest.get(choices) ??
      [...choices]
        .map(([name, source]) => ({ name, source, weight: weightOf(source) }))
        .sort((a, b) => a.weight - b.weight)
        .slice(0, MOST_CHOICES);
    this.simplest.set(choices, simplest);
    for (const { name } of simplest) {
      const [, ...texts] = pattern.exec(name) ?? [];
      for (const [index, text] of texts.entries())
        for (const slot of origins[index]?.is ?? []) slot.fitting.add(text);
    }
    return simplest.map(({ source }) => source);
  }

  private include({ source, computed, bindings, body, takes = [] }: IncludeStep): void {
    if (body) {
      this.visit(body);
      return;
    }
    const { variables, settled } = this;
    const sources = computed ? this.choices(computed) : [source];
    const given = bindings.map(({ name, value }): [string, Origin] => [name, this.value(value)]);
    this.variables = new Map([...variables, ...given]);
    this.settled = new Set([...settled, ...bindings.map(({ name }) => name)]);
    this.included++;
    for (const one of sources) this.enter(one.file, this.stepsOf(one) ?? []);
    this.included--;
    for (const name of takes) variables.set(name, this.variables.get(name) ?? NOWHERE);
    this.variables = variables;
    const sure = computed
      ? []
      : (this.stepsOf(source) ?? []).flatMap((one) => (one.kind === 'assign' ? one.name : []));
    this.settled = new Set([...settled, ...takes.filter((name) => sure.includes(name))]);
  }

  private enter(what: unknown, steps: readonly Step[]): void {
    const isThirdTime = this.entered.indexOf(what) !== this.entered.lastIndexOf(what);
    if (isThirdTime || this.entered.length >= DEEPEST_CALL) {
      // Data for a recursion has to end somewhere, and its innermost list is where.
      for (const slot of this.innermostList.is) slot.staysEmpty ||= isThirdTime;
      return;
    }
    this.entered.push(what);
    this.visit(steps);
    this.entered.pop();
  }

  private tested(value: Value): Origin {
    const origin = this.value(value);
    for (const slot of origin.uses) slot.isTested = true;
    return origin;
  }

  private value(value: Value): Origin {
    const origin = this.originOf(value);
    if (this.included > 0 && !this.origins.has(value)) return origin;
    for (const slot of origin.uses) slot.isOwn = true;
    const earlier = this.origins.get(value);
    this.origins.set(value, earlier ? merged([earlier, origin]) : origin);
    return origin;
  }

  private originOf(value: Value): Origin {
    switch (value.kind) {
      case 'param': {
        const own = this.settled.has(value.name) ? [] : [this.root.field(value.name)];
        return merged([{ is: own, uses: own }, this.variables.get(value.name) ?? NOWHERE]);
      }
      case 'params':
        return { is: [this.root], uses: [] };
      case 'local':
        return this.locals.get(value.binding) ?? NOWHERE;
      case 'loop':
        return merged([this.lists.get(value.item) ?? NOWHERE], false);
      case 'field':
        return below(this.value(value.object), (slot) => slot.field(value.name));
      case 'call':
        return this.call(value);
      case 'choose': {
        const test = merged([this.tested(value.test)], false);
        return merged([test, this.value(value.whenTrue), this.value(value.whenFalse)]);
      }
      default: {
        const operands = operandsOf(value).map((operand) => this.value(operand));
        if (value.kind === 'expand') this.expand(value.macro, operands);
        return merged(operands, value.kind === 'fallback');
      }
    }
  }

  private expand(name: Binding, args: readonly Origin[]): void {
    const macro = this.macros.get(name);
    for (const [index, parameter] of macro?.parameters.entries() ?? []) {
      this.locals.set(parameter, args[index] ?? NOWHERE);
    }
    this.enter(name, macro?.body ?? []);
  }

  private call(node: HelperCall): Origin {
    const own = this.plainCall(node);
    if (!isSteerable(node)) return own;
    const { name, run, adapted } = node.helper;
    const slot = this.root.field(resultKey(name));
    Object.assign(slot, { isCalled: !adapted?.makesObject, hasResult: run !== undefined });
    return { is: [slot], uses: [slot, ...own.uses] };
  }

  private noteAdded({ helper: { key }, args: [list] }: HelperCall, given: readonly Origin[]): void {
    if (list?.kind !== 'param' || !['push', 'unshift', 'import'].includes(key ?? '')) return;
    const items = key === 'import' ? given.map((one) => below(one, (slot) => slot.item())) : given;
    this.added.set(list.name, merged([this.added.get(list.name) ?? NOWHERE, ...items]));
  }

  private plainCall(node: HelperCall): Origin {
    const {
      helper: { role },
      args,
      samples = [],
    } = node;
    const entry = role === 'cursor' ? cursorKeyOf(node) : node.entry;
    const origins = args.map((argument) => this.value(argument));
    const [first = NOWHERE, ...rest] = origins;
    if (role === 'nothing') return NOWHERE;
    this.noteAdded(node, rest);
    if (role === 'item' && entry === undefined && rest.length === 0)
      return below(first, (slot) => slot.item());
    if (entry !== undefined) return below(first, (slot) => slot.field(entry));
    const key = args[1];
    if ((role === 'step' || role === 'path' || role === 'scoped') && key?.kind === 'literal') {
      const names = role === 'step' ? [`${key.value}`] : `${key.value}`.split('.');
      const step = (slot: Slot, name: string): Slot =>
        /^\d+$/.test(name) ? slot.item() : slot.field(name);
      const reached = below(first, (slot) => names.reduce(step, slot));
      if (role === 'scoped') return merged([reached, ...rest]);
      if (args.length > 2) for (const slot of reached.is) slot.isCalled = true;
      return merged([reached, merged(rest, false)]);
    }
    if (role === 'step' && key?.kind === 'loop' && first.is.some(({ items }) => items))
      return below(first, (slot) => slot.item());
    if (role === 'step') {
      for (const slot of rest[0]?.uses ?? []) slot.samples.add(ANY_KEY);
      for (const slot of merged(origins).uses) for (const one of samples) slot.samples.add(one);
      return merged([below(first, (slot) => slot.field(ANY_KEY)), merged(rest, false)]);
    }
    if (role === 'call') {
      for (const slot of rest.length > 0 ? first.is : []) slot.isCalled = true;
      for (const slot of merged(rest).uses) slot.isComputedWith = true;
      return first;
    }
    if (role === 'either') return merged(origins);
    const fixed = args.flatMap((argument) => (argument.kind === 'literal' ? [argument.value] : []));
    const all = merged(origins, false);
    for (const slot of all.uses) for (const one of [...fixed, ...samples]) slot.samples.add(one);
    if (role !== 'truth' && role !== 'list')
      for (const slot of all.uses) slot.isComputedWith = true;
    const keepsFirst = role === 'text' || role === 'list' || role === 'same' || role === 'cursor';
    return keepsFirst ? { is: first.is, uses: all.uses } : all;
  }
}
