import { setTimeout as sleep } from 'node:timers/promises';
import { createTemplates, jsonForScript, safe, withContext } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';
import { VERSIONS } from './support.js';

describe.each(VERSIONS)('with LiquidJS $version', ({ liquidjs, driver }) => {
  const viewsFor = (configure, config) =>
    createTemplates({
      type: 'liquid',
      customDrivers: [driver],
      drivers: { liquid: { configure } },
      ...config,
    });
  const capture = '{% capture c %}<b>{{ a }}</b>{% endcapture %}';

  test.each([
    ['a hash', (_, hash) => hash.of],
    ['getSync', (context) => context.getSync(['c'])],
    ['getAll', (context) => context.getAll().c],
    ['bottom', (context) => context.bottom().c],
    ['scopes', (context) => context.scopes[0].c],
    ['a list', (context) => context.getSync(['list'])[0]],
    ['a group', (context) => context.getSync(['groups'])[0].items[0]],
    ['a filter', (context, _, liquid) => liquid.evalValueSync('c | strip', context)],
  ])('captured text is a string to a tag, through %s', (_, read) => {
    const views = viewsFor((liquid) => {
      liquid.registerTag('read', {
        render: (context, _emitter, hash) => read(context, hash, liquid) === '<b>&amp;</b>',
      });
    });
    const assigns = `{% assign list = c | split: ',' %}{% assign groups = list | group_by: 'size' %}`;
    expect(views.fill({ string: `${capture}${assigns}{% read of: c %}` }, { a: '&' })).toBe('true');
  });

  test('captured text is a string to a filter, an operator and a drop', () => {
    class Asking extends liquidjs.Drop {
      liquidMethodMissing(name, context) {
        return context ? typeof context.getSync([name]) : 'string';
      }
    }
    const configure = (liquid) => {
      liquid.filters.kinds = function (...values) {
        return [...values.flat(), this.context.getSync(['c'])].map((value) => typeof value).join();
      };
    };
    const operators = { ...liquidjs.defaultOperators, is: (value, kind) => typeof value === kind };
    const views = viewsFor(undefined, { drivers: { liquid: { configure, operators } } });
    const string = `${capture}{{ c | kinds: named: c }} {{ c is 'string' }} {{ drop.c }}`;
    expect(views.fill({ string }, { drop: new Asking() })).toBe(
      'string,string,string,string true string',
    );
  });

  test("a plugin's writes to the context leave the params as they were", () => {
    const views = viewsFor((liquid) => {
      liquid.registerTag('set', {
        render(context) {
          context.environments.a = 2;
        },
      });
    });
    const params = {
      a: 1,
      get unused() {
        throw new Error('was read');
      },
    };
    expect(views.fill({ string: '{% set %}{{ a }}' }, params)).toBe('2');
    expect(params.a).toBe(1);
  });

  describe('a plugin reaches templates by name', () => {
    const sources = { card: "{{ n }}:{{ 0 | user }}:{% embed 'who' %}" };
    const config = {
      sources,
      helpers: { user: withContext(({ app }) => app.user) },
      components: { who: async ({ app }) => app.user },
    };
    const text = "{% render 'card', n: n %}";

    test.each([
      ['renderFileSync', (liquid, n) => liquid.renderFileSync('card', { n })],
      ['renderFile', (liquid, n) => liquid.renderFile('card', { n })],
      ['parseAndRenderSync', (liquid, n) => liquid.parseAndRenderSync(text, { n })],
      ['parseAndRender', (liquid, n) => liquid.parseAndRender(text, { n })],
      ['parseFileSync', (liquid, n) => liquid.renderSync(liquid.parseFileSync('card'), { n })],
      ['parseFile', async (liquid, n) => liquid.render(await liquid.parseFile('card'), { n })],
    ])('by %s after an await, each as part of its own render', async (_, render) => {
      const configure = (liquid) => {
        liquid.registerTag('card', {
          async render(_context, _emitter, { n }) {
            await sleep(6 - 2 * n);
            return render(liquid, n);
          },
        });
      };
      const views = viewsFor(configure, config);
      const pages = ['a', 'b', 'c'].map((user, n) =>
        views.fillAsync({ string: '{% card n: n %}', app: { user } }, { n }),
      );
      expect(await Promise.all(pages)).toEqual(['0:a:a', '1:b:b', '2:c:c']);
    });

    test('within the limits, and can catch a missing one', () => {
      const configure = (liquid) => {
        liquid.registerFilter('file', (name) => liquid.renderFileSync(name));
        liquid.registerFilter('tries', (name) => failureOf(() => liquid.parseFileSync(name)).name);
      };
      const views = viewsFor(configure, { sources: { self: "{{ 'self' | file }}" } });
      expect(failureOf(() => views.fill('self')).limit).toBe('includeDepth');
      expect(views.fill({ string: "{{ 'gone' | tries }}" })).toBe('TemplateNotFoundError');
    });

    test('but not outside a render, where the instance renders only text', () => {
      let instance;
      viewsFor((liquid) => (instance = liquid), { sources }).fill({ string: '' });
      expect(instance.parseAndRenderSync('{{ a }}', { a: '<' })).toBe('&lt;');
      expect(() => instance.renderFileSync('card')).toThrow('only as part of a render');
    });
  });

  test("withContext and jsonForScript work as a plugin's filters, after a wait too", async () => {
    const views = viewsFor((liquid) => {
      liquid.registerFilter('slowly', async (value) => value);
      liquid.registerFilter('script', jsonForScript);
      liquid.registerFilter(
        'user',
        withContext(({ app }, greeting) => greeting + app.user),
      );
    });
    const string = "{{ '<' | slowly | user }} {{ '<' | slowly | script }}";
    expect(await views.fillAsync({ string, app: { user: 'Ada' } })).toBe('&lt;Ada "\\u003c"');
  });

  describe('waiting', () => {
    const configure = (liquid) => {
      liquid.registerFilter('slowly', async (value) => value);
      liquid.registerFilter('fails', () => Promise.reject(new Error('down')));
      liquid.registerTag('rule', { render: async () => '<hr>' });
    };
    class User {
      async name() {
        return '<Ada>';
      }
      async isAdmin() {
        return false;
      }
    }
    const helpers = { not: async (value) => !value, bold: async (text) => safe(`<b>${text}</b>`) };
    const sources = {
      part: '\n{{ 1 | slowly }}{{ 1 | fails }}',
      self: "{% rule %}{% render 'self' %}",
    };
    const views = viewsFor(configure, { helpers, sources });
    const params = () => ({ user: new User(), list: [Promise.resolve('<')] });
    const CASES = [
      ["{{ '<' | slowly | append: '!' }}", '&lt;!'],
      ['{% rule %}', '<hr>'],
      ['{{ user.name }} {{ user.name | raw }} {{ user.name.size }}', '&lt;Ada&gt; <Ada> 5'],
      ['{% if user.isAdmin %}yes{% else %}no{% endif %}', 'no'],
      ['{% if true | not %}yes{% else %}no{% endif %}{{ 1 | bold }}', 'no<b>1</b>'],
      ['{% for item in list %}{{ item }}{% break %}x{% endfor %}', '&lt;'],
      ['{% capture c %}{{ user.name }}{% endcapture %}{{ c | size }}{{ c }}', '11&lt;Ada&gt;'],
    ];

    test.each(CASES)('%s waits', async (string, expected) => {
      expect(await views.fillAsync({ string }, params())).toBe(expected);
      expect(await new Response(views.load({ string }).stream(params())).text()).toBe(expected);
    });

    test.each([...CASES, ['{{ 1 | fails }}']])('%s is an error in a synchronous render', (text) => {
      const { line, reason } = failureOf(() => views.fill({ string: `\n${text}` }, params()));
      expect([line, reason]).toEqual([2, expect.stringContaining('fillAsync()')]);
    });

    test.each(['list', 'list | raw', 'list | join', "list | map: 'size'"])(
      'a list of promises is refused by {{ %s }}',
      async (value) => {
        const output = views.fillAsync({ string: `\n{{ ${value} }}` }, params());
        await expect(output).rejects.toMatchObject({ line: 2, reason: /given a promise/ });
      },
    );

    test('a rejection has its file, its line and its chain', async () => {
      await expect(views.fillAsync({ string: "{% render 'part' %}" })).rejects.toMatchObject({
        reason: 'down',
        file: 'part',
        line: 2,
        chain: [{ name: 'part', line: 1 }],
      });
    });

    test('a cycle that waits at each turn is stopped', async () => {
      await expect(views.fillAsync('self')).rejects.toMatchObject({ limit: 'includeDepth' });
    });
  });
});
