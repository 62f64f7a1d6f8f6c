import { createTemplates, safe } from 'anytemplate';
import Mustache from 'mustache';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

const components = {
  card: (_, ...args) => `<card ${JSON.stringify(args)}>`,
  empty: () => '',
  slow: async () => 'late',
};

const helpers = {
  args: (...args) => safe(JSON.stringify(args)),
  first: (list) => list[0],
  bold: () => (text, render) => `<b>${render(text)}</b>`,
  fail() {
    throw new Error('failed');
  },
};

function viewsOf(sources, mustache = {}, config = {}) {
  const drivers = { mustache };
  return createTemplates({ type: 'mustache', sources, components, helpers, drivers, ...config });
}

function fill(page, params, native, config) {
  return viewsOf({ page }, native, config).fill('page', params);
}

describe('gives the output of stock Mustache', () => {
  const partials = { row: '<{{name}}>\n{{#sub}}\n  {{> row}}\n{{/sub}}\n{{{lines}}}\n' };
  const params = {
    title: '<&"\'`=/>',
    lines: 'a\nb',
    zero: 0,
    name: 'outer',
    rows: [
      { name: 'a', sub: { name: 'b', sub: false } },
      { name: undefined, sub: null },
      { sub: 0 },
    ],
    words: ['x', 1, true, ['y']],
    deep: { a: { b: 'c' }, nothing: null },
    'first name': 'spaced',
    'a.b': 'never',
    upper() {
      return this.name?.toUpperCase();
    },
    wrap: () => (text, render) => `(${text}|${render(text)})`,
  };
  test.each([
    '{{title}} {{{title}}} {{& title}} {{zero}} {{missing}} {{words}} {{first name}} {{a.b}}',
    '{{#rows}}{{name}} {{upper}} {{deep.a.b}} {{deep.nothing.x}} {{title.length}};{{/rows}}',
    '{{#words}}{{.}}{{length}}{{/words}} {{#zero}}a{{/zero}}{{^zero}}b{{/zero}}{{#title}}{{.}}{{/title}}',
    '{{#rows}}\n\t {{> row}}\n{{/rows}}',
    '{{#rows}}\n<p>{{> row}} {{> row}}</p>\n{{/rows}}',
    '{{#wrap}}{{title}}{{#deep}}{{a.b}}{{/deep}}{{/wrap}}',
    '{{! note }}\r\n{{=<% %>=}}\n<% title %>{{title}}',
  ])('%j', (page) => {
    const expected = Mustache.render(page, params, partials);
    expect(viewsOf({ page, ...partials }).fill('page', params)).toBe(expected);
  });
});

test('has the tokens of the stock parser as its object', () => {
  const page = '{{#a}}{{embed "card" b}}{{/a}}';
  expect(viewsOf({ page }).load('page').object).toEqual(new Mustache.Writer().parse(page));
});

test('prints nothing of Object.prototype, and gets past null items', () => {
  const page = '{{toString}}{{constructor.name}}{{__proto__}}{{hasOwnProperty}}{{a.valueOf}}{{b}}';
  expect(fill(page, { a: {}, b: 'b' })).toBe('b');
  expect(fill('{{#list}}{{b}}{{.}}{{/list}}', { list: [null, undefined], b: 'b' })).toBe('bb');
});

test('calls a method on its own instance', () => {
  class User {
    #name = 'Ada';

    greet() {
      return this.#name;
    }
  }
  const page = '{{user.greet}} {{#user}}{{#list}}{{greet}}{{/list}}{{/user}}';
  expect(fill(page, { user: new User(), list: [{}] })).toBe('Ada Ada');
});

test('reads the arguments of helpers and embeds', () => {
  const page = String.raw`{{args "a \"b\"" 'c' -1.5 true null user.id (first list) k="v w" n = 2}}`;
  expect(fill(page, { user: { id: 7 }, list: [8] })).toBe(
    String.raw`["a \"b\"","c",-1.5,true,null,7,8,{"k":"v w","n":2}]`,
  );
  expect(fill('{{#list}}{{{embed "card" .}}}{{/list}}', { list: [1] })).toBe('<card [1]>');
});

test('uses a helper as a section, with a value or a lambda', () => {
  const page = '{{#first list}}{{a}}{{/first list}}{{#bold}}{{embed "card"}}{{/bold}}';
  expect(fill(page, { list: [{ a: 1 }] })).toBe('1<b><card []></b>');
});

test('lets neither a param hide a call, nor a helper hide a param', () => {
  const page = '{{embed}}{{embed "card"}}{{args}}{{args 1}}';
  expect(fill(page, { embed: 'e', args: 'a' })).toBe('e<card []>a[1]');
});

test('takes its options from the config, never from the module', () => {
  const { tags, escape: stockEscape } = Mustache;
  Object.assign(Mustache, { tags: ['[', ']'], escape: String });
  try {
    expect(fill('{{a}}[a]', { a: '<' })).toBe('&lt;[a]');
  } finally {
    Object.assign(Mustache, { tags, escape: stockEscape });
  }
  const native = { tags: ['<%', '%>'], escape: (value) => `(${value})` };
  const views = viewsOf({ page: '<%> part%>', part: '<%a%><%b%>' }, native, { escape: 'none' });
  expect(views.fill('page', { a: 1, b: safe('<') })).toBe('(1)<');
  expect(failureOf(() => fill('', {}, { tags: ['<'] })).path).toBe('drivers.mustache.tags');
  expect(failureOf(() => fill('', {}, { escape: false })).path).toBe('drivers.mustache.escape');
});

