import { createTemplates, safe } from 'anytemplate';
import { Eta } from 'eta';
import { describe, expect, test } from 'vitest';
import { failureOf, folderWith } from '../../support/files.js';

const components = { card: (_, ...args) => `<card ${args}>`, slow: async () => '<late>' };

const helpers = {
  shout: (text) => `${text}!`,
  'two-words': () => 'two',
  fail() {
    throw new Error('failed');
  },
};

const FILES = {
  '@part': '(<%= it.text %><%= it.extra ?? "" %>)',
  '@frame': '<%~ block("top", () => { %>default<% }) %>[<%~ it.body %>]<%= it.title %>',
};

function viewsOf(sources, eta = {}, config = {}) {
  const drivers = { eta };
  return createTemplates({ type: 'eta', sources, components, helpers, drivers, ...config });
}

function fill(page, params, native, config) {
  return viewsOf({ page, ...FILES }, native, config).fill('page', params);
}

describe('gives the output of stock Eta', () => {
  const params = { text: '<&"\'=/>', list: [1, 2], n: 2 };
  test.each([
    "<%= it.text %>\r\n<%~ it.text %>\n\n<%= it.list %> <%= false %> \\ ' <%_ /* %> */ -%>\nx",
    '<% if (it.no) { %>a<% } %><% else { %>b<% } %><% if (it.no) %><%~ it.n %>c',
    '<% switch (it.n) { %><% case 1: %>a<% break; case 2: %>b<% } %>',
    'a<% if (it.no) %>',
    '<% it.list %><% .forEach((n) => { %><%= n %><% }) %>',
    '<% let a = 1\nconst b = 2 // note %><%~ (a, b) %><%~ a %><%~ b; %><%~ a + b // sum %>',
    '<% function row(n) { %><i><%= n %></i><% } %><% outer: for (;;) { row(1); break outer } %>',
    '<%~ include("@part", { extra: 1 }) %><%= include("@part") %><% output("x") %>',
    '<% layout("@frame", { title: "T" }) %><% block("top", () => { %>top<% }) %>body',
    '<% const shout = 1; var embed = () => 2; function fail() { return 3 } %><%= shout + embed() + fail() %>',
    '<%~ capture(() => { %><b><% }) %><% return "early" %>',
  ])('%j', (page) => {
    for (const options of [
      {},
      { autoTrim: false },
      { rmWhitespace: true },
      { autoEscape: false },
    ]) {
      const stock = new Eta(options);
      for (const [name, text] of Object.entries(FILES)) stock.loadTemplate(name, text);
      expect(fill(page, params, options)).toBe(stock.renderString(page, params));
    }
  });
});

test.each([
  [{}, {}],
  [{ autoFilter: true }, {}],
  [{ escapeFunction: (value) => `?${value}` }, {}],
  [{}, { escape: 'none' }],
])('prints nothing for null, and safe() as it is, with %j %j', (native, config) => {
  const page = '<%= it.a %><%~ it.a %><%= it.b %><%~ it.b %><%= it.html %><%= embed("card") %>';
  expect(fill(page, { a: null, html: safe('<') }, native, config)).toBe('<<card >');
});

test.each([
  'it.a = 2',
  'it.a++',
  'delete it.a',
  'Object.assign(it, { a: 2 })',
  '[it.a] = [2]',
  '({ b: it.a } = { b: 2 })',
  'for (it.a of [2]);',
])('leaves the params alone in %j', (code) => {
  const views = viewsOf({ page: `<% ${code} %>` }, {}, { reload: false });
  const params = { a: 1 };
  for (let round = 0; round < 2; round++) views.fill('page', params);
  expect(params).toEqual({ a: 1 });
});

test('has helpers and embeds in includes and layouts', async () => {
  const views = viewsOf({
    page: '<% layout("frame") %><%~ include("part") %>',
    part: '<%= [1].map(shout) %><%= this.helpers["two-words"]() %><%= embed("slow") %>',
    frame: '<%~ it.body %><%~ ["card"].map((name) => embed(name, 1)).join("") %>',
  });
  expect(await views.fillAsync('page')).toBe('1!two<late><card 1>');
});

