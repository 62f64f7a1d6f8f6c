import { asTemplateError } from '../../core/failures.js';
import { manual, not, param, when } from '../portable/build.js';
import type { View } from '../portable/dialect.js';
import type { Step } from '../portable/form.js';
import { Names } from '../portable/names.js';
import { simplify } from '../portable/simplify.js';
import { Spellings } from '../portable/spelling.js';
import { allSteps, allValues, variableNames } from '../portable/traverse.js';
import type { Project } from '../read/project.js';
import { isSampleFor, type Sample } from '../read/samples.js';
import type { Unit } from '../read/unit.js';
import { HelperSet } from '../targets/helpers-module/helper-set.js';
import type { PrintJob, Routine, Target } from '../targets/target.js';
import { withHandovers } from './handovers.js';
import { noteInlined, reboundFiles, withIncludesSettled } from './includes.js';
import { withSpaces } from './layout.js';
import { NewNames } from './new-names.js';
import { partsNeededBy, trialStepsOf } from './trials.js';
import { settleSurroundings, settleVariables } from './variables.js';
import { settleView } from './view.js';

/** What the new templates need around them. */
export interface Conversion {
  readonly helpers: HelperSet;
  readonly view: View | undefined;
  /** The target's options. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The variable in which includes hand their results back. */
  readonly handover: string;
}

function settleNames(unit: Unit, own: readonly Sample[], others: Spellings): void {
  if (!unit.steps) return;
  const respelled = new Set<string>();
  const spellings = new Spellings(
    own.map(({ params }) => params),
    others,
  );
  unit.steps = simplify(spellings.apply(unit.steps, respelled));
  unit.anyCaseNames = [...respelled];
  if (respelled.size > 0)
    unit.note(`Names that matched in any case are now spelled: ${unit.anyCaseNames.join(', ')}`);
}

/** A file that is only a part of a block cannot be read, though the files that include it can. */
function explainFragment(unit: Unit, units: readonly Unit[]): void {
  const hosts = units
    .filter(({ inlined }) => inlined.has(unit.path))
    .map(({ report }) => report.file);
  if (unit.steps || hosts.length === 0) return;
  unit.note(
    `It is only a part of a template, and is inlined in ${hosts.join(', ')}. If nothing else uses it, delete it`,
  );
}

function print(
  unit: Unit,
  steps: readonly Step[],
  target: Target,
  job: Omit<PrintJob, 'steps'>,
): void {
  const printWhole = (advice: string): string => {
    const step = {
      ...manual({ source: unit.source, offset: 0 }, advice),
      original: unit.source.text,
    };
    return target.print({ ...job, steps: [step], reportManual: () => {} });
  };
  try {
    unit.output = unit.steps
      ? target.print({ ...job, steps })
      : printWhole(unit.report.notes.join('. '));
  } catch (thrown) {
    const advice = `It could not be converted: ${asTemplateError(thrown).reason}`;
    unit.manual(advice);
    unit.output = printWhole(advice);
  }
}

function settleSamples(units: readonly Unit[], samples: readonly Sample[]): void {
  const general = samples.filter(
    (one) => !units.some(({ report }) => isSampleFor(one, report.file)),
  );
  const spellings = new Spellings([...general, ...samples].map(({ params }) => params));
  for (const unit of units) {
    const own = samples.filter((one) => isSampleFor(one, unit.report.file));
    unit.samples = [...own, ...general];
    settleNames(unit, own, spellings);
  }
}

/** The steps to print: with each include settled, results handed back, and the source's line breaks. */
function printedSteps(unit: Unit, project: Project, handover: string): Step[] {
  const { steps = [], asPage, part, source, old } = unit;
  const settled = withHandovers(withIncludesSettled(steps, unit, project.units), unit, handover);
  const spaced = withSpaces(settled, part?.at);
  if (!asPage) return spaced;
  const at = { source, offset: 0 };
  const body: Step[] = [{ kind: 'space', at, text: '\n' }, ...spaced];
  return [when(at, not(param(`${old.dialect.pageVariable}`)), asPage, body)];
}

