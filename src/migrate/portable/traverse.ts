import type { Source } from '../../core/source.js';
import type { IncludeStep, Step, Value } from './form.js';

/** A copy of a value with `change` applied to each of its operands. */
export function mapOperands(value: Value, change: (operand: Value) => Value): Value {
  const each = (operands: readonly Value[]): Value[] => operands.map((one) => change(one));
  switch (value.kind) {
    case 'field':
      return { ...value, object: change(value.object) };
    case 'call':
    case 'expand':
      return { ...value, args: each(value.args) };
    case 'not':
      return { ...value, operand: change(value.operand) };
    case 'and':
    case 'or':
      return { ...value, left: change(value.left), right: change(value.right) };
    case 'choose': {
      const test = change(value.test);
      return {
        ...value,
        test,
        whenTrue: change(value.whenTrue),
        whenFalse: change(value.whenFalse),
      };
    }
    case 'fallback':
      return { ...value, value: change(value.value), otherwise: change(value.otherwise) };
    case 'list':
      return { ...value, items: each(value.items) };
    case 'hash': {
      const entries = value.entries.map((entry) => ({ ...entry, value: change(entry.value) }));
      return { ...value, entries };
    }
    case 'embed':
      return { ...value, component: change(value.component), args: each(value.args) };
    default:
      return value;
  }
}

// Values and steps never change, and the proof takes each apart many times.
const knownOperands = new WeakMap<Value, Value[]>();
const knownParts = new WeakMap<Step, Parts>();

interface Parts {
  readonly values: readonly Value[];
  readonly bodies: readonly (readonly Step[])[];
}

export function operandsOf(value: Value): readonly Value[] {
  const known = knownOperands.get(value);
  if (known) return known;
  const operands: Value[] = [];
  knownOperands.set(value, operands);
  mapOperands(value, (operand) => {
    operands.push(operand);
    return operand;
  });
  return operands;
}

/** A copy of a step with its own values and its bodies changed, in the order of the source. */
export function mapStep(
  step: Step,
  changeValue: (value: Value) => Value,
  changeBody: (body: readonly Step[]) => readonly Step[],
): Step {
  switch (step.kind) {
    case 'print':
    case 'let':
    case 'assign':
    case 'evaluate':
      return { ...step, value: changeValue(step.value) };
    case 'if': {
      const cases = step.cases.map(({ at, test, body }) => ({
        at,
        test: changeValue(test),
        body: changeBody(body),
      }));
      return { ...step, cases, otherwise: changeBody(step.otherwise) };
    }
    case 'each':
      return { ...step, list: changeValue(step.list), body: changeBody(step.body) };
    case 'capture':
    case 'macro':
      return { ...step, body: changeBody(step.body) };
    case 'include': {
      const bindings = step.bindings.map((entry) => ({
        ...entry,
        value: changeValue(entry.value),
      }));
      const { computed, body } = step;
      return {
        ...step,
        bindings,
        ...(computed && {
          computed: { ...computed, pieces: computed.pieces.map((one) => changeValue(one)) },
        }),
        ...(body && { body: changeBody(body) }),
      };
    }
    default:
      return step;
  }
}

export function partsOf(step: Step): Parts {
  const known = knownParts.get(step);
  if (known) return known;
  const values: Value[] = [];
  const bodies: (readonly Step[])[] = [];
  const keep = <Part>(list: Part[], part: Part): Part => {
    list.push(part);
    return part;
  };
  mapStep(
    step,
    (value) => keep(values, value),
    (body) => keep(bodies, body),
  );
  knownParts.set(step, { values, bodies });
  return { values, bodies };
}

/** Rewrites every value in some steps, operands first. */
export function rewriteValues(steps: readonly Step[], change: (value: Value) => Value): Step[] {
  const deeply = (value: Value): Value => change(mapOperands(value, deeply));
  return steps.map((step) => mapStep(step, deeply, (body) => rewriteValues(body, change)));
}

export function allSteps(steps: readonly Step[], found: Step[] = []): Step[] {
  for (const step of steps) {
    found.push(step);
    for (const body of partsOf(step).bodies) allSteps(body, found);
  }
  return found;
}

/** A value and all that it is made of. */
export function subvalues(value: Value, found: Value[] = []): Value[] {
  found.push(value);
  for (const operand of operandsOf(value)) subvalues(operand, found);
  return found;
}

/** The files and parts that an include may run. */
export function includedBy({ source, computed, otherParts = [] }: IncludeStep): Source[] {
  return computed
    ? [...computed.choices.values()]
    : [source, ...otherParts.map((one) => one.source)];
}

/** The variables that a step sets. */
export function assignedBy(step: Step): readonly string[] {
  if (step.kind === 'include') return step.takes ?? [];
  return step.kind === 'assign' ? [step.name] : [];
}

export function allValues(steps: readonly Step[]): Value[] {
  const found: Value[] = [];
  for (const step of allSteps(steps)) {
    for (const value of partsOf(step).values) subvalues(value, found);
  }
  return found;
}

/** The params and variables that some steps read or set. */
export function variableNames(steps: readonly Step[]): Set<string> {
  const names = new Set<string>();
  for (const value of allValues(steps)) if (value.kind === 'param') names.add(value.name);
  for (const step of allSteps(steps)) {
    for (const name of assignedBy(step)) names.add(name);
    if (step.kind === 'define') names.add(`${step.part.macro}`);
    if (step.kind === 'each' && step.variable) names.add(step.variable);
    if (step.kind === 'include') for (const { name } of step.bindings) names.add(name);
  }
  return names;
}
