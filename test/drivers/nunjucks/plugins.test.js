import { createRequire } from 'node:module';
import { jsonForScript, safe, withContext } from 'anytemplate';
import Nunjucks from 'anytemplate/drivers/nunjucks';
import nunjucks from 'nunjucks';
import markdown from 'nunjucks-markdown';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, viewsWith } from '../../support/files.js';
import { pairedTag, viewsOf } from './support.js';

const require = createRequire(import.meta.url);
const otherCopy = require('nunjucks/browser/nunjucks.js');
const { SafeString, copySafeness, makeMacro } = nunjucks.runtime;

const fill = (page, params, native, config) =>
  viewsOf({ page }, native, config).fill('page', params);

describe('options', () => {
  test('globals reach a macro that is imported without context, and yield to params', () => {
    const sources = {
      lib: '{% macro m() %}{{ cdn }}{{ year() }}{% endmacro %}',
      page: '{% from "lib" import m %}{{ m() }} {{ cdn }}',
    };
    const views = viewsOf(sources, { globals: { cdn: '/s', year: () => 1999 } });
    expect(views.fill('page', { cdn: 'own' })).toBe('/s1999 own');
  });

  test('a filter goes before a helper, and gets named arguments as in Nunjucks', () => {
    const filters = {
      pad: makeMacro(['text'], ['fill'], (text, { fill = '.' } = {}) => text + fill),
    };
    const helpers = { pad: () => 'helper' };
    expect(fill('{{ "a" | pad(fill="!") }}{{ "a" | pad }}', {}, { filters }, { helpers })).toBe(
      'a!a.',
    );
  });

  test('an extension may preprocess, and may turn escaping off', () => {
    const bold = pairedTag('bold', 'CallExtension', (_, body) => `<b>${body()}</b>`);
    const extensions = {
      bold: { ...bold, autoescape: false },
      dollar: { preprocess: (text) => text.replace(/\$(\w+)/g, '{{ $1 }}') },
    };
    expect(fill('{% bold %}$a{% endbold %}', { a: '<' }, { extensions })).toBe('<b>&lt;</b>');
  });

  test('configure gets the environment once, and what it adds works', () => {
    const configure = vi.fn((env) => {
      env.addGlobal('a', 1).addFilter('next', (n) => n + 1);
      env.addTest('between', (n, low, high) => n > low && n < high);
    });
    const views = viewsOf({ page: '{{ (a | next) is between(1, 3) }}' }, { configure });
    expect([views.fill('page'), views.fill('page')]).toEqual(['true', 'true']);
    expect(configure.mock.calls).toEqual([[expect.any(nunjucks.Environment)]]);
  });

  test.each([
    [{ globals: 'a' }, 'globals'],
    [{ filters: { a: 1 } }, 'filters.a'],
    [{ extensions: [{}] }, 'extensions'],
    [{ extensions: { a: class {} } }, 'extensions.a'],
    [{ configure: true }, 'configure'],
    [{ configure: (env) => env.loaders.push({}) }, 'configure'],
  ])('%j is refused', (native, key) => {
    expect(failureOf(() => fill('', {}, native)).path).toBe(`drivers.nunjucks.${key}`);
  });

  test("an option of Nunjucks' own loaders gives a warning", () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    fill('', {}, { watch: true });
    expect(warn.mock.calls.map(([text]) => text)).toEqual([expect.stringMatching(/watch.*reload/)]);
  });

  test('withContext and jsonForScript work as helpers, filters and globals', () => {
    const functions = { who: withContext(({ app }, text) => text + app), json: jsonForScript };
    const load = { string: '{{ 1 | who }}{{ who(2) }}{{ a | json }}{{ json(a) }}', app: 'x' };
    const expected = `1x2x${jsonForScript('</script>').html.repeat(2)}`;
    const own = viewsOf({}, { filters: functions, globals: functions });
    for (const views of [own, viewsOf({}, {}, { helpers: functions })]) {
      expect(views.fill(load, { a: '</script>' })).toBe(expected);
    }
  });
});

