import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { migrate } from 'anytemplate/migrate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withPlainEntities } from '../../dist/src/migrate/proof/compare.js';
import { anytemplate } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { migrated, PERL } from './support.js';

const EXPR = {
  ...PERL,
  type: 'html-template-expr',
  drivers: { 'html-template-expr': { loop_context_vars: 1 } },
};
const entryFor = async (page, config = EXPR, options) =>
  (await migrated({ 'p.tmpl': page }, 'nunjucks', config, options)).entryOf('p.tmpl');

describe('verified', () => {
  test('needs every branch, and finds data for those behind comparisons', async () => {
    const page = `<TMPL_IF EXPR="kind eq 'rare'"><TMPL_LOOP rows><TMPL_IF EXPR="__counter__ == 9">
      <TMPL_IF EXPR="size > 1000">x</TMPL_IF></TMPL_IF></TMPL_LOOP></TMPL_IF>`;
    expect(await entryFor(page)).toMatchObject({
      status: 'verified',
      coverage: { taken: 8, reachable: 8 },
    });
  });

  test.each([
    '<TMPL_IF a><TMPL_UNLESS a>never</TMPL_UNLESS></TMPL_IF>',
    '<TMPL_LOOP l><TMPL_IF __first__><TMPL_IF __inner__>never</TMPL_IF></TMPL_IF></TMPL_LOOP>',
    `<TMPL_IF EXPR="a eq 'x'"><TMPL_IF EXPR="a eq 'y'">never</TMPL_IF></TMPL_IF>`,
    `<TMPL_IF EXPR="a eq 'x'"><TMPL_ELSE><TMPL_IF EXPR="a ne 'x'">always</TMPL_IF></TMPL_IF>`,
    '<TMPL_UNLESS l><TMPL_LOOP l>never</TMPL_LOOP></TMPL_UNLESS>',
  ])('excuses the branch that no data can take in %s', async (page) => {
    expect(await entryFor(page)).toMatchObject({
      status: 'verified',
      coverage: { unreachable: 1 },
    });
  });

  test('does not take arithmetic on the counter for a contradiction', async () => {
    const page = `<TMPL_LOOP l><TMPL_IF EXPR="(__counter__ % 3) == 0">
      <TMPL_IF EXPR="(__counter__ % 4) == 0">twelfth</TMPL_IF></TMPL_IF></TMPL_LOOP>`;
    expect(await entryFor(page)).toMatchObject({
      status: 'verified',
      coverage: { unreachable: 0 },
    });
  });

  test('is withheld while a branch is untaken, until a sample takes it', async () => {
    const page = 'one\n<TMPL_IF EXPR="a * 7 == 86415">x</TMPL_IF>';
    const entry = await entryFor(page);
    expect(entry.status).toBe('manual');
    expect(entry.notes.join()).toMatch(/line 2: No data was found/);
    const { textOf } = await migrated({ 'p.tmpl': page }, 'nunjucks', EXPR);
    expect(textOf('p.tmpl')).toMatch(/^\{# MANUAL: line 2: .*#\}one\n/);
    expect((await entryFor(page, EXPR, { data: [{ a: 12345 }] })).status).toBe('verified');
  });

  test('is withheld if the old template never rendered, or is not repeatable', async () => {
    expect((await entryFor('<TMPL_VAR EXPR="1 / 0">')).notes.join()).toMatch(
      /failed on all the data/,
    );
    expect((await entryFor('<TMPL_VAR EXPR="rand()">')).notes.join()).toMatch(
      /changes from one render/,
    );
  });
});

test('differs comes with the smallest data and a diff', async () => {
  const data = [{ flag: true, other: 'x', rows: [{}, {}] }];
  const page = 'same\n<TMPL_VAR flag><TMPL_VAR other><TMPL_LOOP rows></TMPL_LOOP>';
  const { status, difference } = await entryFor(page, PERL, { data, plainValues: true });
  expect([status, difference.data]).toEqual(['differs', { flag: true }]);
  expect(difference.diff).toBe('@@ line 2\n  same\n- 1\n+ true');
});

test('manual has the line, the advice and a marked comment, and stops no other file', async () => {
  const files = {
    'block.hbs': 'one\n{{#bold}}x{{/bold}} after',
    'broken.hbs': '\n\n{{#if}',
    'fine.hbs': '{{a}}',
    'host.hbs': '{{> block}}',
  };
  const config = { type: 'handlebars', helpers: { bold: () => '' } };
  const { statuses, entryOf, textOf } = await migrated(files, 'nunjucks', config);
  expect(Object.values(statuses)).toEqual(['manual', 'manual', 'verified', 'manual']);
  expect(entryOf('block.hbs').notes).toEqual([expect.stringMatching(/^line 2: .*"bold".*Rewrite/)]);
  expect(textOf('block.hbs')).toMatch(
    /^one\n\{# MANUAL: .*\{\{#bold\}\} #\}\{% if true %\}x\{% endif %\} after$/,
  );
  expect(entryOf('broken.hbs').notes[0]).toMatch(/^line 3: /);
  expect(textOf('broken.hbs')).toContain('{{#if}');
});

describe('the files', () => {
  const files = { 'old/p.tmpl': '<TMPL_VAR a>', 'old/logo.svg': '<svg/>' };
  const run = (folder, out, more) =>
    migrate({
      source: join(folder, 'old'),
      to: 'eta',
      out: join(folder, out),
      config: PERL,
      ...more,
    });

  test('of the source are never written to', async () => {
    const folder = folderWith(files);
    symlinkSync(join(folder, 'old'), join(folder, 'link'));
    for (const out of ['old', 'old/new', 'link']) {
      await expect(run(folder, out, { force: true })).rejects.toThrow(/never written to/);
    }
    expect(readdirSync(join(folder, 'old'))).toEqual(['logo.svg', 'p.tmpl']);
  });

  test('in out are overwritten only by force', async () => {
    const folder = folderWith({ ...files, 'new/p.eta': 'mine' });
    await expect(run(folder, 'new')).rejects.toThrow(/already has p\.eta.*--force/);
    expect(readdirSync(join(folder, 'new'))).toEqual(['p.eta']);
    await run(folder, 'new', { force: true });
    expect(readFileSync(join(folder, 'new/p.eta'), 'utf8')).toBe('<%~ it.a ?? "" %>');
  });

  test('of an earlier run keep their helpers, even under force', async () => {
    const folder = folderWith({ 'old/a.tmpl': '<TMPL_VAR a ESCAPE=URL>', 'old/b.tmpl': 'text' });
    const runOne = (name) => run(folder, 'new', { source: join(folder, 'old', name), force: true });
    await runOne('a.tmpl');
    await expect(runOne('b.tmpl')).rejects.toThrow(/a\.eta calls "forUrl"/);
  });

  test('with other extensions are found by their tags', async () => {
    const folder = folderWith({
      ...files,
      'old/q.tpl': '<tmpl_var a>',
      'old/app.pl': '# <TMPL_VAR a>',
    });
    const report = await run(folder, 'new', { dryRun: true });
    expect(report.files.map(({ file }) => file)).toEqual(['p.tmpl', 'q.tpl']);
  });

  test('are not written in a dry run, whose report lists what was left out', async () => {
    const folder = folderWith(files);
    const report = await run(folder, 'new', { dryRun: true });
    expect([report.summary.verified, report.skipped]).toEqual([1, ['logo.svg']]);
    expect(existsSync(join(folder, 'new'))).toBe(false);
  });
});

test("the command carries a config file's functions over, and fails unless all are verified", () => {
  const folder = folderWith({
    'old/p.tmpl': `<TMPL_VAR EXPR="twice(n)"><TMPL_VAR EXPR="cgiapp_embed('hr')">`,
    'old/bad.tmpl': '<TMPL_IF a>',
    'old.mjs': `export default {
      default_type: 'HTMLTemplateExpr',
      HTMLTemplateExpr: { functions: { twice: (n) => n * 2 } },
      components: { hr: () => '<hr>' },
    };`,
  });
  const run = (line) => anytemplate(folder, line.split(' '));
  const { status, stdout } = run('migrate old --config old.mjs --to handlebars --out new --json');
  expect([status, JSON.parse(stdout).summary]).toEqual([1, { verified: 1, differs: 0, manual: 1 }]);
  expect(run('render new/p.hbs --config new/anytemplate.config.mjs --set n=21').stdout).toBe(
    '42<hr>',
  );
});

test('a verified migration agrees with its source on fresh data', async () => {
  const name = fc.constantFrom('a', 'b', '__first__', '__last__', '__counter__');
  const { body } = fc.letrec((tie) => ({
    body: fc.array(tie('part'), { maxLength: 3 }).map((parts) => parts.join('')),
    part: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('x', '\n', ' ', '{', '}', '{{', '#}', '%>', '\\', '<TMPL_INCLUDE part.inc>'),
      fc
        .tuple(name, fc.constantFrom('', ' ESCAPE=HTML', ' ESCAPE=JS', ' DEFAULT="&"'))
        .map(([one, more]) => `<TMPL_VAR ${one}${more}>`),
      fc
        .tuple(name, tie('body'), tie('body'))
        .map(([one, yes, no]) => `<TMPL_IF ${one}>${yes}<TMPL_ELSE>${no}</TMPL_IF>`),
      tie('body').map((inner) => `<TMPL_LOOP rows>${inner}</TMPL_LOOP>`),
    ),
  }));
  const value = fc.oneof(
    fc.string(),
    fc.double(),
    fc.constantFrom(null, true, false, 0, '0', '<&>'),
  );
  const rowOf = (more) => fc.record({ a: value, b: value, ...more }, { requiredKeys: [] });
  const rowsOf = (row) => ({ rows: fc.array(row, { maxLength: 3 }) });
  const data = fc.sample(rowOf(rowsOf(rowOf(rowsOf(rowOf())))), { seed: 1, numRuns: 20 });
  const target = fc.constantFrom('nunjucks', 'handlebars', 'eta', 'mustache', 'native');
  const agrees = async (page, to, isGlobal) => {
    const options = { global_vars: isGlobal, loop_context_vars: 1, die_on_bad_params: 0 };
    const files = { 'p.tmpl': page, 'part.inc': '<TMPL_VAR a DEFAULT=d><TMPL_IF b>b</TMPL_IF>' };
    const { statuses, before, after } = await migrated(files, to, {
      ...PERL,
      drivers: { 'html-template': options },
    });
    expect(statuses['p.tmpl']).toBe('verified');
    for (const params of data) {
      expect(withPlainEntities(after.fill('p', params))).toBe(
        withPlainEntities(before.fill('p', params)),
      );
    }
  };
  await fc.assert(fc.asyncProperty(body, target, fc.boolean(), agrees), {
    seed: 5,
    numRuns: 40,
  });
});
