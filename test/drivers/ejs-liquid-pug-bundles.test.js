import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';

const ROOT = join(import.meta.dirname, '../..');
const SOURCES = {
  ejs: { page: "<%- include('part') %>", part: "<p><%= name %><%= embed('card') %></p>" },
  liquid: { page: "{% include 'part' %}", part: "<p>{{ name }}{% embed 'card' %}</p>" },
  pug: { page: 'include part', part: "p #{name}#{embed('card')}" },
};
/** Pug is CommonJS only, so in an ES bundle it needs a `require` for Node's own modules. */
const REQUIRE = `import { createRequire as makeRequire } from 'node:module';
const require = makeRequire(import.meta.url);`;

const cases = Object.keys(SOURCES).flatMap((type) => [
  [type, 'esm'],
  [type, 'cjs'],
]);

test.each(cases)('%s bundles as %s, and runs without node_modules', async (type, format) => {
  const contents = `import { createTemplates } from 'anytemplate/core';
import driver from 'anytemplate/drivers/${type}';
const views = createTemplates({
  type: '${type}',
  customDrivers: [driver],
  sources: ${JSON.stringify(SOURCES[type])},
  components: { card: () => '<hr>' },
});
console.log(views.fill('page', { name: '<' }));`;
  const cwd = folderWith();
  const outfile = join(cwd, format === 'esm' ? 'app.mjs' : 'app.cjs');
  const banner = { js: type === 'pug' && format === 'esm' ? REQUIRE : '' };
  const stdin = { contents, resolveDir: ROOT };
  await build({
    stdin,
    bundle: true,
    platform: 'node',
    format,
    outfile,
    banner,
    logLevel: 'error',
  });
  const output = execFileSync(process.execPath, [outfile], { cwd, env: {}, encoding: 'utf8' });
  expect(output).toBe('<p>&lt;<hr></p>\n');
});

test.each(Object.keys(SOURCES))('the types of the %s entry name no engine', (type) => {
  const importsOf = (file) =>
    readFileSync(join(ROOT, 'dist/drivers', file), 'utf8').match(/(?<=from ')[^']+/g);
  expect(importsOf(`entries/${type}.d.ts`)).toEqual([`../${type}.js`]);
  expect(
    importsOf(`${type}.d.ts`).filter((name) => !/^(\.\.\/src\/core\/|zod$)/.test(name)),
  ).toEqual([]);
});
