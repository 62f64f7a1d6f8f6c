import { createTemplates, safe } from 'anytemplate';
import LiquidDriver from 'anytemplate/drivers/liquid';
import fc from 'fast-check';
import { Drop, defaultOptions, Liquid } from 'liquidjs';
import { describe, expect, test } from 'vitest';
import { failureOf, folderWith, viewsWith } from '../../support/files.js';

const fill = (string, params, config) =>
  createTemplates({ type: 'liquid', ...config }).fill({ string }, params);
const native = (options) => ({ drivers: { liquid: options } });
const views = (files, config) => viewsWith(files, { type: 'liquid', ...config });

const SITE = {
  'page.liquid': `{% layout 'frames/inner', tone: 'dark' %}{% block main %}{{ block.super }}
{% render 'item' for list as n %}{% render 'item' with 9 as n %}{% include "{{ part }}", n: 3 %}
{% for n in (1..5) %}{% if n == 2 %}{% continue %}{% elsif n > 3 %}{% break %}{% endif %}
{{- n }}{% cycle name, 'b' %}{% increment count %}{% endfor %}{{ count }}
{% tablerow n in list %}{{ n }}{% endtablerow %}{% raw %}{{ a }}{% endraw %}
{% capture c %} {{ name }} {% endcapture %}{{ c | strip | size }} {{ c.size }} {{ list }} {{ nil }}
{% liquid
  echo name | escape | upcase
  case part
  when 'item'
    echo list | json
  endcase %}{% endblock %}`,
  'frames/inner.liquid': "{% layout './outer' %}{% block main %}<i>{{ name }}</i>{% endblock %}",
  'frames/outer.liquid': '<main>{{ tone }}{% block main %}{% endblock %}</main>',
  'item.liquid': '({{ n }}{{ name }}{{ site }})',
};

test("our renderer and tags give the bytes of Liquid itself, with escape: 'none'", () => {
  const baseDir = folderWith(SITE);
  const params = Object.freeze({ name: `<"A" & 'B'>`, list: [1, 2], part: 'item', count: 4 });
  const globals = { site: 'S' };
  const all = createTemplates({ type: 'liquid', baseDir, escape: 'none', ...native({ globals }) });
  const stock = new Liquid({ root: baseDir, extname: '.liquid', globals });
  expect(all.fill('page', params)).toBe(stock.renderFileSync('page', { ...params }));
});

describe('escapes once', () => {
  const capture = '{% capture c %}<b>{{ a }}</b>{% endcapture %}';
  const params = { a: '<&', s: safe('<br>'), list: [safe('<br>'), '<'], lines: '<\n' };
  const helpers = { wrap: (text) => `<${text.trim()}`, trusted: (text) => safe(`<i>${text}</i>`) };
  test.each([
    ['{{ a | escape }} {{ a | escape | escape }}', '&lt;&amp; &lt;&amp;'],
    ['{% assign b = a | escape_once %}{{ b }}', '&lt;&amp;'],
    ['{{ a | escape | append: a | prepend: "<hr>" }}', '<hr>&lt;&amp;&lt;&amp;'],
    ['{{ a | append: s }} {{ a | append: "<" }}', '&lt;&amp;<br> &lt;&amp;&lt;'],
    ['{{ lines | newline_to_br }}{{ lines | escape | newline_to_br }}', '&lt;<br />\n&lt;<br />\n'],
    ['{{ a | raw | append: a }} {% assign b = a | raw %}{{ b }}', '<&&lt;&amp; <&'],
    ['{{ s | escape }}{{ s | default: a }}{{ no | default: s }}', '<br><br><br>'],
    ['{{ list }} {{ list | join: a }} {{ list | first }}', '<br>&lt; <br>&lt;&amp;&lt; <br>'],
    ['{% echo s %}{% echo a %}{% echo a | raw %}', '<br>&lt;&amp;<&'],
    ['{% for n in (1..3) %}{% cycle s, a, a | raw %}{% endfor %}', '<br>&lt;&amp;<&'],
    [`${capture}{{ c }}{{ c | raw }}`, '<b>&lt;&amp;</b><b>&lt;&amp;</b>'],
    [`${capture}{{ c | strip | replace: '<b>', a }}`, '&lt;&amp;&lt;&amp;</b>'],
    [`${capture}{{ c | strip_html }} {{ c | escape }}`, '&lt;&amp; &lt;b&gt;&lt;&amp;&lt;/b&gt;'],
    [`${capture}{{ c | append: ',' | append: c | split: ',' | uniq | join }}`, '<b>&lt;&amp;</b>'],
    ['{{ a | escape | wrap }} {{ a | escape | trusted }}', '&lt;&lt;&amp; <i>&lt;&amp;</i>'],
    ['{{ "%3C" | escape | url_decode }}', '&lt;'],
  ])('%s', (string, expected) => {
    expect(fill(string, params, { helpers })).toBe(expected);
  });

  test('in the block of a parent', () => {
    const files = {
      'page.liquid': "{% layout 'frame' %}{% block a %}{{ block.super }}!{% endblock %}",
      'frame.liquid': '{% block a %}<b>{{ a }}</b>{% endblock %}',
    };
    expect(views(files).fill('page', { a: '&' })).toBe('<b>&amp;</b>!');
  });
});

