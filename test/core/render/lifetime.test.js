import { getEventListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTemplates } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { node, ROOT } from '../../support/command.js';

const OUTPUTS = {
  outputAsync: (template) => template.outputAsync(),
  stream: (template) => new Response(template.stream()).text(),
};

function setUp(components) {
  const signals = [];
  const hang = (context) => new Promise(() => signals.push(context.signal));
  const down = () => nextTurn().then(() => Promise.reject(new Error('down')));
  const views = createTemplates({ type: 'mustache', components: { hang, down, ...components } });
  return { views, signals };
}

describe.each(Object.entries(OUTPUTS))('%s', (_, output) => {
  test.each([
    ['another component', '{{embed "down"}}{{embed "hang"}}'],
    ['a later component', '{{embed "hang"}}{{embed "down"}}'],
    ['its template', '{{embed "hang"}}{{> gone}}'],
    ['a component, from inside another', '{{embed "down"}}{{embed "outer"}}'],
  ])('aborts its components at a failure of %s', async (_, string) => {
    const outer = (context) => context.fillAsync({ string: '{{embed "hang"}}' }, {});
    for (const signal of [undefined, new AbortController().signal]) {
      const { views, signals } = setUp({ outer });
      await expect(output(views.load({ string, signal }))).rejects.toThrow(/down|not found/);
      expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
    }
  });

  test('puts one listener on a signal for any number of renders and components', async () => {
    const { signal } = new AbortController();
    const listening = (context) => {
      context.signal.addEventListener('abort', () => {});
      return nextTurn().then(() => 'x');
    };
    const { views } = setUp({ listening });
    const page = { string: '{{embed "listening"}}'.repeat(20), signal };
    const all = await Promise.all(Array.from({ length: 20 }, () => output(views.load(page))));
    expect(new Set(all)).toEqual(new Set(['x'.repeat(20)]));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  });

  test('asks for a signal only when it has to wait', async () => {
    const controller = new AbortController();
    let asked = 0;
    const signal = () => {
      asked++;
      return controller.signal;
    };
    const { views, signals } = setUp();
    expect([await views.fillAsync({ string: 'x', signal }), asked]).toEqual(['x', 0]);
    const waiting = output(views.load({ string: '{{embed "hang"}}', signal }));
    controller.abort('gone');
    await expect(waiting).rejects.toMatchObject({ cause: 'gone' });
    expect([signals[0].reason, asked]).toEqual(['gone', 1]);
  });
});

test('a failure that a component catches aborts only what it had started', async () => {
  const careful = (context) =>
    context.fillAsync({ string: '{{embed "hang"}}{{embed "down"}}' }, {}).catch(() => {
      return `${context.signal.aborted}`;
    });
  const { views, signals } = setUp({ careful });
  expect(await views.fillAsync({ string: '{{embed "careful"}}' })).toBe('false');
  expect(signals[0].aborted).toBe(true);
});

test('nothing of a render is kept once it has ended, even by a signal that lives on', () => {
  const script = `
    import { setTimeout as sleep } from 'node:timers/promises';
    import { createTemplates } from 'anytemplate';
    const part = ({ signal, app }) => {
      signal.addEventListener('abort', () => app.id);
      return app.way === 'aborted' ? new Promise(() => {}) : sleep(0, 'x');
    };
    const views = createTemplates({ type: 'mustache', components: { part } });
    const { signal } = new AbortController();
    const ways = {
      whole: (page) => page.outputAsync(),
      streamed: (page) => new Response(page.stream()).text(),
      unread: (page) => void page.stream(),
      aborted: (page) => page.stream().cancel(),
    };
    const requests = [];
    async function serve(way) {
      const app = { way };
      requests.push(new WeakRef(app));
      await ways[way](views.load({ string: 'a{{embed "part"}}', app, signal, helpers: { t: () => app } }));
    }
    for (const way of Object.keys(ways)) for (let count = 0; count < 20; count++) await serve(way);
    for (let round = 0; round < 4; round++) await sleep(20).then(() => gc());
    console.log(signal.aborted, requests.flatMap((one) => one.deref()?.way ?? []));`;
  const { stdout, stderr } = node(['--expose-gc', '--input-type=module', '-e', script], {
    cwd: ROOT,
  });
  expect({ stdout, stderr }).toEqual({ stdout: 'false []\n', stderr: '' });
});

test('a render owes nothing to the component that opened the connection that it follows', async () => {
  let connection;
  const queue = [];
  const query = () =>
    new Promise((done) => {
      queue.push(() => {
        try {
          done(views.fill({ string: '{{#rows}}{{> row}}{{/rows}}' }, { rows: Array(40).fill(1) }));
        } catch (error) {
          done(error.limit);
        }
      });
      connection ??= setInterval(() => queue.shift()?.(), 1);
    });
  const hang = () => new Promise(() => {});
  const views = createTemplates({
    type: 'mustache',
    sources: { row: 'x' },
    limits: { expansion: 100 },
    components: { hang, opener: () => query().then(hang) },
  });
  const outage = new AbortController();
  const start = (name) =>
    views.fillAsync({ string: `{{embed "${name}"}}`, signal: outage.signal }).catch(() => {});
  const hung = [...Array(2100).fill('hang'), 'opener'].map(start);
  const pages = await Promise.all([query(), query(), query(), query()]);
  clearInterval(connection);
  outage.abort();
  await Promise.all(hung);
  expect(pages).toEqual(Array(4).fill('x'.repeat(40)));
});
