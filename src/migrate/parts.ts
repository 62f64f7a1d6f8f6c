import { call, helperFrom, literal, param } from '../engine/portable/build.js';
import type { Step, Value } from '../engine/portable/form.js';
import { handBack, handover, takeBack } from './targets/functions.js';
import { allSteps, mapStep } from './traverse.js';
import type { Unit } from './unit.js';

// What an include assigns stays inside it, so a part hands its results back in a shared map.

export const HANDOVER = '_handover';

const helpers = {
  handBack: helperFrom(import.meta.url, handBack),
  handover: helperFrom(import.meta.url, handover),
  takeBack: helperFrom(import.meta.url, takeBack),
};

/** Tells each part which of its variables any file takes from it. */
export function settleResults(units: ReadonlyMap<string | undefined, Unit>): void {
  for (const step of allSteps([...units.values()].flatMap(({ steps }) => steps ?? []))) {
    if (step.kind !== 'include') continue;
    for (const name of step.takes ?? []) units.get(step.source.file)?.results.add(name);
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
