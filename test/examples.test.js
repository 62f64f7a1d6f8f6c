import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anytemplate, node, ROOT } from './support/command.js';
import { folderWith } from './support/files.js';

test('the five engines of swap-engines agree', () => {
  const page = `<header><h1>Quill &amp; Ink</h1></header>
<ul><li>Tides <em>4 left</em></li><li>The &lt;blink&gt; Years <em>1 left</em></li></ul>`;
  const types = ['native', 'handlebars', 'mustache', 'nunjucks', 'eta'];
  const { stdout } = node(['examples/swap-engines/main.js'], { cwd: ROOT });
  const pages = stdout
    .split('--- ')
    .slice(1)
    .map((text) => text.trimEnd());
  expect(pages).toEqual(types.map((type) => `${type}\n${page}`));
});

test('the migration example is verified, and renders as before', () => {
  const example = join(ROOT, 'examples/migrate');
  const out = folderWith();
  const run = (line) => anytemplate(example, line.split(' '));
  const migration = run(
    `migrate old --config old.config.json --data samples --to nunjucks --out ${out}`,
  );
  expect(migration.stdout).toContain('3 verified, 0 differ, 0 manual');
  expect(readFileSync(join(out, 'parts/header.njk'), 'utf8')).toContain('pageTitle');
  const data = '--data samples/orders.json';
  const before = run(`render old/orders.tmpl --config old.config.json ${data}`).stdout;
  expect(before).toContain('Smith &amp; Sons');
  expect(
    run(`render ${out}/orders.njk --config ${out}/anytemplate.config.mjs ${data}`).stdout,
  ).toBe(before);
});
