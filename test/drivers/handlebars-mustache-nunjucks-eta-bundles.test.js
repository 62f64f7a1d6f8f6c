import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';

const ROOT = join(import.meta.dirname, '../..');
const SOURCES = {
  handlebars: { page: '{{> part}}', part: '{{name}}{{embed "card"}}' },
  mustache: { page: '{{> part}}', part: '{{name}}{{embed "card"}}' },
  nunjucks: { page: '{% include "part" %}', part: '{{ name | trim }}{{ embed("card") | trim }}' },
  eta: { page: '<%~ include("part") %>', part: '<%= it.name %><%= embed("card") %>' },
};

describe.each(Object.keys(SOURCES))('anytemplate/drivers/%s', (type) => {
  test.each(['esm', 'cjs'])('bundles as %s and runs without node_modules', async (format) => {
    const config = JSON.stringify({ type, sources: SOURCES[type] });
    const contents = `
      import { createTemplates } from 'anytemplate/core';
      import driver from 'anytemplate/drivers/${type}';
      const components = { card: () => '<hr>' };
      const views = createTemplates({ ...${config}, components, customDrivers: [driver] });
      process.stdout.write(views.fill('page', { name: '<' }));`;
    const cwd = folderWith();
    const outfile = join(cwd, format === 'esm' ? 'app.mjs' : 'app.cjs');
    const stdin = { contents, resolveDir: ROOT };
    await build({ stdin, outfile, format, bundle: true, platform: 'node', logLevel: 'error' });
    expect(execFileSync(process.execPath, [outfile], { cwd, encoding: 'utf8' })).toBe('&lt;<hr>');
  });

  test("has types that need none of the engine's", () => {
    const types = readFileSync(join(ROOT, `dist/drivers/entries/${type}.d.ts`), 'utf8');
    expect(types.match(/from '.*'/g)).toEqual(["from '../../src/core/driver.js'"]);
  });
});
