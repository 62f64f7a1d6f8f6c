import { createTemplates, safe } from 'anytemplate';
import nunjucks from 'nunjucks';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

const components = {
  card: (_, ...args) => `<card${args.map((value) => ` ${value}`).join('')}>`,
  empty: () => '',
  slow: async () => ' <a>\nb ',
};

const helpers = {
  args: (...args) => safe(JSON.stringify(args)),
  same: (value) => value,
  fail() {
    throw new Error('failed');
  },
};

const FILES = {
  base: '<{% block a %}A{{ x }}{% endblock %}|{% block b %}B{% block c %}C{% endblock %}{% endblock %}>',
  middle: '{% extends "base" %}{% block a %}({{ super() }}){% endblock %}',
  part: '{{ item }}{{ loop.index }}{{ x }}{% set x = "inner" %}{{ x }}',
  lib: '{% set n = 2 %}{% macro tag(a, b=n) %}<{{ a }}{{ b }}{{ text }}>{% endmacro %}',
  wrap: '{% macro box() %}[{{ caller(1) }}]{% endmacro %}',
};

function viewsOf(sources, native = {}, config = {}) {
  const drivers = { nunjucks: native };
  return createTemplates({ type: 'nunjucks', sources, components, helpers, drivers, ...config });
}

function fill(page, params, native, config) {
  return viewsOf({ page, ...FILES }, native, config).fill('page', params);
}

describe('gives the output of stock Nunjucks', () => {
  const loader = { getSource: (path) => FILES[path] && { src: FILES[path], path } };
  const params = {
    text: '<&"\'\\>',
    list: [3, 1, 2],
    map: { a: 1, b: null },
    n: 5,
    date: new Date(0),
  };
  test.each([
    '{{ text }}{{ text | safe }}{{ text | e }}{{ text | e | e }}{{ map.b }}{{ no.x }}{{ list }}{{ false }}',
    '{{ "x" ~ 1 + 2 }} {{ 1 + 2 ~ 3 }} {{ n + 1 - 2 * 3 }} {{ no ~ null }} {{ -n + 1 }} {{ (n + 1) / 2 }}',
    '{{ not 0 + 1 + 2 }} {{ not text ~ n ~ n }} {{ not n == 5 }} {{ n > 1 and text or 0 }} {{ 1 in list }} {{ n is odd }} {{ "a" if no else "b" }}',
    '{% for k, v in map %}{{ k }}{{ v }}{{ loop | dump }}{% else %}none{% endfor %}{{ date.getTime() }}',
    '{% if no %}a{% elif n %}b{% else %}c{% endif %}{% switch n %}{% case 4 %}{% case 5 %}d{% default %}e{% endswitch %}',
    '{% set x = 1 %}{% for item in list %}{% include "part" %}{% set x = x + 1 %}{% endfor %}{{ x }}',
    '{% include "gone" ignore missing %}{% include "pa" + "rt" %}{{ x }}',
    '{% extends "middle" %}{% set x = 1 %}{% block a %}{% set x = 2 %}{{ super() }}{% endblock %}{% block c %}{{ text }}{% endblock %}',
    '{% if n %}{% extends "base" %}{% endif %}lost{% block b %}{% include "middle" %}{% endblock %}',
    '{% import "lib" as lib %}{% from "lib" import tag as t with context %}{{ lib.tag(1) }}{{ t(1, b=text) }}{{ lib.n }}',
    '{% from "wrap" import box %}{% call(i) box() %}{{ i }}{{ text }}{% endcall %}',
    '{% macro down(i) %}{{ i }}{% if i %}{{ down(i - 1) }}{% endif %}{% endmacro %}{{ down(3) | trim }}',
    '{% set c %}b a{% endset %}{{ c == "b a" }}{{ c is string }}{{ "a" in c }}{{ c[0] }}{{ c.length }}{{ c | reverse }}{{ c | dump }}{{ c.toUpperCase() }}{% for l in c %}{{ l }},{% endfor %}{{ map[c] }}',
    '{% set c %}{% endset %}{% if c %}full{% endif %}{{ c or "empty" }}{% set d %}4{% endset %}{{ d * 2 }}{{ d | int + 1 }}{{ d + 1 }}',
    '{% set c %}<b>{{ text }}{% endset %}{{ c | safe }}{{ (text | e ~ "<br>") | safe }}{% filter e %}<i>{% endfilter %}',
    '{{ list | sort(reverse=true) | join("<") }}{{ no | d(text) }}{{ text | replace("&", "<") | upper }}{{ range(2) | length }}',
    '{% if n %}{% asyncEach i in list %}{{ i }}{% endeach %}{% endif %}{% asyncAll i in list %}{{ i }}{% endall %}',
    '{% raw %}{{ a }}{% endraw %} {#- note -#} \r\n{%- set c = cycler(1, 2) %}\n{{ c.next() }}{{ c.next() }}',
  ])('%j', (page) => {
    for (const options of [{}, { autoescape: false }, { trimBlocks: true, lstripBlocks: true }]) {
      const stock = new nunjucks.Environment(loader, { ...options });
      expect(fill(page, params, options)).toBe(stock.renderString(page, params));
    }
  });
});

