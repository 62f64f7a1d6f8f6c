#!/usr/bin/env node
// Compares the three html-template types with Perl, on generated cases or on real templates.
import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { createTemplates, TemplateError } from 'anytemplate';
import { generatedCase, realCases } from './fuzz-html-template/cases.mjs';
import { Random } from './fuzz-html-template/random.mjs';

const USAGE = `Usage: node scripts/fuzz-html-template.mjs ORACLE [options]

ORACLE is a Perl script that reads a JSON list of cases and prints it with "output" or "error" added.

  --seed N         default 1
  --count N        cases for each type or, with --templates, for each file; default 500
  --type TYPE      only this type
  --templates DIR  render the .tmpl files below DIR with generated params
  --show N         differences to print; default 5`;

const TYPES = ['html-template', 'html-template-expr', 'html-template-dot'];

function askPerl(oracle, cases) {
  const input = JSON.stringify(cases);
  const env = { ...process.env, LC_ALL: 'C.UTF-8', PERL_HASH_SEED: '0' };
  return JSON.parse(execFileSync('perl', [oracle], { input, env, maxBuffer: 2 ** 30 }));
}

function render({ type, file, files, options, params }) {
  try {
    const config = { type, escape: 'none', sources: files, drivers: { [type]: options } };
    return { output: createTemplates(config).fill(file, params) };
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    return { error: error.reason };
  }
}

function verdictOf(perl, ours) {
  if (perl.error === undefined) return perl.output === ours.output ? 'same output' : 'different';
  return ours.error === undefined ? 'only Perl fails' : 'both fail';
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '500' },
    type: { type: 'string' },
    templates: { type: 'string' },
    show: { type: 'string', default: '5' },
  },
});
if (positionals.length !== 1) {
  console.error(USAGE);
  process.exit(2);
}

const random = new Random(Number(values.seed));
const count = Number(values.count);
for (const type of values.type ? [values.type] : TYPES.slice(0, values.templates ? 1 : 3)) {
  const cases = values.templates
    ? realCases(random, type, values.templates, count)
    : Array.from({ length: count }, () => generatedCase(random, type));
  const results = askPerl(positionals[0], cases).map((perl, index) => {
    const ours = render(cases[index]);
    return { verdict: verdictOf(perl, ours), perl, ours };
  });
  const tally = {};
  for (const { verdict } of results) tally[verdict] = (tally[verdict] ?? 0) + 1;
  for (const shown of ['different', 'only Perl fails']) {
    const found = results.filter(({ verdict }) => verdict === shown);
    const texts = found.map((result) => JSON.stringify(result));
    texts.sort((a, b) => a.length - b.length);
    for (const text of texts.slice(0, Number(values.show))) console.log(text);
  }
  console.log(type, tally);
  if (tally.different) process.exitCode = 1;
}
