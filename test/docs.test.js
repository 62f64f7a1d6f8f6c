import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { node, ROOT } from './support/command.js';
import { folderWith } from './support/files.js';

/*
 * Every `js` block of the docs runs as a module of its own. A block of any language whose first
 * line is a comment with a file name is written to that file for the blocks of its page, and a
 * `console.log(...); // text` must print that text.
 */

const pages = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name))
  .concat('README.md')
  .map((name) => ({ name, text: readFileSync(join(ROOT, name), 'utf8') }));

const FILE_LINE = /^(?:\/\/|<!--) ([\w./-]+\.\w+)(?: -->)?\n/;

function examplesOf({ name, text }) {
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
  const files = Object.fromEntries(
    blocks
      .filter(({ code }) => FILE_LINE.test(code))
      .map(({ code }) => [FILE_LINE.exec(code)[1], code.replace(FILE_LINE, '')]),
  );
  return blocks
    .filter(({ language }) => language === 'js')
    .map(({ code }, index) => [`${name}, example ${index + 1}`, code, files]);
}

function projectWith(files) {
  const folder = folderWith({ ...files, 'package.json': '{ "type": "module" }' });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/anytemplate'));
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  return folder;
}

test.each(pages.flatMap(examplesOf))('%s runs', (_, code, files) => {
  const cwd = projectWith({ ...files, 'example.js': code });
  const { status, stdout, stderr } = node(['example.js'], { cwd });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
  expect(stdout.split('\n').filter((line) => promised.includes(line))).toEqual(promised);
});

test.each('mustache nunjucks eta ejs liquid pug native template-toolkit'.split(' '))(
  "the README's first example gives the same page with the word %s",
  (type) => {
    const [[, code]] = examplesOf(pages.at(-1));
    const cwd = projectWith({
      'example.js': code.replace("type: 'handlebars'", `type: '${type}'`),
    });
    expect(code).toContain("type: 'handlebars'");
    expect(node(['example.js'], { cwd }).stdout).toBe('<h1>R&amp;D</h1><p>Cart of user 7</p>\n');
  },
);

test('every link between pages leads somewhere', () => {
  const broken = pages.flatMap(({ name, text }) =>
    [...text.replace(/^```.*?^```|`[^`\n]*`/gms, '').matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, path]) => !existsSync(join(ROOT, dirname(name), path)))
      .map(([, path]) => `${name}: ${path}`),
  );
  expect(broken).toEqual([]);
});
