import type { Step, Value } from '../portable/form.js';
import { allSteps, allValues, includedBy, partsOf, subvalues } from '../portable/traverse.js';
import type { StepsOf } from './interpreter.js';

function readIn(values: readonly Value[]): unknown[] {
  return values.flatMap((value): unknown[] => {
    if (value.kind === 'param') return [value.name];
    return value.kind === 'local' ? [value.binding] : [];
  });
}

/**
 * Gives only the includes whose variables or output a branch may depend on. That is a quick guess
 * of the branches that some data takes, as the others may yet change a list or a hash.
 */
export function relevantIncludes(steps: readonly Step[], stepsOf: StepsOf): StepsOf {
  const own = allSteps(steps);
  const unprinted = own.flatMap((step) => (step.kind === 'print' ? [] : partsOf(step).values));
  const chosen = allValues(steps).flatMap((value) => (value.kind === 'choose' ? value.test : []));
  const read = new Set(readIn([...unprinted, ...chosen].flatMap((value) => subvalues(value))));
  const needed = own.filter((step) => {
    if (step.kind === 'capture') return read.has(step.binding);
    return step.kind === 'include' && step.takes?.some((name) => read.has(name));
  });
  const files = new Set<unknown>();
  const add = (body: readonly Step[]): void => {
    for (const step of allSteps(body)) {
      for (const source of step.kind === 'include' ? includedBy(step) : []) {
        if (files.has(source.file)) continue;
        files.add(source.file);
        add(stepsOf(source) ?? []);
      }
    }
  };
  add(needed);
  return (source) => (files.has(source.file) ? stepsOf(source) : undefined);
}
