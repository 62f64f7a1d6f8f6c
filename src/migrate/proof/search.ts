import type { Params } from '../../core/template.js';
import type { Step } from '../portable/form.js';
import { subvalues } from '../portable/traverse.js';
import { attempt, compare } from './compare.js';
import { DataMaker, ODD_VALUES } from './data.js';
import { type Decision, decisionsOf, type Outcome } from './decisions.js';
import { DRESSES, type Dress } from './dress.js';
import { Interpreter, type StepsOf } from './interpreter.js';
import { Random } from './random.js';
import { relevantIncludes } from './relevance.js';
import type { Shape } from './shape.js';
import type { Sides } from './sides.js';
import { ANY_KEY, type Slot } from './slot.js';
import { Steering } from './steering.js';

const TRIES_BEFORE_DOUBT = 12;
const TRIES_PER_BRANCH = 400;
const LONG_LIST_EVERY = 90;
const LATEST_STARTS = 3;
const RANDOM_SAMPLES = 25;
const ODD_SAMPLES = 60;
/** With more values than this in the files that it includes, a template is slow to render. */
const MANY_INCLUDED = 30;
/** Those files have proofs of their own, so it then gets this share of the data that seeks no branch. */
const SHARE_OF_SLOW = 0.2;

/** Ends the search at the first data on which the two sides disagree. */
export class Disagreement {
  constructor(
    readonly data: Params,
    readonly sides: Sides,
    readonly dress?: Dress,
  ) {}
}

/** Renders both sides with more and more data, aimed at the branches that none has taken yet. */
export class Search {
  readonly decisions: Map<object, Decision>;
  /** For each outcome, data that takes it and on which both sides agree. */
  readonly witnesses = new Map<Outcome, Params>();
  compared = 0;
  private readonly corpus = new Set<Params>();
  private readonly random = new Random();
  private readonly maker: DataMaker;
  private readonly steering: Steering;
  private readonly relevant: StepsOf;
  private readonly share: number;

  constructor(
    private readonly steps: readonly Step[],
    private readonly stepsOf: StepsOf,
    private readonly shape: Shape,
    private readonly sides: Sides,
    private readonly plainValues: boolean,
  ) {
    this.decisions = decisionsOf(steps);
    const included = shape.root.descendants().filter(({ isOwn }) => !isOwn);
    this.share = included.length > MANY_INCLUDED ? SHARE_OF_SLOW : 1;
    this.maker = new DataMaker(this.random, plainValues);
    this.relevant = relevantIncludes(steps, stepsOf);
    this.steering = new Steering(steps, this.relevant, this.decisions, shape.root, this.maker);
  }

  /** False if the old template refuses the data. */
  tryData(data: Params, outcomes = this.newOutcomes(data)): boolean {
    const { before, after } = this.sides;
    let result = compare(before, after, data);
    // A template that prints the time may have been rendered on both sides of a tick.
    if (result === 'differs') result = compare(before, after, data);
    if (result === 'refused') return false;
    this.compared++;
    if (result === 'differs') throw new Disagreement(data, this.sides);
    if (this.compared === 1 || outcomes.length > 0) this.corpus.add(data);
    for (const outcome of outcomes) this.witnesses.set(outcome, data);
    return true;
  }

  /** Everything there, nothing there, each kind of value everywhere, and some at random. */
  explore(): void {
    const { maker } = this;
    const { root } = this.shape;
    const full = maker.full(root) as Params;
    this.tryData(full);
    this.tryData({});
    for (const value of root.isLeaf ? [] : maker.scalarsFor()) {
      if (value !== undefined && this.skips()) continue;
      const data = maker.uniform(root, value);
      this.tryData(value === undefined ? maker.withDecoys(data, root) : data);
    }
    for (let count = 0; count < RANDOM_SAMPLES * this.share && root.fields.size > 0; count++) {
      this.tryData(maker.any(root) as Params);
    }
  }

  /** Changes the data of a nearby branch until it takes this one. */
  seek(outcome: Outcome, isUnreachable: (outcome: Outcome) => boolean): void {
    const { decision } = outcome;
    const other = outcome.wanted ? decision.whenFalse : decision.whenTrue;
    const guards = decision.guards();
    const own = this.shape.slotsOf(decision.value);
    const around = [...new Set(guards.flatMap((one) => this.shape.slotsOf(one.decision.value)))];
    this.tryOwnValues(outcome, own, this.witnesses.get(other));
    for (let tries = 0; tries < TRIES_PER_BRANCH && !this.witnesses.has(outcome); tries++) {
      const near =
        this.witnesses.get(other) ?? (decision.guard && this.witnesses.get(decision.guard));
      if (decision.guard && !near) return;
      const isBlind = own.length + around.length === 0;
      if (tries === TRIES_BEFORE_DOUBT || isBlind) {
        if (isUnreachable(outcome)) return;
        this.steer(outcome);
      }
      if (isBlind) return;
      let data = this.changed(near ?? (this.maker.full(this.shape.root) as Params), own, tries);
      if (tries > TRIES_BEFORE_DOUBT && around.length > 0 && this.random.chance(0.5)) {
        data = this.changed(data, [this.random.pick(around)], tries);
      }
      this.tryIfNew(data);
    }
  }

  /** Follows the test of a branch back to the data, from the runs that came to it. */
  steer(outcome: Outcome): void {
    const { whenTrue, whenFalse, guard } = outcome.decision;
    const near = [whenTrue, whenFalse, guard].flatMap((one): Params[] => {
      const data = one && this.witnesses.get(one);
      return data ? [data] : [];
    });
    if (near.length === 0 || this.witnesses.has(outcome)) return;
    const starts = new Set([...near, ...[...this.corpus].slice(-LATEST_STARTS)]);
    for (const data of this.steering.towards(outcome, [...starts])) {
      this.tryIfNew(data);
      if (this.witnesses.has(outcome)) return;
    }
  }

