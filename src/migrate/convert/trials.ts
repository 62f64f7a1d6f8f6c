import type { Part, Step } from '../portable/form.js';
import { allSteps } from '../portable/traverse.js';
import type { Unit, Units } from '../read/unit.js';

/** The parts that a unit runs, also in all that it includes, and that only its callers define. */
export function partsNeededBy(unit: Unit, units: Units): Part[] {
  const reached = new Set([unit]);
  const run = new Map<string | undefined, Part>();
  for (const { steps = [] } of reached) {
    for (const step of allSteps(steps)) {
      if (step.kind !== 'include' || step.computed) continue;
      if (step.part?.macro && !run.has(step.part.macro)) run.set(step.part.macro, step.part);
      reached.add(units.get(step.source.file) ?? unit);
    }
  }
  // A macro sees only the macros that were defined before the file that holds it was left.
  const isMissing = (part: Part): boolean =>
    [...reached].some((one) => (one === unit || one.part) && one.reads.has(`${part.macro}`));
  return [...run.values()].filter((part) => part !== unit.part && isMissing(part));
}

/** Steps that run a unit as a caller would, for the proof. */
export function trialStepsOf({ part, source, needs }: Unit): Step[] {
  const at = { source, offset: 0 };
  const defined = [...needs, ...(part ? [part] : [])];
  return [
    ...defined.map((one): Step => ({ kind: 'define', at, part: one })),
    { kind: 'include', at, source: part?.source ?? source, bindings: [], ...(part && { part }) },
  ];
}
