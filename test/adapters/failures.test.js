import { once } from 'node:events';
import http2 from 'node:http2';
import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { createTemplates } from 'anytemplate';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { frameworks } from './frameworks.js';
import { begin, hanging, serve } from './serve.js';

const STREAMED = { file: 'page', stream: true };
/** Long enough for what should not happen to have happened. */
const AFTERWARDS = 30;

function templatesWith(first, second = () => '') {
  const sources = { page: '<h1>{{embed "first"}}{{embed "second"}}</h1>', plain: 'Hello {{name}}' };
  return createTemplates({ type: 'mustache', sources, components: { first, second } });
}

const failing = (wait) => async () => {
  if (wait !== undefined) await delay(wait);
  throw new Error('No database');
};

let errors;
let logged;
const watch = { onError: (error) => errors.push(error) };
beforeEach(() => {
  errors = [];
  logged = vi.spyOn(console, 'error').mockImplementation(() => {});
});
afterEach(() => logged.mockRestore());

describe.each(Object.entries(frameworks))('%s', (name, site) => {
  test.each([undefined, 0, 1, 20])('cuts short a page that fails after %s ms', async (wait) => {
    const url = await serve(site(templatesWith(failing(wait)), () => [STREAMED], watch));
    const response = await fetch(url);
    expect(response.status).toBe(201);
    await expect(response.text()).rejects.toThrow('terminated');
    await delay(AFTERWARDS);
    const told = name === 'hono' ? logged.mock.calls.flat() : errors;
    expect(told.map(({ message }) => message)).toEqual([expect.stringContaining('No database')]);
  });

  test('resets a connection of HTTP/1.0, where a close would be the end of the page', async () => {
    const url = await serve(site(templatesWith(failing(5)), () => [STREAMED]));
    const socket = connect(new URL(url).port, '127.0.0.1').resume();
    socket.write('GET / HTTP/1.0\r\nHost: localhost\r\n\r\n');
    await expect(once(socket, 'close')).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  test.each(['page', STREAMED])('a failure of %j aborts the other components', async (view) => {
    const { component, signal } = hanging();
    const url = await serve(site(templatesWith(failing(5), component), () => [view]));
    await (await fetch(url)).text().catch(() => {});
    expect((await signal).aborted).toBe(true);
  });

  test('a failure behind a component that hangs cuts the page short too', async () => {
    const { component, signal } = hanging();
    const url = await serve(site(templatesWith(component, failing(5)), () => [STREAMED]));
    await expect((await fetch(url)).text()).rejects.toThrow('terminated');
    expect((await signal).aborted).toBe(true);
  });

  test.each([
    ['page', 'destroy'],
    ['page', 'resetAndDestroy'],
    [STREAMED, 'destroy'],
    [STREAMED, 'resetAndDestroy'],
  ])('a client that leaves %j by %s is no error', async (view, how) => {
    const { component, signal } = hanging();
    const request = begin(await serve(site(templatesWith(component), () => [view], watch)));
    await Promise.all([signal, view === STREAMED && once(request, 'response')]);
    request.socket[how]();
    await once(await signal, 'abort');
    await delay(AFTERWARDS);
    expect([errors, logged.mock.calls]).toEqual([[], []]);
  });

  test.each(['page', STREAMED])('nor is one that has left before %j starts', async (view) => {
    const { component, signal } = hanging();
    const route = async () => {
      request.destroy();
      await delay(AFTERWARDS);
      return [view];
    };
    const request = begin(await serve(site(templatesWith(component), route, watch)));
    await signal;
    await delay(AFTERWARDS);
    expect([(await signal).aborted, errors, logged.mock.calls]).toEqual([true, [], []]);
  });

  test('a page that fails for its own reason is an error, though its client has left', async () => {
    const route = async () => {
      request.destroy();
      await delay(AFTERWARDS);
      return ['absent'];
    };
    const request = begin(await serve(site(templatesWith(failing()), route, watch)));
    await expect.poll(() => errors[0]?.name).toBe('TemplateNotFoundError');
  });

  test('a signal that the view brings along is no client', async () => {
    const view = () => [{ file: 'page', signal: AbortSignal.timeout(5) }];
    const response = await fetch(await serve(site(templatesWith(hanging().component), view)));
    expect([response.status, await response.text()]).toEqual([599, 'RenderError']);
  });

  test.each([
    ['plain', 'Hello Ada'],
    ['absent', 'TemplateNotFoundError'],
  ])('a rejected local that %s does not read does no harm', async (view, text) => {
    const route = (_query, locals) => {
      locals.cart = delay(2).then(failing());
      return [view, { name: 'Ada' }];
    };
    const response = await fetch(await serve(site(templatesWith(failing()), route)));
    expect(await response.text()).toBe(text);
    await delay(AFTERWARDS);
  });

  test('a page that does not wait makes no AbortController', async () => {
    const listener = await site(templatesWith(failing()), () => ['plain', { name: 'Ada' }]);
    const url = await serve(listener);
    const made = vi.spyOn(globalThis, 'AbortController');
    onTestFinished(() => made.mockRestore());
    const [response] = await once(begin(url), 'response');
    expect([response.statusCode, made.mock.calls.length]).toEqual([201, 0]);
  });

  test('HEAD leaves no component running', async () => {
    const { component, signal } = hanging();
    const url = await serve(site(templatesWith(component), () => [STREAMED], watch));
    expect((await fetch(url, { method: 'HEAD' })).status).toBe(201);
    await delay(AFTERWARDS);
    expect([(await signal).aborted, errors]).toEqual([true, []]);
  });

  describe.skipIf(name.includes('express'))('over HTTP/2', () => {
    async function streamOf(component) {
      const listener = site(templatesWith(component), () => [STREAMED], { ...watch, http2: true });
      const session = http2.connect(await serve(listener, http2.createServer));
      onTestFinished(() => session.destroy());
      return session.request({ ':path': '/' }).end();
    }

    test('a late failure resets the stream with an error', async () => {
      const stream = await streamOf(failing(5));
      await expect(stream.toArray()).rejects.toThrow('NGHTTP2_INTERNAL_ERROR');
    });

    test('a client that leaves aborts the components', async () => {
      const { component, signal } = hanging();
      const stream = await streamOf(component);
      await once(stream, 'data');
      stream.close(http2.constants.NGHTTP2_CANCEL);
      await once(await signal, 'abort');
      await delay(AFTERWARDS);
      expect(errors).toEqual([]);
    });
  });
});
