import type { IncludeStep, Step } from '../portable/form.js';
import { allSteps, mapStep } from '../portable/traverse.js';
import type { Unit, Units } from '../read/unit.js';
import { bindingsFor } from './unify.js';

export function noteInlined(unit: Unit, { source, at }: IncludeStep, because: string): void {
  unit.inlined.add(source.file);
  unit.note(`Inlined "${unit.shortened(source.file ?? '')}", because ${because}`, at);
}

/** Steps of a unit, in which each include has the params it needs or else is written out. */
export function withIncludesSettled(given: readonly Step[], unit: Unit, units: Units): Step[] {
  const settle = (steps: readonly Step[]): Step[] =>
    steps.flatMap((step) =>
      step.kind === 'include' ? include(step) : mapStep(step, (value) => value, settle),
    );
  const include = (step: IncludeStep): Step | Step[] => {
    if (!step.body) return step;
    const other = units.get(step.source.file);
    const bindings = other?.steps && bindingsFor(other.steps, step.body);
    if (bindings) return { ...step, bindings };
    const difference = other?.steps
      ? 'it means something else here than on its own'
      : 'it does not render on its own';
    noteInlined(unit, step, other ? difference : 'it lies outside the source');
    return settle(step.body);
  };
  return settle(given);
}

/** The files that some include gives params of their own, and all that those include. */
export function reboundFiles(settled: ReadonlyMap<Unit, readonly Step[]>): Set<string | undefined> {
  const includes = new Map<string | undefined, IncludeStep[]>();
  for (const [unit, steps] of settled) {
    includes.set(
      unit.path,
      allSteps(steps).filter((step) => step.kind === 'include'),
    );
  }
  const bound = [...includes.values()].flat().filter(({ bindings }) => bindings.length > 0);
  const files = new Set(bound.map(({ source }) => source.file));
  for (const file of files)
    for (const { source } of includes.get(file) ?? []) files.add(source.file);
  return files;
}
