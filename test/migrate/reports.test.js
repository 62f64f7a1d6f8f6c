import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createTemplates, safe } from 'anytemplate';
import { migrate } from 'anytemplate/migrate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { platform } from '../../dist/src/entries/platform.js';
import { describeTemplate } from '../../dist/src/migrate/describe.js';
import { withPlainEntities } from '../../dist/src/migrate/proof/compare.js';
import { folderWith } from '../support/files.js';

const EXTENSIONS = { dtemplate: '.dtmpl', 'template-fill': '.para' };
const QUIET = { 'template-fill': { ErrorFunction: () => {} } };

const helpers = { wrap: (value, sign = '*') => (value === 3 ? null : sign + value + sign) };
const components = { card: (_, ...args) => `<hr ${args.join('|')}>` };

const values = fc.oneof(
  fc.constantFrom(undefined, null, '', '0', true, 3, 1e9, '4 kg', 'a,<b>', safe('<i>')),
  fc.integer({ min: -5, max: 5 }),
  fc.string(),
);

/** Migrates one template to Nunjucks, and gives its report and both ways to render it. */
async function migrated(type, template, { options, ...own } = {}) {
  const folder = folderWith({ [`old/page${EXTENSIONS[type]}`]: template });
  const [source, out] = [join(folder, 'old'), join(folder, 'new')];
  const drivers = { [type]: { ...QUIET[type], ...options } };
  const config = { type, includePaths: [source], drivers, helpers, components, ...own };
  const { files } = await migrate({ source, to: 'nunjucks', out, config });
  const written = (await import(pathToFileURL(join(out, 'anytemplate.config.mjs')))).default;
  const all = { ...written, components, helpers: { ...written.helpers, ...helpers } };
  const [before, after] = [createTemplates(config), createTemplates(all)];
  return {
    ...files[0],
    text: readFileSync(join(out, 'page.njk'), 'utf8'),
    before: (params) => withPlainEntities(before.fill('page', params)),
    after: (params) => withPlainEntities(after.fill('page', params)),
  };
}

function expectAgreement({ status, notes, before, after }, params) {
  expect(status, notes.join('\n')).toBe('verified');
  const property = fc.property(params, (data) => {
    expect(after(data)).toBe(before(data));
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
}

describe.each(['html', 'none'])('with escape %j, on data that the proof never saw', (mode) => {
  test.each([
    ['$a$ $$ {{ $b%05d$ $a*h*uc$ $b%6s*lc$ $a*u$ $b*ha$', {}],
    ['$a*eq/3*if/ class="on"$ $b%s<br>x$ $a*eq/$ $a*wrap/_$ $b*h*wrap$', {}],
    ["$u.k*uc$ $u.length$ $card*embed/'x', 2, a$", {}],
    ['$u:k*uc$ $u.k$', { VAR_PATH_SEP: ':', parsehash: { 'u:k': 'flat' } }],
    ['$a*uc$ $b%3s$ $u.k$', { keep_unassigned: true }],
    ['$a*uc$ $b%3s$ $u.k$', { parsehash: { '': '<none>', b: 1, u: { k: 'shared' } } }],
  ])('dtemplate %j with %j agrees', async (template, options) => {
    const value = fc.oneof(
      values,
      fc.constant(() => 7),
    );
    const u = fc.oneof(fc.record({ k: value }), fc.constantFrom(undefined, 'text', [1]));
    const result = await migrated('dtemplate', template, { escape: mode, options });
    expectAgreement(result, fc.record({ a: value, b: value, u, 'u.k': value }));
  });

  test.each([
    '${#} note\n${a%6s} ${b@center<9>} ${b%.1f<br>} ${PageNo}\n${PageLineNo} {{ ${a@time<%Y>}',
    "${Calc r := b && b + 0 ? a / b : 'none'}\n${Calc (a, b) := b, a}\n${r} ${a} ${b}",
    "${Calc r := a || (b := 1)}\n${Calc s := join('-', split(',', a), b) . printf('%s', a)}\n${r}${s}${b}",
    "${Calc r := a ? wrap(b + 1) : embed('card', 1)}\n${r} ${a@wrap<_>} ${card@embed<'x', b>}",
    '${Opt Locale de_DE}\n${Opt LineTerminator |}\n${Calc r := a / 4}\n${r} ${r%.2f} ${b@time<%B>}',
  ])('template-fill %j agrees', async (template) => {
    const result = await migrated('template-fill', template, { escape: mode });
    expectAgreement(result, fc.record({ a: values, b: values }));
  });
});

test('plain placeholders and fields become plain filters', async () => {
  const placeholders = await migrated('dtemplate', '$name$: $total%.2f$');
  expect(placeholders.text).toBe('{{ name }}: {{ total | printf("%.2f") }}');
  const fields = await migrated('template-fill', '${total%8.2f}', { escape: 'html' });
  expect(fields.text).toBe('{{ total | printf("%8.2f") | asField("total") }}\n');
});

test.each([
  ['dtemplate', '$a*sparkle$', {}, 'verified', /encoder "sparkle" out/],
  ['dtemplate', '$a*own$', { encoders: { own: (a, _, b) => a + b } }, 'manual', /the template/],
  ['dtemplate', '$a$', { parsehash: { a: new Date(0) } }, 'manual', /not plain data/],
  ['template-fill', '${Opt StartPage}\nx', {}, 'verified', /Pages, headers and footers/],
  ['template-fill', '${Calc 1 +}\nx', {}, 'verified', /Expected a value/],
  ['template-fill', '${Row.ParaTotal}', {}, 'manual', /another paragraph/],
  ['template-fill', '${Calc PageNo := 5}', {}, 'manual', /counts the pages/],
])('%s %j says what it cannot keep', async (type, template, options, status, note) => {
  const result = await migrated(type, template, { options });
  expect([result.status, result.notes.join('\n')]).toEqual([status, expect.stringMatching(note)]);
});

test.each([
  ['dtemplate', '$a%d$ $user.name*wrap$ $card*embed/id$', ['a', 'user', 'id']],
  ['template-fill', '${Calc c := a * 2}\n${c@wrap} ${PageNo} ${card@embed<id>}', ['a', 'id']],
])('vars lists the params of %s', (type, template, names) => {
  const file = join(folderWith({ 'page.txt': template }), 'page.txt');
  const description = describeTemplate(file, type, { helpers }, platform);
  expect(description.params.map(({ name }) => name)).toEqual(names);
  expect([description.components, description.helpers]).toEqual([['card'], ['wrap']]);
});
