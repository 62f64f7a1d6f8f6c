import { createServer } from 'node:http';
import { listEngines } from 'anytemplate';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { projectWith, runBuild } from '../cli/build-support.js';
import { syntaxes } from '../support/syntaxes.js';
import { openPage } from './chromium.js';

const TYPES = [...listEngines()].map(({ type }) => type);
const POLICY = "default-src 'none'; script-src 'self'";
const MARKUP = '<img src=x onerror=alert(1)>';

const FILES = {
  'anytemplate.config.json': JSON.stringify({
    type: TYPES,
    escape: 'html',
    layout: 'item.handlebars',
    drivers: Object.fromEntries(TYPES.map((type) => [type, { templateExtension: `.${type}` }])),
  }),
  ...Object.fromEntries(TYPES.map((type) => [`views/page.${type}`, syntaxes[type].print])),
  'views/item.handlebars': '<li>{{{body}}}{{embed "late"}}</li>',
};
const APP = `
  import { createTemplates } from 'anytemplate/core';
  import built from './built.js';

  const views = createTemplates({ ...built, components: { late: async () => '<b></b>' } });
  for (const type of built.type) {
    const stream = views.load('page.' + type).stream({ v: ${JSON.stringify(MARKUP)} });
    document.querySelector('ul').insertAdjacentHTML('beforeend', await new Response(stream).text());
  }
  globalThis.tryUnbuilt = () => new Promise((resolve) => setTimeout(() => {
    try { views.fill({ string: 'new' }); } catch (error) { resolve(error.message); }
  }));
  document.body.append(document.createElement('footer'));`;

async function serve(files) {
  const server = createServer(({ url }, response) => {
    const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(200, {
      'Content-Type': `${type}; charset=utf-8`,
      'Content-Security-Policy': POLICY,
    });
    response.end(files[url]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

test('every type renders from a build under a policy without unsafe-eval', async () => {
  const resolveDir = projectWith(FILES);
  expect(runBuild(resolveDir).status).toBe(0);
  const settings = { bundle: true, minify: true, format: 'esm', write: false };
  const { outputFiles } = await build({ ...settings, stdin: { contents: APP, resolveDir } });
  const url = await serve({
    '/': '<script src="/watch.js"></script><ul></ul><script type="module" src="/app.js"></script>',
    '/watch.js':
      'var offences = []; onsecuritypolicyviolation = (event) => offences.push(event.blockedURI);',
    '/app.js': outputFiles[0].text,
  });
  const { page, incidents } = await openPage();
  await page.goto(url);
  await page.locator('footer').waitFor({ state: 'attached' });
  const texts = await page.locator('li:has(b)').allTextContents();
  expect(texts.map((text) => text.trim())).toEqual(TYPES.map(() => MARKUP));
  // The one attempt is Nunjucks' own, for the global object, when it is loaded.
  expect([await page.evaluate(() => globalThis.offences), incidents]).toEqual([['eval'], []]);
  expect(await page.evaluate(() => globalThis.tryUnbuilt())).toContain('forbids generated code');
});
