import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Eta } from 'eta';
import Handlebars from 'handlebars';
import Mustache from 'mustache';
import nunjucks from 'nunjucks';
import { describe, expect, test } from 'vitest';
import { migrated, PERL } from './support.js';

const TARGETS = ['nunjucks', 'handlebars', 'eta', 'mustache', 'native'];
const withOptions = (options, type = 'html-template') => ({
  ...PERL,
  type,
  drivers: { [type]: options },
});

const LIST = {
  'list.tmpl': `<h1><TMPL_VAR TITLE ESCAPE=HTML DEFAULT="All"></h1>
  <TMPL_LOOP ENTRIES>
  <TMPL_VAR __counter__> <TMPL_INCLUDE parts/row.tmpl><TMPL_UNLESS __last__>,</TMPL_UNLESS>
  </TMPL_LOOP>
`,
  'parts/row.tmpl': '<TMPL_IF URL><a href="?<TMPL_VAR URL ESCAPE=URL>"></TMPL_IF><TMPL_VAR TITLE>',
};
const LIST_CONFIG = withOptions({ loop_context_vars: 1 });
const LIST_DATA = { title: '<T>', entries: [{ url: 'a b', title: true }, { url: '0' }] };
const LIST_OUTPUT = '<h1>&lt;T&gt;</h1>\n  \n  1 <a href="?a%20b">1,\n  \n  2 \n  \n';

