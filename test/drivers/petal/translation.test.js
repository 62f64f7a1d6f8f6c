import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';

const FRENCH = {
  hello: 'Bonjour',
  '${who} has ${2} &amp; more': '${2} pour ${who}',
  Logo: 'Le "logo"',
  'Dear $name': 'Cher $name',
};

function viewsFor(translation_service, config = {}) {
  return createTemplates({ type: 'petal', drivers: { petal: { translation_service } }, ...config });
}

test.each([
  ['<p i18n:translate="hello">Hi</p>', '<p>Bonjour</p>'],
  ['<p id="a" i18n:translate="other"> Hi\n <b>you</b></p>', '<p id="a">Hi <b>you</b></p>'],
  [
    '<p i18n:translate="">\n <b i18n:name="who">$name</b> has\n <i i18n:translate="">hello</i> &amp; more</p>',
    '<p><i>Bonjour</i> pour <b>&lt;Al></b></p>',
  ],
  [
    '<a alt=" Logo" title="x" rel="y" i18n:attributes="alt; title hello; rel"/>',
    '<a alt="Le &quot;logo&quot;" title="Bonjour" rel="y"></a>',
  ],
  ['<p petal:content="string:Dear $name"/>', '<p>Cher &lt;Al></p>'],
  [
    '<p xmlns:l="http://xml.zope.org/namespaces/i18n"><b l:translate="hello"/></p>',
    '<p><b>Bonjour</b></p>',
  ],
])('translates %j', (string, expected) => {
  expect(viewsFor(FRENCH).fill({ string }, { name: '<Al>' })).toBe(expected);
});

test('i18n:domain picks the catalogue, in each form of service', () => {
  const string = '<a i18n:domain="shop"><b i18n:translate="x"/></a><b i18n:translate="x"/>';
  const translate = (id, domain) => `${domain} ${id}`;
  const catalogues = { shop: new Map([['x', 'shop x']]), default: { x: 'default x' } };
  for (const service of [translate, { maketext: translate }, catalogues]) {
    expect(viewsFor(service).fill({ string })).toBe('<a><b>shop x</b></a><b>default x</b>');
  }
});

test('without a service the attributes are ordinary', () => {
  const string = '<p i18n:translate="hello">Hi</p>';
  expect(viewsFor(undefined).fill({ string })).toBe(string);
});

test('a param is no placeholder for a child', () => {
  const string = '<p i18n:translate="">$name <b>!</b></p>';
  const views = viewsFor((id) => `[${id}]`);
  expect(views.fill({ string }, { name: '${1}' })).toBe('<p>${1} <b>!</b></p>');
  expect(views.fill({ string }, { name: '$cost \\' })).toBe('<p>[$cost \\ <b>!</b>]</p>');
});

test('the output of an async component is translated, and need not be XML', async () => {
  const components = { note: async () => '<br><b class=x i18n:translate="hello">Hi</b> < <hr>' };
  const string = "<p>${CGIAPP/embed 'note'}</p>";
  expect(await viewsFor(FRENCH, { components }).fillAsync({ string })).toBe(
    '<p><br><b class="x">Bonjour</b> < <hr></p>',
  );
});
