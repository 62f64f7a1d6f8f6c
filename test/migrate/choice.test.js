import { migrate } from 'anytemplate/migrate';
import { describe, expect, test } from 'vitest';
import { platform } from '../../dist/src/entries/platform.js';
import { chooseFiles } from '../../dist/src/migrate/read/choice/choose-files.js';
import { folderWith } from '../support/files.js';
import { syntaxes } from '../support/syntaxes.js';

function choose(files, type, drivers) {
  const config = { type: type && [type], drivers };
  const options = { isListedOnly: type !== undefined, typeFlag: '--type' };
  const { types, faults, notes } = chooseFiles(folderWith(files), config, platform, options);
  return { types: Object.fromEntries(types), faults: [...faults.keys()], notes };
}

const TOOLKIT = '[% IF user %][% user.name %][% END %]';
const SCRIPTS = `<script type="text/x-handlebars">{{#if a}}{{a}}{{/if}} <%= b %></script>
  <script>const a = [[b]], c = \`\${d}\`, $e$ = /[%&]/; if (f) {{ g }}</script>
  <style>a { width: 100%; }</style><!-- {% if old %} --><code>{{ quoted }}</code> $Id$`;

describe('with no type', () => {
  test.each([
    ['native', '<!-- TMPL_VAR a -->'],
    ['handlebars', '{{#each rows}}{{this}}{{/each}}'],
    ['mustache', '{{=<: :>=}}<: a :>'],
    ['nunjucks', '{% extends "base.html" %}'],
    ['eta', '<%= it.a %>'],
    ['ejs', '<%- include("head") %>'],
    ['liquid', '{% if a %}{{ a | date: "%Y" }}{% endif %}'],
    ['pug', 'doctype html\nhtml'],
    ['petal', '<p petal:content="a">b</p>'],
    ['template-toolkit', '[%a%]'],
    ['fill-in', '[[$a]]'],
    ['template-fill', '${total%7.2f}'],
    ['easy-template', '[[IF a]][[a]][[ENDIF]]'],
    ['dtemplate', '$name*h$'],
    ['sqlite-work', '{$name:upper}'],
    ['site-template', '<t:var name=a/>'],
    ['placeholder', '%%name%%'],
  ])('%s is told by its tags, whatever scripts there are', (type, text) => {
    expect(choose({ 'a.html': `${text}\n${SCRIPTS}`, 'b.html': 'static' })).toEqual({
      types: { 'a.html': type, 'b.html': type },
      faults: [],
      notes: [],
    });
  });

  test.each([
    ['{{ name }}', 'handlebars, mustache, nunjucks, liquid or plain text'],
    ['{% if a %}{% endif %}', 'nunjucks or liquid'],
    ['<script src="a.js"/><code-box>{% if a', 'nunjucks or liquid'],
    ['<script>var a = <%= a %>;</script>', 'ejs or eta'],
    ['${name}', 'petal, template-fill or plain text'],
  ])('%s alone is unclear', (text, candidates) => {
    expect(() => choose({ 'a.html': text })).toThrow(`may be ${candidates}. Give --type`);
  });

  test('other files settle what one leaves open', () => {
    const files = { 'a.html': '{% if a %}{% endif %}', 'b.html': '{{ b }}', 'base.njk': '' };
    expect(new Set(Object.values(choose(files).types))).toEqual(new Set(['nunjucks']));
  });

  test('static pages, scripts and manuals show no language', () => {
    const quoting = ['README', 'README.txt', 'guide.md', 'app.js', 'lib/App.pm'];
    const files = Object.fromEntries(quoting.map((name) => [name, TOOLKIT]));
    expect(choose({ ...files, 'a.hbs': '{{a}}', 'static.html': SCRIPTS })).toEqual({
      types: { 'a.hbs': 'handlebars', 'static.html': 'native' },
      faults: [],
      notes: [],
    });
  });

  test("the browser's tags do not change the language of a tree", () => {
    const { types, faults, notes } = choose({
      'a.html': `{{#each rows}}{{a}}{{/each}}${TOOLKIT}`,
      'b.html': TOOLKIT,
      'c.html': '{{#if a}}{{/if}}',
    });
    expect([new Set(Object.values(types)), faults]).toEqual([new Set(['template-toolkit']), []]);
    expect(notes).toEqual([
      'Read as template-toolkit, though with only tags of handlebars: c.html',
    ]);
  });

  test('a tree may mix languages under one extension', () => {
    const files = { 'a.tmpl': TOOLKIT, 'b.tmpl': TOOLKIT, 'c.tmpl': '<TMPL_VAR a>' };
    expect(Object.values(choose(files).types)).toEqual([
      'template-toolkit',
      'template-toolkit',
      'native',
    ]);
  });

  test('a page that is in doubt beside real templates is named', () => {
    expect(choose({ 'a.ejs': '<%= a %>', 'app.html': '{{ a }}' }).notes).toEqual([
      'Left out, with tags of handlebars, mustache, nunjucks or liquid: app.html',
    ]);
  });

  test.each(['{{ .Title }}', '<?php echo $a ?>', '{if $a}{$a}{/if}', '<% if a %><% end %>'])(
    '%s, of a language that has no driver, is a fault',
    (text) => expect(choose({ 'a.html': text }).faults).toEqual(['a.html']),
  );
});

