import type { Position } from '../../compiler/tree.js';
import type { Step, Value } from '../portable/form.js';
import { operandsOf, partsOf } from '../portable/traverse.js';

/** One way that a decision can go. For a loop, true is that it has items. */
export interface Outcome {
  readonly decision: Decision;
  readonly wanted: boolean;
  /** Whether it always ends in an error, so that there is no output to compare. */
  isDoomed?: boolean;
}

/** A place at which a template can go two ways. */
export class Decision {
  readonly whenTrue: Outcome = { decision: this, wanted: true };
  readonly whenFalse: Outcome = { decision: this, wanted: false };

  constructor(
    readonly kind: 'if' | 'each' | 'choose',
    readonly at: Position,
    /** The test, or the list of a loop. */
    readonly value: Value,
    /** The outcome inside which it lies. */
    readonly guard: Outcome | undefined,
  ) {}

  /** The outcomes that lead here, innermost first. */
  guards(): Outcome[] {
    return this.guard ? [this.guard, ...this.guard.decision.guards()] : [];
  }
}

function alwaysFails(step: Step): boolean {
  if (step.kind === 'include') return step.computed?.choices.size === 0 && !step.isOptional;
  return (
    step.kind === 'evaluate' && step.value.kind === 'call' && step.value.helper.role === 'fail'
  );
}

export function isDoomed(outcome: Outcome): boolean {
  return [outcome, ...outcome.decision.guards()].some((one) => one.isDoomed);
}

/** The decisions of some steps in the order of the source, by their case, loop or choice. */
export function decisionsOf(steps: readonly Step[]): Map<object, Decision> {
  const decisions = new Map<object, Decision>();
  const add = (node: object, decision: Decision): Decision => {
    decisions.set(node, decision);
    return decision;
  };
  const visitValue = (value: Value, guard: Outcome | undefined): void => {
    if (value.kind !== 'choose') {
      for (const operand of operandsOf(value)) visitValue(operand, guard);
      return;
    }
    visitValue(value.test, guard);
    const decision = add(value, new Decision('choose', value.at, value.test, guard));
    visitValue(value.whenTrue, decision.whenTrue);
    visitValue(value.whenFalse, decision.whenFalse);
  };
  const visitStep = (step: Step, outer: Outcome | undefined): void => {
    let guard = outer;
    if (step.kind === 'if') {
      for (const one of step.cases) {
        visitValue(one.test, guard);
        const decision = add(one, new Decision('if', one.at, one.test, guard));
        for (const inner of one.body) visitStep(inner, decision.whenTrue);
        guard = decision.whenFalse;
      }
      for (const inner of step.otherwise) visitStep(inner, guard);
      return;
    }
    if (guard && alwaysFails(step)) guard.isDoomed = true;
    const { values, bodies } = partsOf(step);
    for (const value of values) visitValue(value, guard);
    if (step.kind === 'each') {
      guard = add(step, new Decision('each', step.at, step.list, guard)).whenTrue;
    }
    for (const inner of bodies.flat()) visitStep(inner, guard);
  };
  for (const step of steps) visitStep(step, undefined);
  return decisions;
}
