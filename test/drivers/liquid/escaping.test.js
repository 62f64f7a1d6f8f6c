import { createTemplates, safe } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { VERSIONS } from './support.js';

const HOSTILE = `<x y='1'>"&lt;`;
const LEAK = /<x|y='1'|"&/i;

/** Each puts trusted HTML in `m`. */
const SAFE_INPUTS = [
  '{% assign m = trusted %}',
  '{% assign m = words | escape %}',
  "{% assign m = '<b>one two</b>' | raw %}",
  '{% assign m = words | newline_to_br %}',
  '{% capture m %}<b>one {{ a }} two</b>{% endcapture %}',
  "{% capture m %}{% embed 'card' %}{% endcapture %}",
  '{% assign m = a | append: trusted %}',
  "{% assign m = trusted | split: ' ' | push: a %}",
  '{% assign m = slots.title %}',
];
const OTHERS = ['m', 'a', 'list', 'object', "'one'", '3'];

/** The input and arguments of a filter, with markup in one place and a param in another. */
const OPERANDS = [
  ['m'],
  ...OTHERS.flatMap((one) => OTHERS.map((two) => [one, two])),
  ...OTHERS.flatMap((one) => OTHERS.flatMap((two) => OTHERS.map((three) => [one, two, three]))),
].filter(
  (names) =>
    names.length === 1 || (names.includes('m') && names.some((name) => /^[alo]/.test(name))),
);

describe.each(VERSIONS)('with LiquidJS $version', ({ liquidjs, driver }) => {
  const config = { type: 'liquid', customDrivers: [driver] };

  test("no argument of any filter lets a param's markup out", () => {
    const names = Object.keys(liquidjs.filters).filter((name) => name !== 'raw');
    const outputs = names.flatMap((name) =>
      OPERANDS.map(([input, ...args]) => `${input} | ${name}${args.length ? ': ' : ''}${args}`),
    );
    // A filter may refuse its arguments, which must not keep the others from being tried.
    function configure(liquid) {
      liquid.registerTag('each', {
        parse() {
          this.templates = outputs.map((output) => liquid.parse(`{{ ${output} }}`));
        },
        *render(context) {
          for (const [index, templates] of this.templates.entries()) {
            if (refused.has(index)) continue;
            try {
              const html = yield liquid.renderer.renderTemplates(templates, context);
              if (LEAK.test(html)) leaks.push(outputs[index]);
              printed++;
            } catch {
              refused.add(index);
            }
          }
        },
      });
    }
    const [leaks, refused] = [[], new Set()];
    let printed = 0;
    const views = createTemplates({
      ...config,
      layout: 'frame',
      sources: {
        each: '{% each %}',
        frame: SAFE_INPUTS.map((input) => `${input}{% include 'each' %}`).join(''),
      },
      components: { card: () => '<b>one two</b>' },
      drivers: { liquid: { configure } },
    });
    views.fill(
      { string: "{% slot 'title' %}<b>one {{ a }}</b>{% endslot %}" },
      {
        a: HOSTILE,
        list: [HOSTILE, [HOSTILE]],
        object: { one: HOSTILE, toString: () => HOSTILE },
        words: 'one\ntwo <',
        trusted: safe('<b>one two</b>'),
      },
    );
    expect(leaks).toEqual([]);
    expect(printed).toBeGreaterThan(outputs.length * SAFE_INPUTS.length * 0.7);
  });

  test.each([
    ['{{ t | append: c | url_encode }}', 'R%26D%3Cb%3Ex%3C%2Fb%3E'],
    ['{{ t | append: c | size }}', '11'],
    ["{{ t | replace: 'a', c }} {{ t | replace: '&', c }}", 'R&amp;D R<b>x</b>D'],
    ["{{ t | append: c | truncate: 2, '' }}", 'R&amp;'],
    ['{{ t | append: c | upcase }}', 'R&amp;D<B>X</B>'],
    ["{{ t | append: c | split: '&' | reverse | join: '<br>' }}", 'D<b>x</b><br>R'],
    ['{{ t | append: c | raw }}', 'R&D<b>x</b>'],
    ['{{ t | raw | escape }}', 'R&amp;D'],
    ['{{ c | slice: 3, 999999999 }}', 'x</b>'],
    ['{{ c | remove: bracket }}', 'b&gt;x/b&gt;'],
    ['{{ twin | split: "," | push: c | first }}', '&lt;b&gt;x&lt;/b&gt;'],
    ['{{ odd | append: c }}', '\ufdd1&lt;b&gt;x&lt;/b&gt;'],
    ['{{ c.html }}{{ c.text }}{{ c.size }}', '8'],
  ])('filters see text, and the page gets it escaped once: %s', (text, expected) => {
    const string = `{% capture c %}<b>x</b>{% endcapture %}${text}`;
    const params = { t: 'R&D', bracket: '<', twin: '<b>x</b>', odd: '\ufdd1' };
    expect(createTemplates(config).fill({ string }, params)).toBe(expected);
  });
});
