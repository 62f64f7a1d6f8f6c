import { isRecord } from '../../../config/values.js';
import type { Params } from '../../core/template.js';
import type { Step } from '../portable/form.js';
import { copyOf } from './compare.js';
import { type DataMaker, withNeighbours } from './data.js';
import type { Decision, Outcome } from './decisions.js';
import type { StepsOf } from './interpreter.js';
import { Place } from './places.js';
import { ANY_KEY, type Slot } from './slot.js';
import { causesOf, joined, type Trace } from './trace.js';
import { Tracer } from './tracer.js';

/** What one run showed of a decision. */
interface Sighting {
  readonly data: Params;
  readonly isTaken: boolean;
  /** Differs between runs that came to the decision in different states. */
  readonly state: string;
  /** Grows with how much of the test was worked out, and how often. */
  readonly progress: number;
  readonly traces: readonly Trace[];
  /** The tests that kept other rounds of a loop from coming to it. */
  readonly detours: readonly Trace[];
}

const MOST_RUNS = 800;
const MOST_RUNS_FROM_ONE = 140;
const MOST_CAUSES = 20;
const VISITS_KEPT = 3;
const COMMON_VALUES = [1, undefined, 'a', { a: 'a' }, ['a'], 0, [], 99];

/** The same list or hash with more in it. */
function grown(value: unknown, keys: readonly unknown[]): unknown[] {
  if (Array.isArray(value)) return [[...value, ...value.slice(-1)]];
  if (!isRecord(value)) return [];
  const [entry = 'a'] = Object.values(value);
  const names = [
    `key${Object.keys(value).length}`,
    ...keys.filter((key) => typeof key === 'string'),
  ];
  return names.slice(0, VISITS_KEPT).map((name) => ({ ...value, [name]: entry }));
}

/** Finds data for a branch by changing the very values that its test was seen to depend on. */
export class Steering {
  private readonly root = new Place();

  constructor(
    private readonly steps: readonly Step[],
    private readonly stepsOf: StepsOf,
    private readonly decisions: ReadonlyMap<object, Decision>,
    private readonly slots: Slot,
    private readonly maker: DataMaker,
  ) {}

  /** Data that seems to take the branch, made from data that comes to its test. */
  *towards(outcome: Outcome, starts: readonly Params[]): Generator<Params> {
    const pending = starts
      .flatMap((data) => this.repaired(outcome, undefined, data) ?? [])
      .reverse();
    const states = new Set(pending.map(({ state }) => state));
    let runs = 0;
    for (let from = pending.pop(); from && runs < MOST_RUNS; from = pending.pop()) {
      const further: Sighting[] = [];
      for (const [place, value] of this.changes(from).slice(0, MOST_RUNS_FROM_ONE)) {
        runs++;
        const seen = this.repaired(outcome, place, place.filled(from.data, value));
        if (seen?.isTaken) yield seen.data;
        if (!seen || seen.isTaken || states.has(seen.state)) continue;
        states.add(seen.state);
        further.push(seen);
        // More of the test was worked out, so this is closer.
        if (seen.progress > from.progress && further.length > 1) break;
      }
      // The last goes next: the furthest, and of those the one that the likeliest change made.
      pending.push(...further.reverse().sort((one, other) => one.progress - other.progress));
    }
  }

  /** The data with a value wherever the template printed from an empty place. */
  completed(data: Params): Params {
    const tracer = new Tracer(copyOf(data), this.root, () => {}, this.stepsOf);
    tracer.attempt(this.steps);
    const { places } = causesOf(tracer.printed);
    const holders = new Set(places.map(({ parent }) => parent));
    const empty = places.filter(
      (place) => !holders.has(place) && place.valueIn(data) === undefined,
    );
    return empty.reduce((sofar, place) => place.filled(sofar, `<${place.key}>`), data);
  }

  /** A new key can break a test on the way here, so the entry that it now names is filled in. */
  private repaired(
    outcome: Outcome,
    changed: Place | undefined,
    data: Params,
  ): Sighting | undefined {
    const seen = this.sight(outcome, data);
    if (!seen || seen.traces.length > 0) return seen;
    const [place] = causesOf(seen.detours.slice(-1), 1).places;
    if (!place || !changed || place.isWithin(changed) || place.valueIn(data) !== undefined)
      return undefined;
    const slot = this.slotAt(place);
    const again = this.sight(outcome, place.filled(data, slot ? this.maker.full(slot) : 1));
    return again?.traces.length ? again : undefined;
  }

  private sight({ decision, wanted }: Outcome, data: Params): Sighting | undefined {
    const guards = new Map(decision.guards().map((guard) => [guard.decision, guard.wanted]));
    const seen = { data, isTaken: false, state: '', progress: 0 };
    const traces: Trace[] = [];
    const detours: Trace[] = [];
    const onOutcome = (node: object, outcome: boolean): void => {
      const current = this.decisions.get(node) as Decision;
      if (guards.get(current) === !outcome) detours.push(tracer.latest);
      if (current !== decision) return;
      seen.isTaken ||= outcome === wanted;
      if (traces.length >= VISITS_KEPT) return;
      traces.push(joined([tracer.latest, joined([joined(tracer.lists)])]));
      const { places } = causesOf([tracer.latest], MOST_CAUSES);
      const truths = decision.kind === 'each' ? '' : tracer.truths;
      seen.state += `${truths} ${places.slice(0, VISITS_KEPT).map(({ key }) => key)} ${places.length};`;
      seen.progress += truths.length + 1;
    };
    const tracer = new Tracer(copyOf(data), this.root, onOutcome, this.stepsOf);
    const hasRun = tracer.attempt(this.steps);
    return hasRun ? { ...seen, traces, detours } : undefined;
  }

  /** The likeliest first: the closest places, with the values that the test itself has named. */
  private changes({ data, traces, detours }: Sighting): [Place, unknown][] {
    const { places, hints } = causesOf(traces, MOST_CAUSES);
    const near = hints.flatMap(withNeighbours);
    const listed = hints.slice(0, 2).map((hint) => [hint]);
    const ranked = places.flatMap((place, distance) => {
      const current = place.valueIn(data);
      const slot = this.slotAt(place);
      const shaped = slot && !slot.isLeaf && !slot.isCalled ? [this.maker.full(slot)] : [];
      const [one, ...common] = COMMON_VALUES;
      const likely = [...grown(current, hints), ...shaped, one, ...hints.slice(0, 2), ...common];
      const values = [...new Set([...likely, ...listed, ...hints, ...near])].filter(
        (value) => value !== current && typeof value !== 'function' && this.maker.allows(value),
      );
      return values.map((value, index) => ({ place, value, rank: index + distance }));
    });
    for (const detour of detours.slice(-MOST_CAUSES)) {
      const [place] = causesOf([detour], 1).places;
      if (place) ranked.push({ place, value: place.valueIn(data) ? '' : 1, rank: MOST_CAUSES / 2 });
    }
    return ranked.sort((a, b) => a.rank - b.rank).map(({ place, value }) => [place, value]);
  }

  private slotAt({ parent, key, isResult }: Place): Slot | undefined {
    if (!parent) return this.slots;
    const owner = this.slotAt(parent);
    if (isResult) return owner;
    return owner?.fields.get(key) ?? owner?.items ?? owner?.fields.get(ANY_KEY);
  }
}