test.each([
  ['{% set c %}<b>{{ text }}{% endset %}{{ c }}{{ c | trim }}{{ c | e }}', '<b>&lt;'.repeat(3)],
  [
    '{% set c %}<b>x{% endset %}{{ c | replace("x", text) }}{{ c | forceescape }}',
    '<b>&lt;&lt;b&gt;x',
  ],
  ['{{ html | replace("r", [text]) }}', '<h&lt;>'],
  ['{% filter upper %}<b>{{ text }}{% endfilter %}', '<B>&LT;'],
  ['{% macro m() %}<b>{% endmacro %}{{ m() ~ text }}{{ text + m() }}', '<b>&lt;&lt;<b>'],
  ['{{ embed("card") ~ text ~ html }}', '<card>&lt;<hr>'],
  ['{{ text | e | lower }}{{ html | e }}{{ html | safe }}{{ html | trim }}', '&lt;<hr><hr><hr>'],
  [
    '{{ [html, text] | join("&") }}{{ no | default(html) }}{{ html | length }}',
    '<hr>&amp;&lt;<hr>4',
  ],
  ['{% set c %}<b>{% endset %}{{ c | same }}{{ embed("card", c ~ text) }}', '<b><card <b>&lt;>'],
  ['{{ posing }}', '[object Object]'],
])('escapes once in %j', (page, expected) => {
  const params = { text: '<', html: safe('<hr>'), posing: { val: '<', html: '<', length: 1 } };
  expect(fill(page, params)).toBe(expected);
});

test('calls helpers as functions and filters, with plain arguments', () => {
  const page =
    '{{ args(1, k=2) }}{{ "a" | args(k=3) }}{% set c %}x{% endset %}{{ args(c | safe) }}';
  expect(fill(page)).toBe('[1,{"k":2}]["a",{"k":3}]["x"]');
});

test('lets neither a param hide a call, nor a helper stand in for a param', () => {
  const page = '{{ embed }}{{ embed("card") }}{{ args }}{{ args(1) }}{{ same }}';
  expect(fill(page, { embed: 'e', args: 'a' })).toBe('e<card>a[1]');
});

test('embeds in a macro that is imported without context', async () => {
  const views = viewsOf({
    page: '{% import "lib" as lib %}{{ lib.m("card") }}{{ lib.m("slow") }}',
    lib: '{% macro m(name) %}{{ embed(name) }}{% endmacro %}',
  });
  expect(await views.fillAsync('page')).toBe('<card> <a>\nb ');
});

test('reads no name from a prototype, and writes to no params', () => {
  const params = Object.freeze(JSON.parse('{"__proto__": {"admin": true}, "x": 1}'));
  const views = viewsOf({ constructor: '{% set x = 2 %}{{ x }}{{ admin }}{{ toString }}' });
  expect(views.fill('constructor', params)).toBe('2');
});

test('passes native options on', () => {
  const tags = { variableStart: '<$', variableEnd: '$>' };
  expect(fill('<$ a $>', { a: '<' }, { tags, autoescape: true }, { escape: 'none' })).toBe('&lt;');
  expect(failureOf(() => fill('\n{{ a }}', {}, { throwOnUndefined: true })).line).toBe(2);
});

test.each([
  ['a call after an include', '{% include "fine" %}\n\n{{ fail() }}', 'page', 3],
  ['a getter after a block', '{% extends "tail" %}{% block a %}x{% endblock %}', 'tail', 4],
  ["a parent's block", '{% extends "broken" %}', 'broken', 4],
  ['super()', '{% extends "broken" %}{% block a %}{{ super() }}{% endblock %}', 'broken', 4],
  [
    "a child's block",
    '{% extends "base" %}\n{% block a %}{{ bad.value }}{% endblock %}',
    'page',
    2,
  ],
  ['an imported macro', '{% import "macros" as m %}{{ m.bad(bad) }}', 'macros', 4],
  [
    'a call block',
    '{% from "wrap" import box %}{% call box() %}\n{{ bad.value }}{% endcall %}',
    'page',
    2,
  ],
  ['a name that is not exported', '\n{% from "lib" import nope %}', 'page', 2],
  ['an unknown filter', '{{ 1 +\n2 | nope }}', 'page', 2],
  ['an unknown function', '{% raw %}\n{% endraw %}\n{{ nope() }}', 'page', 3],
  ['a missing parent', '\n{% extends "gone" %}', 'page', 2],
  [
    'a missing include in a macro',
    '{% macro m() %}\n{% include "gone" %}{% endmacro %}{{ m() }}',
    'page',
    2,
  ],
  ['an unknown tag', '\n{% nope %}\n', 'page', 2],
  ['an unclosed loop', '\n{% for a in b %}\n{{ a }}\n', 'page', 2],
  ['an unclosed variable', '\n{{ a \n', 'page', 2],
  ['an unclosed call', '\n{{ a(1, \n', 'page', 2],
  ['an unclosed comment', '\n{# a\n', 'page', 2],
  ['a repeated block', '{% block a %}{% endblock %}\n{% block a %}{% endblock %}', 'page', 2],
])('places the error of %s', (_, page, file, line) => {
  const views = viewsOf({
    ...FILES,
    page,
    fine: 'x',
    tail: '{% block a %}{% endblock %}\n\n\n{{ bad.value }}',
    broken: '{% block a %}\n\n\n{{ fail() }}{% endblock %}',
    macros: '{% macro bad(x) %}\n\n\n{{ x.value }}{% endmacro %}',
  });
  const bad = Object.defineProperty({}, 'value', { get: helpers.fail });
  expect(failureOf(() => views.fill('page', { bad }))).toMatchObject({ file, line });
});