test('lets no param hide embed, include or a helper under useWith', () => {
  const page = '<%= text %><%~ embed("card", embed) %><%~ include("@part") %><%= shout(shout) %>';
  const params = { text: 't', embed: 'e', include: 'i', shout: 's' };
  expect(fill(page, params, { useWith: true })).toBe('t<card e>(t)s!');
});

test('passes native options on', () => {
  const native = {
    tags: ['{{', '}}'],
    parse: { raw: '!' },
    varName: 'data',
    functionHeader: 'const shout = () => "own"',
    customTags: { '#': (text) => text.toUpperCase() },
    plugins: [{ processTemplate: (text) => text.replace('old', 'new') }],
    autoEscape: true,
    debug: true,
  };
  const page = '{{= data.a }}{{! data.a }}{{= shout() }}{{# x }}old';
  expect(fill(page, { a: '<' }, native, { escape: 'none' })).toBe('&lt;<ownXnew');
  expect(fill('<%= it.a %>', { a: '<' }, { autoEscape: undefined })).toBe('&lt;');
});

test('keeps a "use strict" in the header in force', () => {
  const error = failureOf(() =>
    fill('<% undeclared = 1 %>', {}, { functionHeader: '"use strict"' }),
  );
  expect(error.cause).toBeInstanceOf(ReferenceError);
});

test('looks for an include beside the file first, and for /name at the top', () => {
  const views = folderWith({
    'a/page.eta': '<%~ include("part") %><%~ include("/part") %><%~ include("top") %>',
    'a/part.eta': 'beside ',
    'part.eta': 'root ',
    'top.eta': 'top',
  });
  expect(viewsOf(undefined, { views }).fill('a/page')).toBe('beside root top');
});

test.each([
  ['a line of a long tag', '<% const a = 1;\nconst b = 2;\nfail();\n%>', 'page', 3],
  ['a call after an include', '<%~ include("fine") %>\n\n<%= it.a.b %>', 'page', 3],
  ['the second of two like tags', '<% if (0) { %><%= fail() %><% } %>\n<%= fail() %>', 'page', 2],
  ['a layout', '<% layout("broken") %>', 'broken', 4],
  ['a missing layout', '\n<% layout("gone") %>\n<%= 1 %>', 'page', 2],
  ['a missing component', '<%= [1,\nembed("gone")] %>', 'page', 2],
  ['includeAsync', '\n<%~ includeAsync("fine") %>', 'page', 2],
  ['bad JavaScript', 'a\n<% const a = 1;\nconst = 2; %>\n', 'page', 3],
  ['a bad value', '<%= 1 %>\n<%= 1 + %>\n<%= 2 %>', 'page', 2],
  ['an unclosed bracket', '\n<% shout(1 %>\n\ntext<%= 1 %>', 'page', 2],
  ['a stray brace', '\n\n<% } %>\n', 'page', 3],
  ["a name of Eta's own", '\n<% let include %>', 'page', 2],
  ['a declared options', '\n<% const options = 1 %>', 'page', 2],
  ['an unclosed tag', '\n<%= it.a\n', 'page', 2],
])('places the error of %s', (_, page, file, line) => {
  const views = viewsOf({ page, fine: 'x', broken: '\n\n\n<%= fail() %>' });
  const error = failureOf(() => views.fill('page'));
  expect(error).toMatchObject({ file, line });
  expect(error.message).not.toContain('__eta');
});

test('limits a cycle of layouts, and includes that double', () => {
  expect(failureOf(() => fill('<% layout("page") %>')).limit).toBe('includeDepth');
  const page = '<% if (it.n) for (const _ of [1, 2]) include("page", { n: it.n - 1 }) %>';
  expect(failureOf(() => fill(page, { n: 40 })).limit).toBe('expansion');
});

test('checks the includes and the layout that have fixed names', () => {
  const page = '<% layout("a") /* include("x") */ %>\n<%~ include(`b`) + include(it.name) %>';
  const lines = viewsOf({ page })
    .check('page')
    .map(({ line }) => line);
  expect(lines).toEqual([1, 2]);
});