test('no chain of filters turns a param into markup', () => {
  const filter = fc.constantFrom(
    ...'escape,upcase,strip,url_decode,first,same,json,strip_html,reverse,join: a'.split(','),
    ...['append: a', 'split: a', 'default: a', 'replace: "a", a', 'truncate: 4, a', 'push: a'],
  );
  const text = fc.string({ unit: fc.constantFrom(...'<>&a;', '&lt;', '&amp;') });
  const all = createTemplates({ type: 'liquid', helpers: { same: (value) => value } });
  const check = (filters, a) => {
    const string = `{% capture c %}{{ a }}{% endcapture %}{{ c | ${filters} }}{{ a | ${filters} }}`;
    return !/[<>]/.test(all.fill({ string }, { a }));
  };
  const chain = fc.array(filter, { minLength: 1, maxLength: 4 }).map((list) => list.join(' | '));
  fc.assert(fc.property(chain, text, check), { seed: 1, numRuns: 500 });
});

test('data cannot pose as safe HTML', () => {
  const a = { html: '<', text: '<', trust: 'safe', toString: () => '<' };
  expect(fill('{{ a }}{{ a | append: "" }}', { a })).toBe('&lt;&lt;');
});

test('a capture is text to comparisons, paths and filters', () => {
  const string = `{% capture n %}2{% endcapture %}{% capture e %} {% endcapture %}
{%- if n == '2' and e == blank and n contains '2' %}yes{% endif %}
{%- case n %}{% when '2' %} two{% endcase %} {{ n | plus: 1 }} {{ n.size }} {{ map[n] }}
{{- rows | where: 'n', n | size }}`;
  expect(fill(string, { map: { 2: 'b' }, rows: [{ n: '2' }] })).toBe('yes two 3 1 b1');
});

test("an explicit outputEscape goes before the config's escape", () => {
  const params = { a: '<', s: safe('<') };
  const output = (outputEscape, mode) =>
    fill('{{ a }}{{ s }}', params, { escape: mode, ...native({ outputEscape }) });
  expect(output('escape', 'none')).toBe('&lt;<');
  expect(output('json', 'html')).toBe('"<"<');
  expect(output(false, 'html')).toBe('<<');
});

test("members of the user's classes are read, and none of JavaScript's", () => {
  class User {
    get name() {
      return 'Ada';
    }
    size() {
      return 3;
    }
  }
  class Lazy extends Drop {
    liquidMethodMissing(key) {
      return `${key}?`;
    }
  }
  const params = { users: [new User()], map: new Map([[1, 2]]), drop: new Lazy() };
  const string = "{{ users[0].size }}{{ users | map: 'name' }}{{ drop.any }}{{ map.size }}";
  expect(fill(string, params)).toBe('3Adaany?1');
  const hidden =
    'users.pop users[0].constructor users[0].__proto__ map.clear drop.constructor toString';
  expect(fill(hidden.replace(/\S+ ?/g, '{{ $& }}'), params)).toBe('');
  expect([params.users.length, params.map.size]).toEqual([1, 1]);
  expect(fill('{{ users[0].name }}', params, native({ ownPropertyOnly: true }))).toBe('');
});

test('a promise below the top level is an error', () => {
  expect(failureOf(() => fill('{{ a.b }}', { a: { b: Promise.resolve() } })).reason).toMatch(
    /"b" is a promise/,
  );
});

test('an embed takes literals and named arguments, in a partial of a layout', () => {
  const files = {
    'page.liquid': "{% layout 'frame' %}",
    'frame.liquid': "{% render 'part' %}",
    'part.liquid': "{% two 'card' 1, nil, 'a: b', size: 2, on: true %}",
  };
  const components = { card: (_, ...args) => JSON.stringify(args) };
  const all = views(files, { components, ...native({ embedTagName: ['embed', 'two'] }) });
  expect(all.fill('page', { two: 1 })).toBe('[1,null,"a: b",{"size":2,"on":true}]');
});

