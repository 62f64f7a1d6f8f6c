// What each adapter has beside the method that sends a page.
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { createTemplates } from 'anytemplate';
import forExpress from 'anytemplate/express';
import forFastify from 'anytemplate/fastify';
import forHono from 'anytemplate/hono';
import forKoa from 'anytemplate/koa';
import { build } from 'esbuild';
import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ROOT } from '../support/command.js';
import { expresses, fastifies, koas } from './frameworks.js';
import { begin, hanging, serve, textAt } from './serve.js';

function templatesWith(part = () => Promise.reject(new Error('No database'))) {
  const sources = { hello: 'Hello {{name}}', page: '<h1>{{embed "part"}}', frame: '[{{{body}}}]' };
  return createTemplates({ type: 'mustache', sources, components: { part } });
}

function silenceErrors() {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  return logged.mock.calls;
}

/** Requests a page whose component hangs, and leaves. */
async function leave(listener, signal) {
  const request = begin(await serve(listener));
  await signal;
  request.destroy();
  await once(await signal, 'abort');
  await delay(30);
}

describe.each(Object.entries(expresses))('%s', (_, express) => {
  function appWith(handler, part) {
    const app = express().get('/', handler);
    forExpress(app, templatesWith(part));
    return app.use((error, _req, res, _next) => res.status(500).send(error.name));
  }

  const rethrow = (error) => {
    throw error ?? new RangeError('In the callback');
  };

  test.each([
    ['hello', 'RangeError'],
    ['page', 'ComponentError'],
    ['absent', 'TemplateNotFoundError'],
  ])('a throw in the callback of res.render(%j) reaches the error handler', async (view, name) => {
    expect(await textAt(await serve(appWith((_req, res) => res.render(view, rethrow))))).toBe(name);
  });

  test('so does one in that of app.render, for a missing template', async () => {
    const app = appWith(() => app.render('absent', rethrow));
    expect(await textAt(await serve(app))).toBe('TemplateNotFoundError');
  });

  test.each(['hello', 'page'])('a later one, for %j, is logged', async (view) => {
    const logged = silenceErrors();
    const callback = vi.fn(rethrow);
    appWith(() => {}).render(view, callback);
    await delay(10);
    expect(logged).toEqual([[expect.any(String), expect.any(Error)]]);
    expect(callback).toHaveBeenCalledOnce();
  });

  test('a callback is told that the client has left', async () => {
    const { component, signal } = hanging();
    const callback = vi.fn();
    await leave(
      appWith((_req, res) => res.render('page', callback), component),
      signal,
    );
    expect(callback.mock.calls.map(([error]) => error.cause.code)).toEqual(['ECONNABORTED']);
  });

  test('getters among the locals run only if the template reads them', async () => {
    const unread = { get: vi.fn(), enumerable: true };
    const app = appWith((_req, res) => {
      Object.defineProperty(res.locals, 'token', unread);
      Object.defineProperty(res.locals, 'name', { get: () => 'Ada', enumerable: true });
      res.render({ file: 'hello', locals: { more: 1 } });
    });
    Object.defineProperty(app.locals, 'menu', unread);
    expect(await textAt(await serve(app))).toBe('Hello Ada');
    expect(unread.get).not.toHaveBeenCalled();
  });
});

describe.each(Object.entries(fastifies))('%s', (_, fastify) => {
  async function appWith(handler, part) {
    const errors = [];
    const app = fastify();
    await app.register(forFastify, { templates: templatesWith(part) });
    app.setErrorHandler((error, _request, reply) => {
      errors.push(error);
      reply.send('error');
    });
    await app.get('/', handler).ready();
    return { app, errors };
  }

  test.each(['view', 'viewAsync'])('%s takes load options after the params', async (method) => {
    const { app } = await appWith((_request, reply) =>
      reply[method]('hello', { name: 'Ada' }, { layout: 'frame' }),
    );
    const { body, headers } = await app.inject('/');
    expect([body, headers['content-type']]).toEqual(['[Hello Ada]', 'text/html; charset=utf-8']);
  });

  test.each([
    ['view', 'page'],
    ['view', { file: 'page', stream: true }],
    ['viewAsync', 'page'],
  ])('a handler that awaits %s(%j) ends when the client leaves', async (method, view) => {
    const { component, signal } = hanging();
    const release = vi.fn();
    const { app, errors } = await appWith(async (_request, reply) => {
      try {
        return await reply[method](view);
      } finally {
        release();
      }
    }, component);
    await leave(app.routing, signal);
    expect([release.mock.calls.length, errors]).toEqual([1, []]);
  });

  test('a render without a signal finishes though the client leaves', async () => {
    const mails = [];
    const leaveFirst = async () => {
      request.destroy();
      return delay(30, 'Thanks');
    };
    const { app } = await appWith(async (_request, reply) => {
      mails.push(await reply.viewAsync({ file: 'page', signal: undefined }));
      return 'sent';
    }, leaveFirst);
    const request = begin(await serve(app.routing));
    await expect.poll(() => mails).toEqual(['<h1>Thanks']);
  });

  test('many renders for one reply add one listener', async () => {
    const handler = async (_request, reply) => {
      const before = reply.raw.listenerCount('close');
      await Promise.all(Array.from({ length: 20 }, () => reply.viewAsync('page')));
      return { added: reply.raw.listenerCount('close') - before };
    };
    const { app } = await appWith(handler, () => delay(1, 'part'));
    expect(await textAt(await serve(app.routing))).toBe('{"added":1}');
  });
});

