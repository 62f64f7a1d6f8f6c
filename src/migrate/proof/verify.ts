import { asTemplateError } from '../../core/failures.js';
import type { Params, Template } from '../../core/template.js';
import { Templates } from '../../core/templates.js';
import type { Config } from '../../core/types.js';
import type { Helper } from '../portable/form.js';
import { echoComponent } from '../read/old-templates.js';
import type { Project } from '../read/project.js';
import { standIn } from '../read/stand-in.js';
import type { Unit } from '../read/unit.js';
import type { HelperSet } from '../targets/helpers-module/helper-set.js';
import { attempt, copyOf, type Render } from './compare.js';
import { diff } from './diff.js';
import { partSides } from './part-sides.js';
import { type Proof, prove } from './prove.js';
import type { Sides } from './search.js';

const MOST_UNTAKEN_SHOWN = 10;

function renderer(
  templates: Templates,
  name: string | { string: string },
  prepare: (data: Params) => Params,
): Render {
  let template: Template | undefined;
  return (data: Params) => {
    template ??= templates.load(name);
    return template.clearParams().output(prepare(data));
  };
}

function record(unit: Unit, { coverage, untaken, disagreement, obstacle }: Proof): void {
  const { report } = unit;
  report.coverage = coverage;
  if (disagreement) {
    const { data, before, after } = disagreement;
    const [old, changed] = [before.output ?? '', after.output ?? `Error: ${after.error}`];
    report.status = 'differs';
    report.difference = { data, old, new: changed, diff: diff(old, changed) };
    unit.note(`The outputs differ for ${JSON.stringify(data)}`);
    return;
  }
  if (obstacle) unit.manual(obstacle);
  for (const at of obstacle ? [] : untaken.slice(0, MOST_UNTAKEN_SHOWN)) {
    unit.manual('No data was found that takes this branch both ways. Add a sample that does', at);
  }
  if (!unit.needsWork) report.status = 'verified';
}

/** Renders the old tree and the new one, with the very text of `helpers.mjs`. */
export class Verifier {
  private readonly observed = new Map<string, Templates>();
  private readonly started = new Set<Unit>();

  private constructor(
    private readonly project: Project,
    private readonly migrated: Templates,
    private readonly missing: readonly Helper[],
    private readonly respell: (data: Params) => Params,
    private readonly plainValues: boolean,
  ) {}

  static async create(
    project: Project,
    config: Config,
    helpers: HelperSet,
    helpersModule: string,
    plainValues: boolean,
  ): Promise<Verifier> {
    const url = `data:text/javascript;base64,${Buffer.from(helpersModule).toString('base64')}`;
    const { default: copied, respellParams = (data: Params) => data } = await import(url);
    const own = helpers.fromApplication();
    const functions = own.map(({ name, helper }) => [name, helper.run ?? standIn(helper.name)]);
    const migrated = new Templates(
      {
        ...config,
        reload: false,
        sources: new Map(
          [...project.units.values()].map((unit) => [unit.report.target, unit.output]),
        ),
        helpers: { ...copied, ...Object.fromEntries(functions) },
        componentHandler: echoComponent,
      },
      project.platform,
    );
    const missing = own.map(({ helper }) => helper).filter(({ run }) => !run);
    return new Verifier(project, migrated, missing, respellParams, plainValues);
  }

  /** Settles the status of a unit, after those of the files that it includes. */
  verify(unit: Unit): void {
    if (this.started.has(unit)) return;
    this.started.add(unit);
    for (const other of unit.included) {
      this.verify(other);
      if (!other.needsWork) continue;
      // A part has no entry of its own among the files, so its lines are told here.
      if (other.part)
        for (const reason of [...other.reasons])
          unit.manual(reason.replace(` of ${unit.report.file}: `, ': '));
      else unit.manual(`It includes ${other.report.file}, which needs work by hand`);
    }
    if (unit.needsWork) return;
    try {
      record(unit, this.prove(unit));
    } catch (thrown) {
      unit.manual(`It could not be compared: ${asTemplateError(thrown).reason}`);
    }
  }

  /** No file is verified while one that it includes is not, in a cycle of includes too. */
  demoteIncluders(): void {
    const units = [...this.project.units.values()];
    const failed = units.filter(({ report }) => report.status !== 'verified');
    for (const other of failed) {
      for (const unit of units) {
        if (unit.report.status !== 'verified' || !unit.included.has(other)) continue;
        unit.report.status = 'manual';
        unit.manual(
          `It includes ${other.report[other.part ? 'target' : 'file']}, which is not verified`,
        );
        failed.push(unit);
      }
    }
  }

  private oldTemplates({ old, part }: Unit): Templates {
    const key = `${old.type} ${part ? 'parts' : 'pages'}`;
    if (!this.observed.has(key)) {
      const parts = part ? [...this.project.units.values()].flatMap((one) => one.part ?? []) : [];
      this.observed.set(key, old.observed(this.missing, parts));
    }
    return this.observed.get(key) as Templates;
  }

  private sidesOf(unit: Unit, samples: readonly Params[]): Sides {
    const { old, path, part, report } = unit;
    const asItIs = (data: Params): Params => data;
    const protect = old.dialect.onlyReads ? asItIs : copyOf;
    if (part) {
      const before = renderer(this.oldTemplates(unit), { string: path }, asItIs);
      const after = renderer(this.migrated, report.target, asItIs);
      return { ...partSides(before, after, [...unit.results], old.escapes), protect };
    }
    // Made-up data is spelled as the templates are, so only samples need what the config does.
    const prepare = (data: Params): Params =>
      protect(samples.includes(data) ? this.respell(data) : data);
    const before = renderer(this.oldTemplates(unit), path, protect);
    return { before, after: renderer(this.migrated, report.target, prepare), protect };
  }

  private prove(unit: Unit): Proof {
    const { old, path } = unit;
    const samples = unit.samples.map(({ params }) => params);
    const { before, after, protect } = this.sidesOf(unit, samples);
    // Compiling it tells of its branches.
    attempt(before, {});
    const own = new Set([path, ...unit.inlined]);
    const whole = [...own].filter((file) => file === path || !unit.excerpted.has(file));
    const sourceBranches = whole.flatMap((file) => [...(old.branches.get(file)?.values() ?? [])]);
    for (const branch of sourceBranches) branch.isTaken = false;
    for (const { name, params } of unit.samples) {
      const { error } = attempt(before, params);
      if (error)
        unit.note(unit.shortened(`The old template fails on the sample ${name}: ${error}`));
    }
    return prove({
      steps: unit.steps ?? [],
      before,
      after,
      protect,
      samples,
      plainValues: this.plainValues,
      sourceBranches,
      provenElsewhere: unit.provenElsewhere,
      owns: ({ file }) => own.has(file),
      stepsOf: ({ file }) => this.project.units.get(file)?.steps,
    });
  }
}
