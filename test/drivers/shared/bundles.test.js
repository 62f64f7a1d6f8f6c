import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/files.js';
import { syntaxes } from '../../support/syntaxes.js';

const ROOT = join(import.meta.dirname, '../../..');
const PARTS = {
  native: `<TMPL_VAR name><TMPL_VAR EXPR="embed('card')">`,
  handlebars: '{{name}}{{embed "card"}}',
  mustache: '{{name}}{{embed "card"}}',
  nunjucks: '{{ name | trim }}{{ embed("card") | trim }}',
  eta: '<%= it.name %><%= embed("card") %>',
  ejs: '<%= name %><%= embed("card") %>',
  liquid: '{{ name }}{% embed "card" %}',
  pug: '| #{name}#{embed("card")}',
};
const ENGINE = /node_modules\/(handlebars|mustache|nunjucks|eta|ejs|liquid|pug)(?:js)?\//;
/** Pug is CommonJS only, so in an ES bundle it needs a `require` for Node's own modules. */
const REQUIRE = `import { createRequire as makeRequire } from 'node:module';
const require = makeRequire(import.meta.url);`;

function appFor(type) {
  const sources = { page: syntaxes[type].include('part'), part: PARTS[type] };
  return `
    import { createTemplates } from 'anytemplate/core';
    import driver from 'anytemplate/drivers/${type}';
    const views = createTemplates({
      ...${JSON.stringify({ type, sources })},
      components: { card: () => '<hr>' },
      customDrivers: [driver],
    });
    process.stdout.write(views.fill('page', { name: '<' }));`;
}

describe.each(Object.keys(PARTS))('anytemplate/drivers/%s', (type) => {
  test.each(['esm', 'cjs'])('bundles as %s, with no other engine', async (format) => {
    const cwd = folderWith();
    const outfile = join(cwd, format === 'esm' ? 'app.mjs' : 'app.cjs');
    const { metafile } = await build({
      stdin: { contents: appFor(type), resolveDir: ROOT },
      banner: { js: type === 'pug' && format === 'esm' ? REQUIRE : '' },
      outfile,
      format,
      bundle: true,
      metafile: true,
      platform: 'node',
      logLevel: 'error',
    });
    const engines = Object.keys(metafile.inputs).flatMap((file) => ENGINE.exec(file)?.[1] ?? []);
    expect([...new Set(engines)]).toEqual(type === 'native' ? [] : [type]);
    const output = execFileSync(process.execPath, [outfile], { cwd, env: {}, encoding: 'utf8' });
    expect(output).toBe('&lt;<hr>');
  });

  test.skipIf(type === 'native')("has types that need none of the engine's", () => {
    const types = readFileSync(join(ROOT, `dist/types/drivers/${type}/index.d.ts`), 'utf8');
    expect(types.match(/from '.*'/g)).toEqual(["from '../../src/core/driver-kit.js'"]);
  });
});
