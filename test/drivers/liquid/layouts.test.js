import { createTemplates } from 'anytemplate';
import LiquidDriver from 'anytemplate/drivers/liquid';
import * as liquidjs from 'liquidjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, viewsWith } from '../../support/files.js';

const sources = {
  frame: "<title>{{ slots.title | default: 'None' }}</title>{{ body }}{{ slots.end }}",
  wide: '<wide>{{ body }}</wide>',
};
const viewsFor = (config) =>
  createTemplates({ type: 'liquid', sources, layout: 'frame', ...config });

test.each([
  ['x', '<title>None</title>x'],
  ["{% slot 'title', a %}x", '<title>&lt;</title>x'],
  ["{{ 'title' | slot: a }}x", '<title>&lt;</title>x'],
  ["{% capture c %}{{ a }}{% endcapture %}{{ 'title' | slot: c }}", '<title>&lt;</title>'],
  [
    "{% slot 'end' %}<i>{{ a }}</i>{% endslot %}x{% slot 'end', 1 %}",
    '<title>None</title>x<i>&lt;</i>1',
  ],
  ["{% useLayout 'wide' %}x", '<wide>x</wide>'],
  ['{% capture name %}wide{% endcapture %}{{ name | useLayout }}x', '<wide>x</wide>'],
  ['{% useLayout nil %}x{{ slot }}{% if useLayout %}?{% endif %}', 'x'],
])('%s', async (string, expected) => {
  expect(viewsFor().fill({ string }, { a: '<' })).toBe(expected);
  expect(await viewsFor().fillAsync({ string }, { a: '<' })).toBe(expected);
});

test('a slot takes an async component, and must be closed', async () => {
  const views = viewsFor({ components: { card: async () => '<hr>' } });
  const string = "{% slot 'end' %}{% embed 'card' %}{% endslot %}";
  expect(await views.fillAsync({ string })).toBe('<title>None</title><hr>');
  expect(failureOf(() => views.fill({ string: "\n{% slot 'a' %}" }))).toMatchObject({
    line: 2,
    reason: "tag {% slot 'a' %} not closed",
  });
});

test("the application's own slot goes first", () => {
  function plugin() {
    this.registerTag('slot', { render: () => 'tag' });
    this.registerFilter('slot', () => 'filter');
  }
  const string = "{% slot 'a', 1 %} {{ 'a' | slot: 1 }}";
  const fill = (config) => viewsFor({ layout: false, ...config }).fill({ string });
  expect(fill({ drivers: { liquid: { plugins: [plugin] } } })).toBe('tag filter');
  expect(fill({ helpers: { slot: () => '<' } })).toBe('&lt; &lt;');
});

test.each([
  [{ drivers: { liquid: { partials: 'parts', layouts: 'frames' } } }],
  [{ partialPaths: 'parts', layoutPaths: 'frames' }],
])('a page, its partial and its layout can have one name, with %j', (config) => {
  const files = {
    'pages/login.liquid': "{% layout 'login' %}{% render 'login' %}",
    'parts/login.liquid': 'part',
    'frames/login.liquid': '[{% block %}{% endblock %}]',
  };
  const views = viewsWith(files, { type: 'liquid', includePaths: 'pages', ...config });
  expect(views.fill('login')).toBe('[part]');
  expect(views.check('login')).toEqual([]);
});

test('a relative name that is not beside its template is looked for in the include paths', () => {
  const files = {
    'blog/post.liquid': "{% render './nav' %} {% render './foot' %}",
    'blog/nav.liquid': 'near',
    'nav.liquid': 'far',
    'foot.liquid': 'far',
  };
  const views = viewsWith(files, { type: 'liquid' });
  expect([views.fill('blog/post'), views.check('blog/post')]).toEqual(['near far', []]);
});

test('an option that has no effect is warned of', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  viewsFor({ drivers: { liquid: { catchAllErrors: true } } }).fill({ string: '' });
  expect(warn.mock.calls[0][0]).toMatch('drivers.liquid.catchAllErrors has no effect');
});

test('a LiquidJS that is too old is an error when it is used', () => {
  class Old extends LiquidDriver {
    static modules = { liquidjs: { ...liquidjs, version: '10.20.1' } };
  }
  const views = viewsFor({ customDrivers: [Old] });
  expect(() => views.fill({ string: '' })).toThrow('needs liquidjs 10.21.0 or later');
});
