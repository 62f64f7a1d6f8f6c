import type { Entry, Step, Value } from '../portable/form.js';
import { allValues, operandsOf, partsOf, subvalues } from '../portable/traverse.js';
import { bindingOf, keyOf, labelOf } from '../portable/value-key.js';

function declaredBy(step: Step): object[] {
  if (step.kind === 'each') return [step.item];
  if (step.kind === 'macro') return [step.macro, ...step.parameters];
  return step.kind === 'let' || step.kind === 'capture' ? [step.binding] : [];
}

function labelOfStep(step: Step): unknown {
  if (step.kind === 'text' || step.kind === 'comment') return step.text;
  if (step.kind === 'print') return step.escape;
  if (step.kind === 'include') return step.source.file;
  return step.kind === 'assign' ? step.name : undefined;
}

function pairwise<Part>(
  a: readonly Part[],
  b: readonly Part[],
  match: (a: Part, b: Part) => boolean,
): boolean {
  return a.length === b.length && a.every((part, index) => match(part, b[index] as Part));
}

/**
 * The params to give a file so that it means what it does at one include: `alone` is the file by
 * itself, and `inPlace` is the file at that include. Nothing if no params would do.
 */
export function bindingsFor(alone: readonly Step[], inPlace: readonly Step[]): Entry[] | undefined {
  const meanings = new Map<string, Value>();
  /** The file's own locals: from each one in place to the one alone. */
  const locals = new Map<object | undefined, object>();
  const assigned = new Set<string>();

  const matchValue = (own: Value, placed: Value): boolean => {
    if (own.kind === 'param') {
      if (subvalues(placed).some((part) => locals.has(bindingOf(part)))) return false;
      if (!meanings.has(own.name)) meanings.set(own.name, placed);
      return keyOf(meanings.get(own.name) as Value) === keyOf(placed);
    }
    if (own.kind !== placed.kind || labelOf(own) !== labelOf(placed)) return false;
    if (bindingOf(own) !== locals.get(bindingOf(placed))) return false;
    return pairwise(operandsOf(own), operandsOf(placed), matchValue);
  };
  const matchStep = (own: Step, placed: Step): boolean => {
    if (own.kind !== placed.kind || labelOfStep(own) !== labelOfStep(placed)) return false;
    if (own.kind === 'assign') assigned.add(own.name);
    const [a, b] = [partsOf(own), partsOf(placed)];
    const pairLocals = (ownLocal: object, placedLocal: object): boolean =>
      locals.set(placedLocal, ownLocal).has(placedLocal);
    return (
      pairwise(declaredBy(own), declaredBy(placed), pairLocals) &&
      pairwise(a.values, b.values, matchValue) &&
      pairwise(a.bodies, b.bodies, (first, second) => pairwise(first, second, matchStep))
    );
  };

  // In place an assignment reaches the including file, and in an include it would not.
  if (!pairwise(alone, inPlace, matchStep) || assigned.size > 0) return undefined;
  const bindings = [...meanings]
    .filter(([name, value]) => value.kind !== 'param' || value.name !== name)
    .map(([name, value]) => ({ name, value }));
  // Not every target shows an include's own params among all the params.
  const readsAll = allValues(alone).some(({ kind }) => kind === 'params');
  return readsAll && bindings.length > 0 ? undefined : bindings;
}