test('names each step from the page to the fault', () => {
  const views = viewsOf({
    page: '\n{% extends "base" %}{% block a %}\n{% include "part" %}{% endblock %}',
    base: '{% block a %}{% endblock %}',
    part: '{{ fail() }}',
  });
  expect(failureOf(() => views.fill('page')).chain).toMatchObject([
    { name: 'part', file: 'page', line: 3 },
    { name: 'base', file: 'page', line: 2 },
  ]);
});

test.each([
  ['{% extends "page" %}', 'includeDepth'],
  ['{% import "page" as p %}', 'includeDepth'],
  ['{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}', 'includeDepth'],
  ['{% macro m(n) %}{{ m(n - 1) ~ m(n - 1) if n }}{% endmacro %}{{ m(40) }}', 'expansion'],
])('limits %j', (page, limit) => {
  expect(failureOf(() => fill(page)).limit).toBe(limit);
});

test('checks only the templates that a render needs', () => {
  const page = `{% extends "a" %}{% include "x" ignore missing %}{% include name %}
    {% block b %}{% set c %}{% include "b" %}{% endset %}{% endblock %}
    {% for k, v in map %}{% from "c" import d %}{% endfor %}`;
  const lines = viewsOf({ page })
    .check('page')
    .map(({ line }) => line);
  expect(lines).toEqual([1, 2, 3]);
});

test('tests an embed by its text', () => {
  expect(fill('{{ embed("empty") or "none" }}{{ embed("card") == "<card>" }}')).toBe('nonetrue');
});

test.each([
  '{{ embed("slow") | safe }}{{ embed("slow") | e }}{{ embed("slow") | default("x") }}',
  '[{{ embed("slow") | trim }}]{{ embed("slow") | indent(2) }}',
  '{% set c %}<p>{{ embed("slow") }}{% endset %}{{ c ~ "<" }}{{ [c, c] | join(",") }}',
])('gives an async embed the result of a sync one in %j', async (page) => {
  const sync = fill(page, {}, {}, { components: { slow: () => ' <a>\nb ' } });
  expect(await viewsOf({ page }).fillAsync('page')).toBe(sync);
});

test.each([
  '{{ c | upper }}',
  '{{ c | length }}',
  '{{ c.length }}',
  '{{ c | same }}',
  '{{ c | default("x", true) }}',
  '{% if c %}x{% endif %}',
  '{{ c == "x" }}',
  '{{ "x" in c }}',
  '{% for letter in c %}x{% endfor %}',
])('refuses to work on an unfinished embed in %j', async (use) => {
  const page = `{% set c %}{{ embed("slow") }}{% endset %}{{ c }}\n${use}`;
  for (const mode of ['html', 'none']) {
    const output = viewsOf({ page }, {}, { escape: mode }).fillAsync('page');
    await expect(output).rejects.toMatchObject({
      line: 2,
      reason: expect.stringMatching(/async component/),
    });
  }
});

test("has Nunjucks' own Template as its object, on the environment in use", () => {
  const views = viewsOf({ page: '{{ a | twice }}' });
  const { object } = views.load('page');
  expect(object).toBeInstanceOf(nunjucks.Template);
  object.env.addFilter('twice', (text) => text + text);
  expect([object.render({ a: 'x' }), views.fill('page', { a: 'y' })]).toEqual(['xx', 'yy']);
});

describe('Object.prototype and Function.prototype', () => {
  const fillString = (string) =>
    createTemplates({ type: 'nunjucks' }).fill({ string }, { table: { a: 1 }, key: 'constructor' });

  test('have no members for a path, a filter or a test', () => {
    const paths =
      '{{ table[key] }}{{ table.__proto__ }}{{ table.toString }}{{ range.constructor }}';
    expect(fillString(paths)).toBe('');
    expect(() => fillString('{{ 1 | constructor }}')).toThrow('filter not found');
    expect(() => fillString('{{ 1 is constructor }}')).toThrow('test not found');
  });

  test('still lend the two methods that templates call', () => {
    expect(fillString('{{ table.hasOwnProperty("a") }} {{ table.a.toString() }}')).toBe('true 1');
  });
});

test('a loop does not write to an object that the template calls "loop"', () => {
  const string = '{% for item in [1, 2] %}{{ loop.index }}{% set loop = mine %}{% endfor %}';
  const mine = {};
  expect(createTemplates({ type: 'nunjucks' }).fill({ string }, { mine })).toBe('12');
  expect(mine).toEqual({});
});
