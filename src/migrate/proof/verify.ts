import { asTemplateError } from '../../core/failures.js';
import { withoutIndentation } from '../portable/indentation.js';
import { allSteps } from '../portable/traverse.js';
import type { Project } from '../read/project.js';
import type { Unit } from '../read/unit.js';
import { attempt, type Render } from './compare.js';
import { diff } from './diff.js';
import { DRESSES } from './dress.js';
import { type Proof, prove } from './prove.js';
import type { Renderers, Sides } from './sides.js';

const MOST_UNTAKEN_SHOWN = 10;

/** Whether the new engine leaves out indentation that the old one gave to an included file. */
export function losesIndentation({ steps = [] }: Unit): boolean {
  return allSteps(steps).some((step) => step.kind === 'include' && step.wasIndented);
}

function unindented({ before, after, protect }: Sides): Sides {
  const lenient =
    (render: Render): Render =>
    (data, dress) =>
      withoutIndentation(render(data, dress));
  return { before: lenient(before), after: lenient(after), protect };
}

function record(unit: Unit, { coverage, untaken, disagreement, obstacle }: Proof): void {
  const { report } = unit;
  report.coverage = coverage;
  if (disagreement) {
    const { data, dress, before, after } = disagreement;
    const [old, changed] = [before.output ?? '', after.output ?? `Error: ${after.error}`];
    report.status = 'differs';
    report.difference = { data, old, new: changed, diff: diff(old, changed) };
    unit.note(
      `The outputs differ for ${JSON.stringify(data)}${dress ? `, with ${DRESSES[dress]}` : ''}`,
    );
    unit.block('The outputs differ. Compare them in the section of this file', unit.part?.at);
    return;
  }
  if (obstacle) unit.manual(obstacle, unit.part?.at);
  for (const at of obstacle ? [] : untaken.slice(0, MOST_UNTAKEN_SHOWN)) {
    unit.manual('No data was found that takes this branch both ways. Add a sample that does', at);
  }
  if (!unit.needsWork) report.status = 'verified';
}

/** Settles the status of each unit. */
export class Verifier {
  private readonly started = new Set<Unit>();

  constructor(
    private readonly project: Project,
    private readonly renderers: Renderers,
    private readonly plainValues: boolean,
  ) {}

  /** Settles the status of a unit, after those of the files and blocks that it includes. */
  verify(unit: Unit): void {
    if (this.started.has(unit)) return;
    this.started.add(unit);
    for (const other of unit.included) {
      this.verify(other);
      this.passOn(other, unit);
    }
    if (unit.obstacles.length > 0) return;
    // What the options put around each page is proven with each page.
    if (unit.part && !unit.trial) unit.report.status = 'verified';
    else {
      try {
        record(unit, this.prove(unit));
      } catch (thrown) {
        unit.manual(`It could not be compared: ${asTemplateError(thrown).reason}`, unit.part?.at);
      }
    }
  }

  /** No file is verified while one that it includes is not, in a cycle of includes too. */
  demoteIncluders(): void {
    const units = [...this.project.units.values()];
    const failed = units.filter(({ obstacles }) => obstacles.length > 0);
    for (const other of failed) {
      for (const unit of units.filter(({ included }) => included.has(other))) {
        const known = unit.obstacles.length;
        this.passOn(other, unit);
        if (unit.obstacles.length > known) failed.push(unit);
      }
    }
  }

  private passOn(other: Unit, unit: Unit): void {
    if (other.obstacles.length === 0) return;
    unit.inherit(other);
    const { report } = unit;
    if (report.status === 'verified') report.status = 'manual';
    const { difference, file } = other.report;
    // A block has no entry of its own among the files.
    if (difference && other.part && file === report.file)
      Object.assign(report, { status: 'differs', difference });
  }

  private prove(unit: Unit): Proof {
    const { old, path, part, trialOutput } = unit;
    const direct = part ? undefined : this.renderers.direct(unit);
    const exact = trialOutput === undefined && direct ? direct : this.renderers.trial(unit);
    const sides = losesIndentation(unit) ? unindented(exact) : exact;
    // Compiling it tells of its branches.
    attempt(sides.before, {});
    const file = part?.origin.file ?? path;
    const own = new Set([file, ...unit.inlined]);
    const whole = [...own].filter((one) => one === file || !unit.excerpted.has(one));
    const sourceBranches = whole.flatMap((one) => [...(old.branches.get(one)?.values() ?? [])]);
    for (const branch of sourceBranches) branch.isTaken = false;
    for (const { name, params } of direct ? unit.samples : []) {
      const { error } = attempt(sides.before, params);
      if (error)
        unit.note(unit.shortened(`The old template fails on the sample ${name}: ${error}`));
    }
    return prove({
      ...sides,
      steps: unit.steps ?? [],
      samples: unit.samples.map(({ params }) => params),
      plainValues: this.plainValues,
      sourceBranches,
      provenElsewhere: part ? undefined : unit.provenElsewhere,
      knowsAllForms: old.dialect.view !== undefined,
      asPage: exact === direct ? undefined : direct,
      owns: (source) => own.has(source.file),
      stepsOf: (source) => this.project.units.get(source.file)?.steps,
    });
  }
}
