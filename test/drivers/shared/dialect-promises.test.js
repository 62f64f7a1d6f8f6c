import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTemplates, safe } from 'anytemplate';
import { describe, expect, test } from 'vitest';

// An unhandled rejection fails the run by itself.

const PRINTS = {
  native: ['<TMPL_VAR user.cart>', '<TMPL_VAR EXPR="load(1)">', '<TMPL_VAR cart DEFAULT=none>'],
  'html-template': ['<TMPL_VAR cart>'],
  'html-template-expr': ['<TMPL_VAR EXPR="load(1)">'],
  'html-template-dot': ['<TMPL_VAR user.cart>', '<TMPL_VAR NAME="load(1)">'],
  'template-toolkit': ['[% user.cart %]', '[% load(1) %]', '[% 1 ? cart : 0 %]', '[% 1 | load %]'],
  petal: ['${user/cart}', "${load '1'}"],
  'fill-in': ['[[&load(1)]]'],
  'template-fill': ['${n@load}'],
  dtemplate: ['$user.cart$', '$n*load$'],
  'sqlite-work': ['{&load(1)}'],
  'site-template': ['<t:var name=user:cart/>', '<t:call name=load args="1"/>'],
};

const OTHER_USES = {
  native: [
    '<TMPL_IF user.cart>y</TMPL_IF>',
    '<TMPL_VAR user.cart.total>',
    '<TMPL_LOOP user.cart>y</TMPL_LOOP>',
    '<TMPL_VAR EXPR="user.cart == user">',
    '<TMPL_VAR EXPR="load(1) || 2">',
    '<TMPL_VAR EXPR="load(user.cart)">',
  ],
  'html-template': ['<TMPL_IF cart>y</TMPL_IF>', '<TMPL_LOOP cart>y</TMPL_LOOP>'],
  'html-template-expr': ['<TMPL_IF EXPR="defined(load(1))">y</TMPL_IF>'],
  'html-template-dot': ['<TMPL_IF user.cart>y</TMPL_IF>', '<TMPL_VAR user.cart.total>'],
  'template-toolkit': [
    '[% IF user.cart %]y[% END %]',
    '[% user.cart.total %]',
    '[% user.cart.size %]',
    '[% FOREACH x IN user.cart %]y[% END %]',
    '[% user.cart _ "a" %]',
    '[% x = load(1) %]',
    '[% user.cart | upper %]',
  ],
  petal: ['<p tal:condition="user/cart">y</p>', '${user/cart/total}'],
  dtemplate: ['$user.cart*uc$'],
  'site-template': ['<t:loop name=user:cart>y</t:loop>', '<t:var name=user:cart:total/>'],
};

function setUp(type, load, config) {
  const drivers = type.startsWith('html') ? { [type]: { die_on_bad_params: 0 } } : {};
  const views = createTemplates({ type, escape: 'html', helpers: { load }, drivers, ...config });
  const tal = '<b xmlns:tal="http://purl.org/petal/1.0/">';
  const page = (text) => ({
    string: text.includes('tal:') ? `${tal}\n${text}</b>` : `.\n${text}`,
  });
  return { views, page, params: { n: 1, user: { cart: () => load() }, cart: () => load() } };
}

const rowsOf = (table) =>
  Object.entries(table).flatMap(([type, texts]) => texts.map((text) => [type, text]));
const later = (value) => () => nextTurn().then(() => value);
const failing = () => nextTurn().then(() => Promise.reject(new Error('down')));

describe.each(rowsOf(PRINTS))('in %s, %s of a promise', (type, text) => {
  test('prints its value, escaped unless it is safe', async () => {
    for (const [value, html] of [
      ['<&', '&lt;&amp;'],
      [safe('<hr>'), '<hr>'],
    ]) {
      const { views, page, params } = setUp(type, later(value));
      expect((await views.fillAsync(page(text), params)).trimEnd()).toBe(`.\n${html}`);
    }
  });

  test('reports a rejection with its line', async () => {
    const { views, page, params } = setUp(type, failing);
    const error = await views.fillAsync(page(text), params).catch((thrown) => thrown);
    expect(error).toMatchObject({ reason: 'down', line: 2, type });
  });

  test('is an error in a synchronous render', async () => {
    const { views, page, params } = setUp(type, failing);
    expect(() => views.fill(page(text), params)).toThrow(/:2:.*promise.*outputAsync/);
    await nextTurn();
  });
});

test.each(rowsOf(OTHER_USES))('in %s, %s refuses a promise', async (type, text) => {
  const { views, page, params } = setUp(type, failing);
  const error = await views.fillAsync(page(text), params).catch((thrown) => thrown);
  expect(error).toMatchObject({ reason: expect.stringMatching(/promise/), line: 2 });
  await nextTurn();
});

test('fill-in prints a promise while it scans values', async () => {
  const { views, page } = setUp('fill-in', later('<'), { escape: 'none' });
  expect(await views.fillAsync(page('[[&load(1)]]'))).toBe('.\n<');
});
