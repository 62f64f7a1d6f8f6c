import { isRecord } from '../../../config/values.js';
import type { Params } from '../../core/params.js';
import type { Step } from '../../engine/portable/form.js';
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
  readonly traces: readonly Trace[];
}

const MOST_RUNS = 500;
const MOST_RUNS_FROM_ONE = 160;
const MOST_CAUSES = 20;
const VISITS_KEPT = 3;
const COMMON_VALUES = [1, undefined, 'a', { a: 'a' }, ['a'], 0, [], 1000];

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
    const pending = starts.flatMap((data) => this.sight(outcome, data) ?? []).reverse();
    const states = new Set(pending.map(({ state }) => state));
    let runs = 0;
    for (let from = pending.pop(); from && runs < MOST_RUNS; from = pending.pop()) {
      const further: Sighting[] = [];
      for (const [place, value] of this.changes(from).slice(0, MOST_RUNS_FROM_ONE)) {
        runs++;
        const seen = this.sight(outcome, place.filled(from.data, value));
        if (seen?.isTaken) yield seen.data;
        if (!seen || seen.isTaken || states.has(seen.state)) continue;
        states.add(seen.state);
        further.push(seen);
        // More of the test was worked out, so this is closer.
        if (seen.state.length > from.state.length && further.length > 1) break;
      }
      pending.push(...further.sort((one, other) => one.state.length - other.state.length));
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

  private sight({ decision, wanted }: Outcome, data: Params): Sighting | undefined {
    const traces: Trace[] = [];
    let state = '';
    let isTaken = false;
    const onOutcome = (node: object, outcome: boolean): void => {
      if (this.decisions.get(node) !== decision) return;
      isTaken ||= outcome === wanted;
      if (traces.length >= VISITS_KEPT) return;
      traces.push(joined([tracer.latest, joined([joined(tracer.lists)])]));
      const { places } = causesOf([tracer.latest], MOST_CAUSES);
      state += `${decision.kind === 'each' ? '' : tracer.truths} ${places.length};`;
    };
    const tracer = new Tracer(copyOf(data), this.root, onOutcome, this.stepsOf);
    const hasRun = tracer.attempt(this.steps);
    return hasRun && traces.length > 0 ? { data, isTaken, state, traces } : undefined;
  }

  /** The likeliest first: the closest places, with the values that the test itself has named. */
  private changes({ data, traces }: Sighting): [Place, unknown][] {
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
    return ranked.sort((a, b) => a.rank - b.rank).map(({ place, value }) => [place, value]);
  }

  private slotAt({ parent, key, isResult }: Place): Slot | undefined {
    if (!parent) return this.slots;
    const owner = this.slotAt(parent);
    if (isResult) return owner;
    return owner?.fields.get(key) ?? owner?.items ?? owner?.fields.get(ANY_KEY);
  }
}
