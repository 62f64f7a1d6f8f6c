import type { Binding, HelperCall, Step, Value } from '../portable/form.js';
import { allSteps, assignedBy, subvalues } from '../portable/traverse.js';
import { keyOf } from '../portable/value-key.js';
import { possibleOutcomes } from './constants.js';
import type { Decision, Outcome } from './decisions.js';
import { Interpreter, type Round, type StepsOf } from './interpreter.js';
import { isChange, versionedTests } from './versions.js';

/*
 * Shows that no data can take a branch, such as one under "if x" that needs "not x". A test that
 * reads data is an unknown, which may be true or false. One that reads only the place in a loop is
 * worked out for every such place. Whatever is in doubt counts as reachable.
 */

const MOST_COMBINATIONS = 50_000;
const LATEST_ROUND = 60;

type Unknown = string | Binding;

interface Condition {
  readonly unknowns: Set<Unknown>;
  holds(): boolean;
}

/** The unknowns of some conditions, each with the value that is being tried. */
class Model {
  readonly interpreter = new Interpreter({});
  readonly truths = new Map<string, boolean>();
  readonly calls = new Map<string, HelperCall>();
  lastRound = 4;
  private serial = 0;

  constructor(
    private readonly tests: ReadonlyMap<Decision, Value>,
    private readonly hasVariables: boolean,
  ) {}

  condition({ decision, wanted }: Outcome): Condition {
    const unknowns = new Set<Unknown>();
    const isLoop = decision.kind === 'each';
    const value = this.tests.get(decision) as Value;
    const truth = isLoop ? this.hasItems(value, unknowns) : this.test(value, unknowns);
    return { unknowns, holds: () => truth() === wanted };
  }

  /** What follows from the meaning of the unknowns: their other ties are not known. */
  isConsistent(): boolean {
    const equalTo = new Map<string, unknown>();
    for (const [key, { helper, args, syntax }] of this.calls) {
      const truth = this.truths.get(key);
      const subject = args.find(({ kind }) => kind !== 'literal');
      const fixed = args.find(({ kind }) => kind === 'literal');
      if (!subject) continue;
      const isAboutAny =
        helper.role === 'truth' ||
        (syntax === '>' &&
          fixed?.kind === 'literal' &&
          fixed.value === 0 &&
          subject !== counted(subject));
      if (isAboutAny && truth === false && this.truths.get(itemsKey(counted(subject))))
        return false;
      if (helper.role !== 'equality' || !truth || fixed?.kind !== 'literal') continue;
      const side = `${helper.name} ${keyOf(subject)}`;
      const equals = helper.run as (a: unknown, b: unknown) => unknown;
      if (equalTo.has(side) && !equals(equalTo.get(side), fixed.value)) return false;
      equalTo.set(side, fixed.value);
    }
    return true;
  }

  private hasItems(list: Value, unknowns: Set<Unknown>): () => boolean {
    if (this.isFixed(list, unknowns)) {
      return () => ((this.interpreter.value(list) ?? []) as unknown[]).length > 0;
    }
    return this.unknown(list, itemsKey(list), unknowns);
  }

  private test(value: Value, unknowns: Set<Unknown>): () => boolean {
    if (value.kind === 'not') {
      const operand = this.test(value.operand, unknowns);
      return () => !operand();
    }
    if (value.kind === 'and' || value.kind === 'or') {
      const [left, right] = [this.test(value.left, unknowns), this.test(value.right, unknowns)];
      return value.kind === 'and' ? () => left() && right() : () => left() || right();
    }
    if (this.isFixed(value, unknowns)) return () => Boolean(this.interpreter.value(value));
    if (value.kind === 'call' && this.isStable(value)) {
      this.calls.set(keyOf(value), value);
      // These tie together the conditions that speak of the same thing.
      for (const part of value.args)
        if (part.kind !== 'literal') unknowns.add(itemsKey(counted(part)));
    }
    return this.unknown(value, keyOf(value), unknowns);
  }

  private unknown(value: Value, key: string, unknowns: Set<Unknown>): () => boolean {
    const name = this.isStable(value) ? key : `${++this.serial}`;
    unknowns.add(name);
    return () => this.truths.get(name) === true;
  }

  private isStable(value: Value): boolean {
    return !subvalues(value).some(
      (part) =>
        part.kind === 'embed' ||
        (part.kind === 'call' && part.helper.configPath) ||
        (part.kind === 'params' && this.hasVariables) ||
        isChange(part),
    );
  }