describe.each(Object.entries(koas))('%s', (_, Koa) => {
  test('renderToString gives the page, and leaves the response alone', async () => {
    const app = new Koa().use(forKoa(templatesWith())).use(async (ctx) => {
      ctx.state.name = 'Ada';
      const html = await ctx.renderToString('hello');
      ctx.body = { html, status: ctx.status, type: ctx.type };
    });
    const response = await fetch(await serve(app.callback()));
    expect(await response.json()).toEqual({ html: 'Hello Ada', status: 404, type: '' });
  });

  test.each(['render', 'renderToString'])('a client that leaves %s is a 499', async (method) => {
    const { component, signal } = hanging();
    const seen = [];
    const app = new Koa().on('error', (error) => seen.push(error));
    app.use((ctx, next) => next().then(() => seen.push(ctx.status)));
    app.use(forKoa(templatesWith(component))).use((ctx) => ctx[method]('page'));
    await leave(app.callback(), signal);
    expect(seen).toEqual([499]);
  });
});

describe('hono', () => {
  const site = (...middleware) =>
    new Hono()
      .use(...middleware, forHono(templatesWith()))
      .get('/', (c) => c.render({ file: 'page', stream: true }));

  async function failureAt(fetchPage) {
    const logged = silenceErrors();
    const listener = getRequestListener(fetchPage, { overrideGlobalObjects: false });
    const failure = await textAt(await serve(listener)).catch((error) => error);
    // The server may tell of it too, once the middleware has given it the response.
    await delay(100);
    expect(logged[0][0].message).toContain('No database');
    return failure;
  }

  test('a page is cut short where the app is not given the response of Node', async () => {
    expect(await failureAt((request) => site().fetch(request))).toBeInstanceOf(TypeError);
  });

  test('and where middleware reads it before the server does', async () => {
    const slow = (_c, next) => next().then(() => delay(20));
    expect(await failureAt(site(slow, compress()).fetch)).toBeInstanceOf(TypeError);
  });

  test('a client that leaves before the server sends the stream is no error', async () => {
    const logged = silenceErrors();
    const { component, signal } = hanging();
    const app = new Hono().use((_c, next) => next().then(() => delay(20)));
    app.use(forHono(templatesWith(component)));
    app.get('/', (c) => c.render({ file: 'page', stream: true }));
    await leave(getRequestListener(app.fetch, { overrideGlobalObjects: false }), signal);
    expect(logged).toEqual([]);
  });

  test('on another host, the body fails, and a client that leaves is a 499', async () => {
    await expect((await site().request('/')).text()).rejects.toThrow('No database');
    const app = new Hono().use(forHono(templatesWith(hanging().component)));
    app.get('/', (c) => c.render('page'));
    const client = new AbortController();
    setTimeout(() => client.abort(), 5);
    expect((await app.request('/', { signal: client.signal })).status).toBe(499);
  });

  test('the adapter imports nothing of Node', async () => {
    const stdin = { contents: "export * from 'anytemplate/hono'", resolveDir: ROOT };
    const options = { stdin, bundle: true, write: false, format: 'esm', platform: 'browser' };
    const { outputFiles } = await build(options);
    expect(outputFiles[0].text).toContain('setRenderer');
    expect(outputFiles[0].text).not.toContain('"node:');
  });
});

test('a framework that is too old, or no framework, is a clear error', async () => {
  const templates = templatesWith();
  const express3 = Object.assign(expresses.express(), { route: undefined });
  expect(() => forExpress(express3, templates)).toThrow('needs Express 4.16 or later');
  expect(() => forExpress({}, templates)).toThrow('needs an Express app');
  const fastify3 = forFastify({ version: '3.29.5' }, { templates });
  await expect(fastify3).rejects.toThrow('needs Fastify 4 or later');
  expect(() => forHono(templates)({}, () => {})).toThrow('needs Hono 4 or later');
});
