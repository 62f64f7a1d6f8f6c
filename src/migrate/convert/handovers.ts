import { call, field, helperFrom, or, param } from '../portable/build.js';
import type { Step, Value } from '../portable/form.js';
import { handBack } from '../portable/target-functions.js';
import { mapStep } from '../portable/traverse.js';
import type { Unit } from '../read/unit.js';

// What an include assigns stays inside it, so it hands its results back in a hash that both see.

const HAND_BACK = helperFrom(import.meta.url, handBack);

/** The steps of a unit, with those that hand results back in the variable `hash`, and take them. */
export function withHandovers(
  given: readonly Step[],
  { source, results }: Unit,
  hash: string,
): Step[] {
  const shared = param(hash);
  const handing = (names: Iterable<string>): Value =>
    call(HAND_BACK, shared, {
      kind: 'hash',
      entries: [...names].map((name) => ({ name, value: param(name) })),
    });
  let takesAny = false;
  const spelledOut = (steps: readonly Step[]): Step[] =>
    steps.flatMap((step): Step | Step[] => {
      if (step.kind !== 'include') return mapStep(step, (value) => value, spelledOut);
      const { at, takes = [], computed, otherParts = [] } = step;
      if (takes.length === 0) return step;
      takesAny = true;
      // Not every file that it may turn out to be sets them all.
      const current: Step[] =
        computed || otherParts.length > 0 || (step.isOptional && step.part)
          ? [{ kind: 'evaluate', at, value: handing(takes) }]
          : [];
      const taking = takes.map(
        (name): Step => ({ kind: 'assign', at, name, value: field(shared, name), isTaken: true }),
      );
      return [...current, step, ...taking];
    });
  const steps = spelledOut(given);
  const at = steps[0]?.at ?? { source, offset: 0 };
  if (takesAny)
    steps.unshift({
      kind: 'assign',
      at,
      name: hash,
      value: or(shared, { kind: 'hash', entries: [] }),
      isTaken: true,
    });
  return results.size === 0
    ? steps
    : [...steps, { kind: 'evaluate', at: steps.at(-1)?.at ?? at, value: handing(results) }];
}
