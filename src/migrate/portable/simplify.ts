import { literal, not } from './build.js';
import type { Step, Value } from './form.js';
import { rewriteValues } from './traverse.js';

function isBoolean(value: Value): boolean {
  if (value.kind === 'loop') return value.fact === 'first' || value.fact === 'last';
  if (value.kind === 'call') return ['truth', 'equality', 'test'].includes(value.helper.role ?? '');
  return value.kind === 'not' || value.kind === 'and' || value.kind === 'or';
}

function applied(value: Value & { kind: 'call' }, argument: Value): unknown {
  if (argument.kind !== 'literal') return undefined;
  return (value.helper.run as ((given: unknown) => unknown) | undefined)?.(argument.value);
}

/** The test of a choice between two fixed values, where that says as much as the choice does. */
function truthOfChoice(value: Value & { kind: 'call' }, choice: Value & { kind: 'choose' }): Value {
  const truthOf = (outcome: Value): unknown => {
    if (outcome.kind !== 'choose') return applied(value, outcome);
    const [first, second] = [truthOf(outcome.whenTrue), truthOf(outcome.whenFalse)];
    return first === second ? first : undefined;
  };
  const [whenTrue, whenFalse] = [truthOf(choice.whenTrue), truthOf(choice.whenFalse)];
  if (whenTrue === true && whenFalse === false) return choice.test;
  return whenTrue === false && whenFalse === true ? not(choice.test) : value;
}

function simplified(value: Value): Value {
  if (value.kind === 'not') return not(value.operand);
  if (value.kind === 'fallback' && value.otherwise.kind === 'literal') {
    return value.otherwise.value === null ? value.value : value;
  }
  if (value.kind !== 'call' || value.args.length !== 1) return value;
  const argument = value.args[0] as Value;
  const { role } = value.helper;
  if (role === 'truth' && isBoolean(argument)) return argument;
  if (role === 'truth' && argument.kind === 'choose') return truthOfChoice(value, argument);
  const fixed = role === 'text' || role === 'truth' ? applied(value, argument) : undefined;
  return typeof fixed === 'string' || typeof fixed === 'boolean' ? literal(fixed) : value;
}

/** Drops the helper calls that a person would see to be needless. */
export function simplify(steps: readonly Step[]): Step[] {
  return rewriteValues(steps, simplified);
}
