import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createTemplates, safe } from 'anytemplate';
import { migrate } from 'anytemplate/migrate';
import nunjucks from 'nunjucks';
import { describe, expect, test } from 'vitest';
import { platform } from '../../dist/src/entries/platform.js';
import { describeTemplate } from '../../dist/src/migrate/describe.js';
import { folderWith } from '../support/files.js';

async function migrated(template, config) {
  const folder = folderWith({ 'old/page.tmpl': template });
  const out = join(folder, 'new');
  const source = join(folder, 'old/page.tmpl');
  const { files } = await migrate({ source, to: 'nunjucks', out, config });
  const load = async (name) => (await import(pathToFileURL(join(out, name)).href)).default;
  return { ...files[0], text: readFileSync(join(out, files[0].target), 'utf8'), load };
}

const WORD_FORM = { open: 'PUT_', close: '', missing: '<no %s>' };

describe.each(['html', 'none'])("with escape: '%s'", (mode) => {
  test.each([
    ['fill-in', '[[$a]] \\[[ [[$size_[[$n]]]]', { a: '<[[$n]]', n: 2, size_2: '[[$a]]' }],
    [
      'fill-in',
      '[[$open]]$n]] [[[[$s]]n]] [[$body]]',
      { open: '[[', s: '$', n: 1, body: safe('[[$n]]') },
    ],
    ['fill-in', '<$a> [[$a]]', { a: '<$b>', b: 1 }, { Ldelim: '<', Rdelim: '>' }],
    ['easy-template', '[[IF a]][[a]][[IF b]]![[ENDIF]][[ELSE]]-[[ENDIF]]', { a: '<[[b]]', b: '0' }],
    ['easy-template', '[[half]]]] [[full name]]', { half: '[[a', a: 1, 'full name': 'Bo' }],
    ['easy-template', '[[x[[IF a]]1[[ELSE]]2[[ENDIF]]]]', { a: 1, x1: '<[[a]]' }],
    [
      'sqlite-work',
      '{?a [$a:html:proper]!!-} {$b:items_url} {$no:int}',
      { a: '*x* <y>', b: 'c|&' },
    ],
    [
      'sqlite-work',
      '{$a:nth}{$b}{?b y!!n}',
      { a: 'x & 2', b: 1 },
      { show_cols: { a: 1 }, escape_html: 1 },
    ],
    ['placeholder', '%%a%% %%b%% %%no%% %%.*%% %%w%%x%%h%%', { a: '<', b: null, '.*': 1, x: '&' }],
    ['placeholder', '%%a%% %%no%% %%a b%%', { a: null }, { missing: '<%s>' }],
    ['placeholder', 'PUT_A PUT_B', { a: '<', b: null }, WORD_FORM],
  ])(
    '%s %j agrees on data that the proof never saw',
    async (type, string, params, options = {}) => {
      const config = { type, escape: mode, drivers: { [type]: options } };
      const { status, target, load } = await migrated(string, config);
      expect(status).toBe('verified');
      const views = createTemplates(await load('anytemplate.config.mjs'));
      expect(views.fill(target, params)).toBe(createTemplates(config).fill({ string }, params));
    },
  );

  test.each([
    ['fill-in', '[[&embed(card, No [[$a]], [[$b]])]]'],
    ['easy-template', "[[IF a]][[embed('card', 2, a)]][[ENDIF]]"],
    ['sqlite-work', '{&My::wrap(x, [$a:upper])}{&embed(card, [$a])}'],
    ['placeholder', "%%embed('card', a)%%"],
  ])('%s keeps the calls in %j', async (type, string) => {
    expect((await migrated(string, { type, escape: mode })).status).toBe('verified');
  });
});

test.each([
  ['fill-in', 'Hi [[$who]]', 'Hi {{ who }}'],
  ['easy-template', '[[IF a]][[a]][[ENDIF]]', '{% if a | isTrue %}{{ a | asText }}{% endif %}'],
  [
    'sqlite-work',
    '{$book:title:trunc7}',
    '{{ book | articleFirst | firstCharacters(7) | asText }}',
  ],
  ['placeholder', '%%city%%', '{{ city | ifAbsent("%%city%%") }}'],
])('writes %s as a person would', async (type, string, text) => {
  expect((await migrated(string, { type })).text).toBe(text);
});

test.each([
  ['[[&[[$f]](a)]]', {}, /function that a value names/],
  ['[[&get(a)]]', { object: { run() {} }, hooks: { '&': 'run' } }, /method of the option "object"/],
])('leaves %s to be done by hand', async (string, options, advice) => {
  const config = { type: 'fill-in', drivers: { 'fill-in': options } };
  const { status, notes } = await migrated(string, config);
  expect([status, notes.join()]).toEqual(['manual', expect.stringMatching(advice)]);
});

test('runs a call inside a call once, however many arguments turn out empty', async () => {
  const { status, text } = await migrated('[[&f([[$a]],[[&next()]])]]', { type: 'fill-in' });
  expect([status, text.match(/next\(/g).length]).toEqual(['verified', 1]);
});

test('keeps the calls of helpers and hooks in fill-in', async () => {
  const drivers = { 'fill-in': { hooks: { '!': (body, sigil) => `${sigil}<${body}>` } } };
  const string = '[[&f(a,[[$b]],[[$c]])]] [[!a [[$b]]]]';
  expect((await migrated(string, { type: 'fill-in', drivers })).status).toBe('verified');
});

test.each(['fill-in', 'easy-template'])('notes half a tag in a value of %s', async (type) => {
  const { notes } = await migrated('[[$a]]', { type, escape: 'none' });
  expect(notes.join()).toMatch(/half a (tag|label)/);
});

test('keeps the markup of a format, and only that, on the stock engine', async () => {
  const { text, load } = await migrated('{$a:url} {$a:upper}', { type: 'sqlite-work' });
  const engine = new nunjucks.Environment([], { autoescape: true });
  for (const [name, helper] of Object.entries(await load('helpers.mjs')))
    engine.addFilter(name, helper);
  expect(engine.renderString(text, { a: '<b' })).toBe("<a href='&lt;b'>&lt;b</a> &lt;B");
});

test.each([
  ['fill-in', '[[$a]] [[$x_[[$b]]]] [[&embed(card,[[$c]])]]'],
  ['easy-template', "[[IF a]][[b]][[ENDIF]][[embed('card', c)]]"],
  ['sqlite-work', '{?a [$b:upper]}{&embed(card,[$c])}'],
  ['placeholder', "%%a%%, %%b%% %%embed('card', c)%%"],
])('vars lists what %s uses', (type, string) => {
  const file = join(folderWith({ 'page.tmpl': string }), 'page.tmpl');
  const { params, components } = describeTemplate(file, type, {}, platform);
  expect([params.map(({ name }) => name), components]).toEqual([['a', 'b', 'c'], ['card']]);
});