describe('with a type', () => {
  test.each(Object.entries(syntaxes))('%s takes .html and .tpl', (type, { print }) => {
    expect(choose({ 'a.html': print, 'b.tpl': print, 'c.css': 'a {}' }, type)).toEqual({
      types: { 'a.html': type, 'b.tpl': type },
      faults: [],
      notes: [],
    });
  });

  test('a tag that is never closed counts', () => {
    expect(choose({ 'a.tt': '', 'b.html': '[%' }, 'template-toolkit').types).toHaveProperty([
      'b.html',
    ]);
  });

  test("static pages stay out, and another type's files are named", () => {
    const files = {
      'a.hbs': '',
      'b.html': SCRIPTS,
      'c.tpl': TOOLKIT,
      'd.njk': '{{ a }}',
      'e.txt': '{{a}}',
    };
    expect(choose(files, 'handlebars')).toEqual({
      types: { 'a.hbs': 'handlebars', 'e.txt': 'handlebars' },
      faults: [],
      notes: ['Left out, with tags of template-toolkit: c.tpl', 'Left out, as nunjucks: d.njk'],
    });
  });

  test('a tree that has none of its tags is at fault', () => {
    expect(choose({ 'a.html': '{{ a }}' }, 'html-template').faults).toEqual(['a.html']);
  });

  test('delimiters that the config sets are no other language', () => {
    const files = { 'a.tt': '<% a %>' };
    const drivers = { 'template-toolkit': { TAG_STYLE: 'asp' } };
    expect(choose(files, 'template-toolkit').faults).toEqual(['a.tt']);
    expect(choose(files, 'template-toolkit', drivers).faults).toEqual([]);
  });
});

describe('a migration', () => {
  const run = (files, from) =>
    migrate({ source: folderWith(files), from, to: 'nunjucks', out: folderWith(), dryRun: true });

  test("leaves backups out, and gives a page's name to the real page", async () => {
    const backups = ['#page#', 'page.old', 'page.tmpl.2019', 'page.tmpl.orig', 'page.tmpl~'];
    const names = [...backups, 'page.alt', 'page.tmpl'];
    const files = Object.fromEntries(names.map((name) => [name, '<TMPL_VAR a>']));
    const report = await run(files, 'html-template');
    expect(report.files.map(({ file, target }) => `${file} ${target}`)).toEqual([
      'page.tmpl page.njk',
      'page.alt page.alt.njk',
    ]);
    expect(report.notes).toContain(`Left out, as a backup: ${backups.join(', ')}`);
  });

  test('does not pass off static pages as its result', async () => {
    const files = { 'a.tpl': '{% extends "b" %}', 'static.html': 'text' };
    await expect(run(files)).rejects.toThrow(/no templates.*as nunjucks, the target: a\.tpl/s);
  });
});
