import { createTemplates, safe } from 'anytemplate';
import { expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

const views = createTemplates({
  type: 'pug',
  helpers: { later: async (value) => value, same: (value) => value, bold: async () => safe('<b>') },
  components: { card: async (_, value) => `[${await value}]` },
});
const params = {
  user: { name: async () => '<Ada>', fails: () => Promise.reject(new Error('down')) },
};

const PRINTED = [
  ['p= user.name()', '<p>&lt;Ada&gt;</p>'],
  ["p #{later('<')} !{later('<')} #{bold()} #{later(null)}", '<p>&lt; < <b> </p>'],
  ["- var name = user.name()\n= true ? name : ''", '&lt;Ada&gt;'],
  ['a(href=user.name() hidden=later(false) id!=later("&"))', '<a href="&lt;Ada&gt;" id="&"></a>'],
  [
    "a.k(class=[later('<'), 'b'] style=later({ top: 1 }))",
    '<a class="k &lt; b" style="top:1;"></a>',
  ],
  ["a(id=later('<'))&attributes({ class: later('k') })", '<a class="k" id="&lt;"></a>'],
  [
    "mixin m(x)\n  b&attributes(attributes)= x\n+m(later('<'))(id=later('>'))",
    '<b id="&gt;">&lt;</b>',
  ],
  ["= embed('card', later(1))", '[1]'],
];

test.each(PRINTED)('%j prints what a promise gives', async (string, expected) => {
  expect(await views.fillAsync({ string }, params)).toBe(expected);
  expect(failureOf(() => views.fill({ string }, params)).reason).toMatch('fillAsync()');
});

test.each([
  'if user.fails()\n  | x',
  'unless later(false)\n  | x',
  'each item in later([1])\n  | x',
  'each item of later([1])\n  | x',
  'while later(false)\n  | x',
  'case later(1)\n  when 1\n    | x',
  '= user.name().length',
  "= 'a' + user.name()",
  '= same(user.name())',
  '= [later(1)]',
  '!= [later(1)]',
  '= embed(later("card"))',
  '#{later("p")} x',
  '+#{later("m")}',
  'a(class={ on: later(false) })',
  'a(style={ top: later(1) })',
  'a(data-x=[later(1)])',
  'a&attributes(later({}))',
  "a(style=later('top:1'))&attributes({ style: 'left:1' })",
])('%j is refused, with its line', async (text) => {
  const output = views.fillAsync({ string: `p\n${text}` }, params);
  await expect(output).rejects.toMatchObject({
    line: 2,
    reason: expect.stringContaining('was given a promise'),
  });
});

test.each(['= user.fails()', 'a(href=user.fails())', 'a(class=user.fails())'])(
  'the rejection of %j has its line',
  async (text) => {
    const output = views.fillAsync({ string: `p\n${text}\n= 1 + later.length` }, params);
    await expect(output).rejects.toMatchObject({ line: 2, reason: 'down' });
  },
);

test('a promise that is dropped does not end the process', async () => {
  const string = '- user.fails()\nmixin m(x)\n  | x\n+m(user.fails())(id=user.fails())';
  expect(await views.fillAsync({ string }, params)).toBe('x');
});

test('await is a syntax error that says what to do', () => {
  expect(failureOf(() => views.fill({ string: 'p\n- var a = await b' }))).toMatchObject({
    name: 'TemplateSyntaxError',
    line: 2,
    reason: expect.stringContaining('Pug cannot await'),
  });
});
