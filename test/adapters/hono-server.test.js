// By default Hono's server replaces the global Request and Response, so this has a file of its own.
import { getRequestListener } from '@hono/node-server';
import { createTemplates } from 'anytemplate';
import forHono from 'anytemplate/hono';
import { Hono } from 'hono';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { serve } from './serve.js';

const templates = createTemplates({
  type: 'mustache',
  sources: { page: 'Hé', fails: '<h1>{{embed "part"}}' },
  components: { part: () => Promise.reject(new Error('No database')) },
});

async function responseOf(handler) {
  const app = new Hono().use(forHono(templates)).get('/', handler);
  return fetch(await serve(getRequestListener(app.fetch)));
}

describe.each([false, true])('with stream: %s', (stream) => {
  test.each([
    [{}, 'text/html; charset=utf-8'],
    [{ 'Set-Cookie': 'a=1' }, 'text/html; charset=utf-8'],
    [{ 'Content-Type': 'text/plain; charset=UTF-8' }, 'text/plain; charset=UTF-8'],
    [{ 'Content-Type': 'text/plain;charset=UTF-8' }, 'text/plain;charset=UTF-8'],
  ])('the headers %j give the type %s', async (given, type) => {
    const response = await responseOf((c) => {
      c.status(201);
      for (const [name, value] of Object.entries(given)) c.header(name, value);
      return c.render({ file: 'page', stream });
    });
    const { status, headers } = response;
    expect([status, headers.get('content-type'), await response.text()]).toEqual([201, type, 'Hé']);
    expect(headers.get('set-cookie')).toBe(given['Set-Cookie'] ?? null);
  });
});

test('a late failure cuts the page short', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const response = await responseOf((c) => c.render({ file: 'fails', stream: true }));
  await expect(response.text()).rejects.toThrow('terminated');
  expect(logged).toHaveBeenCalledOnce();
});
