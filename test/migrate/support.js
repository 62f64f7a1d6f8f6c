import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createTemplates } from 'anytemplate';
import { migrate } from 'anytemplate/migrate';
import { folderWith } from '../support/files.js';

export const PERL = { type: 'html-template', escape: 'none' };

/** A config file that gives this very object, from which a new config can import its functions. */
export function configFileFor(config) {
  globalThis.configs ??= [];
  const text = `export default globalThis.configs[${globalThis.configs.push(config) - 1}];`;
  return join(folderWith({ 'old.config.mjs': text }), 'old.config.mjs');
}

/** Migrates files, and gives the report, the new texts and both sets of templates. */
export async function migrated(files, to, config = PERL, options = {}) {
  const source = folderWith(files);
  const out = folderWith();
  const report = await migrate({ source, to, out, config, ...options });
  const load = (name) => import(pathToFileURL(join(out, name)).href);
  const { default: newConfig } = await load('anytemplate.config.mjs');
  const entryOf = (file) => report.files.find((entry) => entry.file === file);
  return {
    report,
    out,
    load,
    entryOf,
    statuses: Object.fromEntries(report.files.map(({ file, status }) => [file, status])),
    textOf: (file) => readFileSync(join(out, entryOf(file).target), 'utf8'),
    before: createTemplates({ ...config, includePaths: source }),
    after: createTemplates({ ...newConfig, components: config.components }),
  };
}
