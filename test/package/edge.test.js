import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { syntaxes } from '../support/syntaxes.js';
import { importTool, projectIn } from './projects.js';
import { run } from './set-up.js';

/** Builds and bundles as Wrangler does, and serves that in workerd, which can reach nothing else. */
async function worker(cwd, settings) {
  run(cwd, '../node_modules/.bin/anytemplate', 'build', 'views', '--out', 'views.js');
  rmSync(join(cwd, 'views'), { recursive: true });
  const { outputFiles, warnings } = await build({
    entryPoints: [join(cwd, 'app.js')],
    conditions: ['workerd', 'worker', 'browser'],
    bundle: true,
    keepNames: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'silent',
  });
  expect(warnings).toEqual([]);
  const { Miniflare, Response } = await importTool('miniflare');
  const server = new Miniflare({
    modules: [{ type: 'ESModule', path: 'app.js', contents: outputFiles[0].text }],
    host: '127.0.0.1',
    cf: false,
    outboundService: () => new Response(null, { status: 503 }),
    ...settings,
  });
  onTestFinished(() => server.dispose());
  const url = await server.ready;
  return (path) => fetch(new URL(path, url), { headers: { 'Accept-Encoding': 'identity' } });
}

test('examples/edge serves its pages, one of them as a stream', async () => {
  const cwd = projectIn('full', { 'package.json': '{ "type": "module" }' });
  cpSync(join(ROOT, 'examples/edge'), cwd, { recursive: true });
  const [, compatibilityDate] = /date = "(.*)"/.exec(
    readFileSync(join(cwd, 'wrangler.toml'), 'utf8'),
  );
  const get = await worker(cwd, { compatibilityDate });

  const home = await get('/');
  expect(home.headers.get('Content-Type')).toBe('text/html; charset=utf-8');
  expect(await home.text()).toMatch(
    /<title>Teas<.*Earl Grey &amp; &lt;bergamot&gt;<\/a> <b>\$5\.25</s,
  );

  const chunks = [];
  for await (const chunk of (await get('/teas/assam')).body)
    chunks.push(Buffer.from(chunk).toString());
  expect(chunks[0]).toContain('<h1>Assam</h1>');
  expect(chunks.join('')).toMatch(/<b>\$4\.50<\/b>\s*<p>5 in stock<\/p>\s*<\/main>/);
  expect((await get('/teas/none')).status).toBe(404);
});

const TYPES = Object.keys(syntaxes);
const EVERY_TYPE = {
  'package.json': '{ "type": "module" }',
  'anytemplate.config.json': JSON.stringify({
    type: TYPES,
    escape: 'html',
    drivers: Object.fromEntries(TYPES.map((type) => [type, { templateExtension: `.${type}` }])),
  }),
  ...Object.fromEntries(
    Object.entries(syntaxes).flatMap(([type, { print, include }]) => [
      [`views/page.${type}`, include?.(`part.${type}`) ?? print],
      [`views/part.${type}`, print],
    ]),
  ),
  'views/broken.handlebars': '\n{{fail}}',
  'app.js': `
    import { createTemplates, TemplateError } from 'anytemplate';
    import built from './views.js';

    const views = createTemplates({ ...built, helpers: { fail() { throw new Error('No'); } } });
    const attempt = (action) => { try { return action(); } catch (error) { return error instanceof TemplateError && error.message; } };
    export default {
      fetch: async () => Response.json({
        pages: await Promise.all(built.type.map(async (type) => (await views.fillAsync('page.' + type, { v: Promise.resolve('<') })).trim())),
        broken: attempt(() => views.fill('broken')),
        unbuilt: attempt(() => createTemplates().fill({ string: 'a' })),
      }),
    };`,
};

test.each([
  { compatibilityDate: '2023-03-01' },
  { compatibilityDate: '2026-01-01', compatibilityFlags: ['nodejs_compat'] },
])('every type renders from a build at $compatibilityDate', async (settings) => {
  const get = await worker(projectIn('full', EVERY_TYPE), settings);
  expect(await (await get('/')).json()).toEqual({
    pages: TYPES.map(() => '&lt;'),
    broken: expect.stringMatching(/^\/views\/broken\.handlebars:2:.*No/),
    unbuilt: expect.stringMatching(/forbids generated code.*anytemplate build/),
  });
});
