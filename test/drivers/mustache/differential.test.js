import { createTemplates, TemplateError } from 'anytemplate';
import fc from 'fast-check';
import Mustache from 'mustache';
import { expect, test } from 'vitest';

const CASES = Number(process.env.DIFFERENTIAL_CASES ?? 500);

const params = {
  title: '<&"\'`=/>',
  name: 'outer',
  lines: 'a\nb\n',
  'first name': 'spaced',
  'a.b': 'never',
  rows: [
    { name: 'a', html: '<h>', sub: { name: 'b' } },
    { name: undefined, sub: null },
    { slot: 0 },
  ],
  words: ['x', 1, true, ['y', 'z'], '', 0],
  deep: { a: { b: 'c' }, nothing: null, list: [{ name: 'n' }] },
  price: { valueOf: () => 5, toString: () => '$5' },
  zero: 0,
  yes: true,
  no: false,
  empty: [],
  blank: '',
  upper() {
    return `${this?.name}`.toUpperCase();
  },
  listed: () => [{ name: 'made' }],
  wrap: () => (text, render) => `(${text}|${render(text)})`,
  silent: () => () => undefined,
  item: new (class Item {
    name = 'item';

    get label() {
      return `<${this.name}>`;
    }
  })(),
};

const name = fc.constantFrom(
  ...Object.keys(params),
  ...`. . sub html label length missing slot embed useLayout deep.a.b deep.nothing.x deep.list
    sub.name rows.0.name rows.length title.length item.label .name a..b`.split(/\s+/),
);
const text = fc.constantFrom(
  'a',
  '<b>',
  ' ',
  '  ',
  '\t',
  '\n',
  '\n',
  '\r\n',
  '\n  ',
  '{ ',
  '} ',
  '\\',
);
const space = fc.constantFrom('', '', ' ');

/** Templates between the delimiters `{{` and `}}` that may name these partials. */
function templates(partials) {
  const tag = (mark, inside) =>
    fc.tuple(space, inside, space).map((parts) => `{{${mark}${parts.join('')}}}`);
  return fc.letrec((tie) => ({
    body: fc.array(tie('statement'), { maxLength: 6 }).map((parts) => parts.join('')),
    statement: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: text, weight: 4 },
      tag('', name),
      tag('&', name),
      name.map((word) => `{{{${word}}}}`),
      tag('!', text),
      tag('>', fc.constantFrom('leaf', ...partials)),
      name.map((word) => `{{=<% %>=}}<%${word}%>{{x}}\n<%={{ }}=%>`),
      {
        weight: 3,
        arbitrary: fc
          .tuple(fc.constantFrom('#', '#', '^'), name, tie('body'))
          .map(([mark, word, body]) => `{{${mark}${word}}}${body}{{/${word}}}`),
      },
    ),
  })).body;
}

const cases = fc.record({
  sources: fc.record({
    page: templates(['outer', 'inner']),
    outer: templates(['inner']),
    inner: templates([]),
    leaf: fc.constant('<{{name}}>\n\n{{{lines}}}\n'),
  }),
  options: fc.constantFrom({}, {}, { escape: (value) => `[${value}]` }, { tags: ['{{', '}}'] }),
});

test('renders generated templates as Mustache does', { timeout: 0 }, () => {
  let rendered = 0;
  const agrees = ({ sources, options }) => {
    const views = createTemplates({ type: 'mustache', sources, drivers: { mustache: options } });
    const render = () => views.fill('page', params);
    let expected;
    try {
      expected = new Mustache.Writer().render(sources.page, params, sources, options);
    } catch {
      expect(render).toThrow(TemplateError);
      return;
    }
    rendered++;
    expect(render()).toBe(expected);
  };
  fc.assert(fc.property(cases, agrees), { seed: Number(process.env.SEED ?? 1), numRuns: CASES });
  expect(rendered).toBeGreaterThan(CASES / 2);
});