describe('a filter or an extension', () => {
  const sources = { part: '({{ a }}{{ embed("card") }})', bad: '\n{{ nope() }}', 'in/x': 'x' };
  const components = { card: ({ app }) => `<${app}>` };
  const filters = {
    part(name) {
      return new SafeString(this.env.render(name, this.ctx));
    },
    inline(text) {
      return new SafeString(this.env.renderString(text, { a: 'own' }));
    },
    stock(name) {
      return this.env.getTemplate(name).render(this.ctx);
    },
    keep(value, name) {
      this.ctx[name] = value;
    },
  };
  const views = viewsOf({ ...sources, 'in/y': '{% include "./x" %}' }, { filters }, { components });
  const render = (string, params) => views.fill({ string, app: 'hr' }, params);

  test('renders our templates as a part of its render', () => {
    expect(render('{% set a = 1 %}{{ "part" | part }}')).toBe('(1<hr>)');
    expect(render(`{{ '{% include "part" %}' | inline }}`)).toBe('(own<hr>)');
    expect(render('{{ "in/y" | stock }}')).toBe('x');
    expect(failureOf(() => render('\n\n{{ "bad" | part }}'))).toMatchObject({
      file: 'bad',
      line: 2,
      chain: [{ name: 'bad', line: 3 }],
    });
  });

  test("writes to this.ctx, but not to the caller's params", () => {
    const params = Object.freeze({ a: 1 });
    expect(render('{{ 2 | keep("a") }}{{ a }}{% include "part" %}', params)).toBe('2(2<hr>)');
  });

  test('runs no getter by passing this.ctx on', () => {
    const params = Object.defineProperty({ a: 1 }, 'b', {
      get: expect.unreachable,
      enumerable: true,
    });
    expect(render('{{ "part" | part }}{% include "part" %}', params)).toBe('(1<hr>)(1<hr>)');
  });

  test('is told that the environment finds nothing outside a render', () => {
    const { env } = views.load('part').object;
    expect(() => env.render('part')).toThrow('only during a render');
    expect(env.renderString('{{ a }}', { a: 1 })).toBe('1');
  });

  test('gets safe() as a SafeString', () => {
    const native = { filters: { bang: (text) => copySafeness(text, `${text.trim()}!`) } };
    expect(fill('{{ a | bang }}{{ a is escaped }}', { a: safe(' <hr>') }, native)).toBe(
      '<hr>!true',
    );
  });

  test('has its line in an error', () => {
    const extensions = { bad: pairedTag('bad', 'CallExtension', expect.unreachable) };
    expect(failureOf(() => fill('\n\n{% bad %}\n{% endbad %}', {}, { extensions })).line).toBe(3);
  });
});

