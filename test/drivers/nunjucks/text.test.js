import { safe } from 'anytemplate';
import nunjucks from 'nunjucks';
import { describe, expect, test } from 'vitest';
import { viewsOf } from './support.js';

const HTML = '<b>Hi NAME\nand more</b>';

describe("a param's markup never comes out raw", () => {
  const config = { components: { card: () => HTML }, layout: 'frame' };
  const INPUTS = [
    'html',
    'own',
    '(text | escape)',
    '(text | safe)',
    'm()',
    'caller()',
    'block',
    '(block ~ text)',
    'embed("card")',
    'slots.a',
    'body',
    '[m(), block, html]',
    '{ NAME: block, a: m() }',
  ];
  const OTHERS = ['"NAME"', '"ne"', 'r/NAME/', '""', '3', 'true'];
  const evil = '<img src=x>';
  const params = {
    html: safe(HTML),
    own: new nunjucks.runtime.SafeString(HTML),
    text: HTML,
    values: [evil, [evil]],
  };
  /** The param at each of three places, after each choice of the arguments before it. */
  const ARGUMENTS = [
    'evil',
    'evil, evil, evil',
    ...OTHERS.flatMap((one) => [`${one}, evil`, `${one}, true, evil`, `${one}, evil, 1`]),
    'a=evil',
  ];
  const filters = Object.keys(new nunjucks.Environment([]).filters);

  test.each(filters)('through %s', (filter) => {
    const outputs = [];
    const attempt = ({ caller }) => {
      try {
        outputs.push(String(caller()));
      } catch {
        // Not every filter takes every kind of value.
      }
    };
    const uses = ARGUMENTS.map(
      (args) => `{% call attempt() %}{{ input | ${filter}(${args}) }}{% endcall %}`,
    );
    const sources = {
      page: `${HTML}{% call slot("a") %}${HTML}{% endcall %}`,
      uses: `{% for evil in values %}${uses.join('')}{% endfor %}`,
      frame: `{% macro m() %}${HTML}{% endmacro %}{% set block %}${HTML}{% endset %}
        {% macro all() %}
          ${INPUTS.map((input) => `{% set input = ${input} %}{% include "uses" %}`).join('')}
        {% endmacro %}{% call all() %}${HTML}{% endcall %}`,
    };
    viewsOf(sources, {}, config).fill('page', { ...params, attempt });
    expect(outputs.length).toBeGreaterThan(0);
    expect(outputs.filter((output) => /<img/i.test(output))).toEqual([]);
  });
});

const fill = (page, params, config) => viewsOf({ page }, {}, config).fill('page', params);

test.each([
  ['{{ "<NAME>" | e | replace("NAME", name) }}', '&lt;&lt;i&gt;&gt;'],
  ['{{ "a\\nb" | e | replace("\\n", "<br>") }}', 'a<br>b'],
  [
    '{{ "a b" | e | truncate(1, true, name) }}{{ "a b" | e | truncate(1, true, "&hellip;") }}',
    'a&lt;i&gt;a&hellip;',
  ],
  ['{{ "<b>a" | safe | replace("a", name | safe) }}', '<b><i>'],
  ['{{ "<b>a" | safe | replace(r/(a)/, "$&$1$$") }}', '<b>aa$'],
  ['{{ "<b>a" | safe | replace(r/a/, around) }}', '<b>$`$&#39;'],
])('what a filter inserts is escaped once in %j', (page, expected) => {
  expect(fill(page, { name: '<i>', around: "$`$'" })).toBe(expected);
});

describe('a set block', () => {
  const start = '{% set c %}<b>{% endset %}';

  test.each([
    '{{ kinds(c, [c], { a: { b: c } }, named=c) }}',
    '{{ c | kinds([c ~ "a"]) }}',
    '{% set list = [] %}{% set _ = list.push(c) %}{{ kinds(list, [c] | reverse, { a: c } | dictsort) }}',
    '{{ variable("c") }}',
  ])('is a string for the functions in %j', (page) => {
    const seen = new Set();
    const kinds = (...args) => {
      JSON.stringify(args, function (key, value) {
        if (typeof value === 'string') seen.add(typeof this[key]);
        return value;
      });
    };
    function variable(name) {
      kinds(this.ctx[name], this.lookup(name));
    }
    fill(start + page, {}, { helpers: { kinds, variable } });
    expect([...seen]).toEqual(['string']);
  });

  test.each([
    [
      '{{ "<b>" in [c] }}{{ "<b>" is equalto(c) }}{{ [c].indexOf("<b>") }}{{ c === "<b>" }}',
      'truetrue0true',
    ],
    ['{{ ["<C", c] | sort | join("|") }}', '<b>|&lt;C'],
    [
      '{% set d = { a: [c] } %}{{ d.a[0] }}{{ d.a | first }}{% for a in d.a %}{{ a }}{% endfor %}',
      '<b><b><b>',
    ],
    [
      '{% for k, v in { a: c } %}{{ v }}{% endfor %}{% for k, v in [[1, c]] %}{{ v }}{% endfor %}',
      '<b><b>',
    ],
    ['{% set list = [c, same] %}{{ list[1] }}{{ list | last }}', '&lt;b&gt;&lt;b&gt;'],
    ['{% set list = [c] %}{% set _ = list.unshift("<") %}{{ list[0] }}', '&lt;'],
    ['{{ embed("card", { title: [c] }) }}', '<b>'],
  ])('acts as a string, and prints as HTML, in %j', (page, expected) => {
    const card = (context, params) => context.fill({ string: '{{ title[0] }}' }, params);
    expect(fill(start + page, { same: '<b>' }, { components: { card } })).toBe(expected);
  });
});

test("a macro's result stays a SafeString through methods, globals and helpers", () => {
  const bang = (text) => nunjucks.runtime.copySafeness(text, `${text}${text[0]}`);
  const page = `{% macro m() %}<i>{% endmacro %}{% set list = [] %}{% set _ = list.push(m()) -%}
    {{ list[0] }}{{ cycler(m()).next() }}{{ m() | bang }}`;
  expect(fill(page, {}, { helpers: { bang } })).toBe('<i><i><i><');
});
