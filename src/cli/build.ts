import { realpathSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { type Build, buildModule } from '../build/build.js';
import { TemplateError } from '../core/errors.js';
import { platform } from '../entries/platform.js';
import { counted } from '../migrate/read/choice/findings.js';
import { findConfigFile } from '../node/config-file.js';
import { statIfExists } from '../node/disk.js';
import { writeWhole } from '../node/write-file.js';
import { checkPaths, type TemplateSet } from './check-paths.js';
import {
  type Command,
  onlyArgument,
  parseCommandLine,
  TEMPLATE_FLAGS,
  TEMPLATE_FLAGS_USAGE,
  UsageError,
} from './command.js';

const FLAGS = { ...TEMPLATE_FLAGS, out: { type: 'string' }, all: { type: 'boolean' } } as const;
const FILES_SHOWN = 10;
/** Those whose `check` knows every function that a template may call. */
const REFUSE_UNKNOWN_HELPERS = ['template-fill', 'dtemplate'];

function checkOut(out: string | undefined): string {
  if (!out) throw new UsageError('Missing --out FILE');
  if (/\.c[jt]s$/.test(out))
    throw new UsageError('The output is an ES module: name it .js, .mjs or .ts');
  return resolve(out);
}

function refuseToReplace(out: string, inputs: readonly (string | undefined)[]): void {
  const real = statIfExists(out) && realpathSync(out);
  if (!real || !inputs.some((file) => file && realpathSync(file) === real)) return;
  throw new TemplateError(`"${relative('.', out)}" is read by the build. Give another --out`);
}

function adviseOnHelpers({ types }: TemplateSet): void {
  if (![...types.values()].some((type) => REFUSE_UNKNOWN_HELPERS.includes(type))) return;
  console.error(
    'If a helper is unknown only because it is added later, name it in the config file, ' +
      'where any function will do: export default { helpers: { money() {} } }',
  );
}

function list(files: readonly string[], verb: string, reason: string): void {
  if (files.length === 0) return;
  const names = files.slice(0, FILES_SHOWN).map((file) => relative('.', file));
  const more = files.length > FILES_SHOWN ? ', …' : '';
  console.error(`${verb} ${counted(files.length, 'file')} ${reason}: ${names.join(', ')}${more}`);
}

function report({ files, taken, unneeded, leftOut }: Build, out: string): void {
  list(taken, 'Took', 'that a template may include');
  list(unneeded, 'Left out', 'that no template names (see --all)');
  if (leftOut.length > 0) {
    const names = leftOut.map((path) => path.join('.')).join(', ');
    console.error(`Left out of the config, as only data can be written: ${names}`);
    console.error('Give that again, as in createTemplates({ ...built, helpers })');
  }
  console.error(`Wrote ${relative('.', out)}, with ${counted(files.length, 'file')}`);
}

export const build: Command = {
  usage: `anytemplate build FOLDER --out FILE [options]

Checks the templates, and writes an ES module with them, their drivers and their compiled code.
Its default export is a config for anytemplate/core that needs no files, no eval and no Node.

  --out FILE          the module to write: .js, .mjs or .ts
  --all               also takes the text files that no template seems to include
${TEMPLATE_FLAGS_USAGE}`,

  async run(args) {
    const { values, positionals } = parseCommandLine(args, FLAGS);
    const folder = onlyArgument(positionals, 'FOLDER');
    const out = checkOut(values.out);
    if (statIfExists(folder)?.isFile()) throw new UsageError(`"${folder}" is no folder`);
    const { sets, isSound } = await checkPaths([folder], values);
    const set = sets[0] as TemplateSet;
    if (!isSound) {
      adviseOnHelpers(set);
      return 1;
    }
    const result = buildModule({ ...set, out, takesAll: values.all ?? false }, platform);
    const templates = [...set.types.keys()].map((name) => resolve(set.root, name));
    refuseToReplace(out, [...templates, ...result.files, values.config ?? findConfigFile()]);
    writeWhole(out, result.text);
    report(result, out);
    return 0;
  },
};
