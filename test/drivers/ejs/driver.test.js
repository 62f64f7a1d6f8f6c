import { createRequire } from 'node:module';
import { createTemplates, safe } from 'anytemplate';
import ejs from 'ejs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, folderWith, viewsWith } from '../../support/files.js';

const fill = (string, params, config) =>
  createTemplates({ type: 'ejs', ...config }).fill({ string }, params);
const native = (options) => ({ drivers: { ejs: options } });
const views = (files, config) => viewsWith(files, { type: 'ejs', ...config });

describe('the body that ejs.Template generates', () => {
  const params = { name: `<"A" & 'B'>`, list: [1, 2], nothing: null };
  test.each([
    ['<%= name %>|<%- name %>|<%= nothing %>|<%- nothing %>|<%= list; %>', {}],
    ['a\r\n  <%_ if (name) { _%>  \n"b"\\\n<% } -%>\nc<%# note %><%% x %%> <%%= y %>', {}],
    ['<%= name // why %><% // nothing %><% var name = name + 1 %><%= name %>', {}],
    ['<% function row(n) { %>[<%= n %>]<% } %><%= row(1) %><% list.forEach(row) %>', {}],
    ['<%= typeof missing %> <%= Object.keys(locals) %><% locals.late = 1 %><%= late %>', {}],
    ['  a\n\n\n  <%= name %>  \n', { rmWhitespace: true }],
    ['[?= name ?]<%= x %>', { openDelimiter: '[', delimiter: '?', closeDelimiter: ']' }],
    ['<%= it.name %> <%= typeof name %>', { _with: false, localsName: 'it' }],
    ['<%= name %><%= this.x %>', { strict: true, destructuredLocals: ['name'], context: { x: 1 } }],
    ['<% echo(name) %>', { outputFunctionName: 'echo' }],
    ['<%= name %>', { escape: (value) => `(${value})` }],
  ])('renders %j as EJS does', (string, options) => {
    expect(fill(string, params, native(options))).toBe(ejs.render(string, params, options));
  });
});

test('an escaped param is exactly what EJS makes of it', () => {
  const text = fc.string({ unit: fc.constantFrom(...'<>&"\'a;', '&quot;', '<%') });
  const page = createTemplates({ type: 'ejs' }).load({ string: '<%= name %>' });
  const check = (name) => page.output({ name }) === ejs.escapeXML(name);
  fc.assert(fc.property(text, check), { seed: 1 });
});

test('delimiters set on the package do not apply', () => {
  const shared = createRequire(import.meta.url)('ejs');
  shared.delimiter = '?';
  onTestFinished(() => delete shared.delimiter);
  expect(fill('<%= 1 %>')).toBe('1');
});

test('no param breaks a template by its name', () => {
  const names = 'escapeFn __append __output __at __runtime __embed locals include embed up';
  const params = Object.fromEntries(names.split(' ').map((name) => [name, 'x']));
  const page = "<%- include('part') %><%= embed('card') %><%= up(locals.embed) %>";
  const all = views(
    { 'page.ejs': page, 'part.ejs': '<%= embed %><%= up %>' },
    { helpers: { up: (text) => text.toUpperCase() }, components: { card: () => '<hr>' } },
  );
  expect(all.fill('page', params)).toBe('xx<hr>X');
});

test('a helper is found inside a template literal, and one named by a keyword does no harm', () => {
  const helpers = { url: (id) => `/${id}`, default: () => '', 'a-b': () => '' };
  const string = '<% switch (1) { default: %><%- `<a href="${url(1)}">` %><% } %>';
  expect(fill(string, {}, { helpers })).toBe('<a href="/1">');
});

test('helpers, includes and embeds work without `with`', () => {
  const all = views(
    { 'page.ejs': "<%- include('part', { n: 2 }) %>", 'part.ejs': "<%= b('c', one(locals.n)) %>" },
    {
      ...native({ strict: true, embedTagName: ['a', 'b'] }),
      helpers: { one: (n) => n + 1 },
      components: { c: (_, n) => `<${n}>` },
    },
  );
  expect(all.fill('page')).toBe('<3>');
});

