import { local } from '../portable/build.js';
import type { EachStep, Entry, IncludeStep, Step, Value } from '../portable/form.js';
import {
  allSteps,
  assignedBy,
  mapOperands,
  mapStep,
  partsOf,
  subvalues,
} from '../portable/traverse.js';

/** What is known so far of all that an include may run. */
export interface Included {
  readonly reads: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
  /** What it sets whichever way it goes. */
  readonly settles: ReadonlySet<string>;
}

export interface Surroundings {
  of(include: IncludeStep): Included;
  /** Gives the include, once it is known to take these variables. */
  taking(include: IncludeStep, names: readonly string[]): IncludeStep;
}

export function variablesIn(values: readonly Value[]): string[] {
  return values
    .flatMap((value) => subvalues(value))
    .flatMap((one) => (one.kind === 'param' ? one.name : []));
}

function addAll(names: Set<string>, more: Iterable<string>): void {
  for (const name of more) names.add(name);
}

/**
 * Goes through steps from their end, with the variables that are still to be read. So each include
 * takes back only what a later line reads, and an assignment that is implied stays only if needed.
 */
export class Liveness {
  constructor(private readonly around: Surroundings) {}

  /** `live` is changed from what is read after the steps to what is read from their start on. */
  steps(steps: readonly Step[], live: Set<string>): Step[] {
    return steps
      .toReversed()
      .flatMap((step) => this.step(step, live).toReversed())
      .reverse();
  }

  private step(step: Step, live: Set<string>): Step[] {
    if (step.kind === 'each') return [this.loop(step, live)];
    if (step.kind === 'include') return this.include(step, live);
    if (step.kind === 'define') live.delete(`${step.part.macro}`);
    if (step.kind === 'assign' && !live.delete(step.name) && step.isImplied) return [];
    const after = step.kind === 'if' ? new Set(live) : undefined;
    if (after) live.clear();
    const settled = mapStep(
      step,
      (value) => value,
      (body) => {
        const own = after ? new Set(after) : live;
        const steps = this.steps(body, own);
        if (after) addAll(live, own);
        return steps;
      },
    );
    addAll(live, variablesIn(partsOf(step).values));
    return [settled];
  }

  private loop(step: EachStep, live: Set<string>): Step {
    const after = new Set(live);
    let body: Step[] = [];
    for (let size = -1; size !== live.size; ) {
      size = live.size;
      const own = new Set(live);
      body = this.steps(step.body, own);
      addAll(live, own);
    }
    addAll(live, variablesIn([step.list]));
    const { variable } = step;
    const isItem =
      variable !== undefined && !after.has(variable) && !setBy(body.slice(1)).has(variable);
    if (isItem) body = this.withItem(body.slice(1), { name: variable, value: local(step.item) });
    const outliving = [...setBy(body)].filter((name) => after.has(name));
    return { ...step, body, variable: isItem ? variable : undefined, outliving };
  }

  /** Puts the item of a loop in place of its variable. An include that reads that is given it. */
  private withItem(steps: readonly Step[], item: Entry): Step[] {
    const replaced = (value: Value): Value =>
      value.kind === 'param' && value.name === item.name
        ? item.value
        : mapOperands(value, replaced);
    return steps.map((given) => {
      const step = mapStep(given, replaced, (body) => this.withItem(body, item));
      if (step.kind !== 'include' || !this.around.of(step).reads.has(item.name)) return step;
      const isGiven = step.bindings.some(({ name }) => name === item.name);
      return isGiven ? step : { ...step, bindings: [...step.bindings, item] };
    });
  }

  private include(step: IncludeStep, live: Set<string>): Step[] {
    const { reads, writes, settles } = this.around.of(step);
    const { at, sharesVariables, part, computed } = step;
    const given = step.bindings.filter(({ name, isImplied }) => !isImplied || reads.has(name));
    const takes = sharesVariables ? [...writes].filter((name) => live.has(name)) : [];
    // A binding that stays set is an assignment. Its value is worked out before any is made.
    const stays = ({ name, isImplied }: Entry): boolean =>
      Boolean(sharesVariables && !isImplied && live.has(name));
    const lasting = given.filter(stays);
    const before: Step[] = [];
    const held = ({ name, value }: Entry): Entry => {
      const others = lasting.filter((one) => one.name !== name).map((one) => one.name);
      const isChanged = variablesIn([value]).some((read) => others.includes(read));
      if (!isChanged) return { name, value };
      const binding = { hint: `new_${name}` };
      before.push({ kind: 'let', at, binding, value });
      return { name, value: local(binding) };
    };
    const bindings = given.filter((one) => !stays(one)).map(held);
    const assignments = lasting.map(held).map((one): Step => ({ kind: 'assign', at, ...one }));
    const stillRead = bindings.map(({ name }) => name).filter((name) => live.has(name));
    const include = this.around.taking({ ...step, bindings, stillRead }, takes);
    for (const name of takes) if (settles.has(name)) live.delete(name);
    addAll(
      live,
      [...reads].filter((name) => !bindings.some((one) => one.name === name)),
    );
    addAll(live, variablesIn([...bindings.map(({ value }) => value), ...(computed?.pieces ?? [])]));
    if (part?.macro) live.add(part.macro);
    return [...this.steps([...before, ...assignments], live), include];
  }
}

function setBy(steps: readonly Step[]): Set<string> {
  return new Set(allSteps(steps).flatMap(assignedBy));
}
