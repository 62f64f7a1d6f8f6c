import { createTemplates, jsonForScript, safe, withContext } from 'anytemplate';
import PugDriver from 'anytemplate/drivers/pug';
import pug from 'pug';
import { describe, expect, test } from 'vitest';
import { failureOf, viewsWith } from '../../support/files.js';

const helpers = {
  size: (n) => `${n} kB`,
  jsonForScript,
  user: withContext(({ app }) => app.user),
};
const viewsFor = (config) => createTemplates({ type: 'pug', helpers, ...config });
const fill = (string, params, config) =>
  viewsFor(config).fill({ string, app: { user: 'Ada' } }, params);
const native = (options) => ({ drivers: { pug: options } });

test.each([
  ['p(title="size (cm)")= size', '<p title="size (cm)">9</p>'],
  ['| #{size(size)}', '9 kB'],
  ["- var size = () => 'own'\n= size()", 'own'],
  ["each size in [() => 'own']\n  = size()", 'own'],
  ['= [1].map(user)', 'Ada'],
  ["script!= jsonForScript('<')", '<script>"\\u003c"</script>'],
  ['| #{typeof slot} #{typeof useLayout} #{typeof user}', 'undefined undefined function'],
])('%j chooses between a helper and a param', (string, expected) => {
  expect(fill(string, { size: 9 })).toBe(expected);
});

test('with `self`, helpers are names, and one that is unknown is an error', () => {
  const string = '| #{size(self.size)} #{[1].map(size)} #{Object.keys({ size })} #{typeof gone}';
  expect(fill(string, { size: 9 }, native({ self: true }))).toBe('9 kB 1 kB size undefined');
  expect(failureOf(() => fill('= gone', {}, native({ self: true }))).reason).toBe(
    'gone is not defined',
  );
});

test.each([
  ['= gone()', 'gone is not a function'],
  ['= a.b()', 'a.b is not a function'],
  ['= package.b()', 'package.b is not a function'],
  ['each x in gone\n  | x', "Cannot read properties of undefined (reading 'length')"],
])('the error of %j is in its own words', (string, reason) => {
  for (const compileDebug of [true, false]) {
    const error = failureOf(() => fill(string, { a: {}, package: {} }, native({ compileDebug })));
    expect(error.reason).toBe(reason);
  }
});

test('a param that the template does not name is not read', () => {
  const params = {
    a: 1,
    get unused() {
      throw new Error('was read');
    },
  };
  expect(fill('include part', params, { sources: { 'part.pug': '= a + locals.a' } })).toBe('2');
  expect(
    fill(
      '= a',
      new Proxy(
        {},
        { has: (_, key) => key === 'a', get: (_, key) => (key === 'a' ? 1 : undefined) },
      ),
    ),
  ).toBe('1');
});

describe('slots and layouts', () => {
  const sources = {
    'frame.pug': 'title= slots.title\n= body\n= slots.end',
    'wide.pug': 'main= body',
  };
  test.each([
    ["- slot('title', a)\n| x", '<title>&lt;</title>x'],
    ["+slot('title', a)\n| x", '<title>&lt;</title>x'],
    ["| x\n+slot('end')\n  i= a\n| y", '<title></title>xy<i>&lt;</i>'],
    ["mixin slot(name)\n  b= name\n+slot('end')", '<title></title><b>end</b>'],
    ["- useLayout('wide')\n| x", '<main>x</main>'],
  ])('%j', (string, expected) => {
    expect(fill(string, { a: '<' }, { sources, layout: 'frame' })).toBe(expected);
  });

  test('a slot takes a promise, and a param goes before it', async () => {
    const views = viewsFor({ sources, layout: 'frame' });
    const params = { user: { name: async () => '<' } };
    const string = "- slot('title', user.name())\n+slot('end')\n  = user.name()";
    expect(await views.fillAsync({ string }, params)).toBe('<title>&lt;</title>&lt;');
    expect(fill('| #{slot(1)}', { slot: (n) => n + 1 })).toBe('2');
  });

  test('a page, its include and its parent can have one name', () => {
    const files = {
      'pages/login.pug': 'extends login\nblock main\n  include login',
      'parts/login.pug': 'i part',
      'frames/login.pug': 'main\n  block main',
    };
    const paths = { includePaths: 'pages', partialPaths: 'parts', layoutPaths: 'frames' };
    expect(viewsWith(files, { type: 'pug', ...paths }).fill('login')).toBe(
      '<main><i>part</i></main>',
    );
  });
});

test('an include is looked for beside its file first, unless that is directly in an include path', () => {
  const files = {
    'theme/nav.pug': 'i theme',
    'theme/blog/nav.pug': 'i theme',
    'base/nav.pug': 'i base',
    'base/page.pug': 'include nav\ninclude ./nav',
    'base/blog/nav.pug': 'i blog',
    'base/blog/post.pug': 'include nav',
  };
  const views = viewsWith(files, { type: 'pug', includePaths: ['theme', 'base'] });
  expect(views.fill('page')).toBe('<i>theme</i><i>base</i>');
  expect(views.fill('blog/post')).toBe('<i>blog</i>');
});

test('the options of an include filter may span lines', () => {
  const filters = { loud: (text, { mark }) => text.toUpperCase() + mark };
  const config = { sources: { 'demo.pug': 'p x' }, ...native({ filters }) };
  expect(
    fill('include:loud(\n  mark="!"\n) demo.pug\ninclude:loud(\n  mark="?"\n) demo', {}, config),
  ).toBe('P X!P X?');
});

test('configure adds filters, and changes nothing global', () => {
  const configure = (engine) => {
    engine.filters.loud = (text) => text.toUpperCase();
  };
  expect(fill(':loud a', {}, native({ configure }))).toBe('A');
  expect(pug.filters).toEqual({});
});

test('a Pug that is too old is an error when it is used', () => {
  // Pug 2 knows `each ... in` alone.
  const compileClient = (text, options) => pug.compileClient(text.replace(' of ', ' to '), options);
  class Old extends PugDriver {
    static modules = { pug: { ...pug, compileClient } };
  }
  expect(() => fill('', {}, { customDrivers: [Old] })).toThrow('needs pug 3.0.0 or later');
});

test("beside safe HTML, a param's markup never comes out raw", () => {
  const config = { components: { card: () => '<hr>' }, sources: { 'frame.pug': '' } };
  const trusted = ['s', "embed('card')", "jsonForScript('a')"];
  const mixes = (s) => [
    `${s} + a`,
    `[${s}, a]`,
    `[[a], ${s}]`,
    `{ [a]: ${s} }`,
    `{ k: [${s}, a] }`,
    `\`\${${s}}\${a}\``,
    `String(${s}).replace('r', a)`,
    `size([${s}, a])`,
  ];
  const places = (value) => [
    `p= ${value}`,
    ...['id', 'class', 'style'].flatMap((name) => [
      `p.k(${name}=${value})`,
      `p(${name}=${value})&attributes({ ${name}: s })`,
      `+m(${value})(${name}=${value})`,
    ]),
  ];
  const lines = trusted.flatMap(mixes).flatMap(places);
  const string = ['mixin m(x)', '  p&attributes(attributes)= x', ...lines].join('\n');
  const page = fill(string, { a: `'"><x>`, s: safe('<br>') }, config);
  expect(page).toContain('&lt;x&gt;');
  // Pug puts JSON that it is not to escape in single quotes, and escapes those.
  const outsideValues = page.replace(/ [\w-]+=(?:"[^"]*"|'[^']*')/g, '');
  expect(outsideValues.match(/.{0,60}<x>/g)).toBeNull();
});
