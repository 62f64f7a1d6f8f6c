import { join } from 'node:path';
import type { Config } from '../entries/main.js';
import {
  type FileReport,
  type MigrateOptions,
  type MigrationReport,
  migrate as run,
} from '../entries/migrate.js';
import { placeOf } from '../migrate/report/causes.js';
import { describeCoverage } from '../migrate/report/html.js';
import { findConfigFile } from '../node/config-file.js';
import { type Command, onlyArgument, parseCommandLine, UsageError } from './command.js';

const MOST_FILES_SHOWN = 40;
const MOST_CAUSES_SHOWN = 5;

function showProgress({ file }: FileReport, done: number, total: number): void {
  const line =
    done < total ? `[${done}/${total}] ${file}`.slice(0, process.stderr.columns - 1) : '';
  process.stderr.write(`\r\x1b[K${line}`);
}

function indented(text: string): string {
  return text.replace(/^/gm, '          ');
}

function showFile(report: FileReport): void {
  const { status, file, target, notes, difference } = report;
  console.log(`${status.padEnd(10)}${file} -> ${target}  (${describeCoverage(report)})`);
  const shown = status === 'verified' ? notes.filter((note) => note.startsWith('line ')) : notes;
  for (const note of shown) console.log(indented(note));
  if (difference) console.log(indented(difference.diff));
}

function showCauses(causes: MigrationReport['causes']): void {
  if (causes.length > 0) console.log('\nWhat to do next, by the files that each blocks:');
  for (const cause of causes.slice(0, MOST_CAUSES_SHOWN))
    console.log(`${`${cause.blocks.length}`.padStart(5)}  ${placeOf(cause)}: ${cause.text}`);
  if (causes.length > MOST_CAUSES_SHOWN)
    console.log(`       and ${causes.length - MOST_CAUSES_SHOWN} more in the report`);
}

function showSummary(
  { files, summary, causes, skipped, notes, to }: MigrationReport,
  out?: string,
): void {
  // Of a large tree, the causes say more than a line for each file would.
  for (const file of files.length > MOST_FILES_SHOWN && out ? [] : files) showFile(file);
  showCauses(causes);
  const types = [...new Set(files.map(({ type }) => type))].join(', ');
  const { verified, differs, manual } = summary;
  console.log(`\n${types} to ${to}: ${verified} verified, ${differs} differ, ${manual} manual`);
  if (skipped.length > 0) console.log(`Other files, left out: ${skipped.length}`);
  for (const note of notes) console.log(note);
  console.log(
    out ? `Report: ${join(out, 'migration-report.html')}` : 'Dry run: nothing was written',
  );
}

export const migrate: Command = {
  usage: `anytemplate migrate SOURCE --to TYPE --out DIR [options]

Converts a folder of templates, or one, and shows for each whether it renders as before.
The exit status is 1 unless all are verified.

  --to TYPE           nunjucks, handlebars, eta, mustache or native
  --out DIR           where the templates, helpers.mjs, a config and the report go
  --from TYPE         the old engine, instead of the config's or the extension's
  --config FILE       the config under which the old templates render today
  --escape html|none  whether the old engine escapes; Perl's do not, so give none for them
  --encoding NAME     the encoding of files that are not UTF-8, such as windows-1252
  --data DIR          samples of real params, as JSON or YAML
  --plain-values      print values without a helper; booleans and fractions then look different
  --dry-run           write nothing
  --force             overwrite files in --out
  --json              print the report as JSON`,

  async run(args) {
    const { values, positionals } = parseCommandLine(args, {
      to: { type: 'string' },
      out: { type: 'string' },
      from: { type: 'string' },
      config: { type: 'string' },
      escape: { type: 'string' },
      encoding: { type: 'string' },
      data: { type: 'string' },
      'plain-values': { type: 'boolean' },
      'dry-run': { type: 'boolean' },
      force: { type: 'boolean' },
      json: { type: 'boolean' },
    });
    const source = onlyArgument(positionals, 'SOURCE');
    const dryRun = values['dry-run'];
    if (!values.to) throw new UsageError('Missing --to');
    if (!values.out) throw new UsageError('Missing --out');
    const report = await run({
      source,
      to: values.to as MigrateOptions['to'],
      out: values.out,
      from: values.from,
      config: { escape: values.escape as Config['escape'], encoding: values.encoding },
      configFile: values.config ?? findConfigFile(),
      data: values.data,
      plainValues: values['plain-values'],
      dryRun,
      force: values.force,
      onProgress: process.stderr.isTTY ? showProgress : undefined,
    });
    if (values.json) console.log(JSON.stringify(report, null, 2));
    else showSummary(report, dryRun ? undefined : values.out);
    return report.summary.verified === report.files.length ? 0 : 1;
  },
};