  /** Prints other values in the branches that were found, and tries values of the wrong kind. */
  vary(): void {
    const { maker, random } = this;
    const { root } = this.shape;
    const slots = root.descendants().filter(({ isOwn }) => isOwn);
    const corpus = [...this.corpus];
    if (slots.length === 0 || corpus.length === 0) return;
    const hasComputedKeys = slots.some(({ name }) => name === ANY_KEY);
    for (const data of corpus) {
      if (hasComputedKeys && !this.skips()) this.tryData(this.steering.completed(data), []);
      this.tryData(maker.repainted(data, root, maker.full) as Params, []);
      if (this.skips()) continue;
      this.tryData(maker.withDecoys(maker.repainted(data, root, maker.any) as Params, root), []);
    }
    // A section of Mustache or Handlebars looks like a loop, but is as often a flag or an object.
    for (const list of slots.filter(({ items }) => items).slice(0, ODD_SAMPLES)) {
      for (const make of [() => true, () => maker.full(list.item())]) {
        if (!this.skips()) this.tryData(maker.with(random.pick(corpus), list, make), []);
      }
    }
    const odd = slots
      .filter(({ isPrinted }) => !(isPrinted && this.plainValues))
      .flatMap((slot) => ODD_VALUES.map((value) => ({ slot, value })));
    for (const { slot, value } of odd) {
      if (!random.chance(Math.min(1, ODD_SAMPLES / odd.length) * this.share)) continue;
      this.tryData(maker.with(random.pick(corpus), slot, () => value));
    }
  }

  /**
   * Gives the data of each branch in the forms that an application uses. Unless `knowsAll`, a form
   * counts only where the old engine gives the same for it as for plain data.
   */
  dress(knowsAll: boolean): void {
    const dresses = Object.keys(DRESSES) as Dress[];
    const { before } = this.sides;
    for (const [index, data] of [...this.corpus].entries()) {
      const some =
        index === 0 ? dresses : [dresses[index % 2], dresses[2 + (index % (dresses.length - 2))]];
      const plain = knowsAll ? undefined : attempt(before, data).output;
      for (const dress of some) {
        if (index > 0 && dress !== 'methods' && this.skips()) continue;
        if (knowsAll || (dress !== 'markup' && attempt(before, data, dress).output === plain))
          this.check(this.sides, data, dress);
      }
    }
  }

  /** Compares two other sides on the data that has been found. */
  repeat(sides: Sides, samples: readonly Params[]): void {
    for (const data of [...samples, {}, ...this.corpus]) this.check(sides, data);
  }

  private skips(): boolean {
    return this.share < 1 && !this.random.chance(this.share);
  }

  private check(sides: Sides, data: Params, dress?: Dress): void {
    const differs = (): boolean => {
      const result = compare(sides.before, sides.after, data, dress);
      if (result === 'equal') this.compared++;
      return result === 'differs';
    };
    if (differs() && differs()) throw new Disagreement(data, sides, dress);
  }

  /** In a long chain of comparisons, the value that a test names is the one that passes it. */
  private tryOwnValues(outcome: Outcome, slots: readonly Slot[], near: Params | undefined): void {
    const values = subvalues(outcome.decision.value).flatMap((part) => {
      if (part.kind === 'call') return part.samples ?? [];
      return part.kind === 'literal' ? [part.value] : [];
    });
    const pairs = slots.flatMap((slot) => values.map((value) => ({ slot, value })));
    for (const { slot, value } of pairs.slice(0, TRIES_BEFORE_DOUBT)) {
      if (!near || this.witnesses.has(outcome)) return;
      this.tryIfNew(this.maker.with(near, slot, () => value));
    }
  }

  private tryIfNew(data: Params): void {
    const outcomes = this.newOutcomes(data);
    if (outcomes.length > 0) this.tryData(data, outcomes);
  }

  private changed(data: Params, slots: readonly Slot[], tries: number): Params {
    const { maker, random } = this;
    if (slots.length === 0) return data;
    const leader = random.pick(slots);
    // One value for all makes two things equal, or a name missing in every scope.
    const shared = random.chance(0.3) ? { value: maker.any(leader) } : undefined;
    const isDesperate = tries > TRIES_PER_BRANCH / 4 && random.chance(0.3);
    const make = (slot: Slot): unknown => {
      if (slot === leader && slot.items && tries % LONG_LIST_EVERY === 0 && tries > 0) {
        return maker.longList(slot);
      }
      if (isDesperate && slot === leader) return random.pick(ODD_VALUES);
      return shared && !slot.items === !leader.items ? shared.value : maker.any(slot);
    };
    return slots
      .filter((slot) => slot === leader || shared || random.chance(0.5))
      .reduce((sofar, slot) => maker.with(sofar, slot, () => make(slot)), data);
  }

  private newOutcomes(data: Params): Outcome[] {
    if (this.witnesses.size === this.decisions.size * 2) return [];
    const likely = this.outcomesOf(data, this.relevant);
    return likely.length > 0 ? this.outcomesOf(data, this.stepsOf) : likely;
  }

  private outcomesOf(data: Params, stepsOf: StepsOf): Outcome[] {
    const outcomes = new Set<Outcome>();
    const onOutcome = (node: object, isTrue: boolean): void => {
      const decision = this.decisions.get(node);
      const outcome = isTrue ? decision?.whenTrue : decision?.whenFalse;
      if (outcome && !this.witnesses.has(outcome)) outcomes.add(outcome);
    };
    const interpreter = new Interpreter(this.sides.protect(data), onOutcome, stepsOf);
    return interpreter.attempt(this.steps) ? [...outcomes] : [];
  }
}
