import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { createTemplates } from 'anytemplate';
import forExpress from 'anytemplate/express';
import forFastify from 'anytemplate/fastify';
import forHono from 'anytemplate/hono';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { describe, expect, test } from 'vitest';
import { frameworks } from './frameworks.js';
import { serve } from './serve.js';

const sources = {
  'page.njk': 'plain {{ user }} {{ n }} {{ q }} {{ embed("slow", n) }}',
  'legacy.html': '<TMPL_VAR n>',
  'leak.njk': '[{{ settings }}{{ _locals }}{{ cache }}] {{ site }}',
  'broken.njk': '{{ embed("gone") }}',
};

function templatesWith(slow = () => 'done') {
  const drivers = { nunjucks: { associateQuery: true } };
  return createTemplates({
    type: ['nunjucks', 'html-template'],
    sources,
    drivers,
    components: { slow },
  });
}

describe.each(Object.entries(frameworks))('%s', (_, site) => {
  test('sends a page as HTML, with the status, the locals and the request', async () => {
    const url = await serve(site(templatesWith(), () => ['page', Object.freeze({ n: '<é>' })]));
    const response = await fetch(`${url}/?user=Ada&q=tea`);
    expect(await response.text()).toBe('plain Ada &lt;é&gt; tea done');
    expect(response.status).toBe(201);
    expect(response.headers.get('content-type').toLowerCase()).toBe('text/html; charset=utf-8');
  });

  test('does not trip die_on_bad_params with its locals', async () => {
    const url = await serve(site(templatesWith(), () => ['legacy', { n: 1 }]));
    expect(await (await fetch(`${url}/?user=Ada`)).text()).toBe('1');
  });

  test.each([
    ['absent', 'TemplateNotFoundError'],
    ['broken', 'ComponentError'],
    [{ file: 'broken', stream: true }, 'ComponentError'],
  ])('sends the error of %j to the error handler', async (view, name) => {
    const response = await fetch(await serve(site(templatesWith(), () => [view])));
    expect([response.status, await response.text()]).toEqual([599, name]);
  });

  test('keeps 200 concurrent requests apart', async () => {
    const slow = async ({ app }, n) => {
      await delay(n % 7);
      return typeof app.query === 'function' ? app.query('user') : app.query.user;
    };
    const url = await serve(site(templatesWith(slow), ({ q }) => ['page', { n: q }]));
    const numbers = Array.from({ length: 200 }, (_, n) => n);
    const pages = numbers.map(async (n) => (await fetch(`${url}/?user=u${n}&q=${n}`)).text());
    expect(await Promise.all(pages)).toEqual(numbers.map((n) => `plain u${n} ${n} ${n} u${n}`));
  });

  test('streams, and aborts the signal when the client leaves', async () => {
    let signal;
    const slow = (context) => {
      signal = context.signal;
      return new Promise(() => {});
    };
    const url = await serve(site(templatesWith(slow), () => [{ file: 'page', stream: true }]));
    const response = await fetch(`${url}/?user=Ada`);
    const reader = response.body.getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toBe('plain Ada   ');
    expect([response.status, signal.aborted]).toEqual([201, false]);
    await Promise.all([once(signal, 'abort'), reader.cancel()]);
  });
});

describe('only in Express', () => {
  function appWithLocals() {
    const app = express();
    forExpress(app, templatesWith());
    app.locals.site = 'Shop';
    return app;
  }

  test('settings, _locals and cache reach no template, in a mounted app either', async () => {
    const app = appWithLocals();
    const mounted = express().get('/', (_req, res) => res.render('leak', { site: 'Admin' }));
    app.use('/admin', mounted).get('/', (_req, res) => res.render('leak'));
    const url = await serve(app);
    expect(await (await fetch(url)).text()).toBe('[] Shop');
    expect(await (await fetch(`${url}/admin`)).text()).toBe('[] Admin');
  });

  test('render takes a callback', async () => {
    const app = appWithLocals();
    app.get('/', (_req, res) => res.render('leak', (_error, html) => res.json({ html })));
    expect(await (await fetch(await serve(app))).json()).toEqual({ html: '[] Shop' });
    const result = await new Promise((done) => app.render('leak', (...args) => done(args)));
    expect(result).toEqual([null, '[] Shop']);
  });
});

test('only in Fastify, viewAsync gives the page without sending it', async () => {
  const app = fastify();
  await app.register(forFastify, { templates: templatesWith() });
  app.get('/', async (_request, reply) => reply.viewAsync('legacy', { n: 1 }));
  app.get('/json', async (_request, reply) => [await reply.viewAsync('legacy', { n: 1 })]);
  await app.ready();
  const url = await serve(app.routing);
  expect((await fetch(url)).headers.get('content-type')).toContain('text/html');
  expect(await (await fetch(`${url}/json`)).json()).toEqual(['1']);
});

test('in Hono, a content type that was set is kept', async () => {
  const app = new Hono().use(forHono(templatesWith())).get('/', (c) => {
    c.header('Content-Type', 'application/xml');
    return c.render('legacy');
  });
  expect((await app.request('/')).headers.get('content-type')).toBe('application/xml');
});