describe.each(['html', 'none'])('a captured async embed, with escape: %s', (mode) => {
  const all = createTemplates({
    type: 'liquid',
    escape: mode,
    components: { card: async () => ' <hr> ' },
    helpers: { same: (value) => value },
  });
  const output = (rest) =>
    all.fillAsync({ string: `{% capture c %}{% embed 'card' %}{% endcapture %}${rest}` });

  test('is printed, trimmed and added to', async () => {
    expect(await output("{{ c }}|{{ c | strip | append: '!' }}")).toBe(' <hr> |<hr>!');
  });

  test.each(['{{ c | size }}', '{{ c.size }}', '{{ c | same }}', '{% if c == blank %}{% endif %}'])(
    'is refused by %s',
    (use) => expect(output(`{{ c }}${use}`)).rejects.toThrow(/embed of an async component/),
  );
});

test('cycles, doubling and huge ranges are stopped', () => {
  const files = {
    'layout.liquid': "{% layout 'layout' %}",
    'twice.liquid':
      "{% if n > 0 %}{% assign m = n | minus: 1 %}{% render 'twice', n: m %}{% render 'twice', n: m %}{% endif %}",
    'range.liquid': '{% for i in (1..9000000000) %}{% endfor %}',
  };
  const limitOf = (name) => failureOf(() => views(files).fill(name, { n: 40 })).limit;
  expect(['layout', 'twice', 'range'].map(limitOf)).toEqual([
    'includeDepth',
    'expansion',
    'outputSize',
  ]);
  const error = failureOf(() => fill('{{ (1..99) }}', {}, native({ memoryLimit: 9 })));
  expect(error.reason).toBe('memory alloc limit exceeded');
});

test('check lists partials and layouts with a fixed name', () => {
  const page =
    "{% layout 'a' %}\n{% if x %}{% include 'b' %}{% endif %}{% render x %}{% render 'c{{ x }}' %}";
  const problems = views({ 'page.liquid': page }).check('page');
  expect(problems.map(({ reason, line }) => [reason.split('"')[1], line]).sort()).toEqual([
    ['a', 1],
    ['b', 2],
  ]);
});

test.each([
  ['a\n{{ open', 'TemplateSyntaxError', 2, /^output .* not closed$/],
  ['a\n{% embed %}', 'TemplateSyntaxError', 2, /value expected$/],
  ['a\n{{ 1 | unheard }}', 'TemplateSyntaxError', 2, /^undefined filter: unheard$/],
  ['{% if false %}\n\n{% elsif gone %}{% endif %}', 'RenderError', 3, /^undefined variable: gone$/],
  ['{% liquid\n  echo 1\n  echo gone %}', 'RenderError', 3, /^undefined variable: gone$/],
  ['a\n{% include "x{{ gone }}" %}', 'RenderError', 2, /^undefined variable: gone$/],
  ['a\n{% include "gone" %}', 'TemplateNotFoundError', 2, /not found/],
])('the fault in the partial %j has its file and line', (part, name, line, reason) => {
  const config = {
    sources: { 'part.liquid': part },
    ...native({ strictFilters: true, strictVariables: true }),
  };
  const error = failureOf(() => fill("\n\n\n{% render 'part' %}", {}, config));
  expect([error.name, error.file, error.line]).toEqual([name, 'part.liquid', line]);
  expect(error.reason).toMatch(reason);
  expect(error.chain).toMatchObject([{ name: 'part', file: undefined, line: 4 }]);
});

test('plugins add tags and filters, and folders of the engine are searched', () => {
  function plugin() {
    this.registerFilter('twice', (text) => text + text);
    this.registerTag('rule', { render: () => '<hr>' });
  }
  const files = {
    'v/page.liquid': "{% render 'part' %}",
    'p/part.html': "{% rule %}{{ '<' | twice }}",
  };
  const options = { plugins: [plugin], partials: 'p', extname: '.html' };
  expect(views(files, { includePaths: 'v', ...native(options) }).fill('page')).toBe('<hr>&lt;&lt;');
});

test('every option of Liquid is known, and those that cannot work are refused', () => {
  expect(LiquidDriver.nativeOptions).toEqual(expect.arrayContaining(Object.keys(defaultOptions)));
  expect(failureOf(() => fill('', {}, native({ templates: {} }))).path).toBe(
    'drivers.liquid.templates',
  );
});

test('case refuses an embed whose result is still to come', async () => {
  const views = createTemplates({ type: 'liquid', components: { slow: async () => '' } });
  const string = `{% capture a %}{% embed 'slow' %}{% endcapture %}{{ a }}
    {% case a %}{% when '' %}empty{% endcase %}`;
  await expect(views.fillAsync({ string })).rejects.toThrow('The tag "case" was given');
});