test('refuses an unfinished embed that was escaped', async () => {
  const output = viewsOf({ page: '<%= `${embed("slow")}` %>' }).fillAsync('page');
  await expect(output).rejects.toThrow('async component');
});

test("has Eta's own template function as its object", () => {
  expect(viewsOf({ page: '<%= it.a %>' }).load('page').object({ a: '<' })).toBe('&lt;');
});

test.each(['it', '__eta', '__eta_file'])('under useWith, a param may be named %s', (name) => {
  const sources = { page: '<%= it.a %><%~ include("part") %>', part: '<%= a %>' };
  const views = createTemplates({ type: 'eta', sources, drivers: { eta: { useWith: true } } });
  expect(views.fill('page', { a: '<', [name]: 'other' })).toBe('&lt;&lt;');
});

test('an escape function that tells null from its name is heard', () => {
  const escapeFunction = (value) => value ?? 'n/a';
  expect(fill('<%= it.a %> <%= it.b %>', { a: null }, { escapeFunction })).toBe('n/a n/a');
});

test('a plugin may turn what is no JavaScript into code, and lines are still known', () => {
  const plugins = [{ processFnString: (code) => code.replace(/@(\w+)/g, 'it.$1') }];
  expect(fill('<%= @a %>', { a: '<' }, { plugins })).toBe('&lt;');
  const error = failureOf(() => fill('<%= @a %>\n\n<%= @b.c %>\n<%= @a %>', {}, { plugins }));
  expect(error.line).toBe(3);
});

test('what `configure` does to the instance counts, and changes no other', async () => {
  const configure = (eta) => {
    eta.configure({ varName: 'data', escapeFunction: (value) => `(${value})` });
    eta.config.plugins.push({ processTemplate: (text) => text.replace('old', 'new') });
    eta.loadTemplate('@loaded', '<%= data.text %><%~ include("part") %>');
    eta.loadTemplate('@late', '<%~ await data.text %>', { async: true });
    eta.version = 7;
  };
  const page = 'old<%~ include("@loaded") %><%~ await includeAsync("@late") %><%~ this.version %>';
  const views = viewsOf({ page, part: '<%= data.html %>' }, { configure });
  expect(await views.fillAsync('page', { text: 't', html: safe('<') })).toBe('new(t)<t7');
  expect(views.check('page')).toEqual([]);
  expect(new Eta().config.plugins).toEqual([]);
});

test('a `configure` that replaces the lookup is refused', () => {
  const configure = (eta) => Object.assign(eta, { readFile: () => '' });
  expect(failureOf(() => fill('', {}, { configure })).path).toBe('drivers.eta.configure');
});

test('a layout may wait, and is looked for in layoutPaths', async () => {
  const sources = {
    page: '<% layout("frame"); await blockAsync("top", async () => { %><%= await 1 %><% }) %>a',
    plain: '<% layout("frame") %>b',
    'layouts/frame': '<%~ await blockAsync("top") %>[<%~ it.body %>]',
  };
  const views = viewsOf(sources, {}, { layoutPaths: 'layouts' });
  expect([await views.fillAsync('page'), await views.fillAsync('plain')]).toEqual(['1[a]', '[b]']);
});

test('a migrated template, which copies its params, keeps the members of their class', () => {
  class Model {
    get text() {
      return 't';
    }
  }
  const page = '<% it = { ...it }; %><% it.extra = 1; %><%~ include("@part", { ...it, a: 1 }) %>';
  expect(fill(page, new Model())).toBe('(t1)');
});

test('a file directly in a later include path loses to the first path', () => {
  const baseDir = folderWith({
    'theme/nav.eta': 'theme',
    'base/nav.eta': 'base',
    'base/page.eta': '<%~ include("nav") %> <%~ include("shop/page") %>',
    'base/shop/nav.eta': 'shop',
    'base/shop/page.eta': '<%~ include("nav") %>',
  });
  const views = viewsOf(undefined, {}, { baseDir, includePaths: ['theme', 'base'] });
  expect(views.fill('page')).toBe('theme shop');
});
