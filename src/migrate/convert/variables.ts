import type { IncludeStep, Step } from '../portable/form.js';
import { allSteps, assignedBy, includedBy } from '../portable/traverse.js';
import type { Unit, Units } from '../read/unit.js';
import { type Included, Liveness } from './liveness.js';

/*
 * In some dialects an include sees every variable and may set its caller's. No target has that, so
 * this works out, over the whole tree, which variables each file and part reads, hands back, and
 * may find set by the files around it.
 */

function grows(names: Set<string>, more: Iterable<string>): boolean {
  const { size } = names;
  for (const name of more) names.add(name);
  return names.size > size;
}

/** Repeats until no unit changes. */
function settle(units: readonly Unit[], change: (unit: Unit) => boolean): void {
  while (units.filter(change).length > 0);
}

/** Whether all that a file does is to define parts, between white space and comments. */
function onlyDefines({ steps = [], asPage }: Unit): boolean {
  const isInert = (step: Step): boolean =>
    step.kind === 'define' ||
    step.kind === 'comment' ||
    (step.kind === 'text' && step.text.trim() === '') ||
    (step.kind === 'assign' && step.isImplied === true);
  return !asPage && steps.every(isInert);
}

class Variables {
  private readonly writes = new Map<Unit, Set<string>>();
  private hasGrown = false;

  constructor(
    private readonly units: Units,
    private readonly own: readonly Unit[],
    private readonly importsMacros: boolean,
  ) {
    for (const unit of own) this.writes.set(unit, new Set());
  }

  settle(): void {
    const flat = new Map(this.own.map((unit) => [unit, allSteps(unit.steps ?? [])]));
    settle(this.own, (unit) =>
      grows(
        this.writes.get(unit) as Set<string>,
        (flat.get(unit) ?? []).flatMap((step) => this.writtenBy(step)),
      ),
    );
    const settled = new Map<Unit, Step[]>();
    settle(this.own, (unit) => {
      this.hasGrown = false;
      const live = new Set(unit.results);
      settled.set(unit, this.livenessIn(unit).steps(unit.steps ?? [], live));
      return grows(unit.reads, live) || this.hasGrown;
    });
    for (const [unit, steps] of settled) unit.steps = steps;
  }

  private unitsOf(step: IncludeStep): Unit[] {
    return includedBy(step).flatMap(({ file }) => this.units.get(file) ?? []);
  }

  private writtenBy(step: Step): string[] {
    if (step.kind === 'assign') return step.isOwn ? [] : [step.name];
    if (step.kind === 'define') return [`${step.part.macro}`];
    if (step.kind !== 'include' || !step.sharesVariables) return [];
    const given = step.bindings.flatMap(({ name, isImplied }) => (isImplied ? [] : name));
    return [...given, ...this.included(step).writes];
  }

  private included(step: IncludeStep): Included {
    const units = this.unitsOf(step);
    const all = (of: (unit: Unit) => ReadonlySet<string> | undefined): ReadonlySet<string> =>
      units.length === 1
        ? (of(units[0] as Unit) ?? new Set())
        : new Set(units.flatMap((unit) => [...(of(unit) ?? [])]));
    const sure = units.length === 1 && !step.computed ? (units[0]?.steps ?? []) : [];
    const settles = sure.flatMap((one) =>
      one.kind === 'define' ? `${one.part.macro}` : one.kind === 'assign' ? one.name : [],
    );
    return {
      reads: all(({ reads }) => reads),
      writes: all((unit) => this.writes.get(unit)),
      settles: new Set(settles),
    };
  }

  private livenessIn(caller: Unit): Liveness {
    const known = new Map<unknown, Included>();
    return new Liveness({
      of: (step) => {
        const key = step.computed?.choices ?? step.otherParts ?? step.source;
        if (!known.has(key)) known.set(key, this.included(step));
        return known.get(key) as Included;
      },
      taking: (step, names) => {
        const units = this.unitsOf(step);
        if (this.canImport(caller, step) && units.every(onlyDefines) && names.length > 0)
          return { ...step, imports: names };
        for (const unit of units) {
          const own = names.filter((name) => this.writes.get(unit)?.has(name));
          if (grows(unit.results, own)) this.hasGrown = true;
        }
        return { ...step, takes: names };
      },
    });
  }

  /** An import lasts only to the end of the block that it stands in. */
  private canImport(
    { part, asPage, steps = [] }: Unit,
    { at, computed, part: block }: IncludeStep,
  ): boolean {
    const isAtTop = steps.some((step) => step.kind === 'include' && step.at === at);
    return this.importsMacros && !part && !asPage && !computed && !block && isAtTop;
  }
}

/** Gives each unit its `reads` and `results`, and its includes what they take. */
export function settleVariables(units: Units, importsMacros: boolean): void {
  const own = [...units.values()].filter(({ old, steps }) => steps && old.dialect.hasDynamicScope);
  new Variables(units, own, importsMacros).settle();
}

/** Gives each unit its `setAround`, from the steps that are to be printed. */
export function settleSurroundings(
  printed: ReadonlyMap<Unit, readonly Step[]>,
  units: Units,
): void {
  const own = [...printed.keys()].filter(({ old }) => old.dialect.hasDynamicScope);
  const facts = new Map(
    own.map((unit) => {
      const steps = allSteps(printed.get(unit) ?? []);
      const includes = steps.filter((step) => step.kind === 'include');
      const set = [
        ...steps.flatMap(assignedBy),
        ...includes.flatMap(({ bindings }) => bindings.map(({ name }) => name)),
      ];
      const others = new Set(
        includes.flatMap(includedBy).flatMap(({ file }) => units.get(file) ?? []),
      );
      return [unit, { set, others }];
    }),
  );
  const sizes = new Map<Unit, number>();
  settle(own, (unit) => {
    if (sizes.get(unit) === unit.setAround.size) return false;
    sizes.set(unit, unit.setAround.size);
    const { set = [], others = [] } = facts.get(unit) ?? {};
    for (const other of others) grows(other.setAround, [...set, ...unit.setAround]);
    return true;
  });
}
