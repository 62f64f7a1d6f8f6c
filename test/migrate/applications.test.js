import { readdirSync } from 'node:fs';
import { safe } from 'anytemplate';
import nunjucks from 'nunjucks';
import { describe, expect, test } from 'vitest';
import { withPlainEntities } from '../../dist/src/migrate/proof/compare.js';
import { configFileFor, migrated } from './support.js';

const type = 'template-toolkit';

async function toolkit(files, options = {}, { to = 'nunjucks', ...rest } = {}) {
  const config = { type, escape: 'html', drivers: { [type]: options }, ...rest };
  const all = typeof files === 'string' ? { 'p.tt': files } : files;
  const result = await migrated(all, to, config, { configFile: configFileFor(config) });
  const notes = result.report.files.flatMap((file) => file.notes).join('\n');
  return { ...result, notes, text: result.textOf('p.tt') };
}

function expectSame({ statuses, notes, before, after }, params, output) {
  expect([...new Set(Object.values(statuses))], notes).toEqual(['verified']);
  const outputs = [before.fill('p.tt', params()), after.fill('p', params())];
  expect(outputs.map(withPlainEntities)).toEqual([output, output]);
}

function cursorOver(rows) {
  const left = [...rows];
  return { next: () => left.shift() };
}

describe.each(['nunjucks', 'eta'])('real data, in %s', (to) => {
  test('methods, functions, Maps and Sets at every step', async () => {
    class Cart {
      #total = 5;
      total() {
        return this.#total;
      }
      owner() {
        return new Map([['tags', new Set(['0', 'new'])]]);
      }
    }
    const page =
      '[% IF cart.total > 0; cart.total * 2; END; FOREACH t IN cart.owner.tags; t IF t; END; me.on %]';
    const params = () => ({ cart: new Cart(), me: () => ({ on: true }) });
    expectSame(await toolkit(page, {}, { to }), params, '10new1');
  });

  test('a method of something that is missing gives nothing', async () => {
    const page = '[% IF user; "in"; END; user.may("edit"); c.req.param("q"); link("a") %].';
    expectSame(await toolkit(page, {}, { to }), () => ({}), '.');
  });

  test("the application's functions get the values as they were", async () => {
    const helpers = { json: (...args) => safe(JSON.stringify(args)) };
    const result = await toolkit('[% json(a, b, c, none, [a, b]) %]', {}, { to, helpers });
    const params = () => ({ a: false, b: '0', c: true });
    expectSame(result, params, '[false,"0",true,"",[false,"0"]]');
  });
});

describe('it reads as a person would write it', () => {
  test.each([
    [
      '[% IF page == "around" && n > 1 %][% tr("Hi", user.name) %][% END %]',
      '{% if page == "around" and n | num > 1 %}{{ tr("Hi", user.name) }}{% endif %}',
    ],
    ['[% name | html %] [% "#$id" %]', '{{ name }} #{{ id }}'],
    [
      '[% IF pager %][% pager.first %] of [% pager.total %][% END %]',
      '{% if pager %}{{ pager.first }} of {{ pager.total }}{% endif %}',
    ],
    [
      '[% WHILE (row = rows.next) %][% row.name %][% END %]',
      '{% for row in rows | drain %}{{ row.name }}{% endfor %}',
    ],
    [
      '[% tabs = [\n  "a",\n  "b"\n] %][% FOREACH tab IN tabs %]\n  [%- tab %]\n[% END %]',
      '{% set tabs = [\n  "a",\n  "b"\n] %}\n{%- for tab in tabs %}\n  {{- tab }}\n{% endfor %}',
    ],
  ])('%j', async (page, text) => {
    const result = await toolkit(page, {}, { helpers: { tr: (...args) => args.join() } });
    expect([result.statuses['p.tt'], result.text]).toEqual(['verified', text]);
  });

  test('only what a later line reads is handed back', async () => {
    const files = { 'p.tt': '[% PROCESS head.tt; wide %]', 'head.tt': '[% wide = 1; other = 2 %]' };
    const { textOf } = await toolkit(files);
    expect(textOf('head.tt')).toContain('handBack({ wide: wide })');
  });

  test.each([
    [
      'handlebars',
      'p.hbs',
      'nunjucks',
      '{{#if a}}\n  <b>{{a}}</b>\n{{/if}}\n',
      '{% if a %}\n  <b>{{ a }}</b>\n{% endif %}\n',
    ],
    [
      'mustache',
      'p.mustache',
      'handlebars',
      '{{#l}}\n  <b>{{a}}</b>\n{{/l}}\n',
      '{{#l}}\n  <b>{{a}}</b>\n{{/l}}\n',
    ],
  ])('from %s', async (from, file, to, page, text) => {
    const { statuses, textOf } = await migrated({ [file]: page }, to, { type: from });
    expect([statuses[file], textOf(file)]).toEqual(['verified', text]);
  });
});

