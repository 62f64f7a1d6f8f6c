import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anytemplate } from '../support/command.js';
import { folderWith } from '../support/files.js';

const run = (files, line) => anytemplate(folderWith(files), line.split(' '));

test('every command reads a file in the language of its tags, and says so', () => {
  const files = { 'v/page.html': '[% IF a %][% a %][% END %]', 'v/broken.html': '\n[% IF a %]' };
  expect(run(files, 'render v/page.html --set a=1')).toEqual({
    status: 0,
    stdout: '1',
    stderr: 'Read as template-toolkit, by its tags: page.html\n',
  });
  expect(run(files, 'vars v/page.html').stdout).toBe('params\n  a\n');
  expect(run(files, 'check v')).toEqual({
    status: 1,
    stdout: expect.stringMatching(/^v\/broken\.html:2:/),
    stderr: 'Read as template-toolkit: 2 files (.html)\n1 problem in 2 templates\n',
  });
  const { stdout } = run(files, 'migrate v --to nunjucks --out new');
  expect(stdout).toContain('template-toolkit to nunjucks: 1 verified, 0 differ, 1 manual');
  expect(stdout).toContain('Read as template-toolkit: 2 files (.html)');
});

test.each([
  ['render v/page.html', 2, '--type'],
  ['check v', 1, '--type'],
  ['migrate v --to eta --out new', 1, '--from'],
])('%s stops where the tags fit several types', (line, status, flag) => {
  expect(run({ 'v/page.html': '{{#rows}}{{/rows}}' }, line)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(`"{{#rows}}" may be handlebars or mustache. Give ${flag}`),
  });
});

test('a template with only the tags of another language is a problem', () => {
  const files = { 'v/page.hbs': 'Hi\n [% name %]' };
  const reason = 'It is read as handlebars, but has only tags of template-toolkit';
  expect(run(files, 'check v')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`v/page.hbs:2:2: ${reason}`),
  });
  expect(run(files, 'render v/page.hbs').stderr).toContain(`v/page.hbs:2: ${reason}`);
  expect(run(files, 'migrate v --to nunjucks --out new')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`line 2: ${reason}`),
  });
});

test('includes are found under the extension that the pages have', () => {
  const files = { 'v/page.html': '{{#if a}}{{> menu}}{{/if}}', 'v/menu.html': 'menu' };
  expect(run(files, 'render v/page.html --set a=1').stdout).toBe('menu');
  expect(run(files, 'check v').status).toBe(0);
  expect(run(files, 'migrate v --to nunjucks --out new').stdout).toContain('2 verified');
});

test.each([
  ['v', { 'v/a.hbs': '{{> menu}}', 'v/partials/menu.hbs': '' }, 'v/partials'],
  ['v', { 'v/a.liquid': '{% include "menu" %}', '_includes/menu.liquid': '' }, '_includes'],
  ['v/a', { 'v/a/a.ejs': '<%- include("../menu") %>', 'v/menu.ejs': '' }, 'v'],
])('check %s names the flag that finds the missing includes', (path, files, folder) => {
  expect(run(files, `check ${path}`).stderr).toContain(`are found with: --include ${folder}\n`);
  expect(run(files, `check ${path} --include ${folder}`).status).toBe(0);
});

test('check follows a linked folder that templates may be read from, and names any other', () => {
  const folder = folderWith({ 'v/a.tmpl': 'ok', 'shared/broken.tmpl': '<TMPL_IF x>' });
  symlinkSync('../shared', join(folder, 'v/shared'));
  symlinkSync('.', join(folder, 'v/self'));
  symlinkSync('gone', join(folder, 'v/stale'));
  const { stderr } = anytemplate(folder, ['check', 'v']);
  expect(stderr).toContain(`outside the include paths, to ${folder}/shared: shared\n`);
  expect(stderr).toMatch(/in a circle: self\n.*leads nowhere: stale\n/s);
  const followed = anytemplate(folder, ['check', 'v', '--include', 'shared']);
  expect([followed.status, followed.stdout]).toEqual([
    1,
    expect.stringMatching(/^v\/shared\/broken/),
  ]);
});