function routineOf(
  unit: Unit,
  steps: readonly Step[],
  handover: string,
  macros: ReadonlySet<unknown>,
): Routine {
  const { part, reads, setAround, results } = unit;
  const inner = allSteps(steps).filter((step) => step.kind === 'include');
  const sharesAny = results.size > 0 || inner.length > 0;
  const outer = [...reads, ...(sharesAny ? [handover] : [])].filter(
    (name) => setAround.has(name) && !macros.has(name),
  );
  const parameters = [...new Set([...(part?.parameters ?? []), ...outer.sort()])];
  return { steps, parameters, hiding: new Set([...setAround, ...results]) };
}

/** Gives each unit its samples and its new text. */
export function convert(
  project: Project,
  target: Target,
  samples: readonly Sample[],
  plainValues: boolean,
): Conversion {
  const units = [...project.units.values()];
  settleSamples(units, samples);
  settleVariables(project.units, target.importsMacros ?? false);
  const variables = variableNames(units.flatMap(({ steps = [] }) => steps));
  const handover = new Names(variables).take('shared', 'handedBack');
  const settled = new Map(units.map((unit) => [unit, printedSteps(unit, project, handover)]));
  const { view, aliases } = settleView(settled, target, plainValues);
  settleSurroundings(settled, project.units);
  const rebound = reboundFiles(settled);
  const steps = [...settled.values()].flat();
  const options = { ...target.options, ...target.optionsFor?.(allSteps(steps)) };
  const takenNames = new Set([...target.reserved, ...variableNames(steps), ...aliases.values()]);
  const helpers = new HelperSet(takenNames);
  // The application's functions choose first, so that they keep their names.
  for (const value of allValues(steps))
    if (value.kind === 'call' && value.helper.configPath) helpers.nameOf(value.helper);
  const macros = new Set(units.map(({ part }) => part?.macro));
  const routines = new Map(
    [...settled].map(([unit, own]) => [unit.path, routineOf(unit, own, handover, macros)]),
  );
  const newNames = new NewNames(project.units, target.extension);
  for (const [unit, own] of settled) {
    for (const name of unit.anyCaseNames) helpers.anyCaseNames.add(name);
    explainFragment(unit, units);
    const job: Omit<PrintJob, 'steps'> = {
      file: unit.report.target,
      helpers,
      options,
      aliases,
      paramNames: variableNames(unit.steps ?? []),
      takenNames,
      hiding: unit.old.dialect.hasDynamicScope ? routines.get(unit.path)?.hiding : undefined,
      isRebound: rebound.has(unit.path),
      plainValues,
      pathOf(source) {
        const other = project.units.get(source.file) as Unit;
        if (other !== unit) unit.included.add(other);
        return other.report.target;
      },
      routineOf({ file }) {
        if (file !== unit.path) unit.included.add(project.units.get(file) as Unit);
        return routines.get(file as string) as Routine;
      },
      newName: (computed) => newNames.of(computed),
      inlined(step) {
        noteInlined(unit, step, 'the target cannot give it params of its own');
        return withIncludesSettled(step.body ?? [], unit, project.units);
      },
      reportManual: (at, advice) => unit.manual(advice, at),
    };
    if (unit.isWritten) print(unit, own, target, job);
    if (unit.trial) printTrial(unit, project, target, job);
    unit.asComment = (text) => {
      const at = { source: unit.source, offset: 0 };
      return target.print({ ...job, steps: [{ kind: 'comment', at, text }] });
    };
  }
  return { helpers, view, options, handover };
}

function printTrial(
  unit: Unit,
  project: Project,
  target: Target,
  job: Omit<PrintJob, 'steps'>,
): void {
  const { part, results, asPage, reads, old } = unit;
  unit.needs = partsNeededBy(unit, project.units);
  const isAlone =
    !part &&
    !asPage &&
    results.size + unit.needs.length === 0 &&
    !reads.has(`${old.dialect.pageVariable}`);
  if (isAlone) return;
  unit.trialOutput = target.print({ ...job, steps: trialStepsOf(unit) });
}
