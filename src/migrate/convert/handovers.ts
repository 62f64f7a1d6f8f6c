import { call, helperFrom, literal, param } from '../portable/build.js';
import type { IncludeStep, Step, Value } from '../portable/form.js';
import { handBack, handover, takeBack } from '../portable/target-functions.js';
import { allSteps, allValues, mapStep } from '../portable/traverse.js';
import type { Unit } from '../read/unit.js';

// What an include assigns stays inside it, so a part hands its results back in a shared map.

export const HANDOVER = '_handover';

const helpers = {
  handBack: helperFrom(import.meta.url, handBack),
  handover: helperFrom(import.meta.url, handover),
  takeBack: helperFrom(import.meta.url, takeBack),
};

type Units = ReadonlyMap<string | undefined, Unit>;

function includesOf({ steps = [] }: Unit): IncludeStep[] {
  return allSteps(steps).filter((step) => step.kind === 'include');
}

/** The variables that a unit reads, also in all that it includes. Nothing if it may read any. */
function namesRead(unit: Unit, units: Units): Set<string> | undefined {
  const reached = new Set([unit]);
  for (const one of reached)
    for (const { source } of includesOf(one)) reached.add(units.get(source.file) ?? one);
  const values = allValues([...reached].flatMap(({ steps = [] }) => steps));
  if (values.some(({ kind }) => kind === 'params')) return undefined;
  return new Set(values.flatMap((value) => (value.kind === 'param' ? value.name : [])));
}

/** Tells each part which of its variables any file uses, and has no file take the others. */
export function settleResults(units: Units): void {
  const takers = [...units.values()].filter((unit) =>
    includesOf(unit).some(({ takes }) => takes?.length),
  );
  const read = new Map(takers.map((unit) => [unit, namesRead(unit, units)]));
  const usedOf = ({ takes = [] }: IncludeStep, unit: Unit): string[] =>
    takes.filter((name) => unit.results.has(name) || (read.get(unit)?.has(name) ?? true));
  const pending = [...takers];
  for (const unit of pending) {
    for (const step of includesOf(unit)) {
      const part = units.get(step.source.file) as Unit;
      const added = usedOf(step, unit).filter((name) => !part.results.has(name));
      for (const name of added) part.results.add(name);
      if (added.length > 0) pending.push(part);
    }
  }
  for (const unit of takers) {
    const pruned = (steps: readonly Step[]): Step[] =>
      steps.map((step) =>
        step.kind === 'include'
          ? { ...step, takes: usedOf(step, unit) }
          : mapStep(step, (value) => value, pruned),
      );
    unit.steps = pruned(unit.steps ?? []);
  }
}

/** The steps of a unit, with those that hand results back and take them. */
export function withHandovers(given: readonly Step[], { source, results }: Unit): Step[] {
  const shared = param(HANDOVER);
  const at = { source, offset: 0 };
  let takesAny = false;
  const spelledOut = (steps: readonly Step[]): Step[] =>
    steps.flatMap((step): Step | Step[] => {
      if (step.kind !== 'include') return mapStep(step, (value) => value, spelledOut);
      const taking = (step.takes ?? []).map((name): Step => {
        const value = call(helpers.takeBack, shared, literal(name));
        return { kind: 'assign', at: step.at, name, value };
      });
      takesAny ||= taking.length > 0;
      return [step, ...taking];
    });
  const steps = spelledOut(given);
  if (takesAny)
    steps.unshift({ kind: 'assign', at, name: HANDOVER, value: call(helpers.handover, shared) });
  if (results.size === 0) return steps;
  const entries = [...results].map((name) => ({ name, value: param(name) }));
  const hash: Value = { kind: 'hash', entries };
  return [...steps, { kind: 'evaluate', at, value: call(helpers.handBack, shared, hash) }];
}