test("assignments stay out of the caller's params, and getters run only when read", () => {
  const params = { name: 'a' };
  expect(fill("<% name = 'b'; locals.other = 1 %><%= name %>", params)).toBe('b');
  expect(params).toEqual({ name: 'a' });
  class Page {
    get broken() {
      throw new Error('read');
    }
    title() {
      return 'T';
    }
  }
  const all = views({ 'page.ejs': "<%- include('part', {}) %>", 'part.ejs': '<%= title() %>' });
  expect(all.fill('page', new Page())).toBe('T');
});

test("data cannot pose as safe HTML, and the user's own escape leaves safe() alone", () => {
  const posing = { html: '<b>', toHTML: () => '<b>', toString: () => '<b>' };
  expect(fill('<%= a %>', { a: posing })).toBe('&lt;b&gt;');
  const config = { escape: 'none', ...native({ escape: () => 'own' }) };
  expect(fill('<%= a %><%= b %>', { a: safe('<b>'), b: 1 }, config)).toBe('<b>own');
});

test('an include is found beside its file, by a rooted name and in `views`', () => {
  const files = {
    'v/admin/page.ejs': "<%- include('nav') %><%- include('/nav') %><%- include('more') %>",
    'v/admin/nav.ejs': 'inner ',
    'v/nav.ejs': 'outer ',
    'extra/more.ejs': 'more',
  };
  const all = views(files, { includePaths: 'v', ...native({ views: ['extra'] }) });
  expect(all.fill('admin/page')).toBe('inner outer more');
});

test('check lists the includes that are named by a plain string', () => {
  const page = `<%# include('a') %><% // include('b')\n%><%- include(x) + include('c' + x) %>
<%- include("d", {}) + include(\`e\`) + include(\`\${x}\`) %> include('f')`;
  const problems = views({ 'page.ejs': page }).check('page');
  expect(problems.map(({ reason, line }) => [reason.split('"')[1], line])).toEqual([
    ['d', 3],
    ['e', 3],
  ]);
});

test('includes that double at each level are stopped', () => {
  const page =
    "<% if (n) { %><%- include('page', { n: n - 1 }).repeat(0) %><%- include('page', { n: n - 1 }) %><% } %>";
  expect(failureOf(() => views({ 'page.ejs': page }).fill('page', { n: 40 })).limit).toBe(
    'expansion',
  );
});

test.each([
  ['a\n<%= 1 %>\n<%= open', 3, /matching close tag/],
  ['a\n<%\n  const a = 1;\n  const b = = 2;\n%>', 4, /Unexpected token '='/],
  ['a\n<% if (a) { %>\n<%= "}" %>\n<%= b %>', 2, /end of input/],
  ['a\n<%= 1 %>\n<% } %>\n<%= 2 %>', 3, /Unexpected token '}'/],
  ['a\r\n\u2028b\r\n<%= 1 + %>\r\n<%= 2 %>', 3, /Unexpected token/],
])('the syntax error in %j has its line', (string, line, reason) => {
  const error = failureOf(() => createTemplates({ type: 'ejs' }).load({ string }));
  expect([error.name, error.line]).toEqual(['TemplateSyntaxError', line]);
  expect(error.reason).toMatch(reason);
});

test.each([
  ['a\n<%\n  const a = 1;\n  missing();\n%>', 4, {}],
  ['<% if (false) { %>\n\n<% } else if (missing) { %>\n<% } %>', 3, {}],
  ['a\n\n\n   <%= missing %>', 4, { rmWhitespace: true, compileDebug: false }],
  ['a\n<% throw "text" %>', 2, {}],
])('the failure in %j has its line', (string, line, options) => {
  const error = failureOf(() => fill(string, {}, native(options)));
  expect([error.name, error.line]).toEqual(['RenderError', line]);
  expect(String(error.cause)).toMatch(/^(ReferenceError: missing is not defined|text)$/);
});

