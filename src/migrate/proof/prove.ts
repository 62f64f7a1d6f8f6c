import type { Position } from '../../compiler/tree.js';
import type { Source } from '../../core/source.js';
import type { Params } from '../../core/template.js';
import { commonHelpers } from '../portable/build.js';
import type { Step } from '../portable/form.js';
import type { SourceBranch } from '../read/old-templates.js';
import type { Coverage } from '../types.js';
import { attempt, compare, type Result } from './compare.js';
import { type Decision, isDoomed, type Outcome } from './decisions.js';
import type { Dress } from './dress.js';
import { unreachability } from './reachability.js';
import { Disagreement, Search } from './search.js';
import { Shape } from './shape.js';
import { shrink } from './shrink.js';
import type { Sides } from './sides.js';

export interface Claim extends Sides {
  readonly steps: readonly Step[];
  readonly samples: readonly Params[];
  readonly plainValues: boolean;
  readonly sourceBranches: readonly SourceBranch[];
  /** Nothing for a block, whose branches are only some of those of its file. */
  readonly provenElsewhere: readonly Position[] | undefined;
  /** Whether the old engine reads methods, functions, Maps and iterators wherever they stand. */
  readonly knowsAllForms: boolean;
  /** The file as a page, if the other sides run it as its callers do. */
  readonly asPage: Sides | undefined;
  /** Whether the branches of a file are this claim's to take, or are proven with that file. */
  owns(source: Source): boolean;
  stepsOf(included: Source): readonly Step[] | undefined;
}

export interface Proof {
  coverage: Coverage;
  /** Decisions with an outcome that no data was found for. */
  untaken: Position[];
  disagreement?: { data: Params; dress: Dress | undefined; before: Result; after: Result };
  /** Why nothing could be shown, if that is so. */
  obstacle?: string;
}

function placeKey({ source, offset }: Position): string {
  return `${offset} ${source.file}`;
}

/** Choices that only spell a value out, and a loop that the template itself may keep from being empty. */
function isOptional({ decision, wanted }: Outcome, shape: Shape, inSource: Set<string>): boolean {
  const { kind, value, at } = decision;
  if (kind === 'choose') return !inSource.has(placeKey(at));
  if (kind === 'if') return value.kind === 'call' && value.helper === commonHelpers.isDefined;
  if (wanted) return false;
  const own = shape.slotsOf(value);
  const guarding = decision.guards().flatMap((guard) => shape.slotsOf(guard.decision.value));
  const isOwn = (slot: (typeof own)[number] | undefined): boolean =>
    slot !== undefined && (own.includes(slot) || isOwn(slot.parent));
  return own.length === 0 || !shape.isData(value) || guarding.some(isOwn);
}

function disagreementOf({
  sides: { before, after },
  data: found,
  dress,
}: Disagreement): Partial<Proof> {
  const outputs = new Set([1, 2, 3, 4].map(() => attempt(before, found, dress).output));
  if (outputs.size > 1) {
    return { obstacle: 'Its output changes from one render to the next. Compare it by hand' };
  }
  const data = shrink(found, (smaller) => compare(before, after, smaller, dress) === 'differs');
  return {
    disagreement: {
      data,
      dress,
      before: attempt(before, data, dress),
      after: attempt(after, data, dress),
    },
  };
}

/** Renders old and new side by side, on the user's samples and on data made to take each branch. */
export function prove(claim: Claim): Proof {
  const shape = new Shape(claim.steps, claim.stepsOf);
  const search = new Search(claim.steps, claim.stepsOf, shape, claim, claim.plainValues);
  const isUnreachable = unreachability(claim.steps, search.decisions, claim.stepsOf);
  const decisions = [...search.decisions.values()];
  const outcomesOf = (list: Decision[]): Outcome[] =>
    list.flatMap(({ whenTrue, whenFalse }) => [whenTrue, whenFalse]);
  const inSource = new Set(claim.sourceBranches.map(({ at }) => placeKey(at)));
  let finding: Partial<Proof> = {};
  try {
    for (const sample of claim.samples) search.tryData(sample);
    search.explore();
    for (const outcome of outcomesOf(decisions))
      if (!isDoomed(outcome)) search.seek(outcome, isUnreachable);
    search.vary();
    if (claim.knowsAllForms || !claim.plainValues) search.dress(claim.knowsAllForms);
    if (claim.asPage) search.repeat(claim.asPage, claim.samples);
  } catch (thrown) {
    if (!(thrown instanceof Disagreement)) throw thrown;
    finding = disagreementOf(thrown);
  }
  if (search.compared === 0 && !finding.disagreement) {
    const { error } = attempt(claim.before, claim.samples[0] ?? {});
    finding.obstacle ??= `The old template failed on all the data tried (${error}). Give a sample that it renders`;
  }
  const own = outcomesOf(decisions.filter(({ at }) => claim.owns(at.source)));
  const required = own.filter(
    (outcome) => !isOptional(outcome, shape, inSource) && !isDoomed(outcome),
  );
  const missed = required.filter((outcome) => !search.witnesses.has(outcome));
  const untaken = missed.filter((one) => !isUnreachable(one)).map(({ decision }) => decision.at);
  // A branch that the portable form lost would otherwise never be asked for.
  const inPortable = new Set(
    [...decisions.map(({ at }) => at), ...(claim.provenElsewhere ?? [])].map(placeKey),
  );
  const lost = (claim.provenElsewhere ? claim.sourceBranches : []).filter(
    ({ at, isTaken }) => !isTaken && claim.owns(at.source) && !inPortable.has(placeKey(at)),
  );
  const taken = required.length - missed.length;
  const coverage = {
    taken,
    reachable: taken + untaken.length + lost.length,
    unreachable: missed.length - untaken.length,
    comparisons: search.compared,
  };
  return { coverage, untaken: [...untaken, ...lost.map(({ at }) => at)], ...finding };
}
