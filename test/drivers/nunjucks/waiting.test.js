import { setTimeout as sleep } from 'node:timers/promises';
import { safe, withContext } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';
import { pairedTag, viewsOf } from './support.js';

const cause = new Error('down');
const afterTimer = (name, run) =>
  pairedTag(name, 'CallExtensionAsync', (...args) => void setTimeout(run, 0, ...args));

function configure(env) {
  env.addFilter('later', (value, done) => setTimeout(done, 0, null, value), true);
  env.addFilter('after', (value, delay, done) => setTimeout(done, delay, null, value), true);
  env.addFilter('now', (value, done) => done(null, value), true);
  env.addFilter('fails', (_, done) => setTimeout(done, 0, cause), true);
  env.addFilter('throws', () => sleep(0).then(() => Promise.reject(cause)), true);
  const extensions = {
    calls: (_, body, done) => body((error, text) => done(error, safe(`[${text}]`))),
    takes: (_, body, done) => done(null, `<${body()}`),
    own: (context, body, done) =>
      context.env.render(body(), { a: 1 }, (error, text) => done(error, safe(text))),
    shared: (_, body, done) => env.render(body(), { a: 1 }, done),
  };
  for (const [name, run] of Object.entries(extensions))
    env.addExtension(name, afterTimer(name, run));
  env.addExtension(
    'sync',
    pairedTag('sync', 'CallExtension', (_, body) => body()),
  );
}

const FILES = {
  base: '({% block a %}{{ "base" | later }}{% endblock %})',
  part: '{{ a | later }}',
  who: '{{ 1 | later }}{{ who() }}{{ embed("who") }}',
  lib: '{% set n = 2 | later %}{% macro m(a) %}{{ a | after(a) }}{{ caller() if caller }}{% endmacro %}',
  bad: '{{ 1 | later }}\n{{ 1 | fails }}',
  self: '{{ 1 | later }}{% include "self" %}',
};
const config = {
  helpers: { who: withContext(({ app }) => app), run: ({ caller }) => caller() },
  components: { who: async ({ app }) => app },
};
const views = viewsOf(FILES, { configure }, config);

describe('async filters and extensions', () => {
  test.each([
    ['{{ "<" | later }}{{ ("<" | later) | safe }}', '&lt;<'],
    ['{% if 0 | later %}a{% elif 1 | later %}b{% endif %}c', 'bc'],
    ['{% for a in [1, 2] | later %}{% include "part" %}{{ loop.index }}{% endfor %}', '1122'],
    ['{% extends "base" %}{% block a %}{{ super() }}{{ 1 | later }}{% endblock %}', '(base1)'],
    ['{% import "lib" as ui %}{% call ui.m(1) %}{{ ui.n | later }}{% endcall %}', '12'],
    ['{% set c %}<{{ 1 | later }}{% endset %}{{ c }}{% filter later %}a{% endfilter %}', '<1a'],
    ['{% asyncEach k, v in { a: 1, b: 2 } %}{{ k | later }}{{ v }}{% endeach %}', 'a1b2'],
    ['{% asyncEach a in none %}a{% else %}{{ "none" | later }}{% endeach %}', 'none'],
    ['{% calls %}<{{ 1 | later }}{% endcalls %}{% takes %}a{% endtakes %}', '[<1]&lt;a'],
    ['{% own %}part{% endown %}{% shared %}part{% endshared %}', '11'],
    [
      `{% import "lib" as ui %}{% asyncAll n in [9, 1, 5] %}{% set b = n + 1 %}
        {%- call ui.m(n) %}:{{ loop.index }}{% endcall %}:{{ b }}
        {%- calls %}{{ b }}{% endcalls %}{% endall %}{{ b }}`,
      '9:1:10[10]1:2:2[2]5:3:6[6]',
    ],
  ])('work in %j', async (string, expected) => {
    expect(await views.fillAsync({ string })).toBe(expected);
    expect(await new Response(views.load({ string }).stream()).text()).toBe(expected);
  });

  test('run side by side in asyncAll, and in turn in asyncEach', async () => {
    const log = [];
    const logged = (value, done) => {
      log.push(`+${value}`);
      setTimeout(() => done(null, log.push(`-${value}`)));
    };
    const own = viewsOf({}, { configure: (env) => env.addFilter('f', logged, true) });
    const body = 'a in [1, 2] %}{{ a | f }}';
    await own.fillAsync({
      string: `{% asyncAll ${body}{% endall %}{% asyncEach ${body}{% endeach %}`,
    });
    expect(log.join('')).toBe('+1+2-1-2+1-1+2-2');
  });

  test('keep concurrent renders apart', async () => {
    const string = '{{ 0 | after(delay) }}{% include "who" %}{% own %}who{% endown %}';
    const pages = [8, 0, 4].map((delay) =>
      views.fillAsync({ string, app: `a${delay}` }, { delay }),
    );
    expect(await Promise.all(pages)).toEqual(['01a8a81a8a8', '01a0a01a0a0', '01a4a41a4a4']);
  });

  test('do not guess which waiting render the shared environment is called for', async () => {
    const load = { string: '{% shared %}who{% endshared %}', app: 'a' };
    await expect(views.fillAsync(load)).rejects.toThrow(
      'only by a template that is being rendered',
    );
  });

  test.each([
    ['\n\n{% include "bad" %}', { file: 'bad', line: 2, cause, chain: [{ name: 'bad', line: 3 }] }],
    ['\n{{ 1 | throws }}', { line: 2, cause }],
    ['{{ 1 | later }}\n{{ nope() }}', { line: 2 }],
    ['{% asyncAll a in [1, 2] %}\n{{ a | fails }}{% endall %}', { line: 2, cause }],
    ['{% calls %}\n{{ nope() }}{% endcalls %}', { line: 2 }],
    ['{% calls %}\n{{ 1 | fails }}{% endcalls %}', { line: 2, cause }],
    ['{% takes %}\n{{ nope() }}{% endtakes %}', { line: 2 }],
    ['\n{% own %}gone{% endown %}', { line: 2, name: 'TemplateNotFoundError' }],
    ['{% include "self" %}', { limit: 'includeDepth' }],
  ])('fail with the place in %j', async (string, expected) => {
    await expect(views.fillAsync({ string })).rejects.toMatchObject(expected);
  });

  test.each([
    '\n{% sync %}{{ 1 | later }}{% endsync %}',
    '\n{% takes %}{{ 1 | later }}{% endtakes %}',
    '\n{% call run() %}{{ 1 | later }}{% endcall %}',
  ])('are refused below code that does not wait, in %j', async (string) => {
    const reason = expect.stringContaining('does not wait');
    await expect(views.fillAsync({ string })).rejects.toMatchObject({ line: 2, reason });
  });

  test('are refused by a synchronous render, unless they call back at once', () => {
    for (const string of [
      '\n{{ 1 | later }}',
      '\n{{ 1 | throws }}',
      '\n{% calls %}{% endcalls %}',
    ]) {
      const reason = expect.stringContaining('outputAsync');
      expect(failureOf(() => views.fill({ string }))).toMatchObject({ line: 2, reason });
    }
    expect(views.fill({ string: '{{ 1 | now }}' })).toBe('1');
  });

  test('do not overflow the stack in a long loop', async () => {
    const string = '{% asyncEach a in range(20000) %}{{ 1 | now }}{% endeach %}';
    expect(await views.fillAsync({ string })).toHaveLength(20_000);
  });
});

