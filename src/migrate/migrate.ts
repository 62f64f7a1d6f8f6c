import { resolve } from 'node:path';
import { mergeConfig } from '../../config/merge.js';
import { didYouMean } from '../../config/spelling.js';
import { ConfigError } from '../core/errors.js';
import { readConfig } from '../core/lookup/settings.js';
import { loadConfig } from '../node/config-file.js';
import { convert } from './convert/convert.js';
import { Renderers } from './proof/sides.js';
import { Verifier } from './proof/verify.js';
import type { MigrationPlatform } from './read/platform.js';
import { Project } from './read/project.js';
import { readSamples } from './read/samples.js';
import { causesOf } from './report/causes.js';
import { htmlReport } from './report/html.js';
import { noteKnownDifferences, notesOn } from './report/notes.js';
import { targets } from './targets/index.js';
import type { Target } from './targets/target.js';
import type { MigrateOptions, MigrationReport } from './types.js';
import { configModule, layoutOf, newConfig, type OldConfig } from './write/config-module.js';
import { checkHelpersKept, checkOutFolder, writeFolder } from './write/out-folder.js';

const HELPERS_FILE = 'helpers.mjs';
const CONFIG_FILE = 'anytemplate.config.mjs';
const REPORT_FILE = 'migration-report.html';

function targetOf(options: MigrateOptions): Target {
  for (const key of ['source', 'to', 'out'] as const) {
    if (typeof options?.[key] !== 'string' || !options[key])
      throw new ConfigError(key, 'It is required');
  }
  if (Object.hasOwn(targets, options.to)) return targets[options.to];
  const names = Object.keys(targets);
  const hint = didYouMean(options.to, names) || ` The targets are: ${names.join(', ')}`;
  throw new ConfigError('to', `Cannot migrate to "${options.to}".${hint}`);
}

async function oldConfigOf(
  { config = {}, configFile, from }: MigrateOptions,
  platform: MigrationPlatform,
): Promise<OldConfig> {
  const written = configFile === undefined ? {} : await loadConfig(configFile);
  const layers = [written, config, { type: from }].map((layer) => readConfig(layer, platform));
  const merged = Object.entries(layers.reduce(mergeConfig));
  // Merging fills in empty tables, which would look like something to carry over.
  const given = merged.filter(([key]) => layers.some((layer) => key in layer));
  const module = /\.json$/i.test(configFile ?? '') ? undefined : configFile;
  return { parsed: Object.fromEntries(given), written, module };
}

/** The stages of a migration, in their order. */
export async function runMigration(
  options: MigrateOptions,
  platform: MigrationPlatform,
): Promise<MigrationReport> {
  const target = targetOf(options);
  const { to, dryRun = false, force = false, plainValues = false } = options;
  const out = resolve(options.out);
  const old = await oldConfigOf(options, platform);
  const samples = readSamples(options.data, old.parsed.encoding);
  const project = new Project(platform, options.source, old.parsed, to, target.extension);
  const units = [...project.units.values()].filter(({ isWritten }) => isWritten);
  const names = [
    ...units.map((unit) => unit.report.target),
    HELPERS_FILE,
    CONFIG_FILE,
    REPORT_FILE,
  ];
  checkOutFolder(out, names, project, force || dryRun);

  const conversion = convert(project, target, samples, plainValues);
  const { helpers, view } = conversion;
  const helpersText = helpers.toModule(target.helperAdapter, view);
  if (!dryRun) checkHelpersKept(out, HELPERS_FILE, helpers.allNames(), names, target.extension);
  const config = newConfig(project, old.parsed, to, target, conversion);
  const verifier = new Verifier(
    project,
    await Renderers.create(project, config, conversion, target),
    plainValues,
  );
  const wholeFiles = units.filter(({ part }) => !part);
  for (const [index, unit] of wholeFiles.entries()) {
    verifier.verify(unit);
    options.onProgress?.(unit.report, index + 1, wholeFiles.length);
  }
  verifier.demoteIncluders();
  noteKnownDifferences(project.units);
  for (const unit of units) unit.markOutput();

  const { text, missing } = configModule(
    { ...config, ...layoutOf(project, old.parsed) },
    conversion,
    old,
    { out, root: project.root },
  );
  const files = wholeFiles.map((unit) => unit.report);
  const parts = units.filter(({ part }) => part).map((unit) => unit.report);
  const summary = { verified: 0, differs: 0, manual: 0 };
  for (const { status } of files) summary[status]++;
  const notes = [
    ...project.notes,
    ...notesOn(units, view),
    ...(missing.length > 0 ? [`Add to ${CONFIG_FILE}: ${missing.join(', ')}`] : []),
    ...(plainValues
      ? ['Booleans and fractions print as the target has them, and were not compared']
      : []),
  ];
  const report = {
    to,
    files,
    parts,
    summary,
    causes: causesOf(wholeFiles),
    skipped: project.skipped,
    notes,
  };
  if (dryRun) return report;
  const contents = new Map(units.map((unit) => [unit.report.target, unit.output]));
  contents.set(HELPERS_FILE, helpersText);
  contents.set(CONFIG_FILE, text);
  contents.set(REPORT_FILE, htmlReport(report, units));
  writeFolder(out, contents);
  return report;
}