test.each([
  ['a helper after a partial', '{{> fine}}\n\n{{fail}}', 'page', 3, 1],
  ['an indented partial', '    {{> broken}}', 'broken', 2, 2],
  ['a lambda', '\n{{#bold}}\n{{fail}}{{/bold}}', 'page', 2, 1],
  ['a missing partial', '\n {{> gone}}', 'page', 2, 2],
  ['an unclosed tag', '{{a}}\n{{b\nc', 'page', 2, 1],
  ['an unclosed raw tag', '{{a}}\n{{{b}}\nc', 'page', 2, 1],
  ['an unclosed section', '{{=< >=}}\n<#a>\n<#b></b>\n', 'page', 2, 1],
  ['a mismatched section', '{{#a}}\n{{/b}}\n', 'page', 2, 1],
  ['an unclosed quote', '\n{{embed "card}}', 'page', 2, 1],
  ['an unknown inner helper', '\n{{args (nope 1)}}', 'page', 2, 1],
])('places the error of %s', (_, page, file, line, column) => {
  const views = viewsOf({ page, fine: 'x', broken: 'a\n {{fail}}' });
  expect(failureOf(() => views.fill('page'))).toMatchObject({ file, line, column });
});

test('limits partials that double, and an indented cycle', () => {
  const doubling = (name) => (name < 40 ? `{{> ${+name + 1}}}`.repeat(2) : '');
  const views = viewsOf((name) => doubling(name.replace('.mustache', '')));
  expect(failureOf(() => views.fill('0')).limit).toBe('expansion');
  expect(failureOf(() => fill('a\n {{> page}}\n')).limit).toBe('includeDepth');
});

test('tests an embed by its text, and refuses to test one that is unfinished', async () => {
  expect(fill('{{^embed "empty"}}none{{/embed "empty"}}')).toBe('none');
  const views = viewsOf({ page: '{{#embed "slow"}}{{.}}{{/embed "slow"}}' });
  await expect(views.fillAsync('page')).rejects.toThrow('async component');
});

test("calls JavaScript's methods on their owner, but none that would change it", () => {
  const params = { rows: [[2, 1]], sort: 'name', day: new Date(0) };
  const string = '{{#rows}}{{sort}}{{pop}}{{/rows}}{{rows.pop}} {{day.getTime}}';
  expect(createTemplates({ type: 'mustache' }).fill({ string }, params)).toBe('name 0');
  expect(params.rows).toEqual([[2, 1]]);
});

test('fills slots from a tag and from a section, and chooses a layout', () => {
  const page = '{{useLayout "frame"}}{{slot "head" x}}{{#slot "head"}}<b>{{x}}{{/slot "head"}}a';
  const frame = '{{#slots.head}}[{{.}}{{html}}]{{/slots.head}}{{body}}{{body.length}}';
  expect(viewsOf({ page, frame }).fill('page', { x: '<', html: '!' })).toBe('[&lt;<b>&lt;!]a1');
});

test("lets the application's slot and embed go first", () => {
  expect(
    fill('{{slot}}{{^useLayout}}b{{/useLayout}}{{slot 1}}', { slot: 'a', 'slot 1': 'c' }),
  ).toBe('abc');
  const own = { helpers: { embed: (id) => `video ${id}`, slot: (...args) => args.length } };
  expect(fill('{{embed 7}} {{#slot 1}}{{.}}{{/slot 1}}', {}, {}, own)).toBe('video 7 1');
});

test('hands its own two settings to configure', () => {
  const configure = (mustache) => {
    mustache.tags = ['<%', '%>'];
    mustache.escape = (value) => `(${value})`;
  };
  expect(fill('<%a%><%b%>', { a: '<', b: null }, { configure })).toBe('(<)');
  expect(Mustache.tags).toEqual(['{{', '}}']);
  expect(() => fill('', {}, { configure: (given) => Object.assign(given, { x: 1 }) })).toThrow('x');
});

test.each(['html', '(embed "card")', 'body', 'slots.head'])(
  'keeps a param as text beside %s',
  (html) => {
    const bare = html.replace(/[()]/g, '');
    const inner = `{{#${bare}}}{{.}}{{text}}{{/${bare}}}{{slot "more" ${html}}}{{slot "more" text}}
      {{slot "more" posing}}{{#slot "more"}}{{text}}{{/slot "more"}}{{#bold}}{{text}}{{/bold}}`;
    const sources = { inner, outer: '{{body}}{{slots.more}}' };
    const params = {
      text: '<evil>',
      html: safe('<i>'),
      posing: { html: '<evil>', toHTML: '<evil>' },
    };
    const views = viewsOf(sources, {}, { layout: ['inner', 'outer'] });
    const output = views.fill({ string: '{{slot "head" html}}<i>' }, params);
    expect(output.match(/&lt;evil&gt;/g)).toHaveLength(4);
    expect(output).not.toContain('<evil>');
  },
);