describe('a whole tree', () => {
  test('keeps its plugins, virtual methods, filter factories and variables', async () => {
    const options = {
      PLUGINS: { Shop: () => ({ price: (n) => `${n}.00` }) },
      VMETHODS: { list: { has: (list, item) => Number(list.includes(item)) } },
      FILTERS: { wrap: [(_, sign) => (text) => sign + text + sign, 1] },
      VARIABLES: { site: { name: () => 'S' } },
    };
    const page = '[% USE Shop; Shop.price(n) | wrap("*"); "!" IF roles.has("a"); site.name %]';
    expectSame(await toolkit(page, options), () => ({ n: 3, roles: ['a'] }), '*3.00*!S');
  });

  test('has a stand-in for a plugin that the config lacks', async () => {
    const { statuses, report } = await toolkit('[% USE Prefs; IF Prefs.get("a") == "x"; 1; END %]');
    expect(statuses['p.tt']).toBe('verified');
    expect(report.notes.join()).toContain('"usePrefs" as asPlugin(…)');
  });

  test('keeps PRE_PROCESS and WRAPPER as files, and runs on stock Nunjucks', async () => {
    const files = {
      'p.tt': '[% META kind = "k"; title = "T"; bold(name) %]',
      'pre.tt': '[% MACRO bold(text) BLOCK %]<b>[% text %]</b>[% END %]',
      'wrap.tt': '<h1>[% title; template.kind %]</h1>[% content %]',
    };
    const result = await toolkit(files, { PRE_PROCESS: 'pre.tt', WRAPPER: 'wrap.tt' });
    const output = '<h1>Tk</h1><b>&lt;</b>';
    expectSame(result, () => ({ name: '<' }), output);
    expect(readdirSync(result.out).filter((file) => file.endsWith('.njk'))).toHaveLength(4);
    const { default: helpers, viewOf } = await result.load('helpers.mjs');
    const env = new nunjucks.Environment(new nunjucks.FileSystemLoader(result.out));
    for (const entry of Object.entries(helpers)) env.addFilter(...entry).addGlobal(...entry);
    expect(env.render('p.njk', viewOf({ name: '<' }))).toBe(output);
  });

  test('keeps its macros under TRIM, and its output as text without escaping', async () => {
    const files = {
      'p.tt': '[% PROCESS lib.tt; x = BLOCK; PROCESS tag; END; x | html %]',
      'lib.tt': 'L[% BLOCK tag %] <i> [% END %]',
    };
    expectSame(await toolkit(files, { TRIM: 1 }, { escape: 'none' }), () => ({}), 'L&lt;i&gt;');
  });

  test('runs a block that PROCESS has brought in, and not the file of its name', async () => {
    const files = {
      'p.tt': '[% PROCESS lib.tt; PROCESS a.tt %]',
      'lib.tt': '[% BLOCK a.tt %]B[% END %]',
      'a.tt': 'F',
    };
    expectSame(await toolkit(files), () => ({}), 'B');
  });

  test('has computed and optional includes', async () => {
    const page = `[% INCLUDE "tabs/\${tab}.tt"; TRY; INCLUDE none.tt; CATCH file; END;
      TRY; "["; INCLUDE "tabs/\${other}.tt"; CATCH; CLEAR; "no"; END %]`;
    const result = await toolkit({ 'p.tt': page, 'tabs/a.tt': 'A' });
    expectSame(result, () => ({ tab: 'a', other: 'b' }), 'Ano');
    expect(result.text).toContain(
      '{% include "tabs/" ~ tab ~ ".njk" %}{% include "none.njk" ignore missing',
    );
  });

  test("verifies a fragment that uses its caller's block", async () => {
    const files = {
      'p.tt': '[% INCLUDE menu.tt %][% BLOCK item %]<li>[% label %][% END %]',
      'menu.tt': '[% INCLUDE item label = "a" IF on %]',
    };
    expectSame(await toolkit(files), () => ({ on: 1 }), '<li>a');
  });

  test('never ends a WHILE early in silence', async () => {
    const page = '[% WHILE (row = rows.next); row; END; i = 0; WHILE i < n; i = i + 1; END; i %]';
    const { after } = await toolkit(page);
    const rows = cursorOver(Array.from({ length: 1500 }, (_, index) => index + 1));
    expect(after.fill('p', { rows, n: 999 })).toMatch(/1500999$/);
    expect(() => after.fill('p', { n: 2000 })).toThrow(/WHILE loop terminated/);
  });

  test('converts what is inside a manual construct, and ranks the causes', async () => {
    const files = {
      'a.tt': '[% STOP %]',
      'p.tt': '[% INCLUDE top.tt %]',
      'top.tt': '\n[% IF \\ref %]<b>[% name %]</b>[% END %]',
    };
    const { report, entryOf, textOf } = await toolkit(files);
    expect(textOf('top.tt')).toContain('<b>{{ name }}</b>{% endif %}');
    expect(entryOf('p.tt').notes.join()).toContain('line 2 of top.tt: A reference');
    expect(report.causes).toMatchObject([
      { file: 'top.tt', lines: [2], blocks: ['p.tt', 'top.tt'] },
      { file: 'a.tt', blocks: ['a.tt'] },
    ]);
  });

  test('notes each known difference on its line', async () => {
    const page = '<script>[% a %]</script>\n[% "<br>" %]\n[% row._id %]';
    const { notes, text } = await toolkit(page);
    expect(notes).toMatch(/line 1: This value is escaped inside <script>/);
    expect(notes).toMatch(/line 2: This quoted markup is escaped/);
    expect(notes).toMatch(/line 3: "_id" is private/);
    expect(text).toContain('{{ row._id }}');
    const shown = await toolkit('[% row._id %]', { PRIVATE: false });
    expectSame(shown, () => ({ row: { _id: 7 } }), '7');
  });
});