describe.each(TARGETS)('to %s', (to) => {
  test("keeps closed scopes, Perl's values and white space", async () => {
    const { statuses, after } = await migrated(LIST, to, LIST_CONFIG);
    expect(statuses).toEqual({ 'list.tmpl': 'verified', 'parts/row.tmpl': 'verified' });
    expect(after.fill('list', LIST_DATA)).toBe(LIST_OUTPUT);
  });

  test('keeps global scopes, in which null lets the outer value through', async () => {
    const page = '<TMPL_LOOP a><TMPL_LOOP b>[<TMPL_VAR v>]</TMPL_LOOP></TMPL_LOOP>';
    const config = withOptions({ global_vars: 1, die_on_bad_params: 0 });
    const { statuses, after } = await migrated({ 'p.tmpl': page }, to, config);
    expect(statuses).toEqual({ 'p.tmpl': 'verified' });
    const a = [{ v: 'mid', b: [{ v: '' }, { v: null }] }, { b: [{}] }];
    expect(after.fill('p', { v: 'top', a })).toBe('[][mid][top]');
  });

  test("protects text that looks like the target's syntax", async () => {
    const text = '{{a}} {{{b}}} {% c %} {# d #} <% e %> <tmpl_f> \\{{g}} {{{{ \r\n';
    const page = `${text}{<TMPL_VAR x>}\\<TMPL_VAR x>{<TMPL_IF x>}}</TMPL_IF>`;
    const { statuses, after } = await migrated({ 'p.tmpl': page }, to, withOptions({ strict: 0 }));
    expect(statuses).toEqual({ 'p.tmpl': 'verified' });
    expect(after.fill('p', { x: 1 })).toBe(`${text}{1}\\1{}}`);
  });

  test('keeps names that are odd, reserved or those of helpers', async () => {
    const names = [
      'form-start',
      'a.b',
      'if',
      'loop',
      'this',
      'constructor',
      'asText',
      'item',
      'it',
    ];
    const page = `${names.map((name) => `<TMPL_VAR "${name}">`).join()}<TMPL_LOOP l>.</TMPL_LOOP>`;
    const { statuses, after } = await migrated(
      { 'p.tmpl': page },
      to,
      withOptions({ case_sensitive: 1 }),
    );
    expect(statuses).toEqual({ 'p.tmpl': 'verified' });
    expect(after.fill('p', Object.fromEntries(names.map((name) => [name, name])))).toBe(
      names.join(),
    );
    expect(after.fill('p', {})).toBe(','.repeat(names.length - 1));
  });

  test('keeps the names of partials that include partials, in loops over equal items', async () => {
    const files = {
      'p.html': '<TMPL_LOOP pages><TMPL_INCLUDE grid></TMPL_LOOP>',
      'grid.html':
        '<TMPL_LOOP xs:x><TMPL_LOOP xs:y><TMPL_INCLUDE cell></TMPL_LOOP></TMPL_LOOP><TMPL_VAR link>',
      'cell.html': "<TMPL_VAR x><TMPL_VAR y><TMPL_VAR Link DEFAULT='\"'>;",
    };
    const { statuses, after } = await migrated(files, to, { type: 'native' });
    expect(Object.values(statuses)).toEqual(['verified', 'verified', 'verified']);
    const pages = [{ link: 'L' }, { xs: [{ link: 'in' }] }];
    expect(after.fill('p', { xs: [1, 2], pages })).toMatch(/^11L;12L;21L;22L;L\[.*in;$/);
  });

  test("does not let a partial's own includes change its names", async () => {
    const files = {
      'p.tmpl': '<TMPL_LOOP l><TMPL_INCLUDE b.tmpl></TMPL_LOOP>',
      'b.tmpl':
        '<TMPL_LOOP s><TMPL_INCLUDE c.tmpl></TMPL_LOOP>|<TMPL_VAR x><TMPL_VAR y><TMPL_VAR z>',
      'c.tmpl': '<TMPL_VAR x>',
    };
    const { statuses, after } = await migrated(files, to);
    expect(Object.values(statuses)).toEqual(['verified', 'verified', 'verified']);
    expect(after.fill('p', { l: [{ s: [{ x: 'in' }], y: 'y' }] })).toBe('in|y');
  });

  test('keeps expressions and embeds', async () => {
    const page = `<TMPL_IF EXPR="(n > 41) && (s eq 'x')"><TMPL_VAR EXPR="sprintf('%.1f', (n / 4))"></TMPL_IF><TMPL_VAR EXPR="cgiapp_embed('card', 'a b', n)">`;
    const config = {
      ...PERL,
      type: 'html-template-expr',
      components: { card: (_, a, n) => `<${a} ${n}>` },
    };
    const { statuses, after } = await migrated({ 'p.tmpl': page }, to, config);
    expect(statuses).toEqual({ 'p.tmpl': 'verified' });
    expect(after.fill('p', { n: 42, s: 'x' })).toBe('10.5<a b 42>');
  });

  test.each([
    ['mustache', '{{! note }}{{#items}}\n  {{name}} {{{raw}}}\n{{/items}}{{^items}}none{{/items}}'],
    [
      'handlebars',
      '{{! note }}{{#each items}}\n  {{@index}} {{name}} {{{../raw}}}\n{{else}}none{{/each}}',
    ],
  ])('takes %s as a source', async (type, page) => {
    const file = type === 'mustache' ? 'p.mustache' : 'p.hbs';
    const { statuses, before, after, textOf } = await migrated({ [file]: page }, to, { type });
    expect(statuses).toEqual({ [file]: 'verified' });
    expect(textOf(file)).toContain('note');
    const data = { raw: '<hr>', items: [{ name: '<' }, { name: false }] };
    expect(after.fill('p', data)).toBe(before.fill(file, data));
  });
});

test.each([
  [
    'handlebars',
    '{{#each l}}{{#flag}}{{../n}}{{/flag}}{{/each}}',
    { n: 'top', l: [{ n: 'row', flag: true }] },
    'top',
  ],
  [
    'handlebars',
    '{{n}}{{#each kids}}({{> p}}){{/each}}',
    { n: 1, kids: [{ n: 2, kids: [{}] }] },
    '1(2())',
  ],
  ['mustache', '{{n}}{{#kids}}({{> p}}){{/kids}}', { n: 1, kids: [{ kids: [] }] }, '1(1)'],
  ['mustache', '{{#l}}[{{n}}{{a.link}}]{{/l}}', { n: 1, l: [{ n: undefined, a: 'text' }] }, '[]'],
])('%s keeps the scopes of %s', async (type, page, data, output) => {
  const file = type === 'mustache' ? 'p.mustache' : 'p.hbs';
  const { statuses, before, after } = await migrated({ [file]: page }, 'nunjucks', { type });
  expect([statuses[file], before.fill('p', data), after.fill('p', data)]).toEqual([
    'verified',
    output,
    output,
  ]);
});

test('the result reads as a person would write it', async () => {
  const { textOf } = await migrated(LIST, 'nunjucks', LIST_CONFIG);
  expect(textOf('list.tmpl')).toContain('{% for entry in entries %}');
  expect(textOf('list.tmpl')).toContain('{{ loop.index }}');
  expect(textOf('list.tmpl')).toContain('{% include "parts/row.njk" %}{% if not loop.last %}');
});

test('plainValues leaves the printing helper out', async () => {
  const files = { 'p.tmpl': '<TMPL_VAR a ESCAPE=HTML>' };
  const { statuses, textOf } = await migrated(files, 'nunjucks', PERL, { plainValues: true });
  expect([statuses['p.tmpl'], textOf('p.tmpl')]).toEqual(['verified', '{{ a }}']);
});

test('any-case names take the spelling of the samples, and still match in any case', async () => {
  const files = { 'p.tmpl': '<TMPL_VAR USERNAME> <TMPL_VAR Other>' };
  const data = [{ userName: 'Ada' }];
  const { textOf, entryOf, after } = await migrated(files, 'handlebars', PERL, { data });
  expect(textOf('p.tmpl')).toBe('{{{asText userName}}} {{{other}}}');
  expect(entryOf('p.tmpl').notes.join()).toContain('userName, other');
  expect(after.fill('p', { USERNAME: 'Bo', OTHER: 1 })).toBe('Bo 1');
});

test('rows of any kind still match in any case', async () => {
  const { after } = await migrated({ 'p.tmpl': '<TMPL_LOOP L><TMPL_VAR N></TMPL_LOOP>' }, 'eta');
  const bare = Object.assign(Object.create(null), { N: 1 });
  const instance = Object.assign(new (class Row {})(), { N: 2 });
  expect(after.fill('p', { L: [bare, instance, new Map([['N', 3]])] })).toBe('123');
});

test('a block that crosses files is inlined, and the report says so', async () => {
  const files = { 'p.tmpl': '<TMPL_INCLUDE open.tmpl>x</TMPL_IF>', 'open.tmpl': '<TMPL_IF a>' };
  const { entryOf } = await migrated(files, 'nunjucks');
  expect(entryOf('p.tmpl').status).toBe('verified');
  expect(entryOf('p.tmpl').notes.join()).toContain('Inlined "open.tmpl"');
  expect(entryOf('open.tmpl').notes.join()).toContain('inlined in p.tmpl');
});

describe('the result runs on the stock engine', () => {
  const stock = {
    nunjucks(out, helpers, data) {
      const env = new nunjucks.Environment(new nunjucks.FileSystemLoader(out));
      for (const [name, helper] of Object.entries(helpers))
        env.addFilter(name, helper).addGlobal(name, helper);
      return env.render('list.njk', data);
    },
    handlebars(out, helpers, data) {
      const engine = Handlebars.create();
      const compile = (name) =>
        engine.compile(readFileSync(join(out, `${name}.hbs`), 'utf8'), { ignoreStandalone: true });
      engine.registerHelper(helpers);
      engine.registerPartial('parts/row', compile('parts/row'));
      return compile('list')(data);
    },
    eta(out, helpers, data) {
      const functionHeader = `const { ${Object.keys(helpers)} } = this.config.helpers;`;
      return new Eta({ views: out, autoTrim: false, helpers, functionHeader }).render('list', data);
    },
    mustache(out, helpers, data) {
      const read = (name) => readFileSync(join(out, `${name}.mustache`), 'utf8');
      return Mustache.render(read('list'), { ...helpers, ...data }, read);
    },
  };

  test.each(Object.keys(stock))('%s', async (to) => {
    const { out, load } = await migrated(LIST, to, LIST_CONFIG);
    expect(readFileSync(join(out, 'helpers.mjs'), 'utf8')).not.toMatch(/^import /m);
    const { default: helpers, viewOf } = await load('helpers.mjs');
    expect(stock[to](out, helpers, viewOf(LIST_DATA))).toBe(LIST_OUTPUT);
  });
});