test('nunjucks-markdown renders a block, and a file by name', () => {
  const configure = (env) =>
    markdown.register(env, (text) => text.replace(/# (.*)/, '<h1>$1</h1>'));
  const files = {
    'page.njk': '{% markdown %}# {{ a }}{% endmarkdown %}{% markdown "post.md" %}',
    'post.md': '# Post {{ a }}',
  };
  const views = viewsWith(files, { type: 'nunjucks', drivers: { nunjucks: { configure } } });
  expect(views.fill('page', { a: '<' })).toBe('<h1>&lt;</h1><h1>Post &lt;</h1>');
});

test('installJinjaCompat holds from when it is called until it is undone', () => {
  const views = viewsOf({ page: '{{ True }}{{ map.items is callable }}' });
  const params = { map: { items: 1 }, list: [1, 2, 3] };
  expect(views.fill('page', params)).toBe('false');
  const uninstall = nunjucks.installJinjaCompat();
  onTestFinished(uninstall);
  expect(views.fill('page', params)).toBe('truetrue');
  const string = '{{ list[1:] }} {{ list[::-1] }} {{ map.get("x", 4) }} {{ list.index(2) }}';
  expect(views.fill({ string }, params)).toBe('2,3 3,2,1 4 1');
  uninstall();
  expect(views.fill('page', params)).toBe('false');
});

test('a SafeString of another copy of Nunjucks is HTML, and JSON like it is not', () => {
  const html = new otherCopy.runtime.SafeString('<hr>');
  const page = '{{ a }}{{ a | e }}{{ a | trim }}{{ a ~ "<" }}{{ a | length }}{{ a is escaped }}';
  expect(fill(page, { a: html })).toBe('<hr><hr><hr><hr>&lt;4true');
  expect(fill('{{ a }}', JSON.parse(JSON.stringify({ a: html })))).toBe('[object Object]');
});

test('a Nunjucks without the compiler that the driver needs is a clear error', () => {
  class Slim extends Nunjucks {
    static modules = { nunjucks: require('nunjucks/browser/nunjucks-slim.js') };
  }
  expect(() => fill('', {}, {}, { customDrivers: [Slim] })).toThrow('needs nunjucks 3.2.0');
});

test('a macro that is imported in a namespace gets named arguments, HTML and a caller', () => {
  const views = viewsOf({
    lib: '{% macro m(a, b="") %}{{ a }}{{ b }}{{ caller() }}{% endmacro %}',
    page: '{% import "lib" as ui %}{% call ui.m("<a>" | safe, b="<") %}<c>{% endcall %}',
  });
  expect(views.fill('page')).toBe('<a>&lt;<c>');
});

test("one of Nunjucks' own Template objects can be a parent", () => {
  const parent = new nunjucks.Template('[{% block a %}{% endblock %}]');
  expect(fill('{% extends parent %}{% block a %}a{% endblock %}', { parent })).toBe('[a]');
});

test('a parent is looked for in layoutPaths, and an include in partialPaths', () => {
  const files = {
    'page.njk': '{% extends "main" %}',
    'layouts/main.njk': '[{% include "main" %}]',
    'parts/main.njk': 'part',
  };
  const views = viewsWith(files, {
    type: 'nunjucks',
    layoutPaths: 'layouts',
    partialPaths: 'parts',
  });
  expect([views.fill('page'), views.check('page')]).toEqual(['[part]', []]);
});

describe('slot and useLayout', () => {
  const frame = '{{ slots.a | default("none") }}|{{ body }}';
  const render = (page, params, native) =>
    viewsOf({ page: `{{ useLayout("frame") }}${page}`, frame }, native).fill('page', params);

  test.each([
    ['{{ slot("a", text) }}x', '&lt;|x'],
    ['{% call slot("a") %}<b>{{ text }}{% endcall %}', '<b>&lt;|'],
    ['{% filter slot("a") %}<b>{{ text }}{% endfilter %}', '<b>&lt;|'],
    [
      '{% set c %}<b>{% endset %}{{ slot("a", c ~ text) }}{{ "a" | slot("<i>" | safe) }}',
      '<b>&lt;<i>|',
    ],
    ['{{ slot }}{{ slot is defined }}{{ slot.name }}', 'none|false'],
    ['{% macro slot(a, b) %}own{% endmacro %}{{ slot("a", 1) }}', 'none|own'],
  ])('%j', (page, expected) => {
    expect(render(page, { text: '<' })).toBe(expected);
  });

  test("yield to the application's names", () => {
    const slot = () => 'own';
    expect(render('{{ slot("a", 1) }}', { slot })).toBe('none|own');
    expect(render('{{ slot("a", 1) }}', {}, { globals: { slot } })).toBe('none|own');
    expect(render('{{ "a" | slot(1) }}', {}, { filters: { slot } })).toBe('none|own');
    expect(() => render('{{ slot() }}')).toThrow('Unable to call `slot`');
  });
});