describe('a promise', () => {
  const promising = (make) => ({
    params: {
      user: {
        load: make,
        get cart() {
          return make();
        },
      },
    },
    views: viewsOf(
      {},
      {
        filters: { own: make, same: (value) => value },
        configure: (env) => env.addTest('late', make),
      },
      { helpers: { load: make, id: (value) => value } },
    ),
  });
  const SOURCES = ['load()', 'user.load()', 'user.cart', '(1 | own)'];

  test.each([
    ['{{ P }}{{ P | safe }}{{ P | e }}', '&lt;<&lt;'],
    ['{{ none or P }}{{ P if 1 }}', '&lt;&lt;'],
    ['{% macro m(a) %} {{ a }}{% endmacro %}{% set a = P %}{{ m(a) | trim }}', '&lt;'],
  ])('is printed by %j', async (page, expected) => {
    const { views, params } = promising(async () => '<');
    for (const source of SOURCES) {
      const string = page.replaceAll('P', source);
      expect(await views.fillAsync({ string }, params)).toBe(expected);
      expect(() => views.fill({ string }, params)).toThrow('outputAsync');
    }
  });

  // Vitest fails the run if one of these rejections is left unhandled.
  test.each([
    ...[
      'not P',
      'P or 1',
      '1 if P',
      'P == 1',
      'P ~ ""',
      '1 + P',
      'P - 1',
      '1 - 1 + P',
      '-P',
      'P * 2',
    ],
    ...['P.a', 'P.length', 'P.toString()', 'user[P]', 'P()', '1 in P', 'P in [1]', 'P is defined'],
    ...['P | upper', 'P | same', 'P | id', 'P | default(1)', '"a" | replace("a", P)', 'range(P)'],
    ...['id(P)', 'id(a=P)', '"".concat(P)', '[P]', '{ a: P }', 'embed(P)', 'not P + 1'],
    ...['1 is late', '[1] | select("late")', '[user] | selectattr("cart")', 'user | dump'],
    '[user] | join(",", "cart")',
    '{% if P %}{% endif %}',
    '{% for a in P %}{% endfor %}',
    '{% asyncAll a in P %}{% endall %}',
    '{% switch P %}{% case 1 %}{% endswitch %}',
    '{% include P %}',
    '{% extends P %}',
    '{% set a = P %}{% if a %}{% endif %}',
  ])('is refused by %j', async (use) => {
    const { views, params } = promising(() => Promise.reject(cause));
    const expected = { line: 2, reason: expect.stringContaining('promise') };
    for (const source of SOURCES) {
      const string = `\n${use.startsWith('{%') ? use : `{{ ${use} }}`}`.replace('P', source);
      await expect(views.fillAsync({ string }, params)).rejects.toMatchObject(expected);
      expect(failureOf(() => views.fill({ string }, params))).toMatchObject(expected);
    }
  });

  test.each(['{{ list }}', '{{ list | join }}', '{{ 1 in list }}', '{{ list ~ "" }}'])(
    'in a list is refused by %j',
    async (string) => {
      const output = viewsOf({}).fillAsync({ string }, { list: [Promise.resolve(1)] });
      await expect(output).rejects.toThrow('was given a promise');
    },
  );

  test('that is rejected fails at the line that prints it, and not if none does', async () => {
    const { views, params } = promising(() => Promise.reject(cause));
    for (const source of SOURCES) {
      const output = views.fillAsync({ string: `\n{{ ${source} }}` }, params);
      await expect(output).rejects.toMatchObject({ line: 2, cause });
      expect(await views.fillAsync({ string: `{% set a = ${source} %}` }, params)).toBe('');
    }
  });
});
