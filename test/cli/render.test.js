import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anytemplate, ROOT } from '../support/command.js';
import { folderWith } from '../support/files.js';

const run = (files, line, input) => anytemplate(folderWith(files), line.split(' '), input);

test('takes the engine from the extension, and includes from beside the file', () => {
  const files = {
    'v/page.hbs': '{{> part}} {{user.name}}',
    'v/part.hbs': '{{a}}',
    'd.yaml': 'a: <\n',
  };
  const result = run(files, 'render v/page.hbs --data d.yaml --set user.name=A=B');
  expect(result).toEqual({ status: 0, stdout: '&lt; A&#x3D;B', stderr: '' });
});

test('takes --type, --include, --escape and data on standard input', () => {
  const files = { 'page.txt': '{% include "part" %}', 'lib/part.njk': '{{ a }}' };
  const line = 'render page.txt --type nunjucks --include lib --escape none --data -';
  expect(run(files, line, '{"a": "<"}').stdout).toBe('<');
});

test('finds the config in the working folder, with its async components', () => {
  const files = {
    'page.html': `<TMPL_VAR NAME="cgiapp_embed('hi')"> <TMPL_VAR yes>`,
    'anytemplate.config.mjs':
      "export default { type: 'html-template', components: { hi: async () => 'hi' } };",
  };
  expect(run(files, 'render page.html --data -', 'yes: true').stdout).toBe('hi 1');
});

test('prints dates and long numbers as they were typed', () => {
  const page = { 'page.njk': '{{ a }} {{ b }} {{ c }} {{ d + 1 }}' };
  const yaml = 'a: 2024-02-03\nb: 12345678901234567890\nc: 007\nd: 1.5';
  const json = '{"a": "2024-02-03", "b": 12345678901234567890, "c": "007", "d": 1.5}';
  for (const data of [yaml, json]) {
    expect(run(page, 'render page.njk --data -', data).stdout).toBe(
      '2024-02-03 12345678901234567890 007 2.5',
    );
  }
});

test('reads data in UTF-8 beside templates in a code page, and YAML with any line ending', () => {
  const files = {
    'page.html': Buffer.from('\x80 <TMPL_VAR a><TMPL_VAR b>', 'latin1'),
    'd.yaml': 'a: é\rb: ü\r',
  };
  expect(run(files, 'render page.html --encoding cp1252 --data d.yaml').stdout).toBe('€ éü');
});

test('shows the offending line without a stack, and leaves --out as it was', () => {
  const folder = folderWith({
    'bad.html': 'ok\n<TMPL_IF a>',
    'good.html': 'new',
    'out.txt': 'old',
  });
  const { status, stdout, stderr } = anytemplate(folder, [
    'render',
    'bad.html',
    '--out',
    'out.txt',
  ]);
  expect([status, stdout, readFileSync(join(folder, 'out.txt'), 'utf8')]).toEqual([1, '', 'old']);
  expect(stderr).toMatch(/bad\.html:2:1: .*\n {2}2 \| <TMPL_IF a>\n.*\^\n$/);
  anytemplate(folder, ['render', 'good.html', '--out', 'out.txt']);
  expect(readFileSync(join(folder, 'out.txt'), 'utf8')).toBe('new');
});

test.each([
  ['render', 2, /Missing FILE/],
  ['rendr x', 2, /Did you mean "render"/],
  ['render page.njk --dta x', 2, /--dta/],
  ['render page.njk --set a', 2, /name=value/],
  ['render page.txt', 2, /--type/],
  ['render gone.njk', 1, /no file "gone.njk"/],
  ['render page.njk --data gone.json', 1, /gone\.json: There is no such file/],
  ['render page.njk --data bad.json', 1, /bad\.json:2:\d+: Not valid JSON/],
  ['render page.njk --data bad.yaml', 1, /bad\.yaml:2:\d+: Not valid YAML/],
  ['render page.njk --data page.txt', 1, /The data is empty/],
  ['render page.njk --data list.json', 1, /must be an object/],
])('%s fails with a reason', (line, status, reason) => {
  const files = {
    'page.njk': '',
    'page.txt': '',
    'bad.json': '{\n"a": }',
    'bad.yaml': 'a: 1\na: 2',
    'list.json': '[]',
  };
  expect(run(files, line)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(reason),
  });
});

test('has --help, --version and engines', () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(run({}, '--version').stdout).toBe(`${version}\n`);
  expect(run({}, '--help').stdout).toContain('migrate SOURCE');
  expect(run({}, 'render --help').stdout).toContain('--set name=value');
  expect(run({}, 'engines').stdout).toMatch(/^native +\.html \.tmpl\nhandlebars +\.hbs/);
});

test('gives numbers to other engines, also where one is only the layout', () => {
  const files = {
    'd.yaml': 'price: 9.50\nship: 4.90\noff: 0.00',
    'page.tt': '[% price %] [% price + ship %]',
    'frame.njk': '{{ body }} {{ price + ship }} {{ "some" if off else "none" }}',
    'mixed.json': '{"type": "nunjucks", "layout": "frame"}',
  };
  expect(run(files, 'render page.tt --data d.yaml').stdout).toBe('9.50 14.4');
  expect(run(files, 'render frame.njk --data d.yaml').stdout).toBe(' 14.4 none');
  expect(run(files, 'render page.tt --data d.yaml --config mixed.json').stdout).toBe(
    '9.5 14.4 14.4 none',
  );
});
