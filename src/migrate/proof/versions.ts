import { field, param } from '../portable/build.js';
import type { Step, Value } from '../portable/form.js';
import {
  allSteps,
  allValues,
  assignedBy,
  mapOperands,
  partsOf,
  subvalues,
} from '../portable/traverse.js';
import type { StepsOf } from './interpreter.js';

/*
 * Two tests that are written alike only agree if nothing that they read changes between them. So
 * each variable gets a new name wherever it may change, as does the inside of all lists and hashes.
 */

const CONTENTS = ' contents';

export function isChange(value: Value): boolean {
  return value.kind === 'call' && value.helper.changes === true;
}

function changesContents(steps: readonly Step[], stepsOf: StepsOf, seen: Set<unknown>): boolean {
  if (seen.has(steps)) return false;
  seen.add(steps);
  const included = (step: Step): readonly Step[] =>
    (step.kind === 'include' && stepsOf(step.source)) || [];
  return (
    allValues(steps).some(isChange) ||
    allSteps(steps).some((step) => changesContents(included(step), stepsOf, seen))
  );
}

/** The test or list of each case, loop and choice, with names that tell such versions apart. */
export function versionedTests(all: readonly Step[], stepsOf: StepsOf): Map<object, Value> {
  const tests = new Map<object, Value>();
  const hasChanges = changesContents(all, stepsOf, new Set());
  let versions = new Map<string, number>();
  let serial = 0;

  const renew = (names: Iterable<string>): void => {
    for (const name of names) versions.set(name, ++serial);
  };
  const mayChange = (value: Value): boolean =>
    isChange(value) || (hasChanges && value.kind === 'expand');
  const changedBy = (step: Step): string[] => {
    const steps = allSteps([step]);
    const isDeep =
      allValues([step]).some(mayChange) || steps.some(({ kind }) => kind === 'include');
    return [...steps.flatMap(assignedBy), ...(hasChanges && isDeep ? [CONTENTS] : [])];
  };
  const renamed = (value: Value, isEntered: boolean): Value => {
    if (value.kind !== 'param' && value.kind !== 'local') {
      const looksInside =
        value.kind === 'call' ? value.helper.role !== 'truth' : value.kind === 'field';
      const isFlat = value.kind === 'call' && value.helper.role === 'equality';
      return mapOperands(value, (one) => renamed(one, isEntered || (looksInside && !isFlat)));
    }
    const own = value.kind === 'param' ? param(`${value.name} ${versions.get(value.name)}`) : value;
    return isEntered && hasChanges ? field(own, ` ${versions.get(CONTENTS)}`) : own;
  };
  const visitValue = (value: Value, node?: object): void => {
    const parts = subvalues(value);
    const changing = parts.some(mayChange) ? [CONTENTS] : [];
    for (const part of parts) {
      if (part.kind !== 'choose') continue;
      renew(changing);
      tests.set(part, renamed(part.test, false));
    }
    renew(changing);
    if (node) tests.set(node, renamed(value, false));
    renew(changing);
  };
  const visit = (step: Step): void => {
    if (step.kind === 'if') {
      for (const one of step.cases) {
        visitValue(one.test, one);
        const before = new Map(versions);
        one.body.forEach(visit);
        versions = before;
      }
      step.otherwise.forEach(visit);
    } else {
      const { values, bodies } = partsOf(step);
      for (const value of values) visitValue(value, step.kind === 'each' ? step : undefined);
      // A round sees what the one before has changed, and a macro runs at any later time.
      if (step.kind === 'each') renew(changedBy(step));
      if (step.kind === 'macro') renew(all.flatMap(changedBy));
      bodies.flat().forEach(visit);
    }
    renew(changedBy(step));
  };
  all.forEach(visit);
  return tests;
}
