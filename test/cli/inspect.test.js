import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { anytemplate, node, ROOT } from '../support/command.js';
import { folderWith } from '../support/files.js';

describe('check', () => {
  test('prints every fault of every engine once, as file:line:column', () => {
    const folder = folderWith({
      'v/a.html': '<TMPL_INCLUDE one.html>\n <TMPL_INCLUDE two.html>',
      'v/b.njk': 'ok\n{% if %}',
      'v/c.hbs': '{{> parts/ok}}\n{{> gone}}',
      'v/parts/ok.hbs': 'fine',
      'v/parts/bad.html': '</TMPL_IF>',
      'v/uses-bad.html': '<TMPL_INCLUDE parts/bad.html>',
      'v/style.css': '{{{',
    });
    const { status, stdout } = anytemplate(folder, ['check', 'v']);
    const places = stdout
      .trimEnd()
      .split('\n')
      .map((line) => line.split(': ')[0]);
    expect(places).toEqual([
      'v/a.html:1:1',
      'v/a.html:2:2',
      'v/b.njk:2:7',
      'v/c.hbs:2:1',
      'v/parts/bad.html:1:1',
    ]);
    expect(status).toBe(1);
  });

  test('passes good templates, and fails where it finds none', () => {
    const folder = folderWith({ 'v/a.eta': '<%= it.a %>', 'empty/a.txt': '' });
    expect(anytemplate(folder, ['check', 'v', 'v/a.eta'])).toMatchObject({ status: 0, stdout: '' });
    expect(anytemplate(folder, ['check', 'empty']).status).toBe(1);
  });
});

describe('vars', () => {
  const files = {
    'page.html': `<TMPL_VAR user.firstName><TMPL_IF admin>!</TMPL_IF>
      <TMPL_LOOP items><TMPL_INCLUDE row.html></TMPL_LOOP>`,
    'row.html': `<TMPL_VAR price><TMPL_VAR EXPR="embed('stock', id)">`,
  };

  test('shows params, loops, includes and components', () => {
    const { stdout } = anytemplate(folderWith(files), ['vars', 'page.html']);
    expect(stdout.split('\n')).toEqual([
      'params',
      '  user (object)',
      '    firstName',
      '  admin (condition)',
      '  items (loop)',
      '    price',
      '    id',
      'includes',
      '  row.html',
      'components',
      '  stock',
      '',
    ]);
  });

  test('gives JSON', () => {
    const { stdout } = anytemplate(folderWith(files), ['vars', 'row.html', '--format', 'json']);
    expect(JSON.parse(stdout)).toMatchObject({
      params: [{ name: 'price' }, { name: 'id' }],
      components: ['stock'],
    });
  });

  test('gives a zod schema that runs', () => {
    const folder = folderWith(files);
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
    const { stdout } = anytemplate(folder, ['vars', 'page.html', '--format', 'zod']);
    const tries =
      'console.log([[{ price: 1 }], 5].map((items) => schema.safeParse({ items }).success));';
    writeFileSync(join(folder, 'schema.mjs'), stdout + tries);
    expect(node(['schema.mjs'], { cwd: folder }).stdout).toBe('[ true, false ]\n');
  });

  test('says that an engine whose templates are code cannot be read', () => {
    const { status, stderr } = anytemplate(folderWith({ 'a.eta': '' }), ['vars', 'a.eta']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('"eta" are code')]);
  });
});