  /** Whether a value reads no data. The loops whose place it reads become unknowns. */
  private isFixed(value: Value, unknowns: Set<Unknown>): boolean {
    const parts = subvalues(value);
    const readsData = parts.some(({ kind }) =>
      ['param', 'params', 'local', 'expand'].includes(kind),
    );
    const facts = parts.filter((part) => part.kind === 'loop');
    const sizes = parts.map(
      (part) => (part.kind === 'literal' && Math.abs(Number(part.value))) || 0,
    );
    const largest = facts.length > 0 ? Math.ceil(sizes.reduce((sum, size) => sum + size, 0)) : 0;
    const readsLength = facts.some(({ fact }) => fact === 'length');
    // After arithmetic, the first rounds no longer stand for all: think of `% 3` inside `% 4`.
    const computes =
      facts.length > 0 && parts.some((part) => part.kind === 'call' && !isComparison(part));
    if (readsData || readsLength || computes || largest > LATEST_ROUND) return false;
    if (!this.isStable(value)) return false;
    this.lastRound = Math.max(this.lastRound, largest + 2);
    for (const { item } of facts) unknowns.add(item);
    return true;
  }
}

function isComparison({ helper: { role } }: HelperCall): boolean {
  return role === 'test' || role === 'truth' || role === 'equality';
}

/** The list whose size a value is, or else the value itself. */
function counted(value: Value): Value {
  return value.kind === 'call' && value.helper.key === 'size' ? (value.args[0] as Value) : value;
}

function itemsKey(list: Value): string {
  const isWrapped = list.kind === 'call' && list.helper.role === 'list' && list.args.length === 1;
  return `items ${keyOf(isWrapped ? (list.args[0] as Value) : list)}`;
}

/** The conditions that share unknowns with the first, however indirectly. */
function tiedToFirst([first, ...rest]: Condition[]): { tied: Condition[]; unknowns: Unknown[] } {
  const tied = new Set([first as Condition]);
  const unknowns = new Set(first?.unknowns);
  for (const unknown of unknowns) {
    for (const condition of rest.filter((one) => one.unknowns.has(unknown))) {
      tied.add(condition);
      for (const other of condition.unknowns) unknowns.add(other);
    }
  }
  return { tied: [...tied], unknowns: [...unknowns] };
}

function isImpossible(outcome: Outcome, model: Model): boolean {
  const path = [outcome, ...outcome.decision.guards()];
  const { tied, unknowns } = tiedToFirst(path.map((one) => model.condition(one)));
  const rounds = Array.from({ length: model.lastRound }, (_, index): Round[] => [
    { index, length: index + 1 },
    { index, length: index + 2 },
  ]).flat();
  let tried = 0;
  const canHold = ([unknown, ...rest]: Unknown[]): boolean => {
    if (++tried > MOST_COMBINATIONS) return true;
    if (unknown === undefined) return tied.every(({ holds }) => holds()) && model.isConsistent();
    return typeof unknown === 'string'
      ? [false, true].some((truth) => model.truths.set(unknown, truth) && canHold(rest))
      : rounds.some((round) => model.interpreter.rounds.set(unknown, round) && canHold(rest));
  };
  try {
    return !canHold(unknowns);
  } catch {
    // A test that fails to run proves nothing.
    return false;
  }
}

/** Answers for the outcomes of one template. */
export function unreachability(
  steps: readonly Step[],
  decisions: ReadonlyMap<object, Decision>,
  stepsOf: StepsOf,
): (outcome: Outcome) => boolean {
  let analysis: ((outcome: Outcome) => boolean) | undefined;
  const analysed = (): ((outcome: Outcome) => boolean) => {
    const versioned = versionedTests(steps, stepsOf);
    const tests = new Map([...decisions].map(([node, one]) => [one, versioned.get(node) as Value]));
    const hasVariables = allSteps(steps).some((step) => assignedBy(step).length > 0);
    const possible = possibleOutcomes(steps, decisions);
    return (outcome) =>
      possible?.has(outcome) === false || isImpossible(outcome, new Model(tests, hasVariables));
  };
  const known = new Map<Outcome, boolean>();
  const isUnreachable = (outcome: Outcome): boolean => {
    if (!known.has(outcome)) {
      const { guard } = outcome.decision;
      analysis ??= analysed();
      known.set(outcome, (guard && isUnreachable(guard)) || analysis(outcome));
    }
    return known.get(outcome) === true;
  };
  return isUnreachable;
}