test('an async component that fails has the line of its tag', async () => {
  const all = createTemplates({ type: 'ejs', components: { card: () => Promise.reject(1) } });
  const output = all.fillAsync({ string: "a\n<%- embed('card') %>" });
  await expect(output).rejects.toMatchObject({ name: 'ComponentError', line: 2 });
});

test.each([
  { configure() {} },
  { includer() {} },
  { escape: false },
  { localsName: 'a b' },
  { embedTagName: 'a-b' },
])('the option %o is refused', (options) => {
  const error = failureOf(() => fill('', {}, native(options)));
  expect(error.path).toBe(`drivers.ejs.${Object.keys(options)[0]}`);
});

test('`object` is the function that EJS compiles', () => {
  const { object } = createTemplates({ type: 'ejs' }).load({ string: '<%= a %>' });
  expect(object({ a: '<' })).toBe('&lt;');
});

test('printing a promise from below the top level is an error', () => {
  const error = failureOf(() => fill('<%= a.b %>', { a: { b: Promise.resolve() } }));
  expect(error.reason).toMatch(/A promise cannot be printed/);
});

test('a name inside a string is no call, and only a call puts a helper before a param', () => {
  const helpers = { size: (n) => `${n} kB` };
  const string = '<%= "size (cm): " + size %>, <%= size(size) %>';
  expect(fill(string, { size: 9 }, { helpers })).toBe('size (cm): 9, 9 kB');
});

test("the user's own escape is asked about null", () => {
  const config = native({ escape: (value) => value ?? 'n/a' });
  expect(fill('<%= a %> <%= locals.b %> <%- a %>', { a: null }, config)).toBe('n/a n/a ');
});

test('a template without await renders in both ways under `async`, where an include is a promise', async () => {
  const sources = {
    a: "<%- include('c') %>",
    b: "<%- include('c').then((text) => text + 2) %>",
    c: '1',
  };
  const all = createTemplates({ type: 'ejs', sources, ...native({ async: true }) });
  expect([all.fill('a'), await all.fillAsync('a'), await all.fillAsync('b')]).toEqual([
    '1',
    '1',
    '12',
  ]);
});

test('a polluted Object.prototype hides no param from an include', () => {
  Object.prototype.role = 'admin';
  onTestFinished(() => delete Object.prototype.role);
  const sources = { page: "<%- include('part', { a: 1 }) %>", part: '<%= locals.role %>' };
  const all = createTemplates({ type: 'ejs', sources });
  expect([all.fill('page', { role: 'guest' }), all.fill('page')]).toEqual(['guest', '']);
});

test('a file directly in a later include path loses to the first path', () => {
  const files = {
    'theme/nav.ejs': 'theme',
    'theme/shop/nav.ejs': 'theme shop',
    'base/nav.ejs': 'base',
    'base/page.ejs': "<%- include('nav') %> <%- include('./nav') %>",
    'base/shop/nav.ejs': 'base shop',
    'base/shop/page.ejs': "<%- include('nav') %>",
  };
  const all = views(files, { includePaths: ['theme', 'base'] });
  expect([all.fill('page'), all.fill('shop/page')]).toEqual(['theme base', 'base shop']);
});

test('an option that has no effect gives a warning', async () => {
  const warned = new Promise((resolve) => process.once('warning', resolve));
  fill('', {}, native({ filename: 'x' }));
  expect((await warned).message).toContain('drivers.ejs.filename has no effect');
});

test('an include may have a whole path, if that is below the include paths', () => {
  const top = folderWith({ 'v/a/page.ejs': '<%- include(path) %>', 'v/b.ejs': 'b', 'c.ejs': 'c' });
  const all = createTemplates({ type: 'ejs', includePaths: `${top}/v` });
  expect(all.fill('a/page', { path: `${top}/v/b` })).toBe('b');
  const error = failureOf(() => all.fill('a/page', { path: `${top}/c` }));
  expect(error.name).toBe('TemplateNotFoundError');
});
