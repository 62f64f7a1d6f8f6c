import { asTemplateError } from '../../core/failures.js';
import { manual } from '../portable/build.js';
import type { Step } from '../portable/form.js';
import { simplify } from '../portable/simplify.js';
import { Spellings } from '../portable/spelling.js';
import { allValues, variableNames } from '../portable/traverse.js';
import type { Project } from '../read/project.js';
import { isSampleFor, type Sample } from '../read/samples.js';
import type { Unit } from '../read/unit.js';
import { HelperSet } from '../targets/helpers-module/helper-set.js';
import type { PrintJob, Target } from '../targets/target.js';
import { settleResults, withHandovers } from './handovers.js';
import { noteInlined, reboundFiles, withIncludesSettled } from './includes.js';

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

/** Gives each unit its samples and its new text, and gives the helpers that those texts call. */
export function convert(
  project: Project,
  target: Target,
  samples: readonly Sample[],
  plainValues: boolean,
): HelperSet {
  const units = [...project.units.values()];
  const general = samples.filter(
    (one) => !units.some(({ report }) => isSampleFor(one, report.file)),
  );
  const spellings = new Spellings([...general, ...samples].map(({ params }) => params));
  for (const unit of units) {
    const own = samples.filter((one) => isSampleFor(one, unit.report.file));
    unit.samples = [...own, ...general];
    settleNames(unit, own, spellings);
  }
  settleResults(project.units);
  const settled = new Map(
    units.map((unit) => [
      unit,
      withHandovers(withIncludesSettled(unit.steps ?? [], unit, project.units), unit),
    ]),
  );
  const rebound = reboundFiles(settled);
  const allSteps = [...settled.values()].flat();
  const ownFunctions = allValues(allSteps).flatMap((value) =>
    value.kind === 'call' && value.helper.configPath ? [value.helper] : [],
  );
  const takenNames = new Set([...target.reserved, ...variableNames(allSteps)]);
  const helpers = new HelperSet(takenNames);
  // The application's functions choose first, so that they keep their names.
  for (const helper of ownFunctions) helpers.nameOf(helper);
  for (const [unit, steps] of settled) {
    for (const name of unit.anyCaseNames) helpers.anyCaseNames.add(name);
    explainFragment(unit, units);
    const job: Omit<PrintJob, 'steps'> = {
      file: unit.report.target,
      helpers,
      paramNames: variableNames(unit.steps ?? []),
      takenNames,
      isRebound: rebound.has(unit.path),
      plainValues,
      pathOf(source) {
        const other = project.units.get(source.file) as Unit;
        unit.included.add(other);
        return other.report.target;
      },
      inlined(step) {
        noteInlined(unit, step, 'the target cannot give it params of its own');
        return withIncludesSettled(step.body ?? [], unit, project.units);
      },
      reportManual: (at, advice) => unit.manual(advice, at),
    };
    print(unit, steps, target, job);
    unit.asComment = (text) => {
      const at = { source: unit.source, offset: 0 };
      return target.print({ ...job, steps: [{ kind: 'comment', at, text }] });
    };
  }
  return helpers;
}
