import { describe, expect, test } from 'vitest';
import { migrated } from './petal-support.js';

describe('petal', () => {
  const petal = (page, files, config) =>
    migrated('petal', { 'page.xhtml': page, ...files }, config);

  test('reads as Nunjucks', async () => {
    const page =
      '<!--? why --><li petal:for="row rows" petal:if="true:rows">$repeat/number $row/name</li>';
    expect((await petal(page)).text).toBe(
      '{# why #}{% if rows | isSet %}{% for row in rows | asList %}<li>{{ loop.index }} {{ row | path("name") | escaped | safe }}</li>{% endfor %}{% endif %}',
    );
  });

  test.each([
    '<p>$user/name ${price/var:pick} $rows/1/name<i petal:for="tag user/tags">$tag</i></p>',
    '<p petal:def="both string:$title $trusted">$both ${structure both}<!-- $title --></p>',
    '<p><b petal:if="pick"><i petal:def="title pick"/></b>$title</p>',
    '<p petal:for="row rows"><b petal:if="row/hot"><i petal:def="title row/name"/></b>$title</p>$title',
    '<p petal:for="row rows" petal:attributes="a row/no; b true:row/hot; c not:row/hot; d repeat/odd"/>',
    '<p petal:omit-tag="user/age" petal:content="set:user price"/>$user/fig',
    '<p petal:on-error="none">$user/no/name</p><p petal:on-error="never"><b petal:if="pick"/></p>',
    '<p petal:def="word string:yes"><b petal:if="word">$word</b></p>',
  ])('verifies %j', async (page) => {
    expect(await petal(page)).toMatchObject({ status: 'verified' });
  });

  test('calls a method with arguments', async () => {
    const { status, text } = await petal("${user/name 'a' pick}");
    expect([status, text]).toEqual([
      'verified',
      expect.stringContaining('member("name", "a", pick)'),
    ]);
  });

  test('keeps the empty string of error_on_undef_var', async () => {
    const page = '<a petal:attributes="b no/b">$title/length$title/link</a>';
    const options = { error_on_undef_var: false };
    expect(await petal(page, {}, { options })).toMatchObject({ status: 'verified' });
  });

  test('calls helpers and components', async () => {
    const config = {
      helpers: { twice: (text) => text + text },
      components: { card: (_, id) => `<hr ${id}>` },
    };
    const { status, text } = await petal(
      "<p>${twice title}${CGIAPP/embed 'card' pick}</p>",
      {},
      config,
    );
    expect([status, text]).toEqual([
      'verified',
      '<p>{{ title | called | twice | escaped | safe }}{{ embed("card", pick | called) }}</p>',
    ]);
  });

  test('keeps includes, also recursive ones, unless they have a prologue', async () => {
    const files = {
      'row.xhtml': '<li>$row/name<xi:include href="row" petal:for="row row/kids"/></li>',
      'head.xhtml': '<!DOCTYPE x><h1>$title</h1>',
    };
    const page = '<xi:include href="head"/><xi:include href="row" petal:for="row rows"/>';
    const { status, text, notes } = await petal(page, files);
    expect(status).toBe('verified');
    expect(text).toContain('{% include "row.njk" %}');
    expect(notes).toContain('Inlined "head.xhtml"');
  });

  test('writes a macro of another file out, with its fills', async () => {
    const lib = `<lib><p metal:define-macro="other" petal:if="other"/>
      <ul metal:define-macro="list"><li petal:for="row rows"><b metal:define-slot="row">-</b></li></ul></lib>`;
    const page =
      '<x metal:use-macro="lib#list"><i metal:fill-slot="row" petal:if="row/hot">$row/name</i></x>';
    const { status, notes } = await petal(page, { 'lib.xhtml': lib });
    expect([status, notes]).toEqual([
      'verified',
      expect.stringContaining('Inlined the macro "list"'),
    ]);
  });

  test('makes a macro of a recursive one', async () => {
    const page = `<x petal:for="row rows"><li metal:define-macro="tree">$row/name
      <x petal:for="row row/kids"><x metal:use-macro="#tree"/></x></li></x>`;
    const { status, text } = await petal(page);
    expect([status, text]).toEqual(['verified', expect.stringContaining('{% macro tree(')]);
  });

  test.each([
    ['<p petal:on-error="x" petal:for="it rows">kept</p>', {}, 'cannot catch an error'],
    ['<p>${own:title}kept</p>', { modifiers: { own: () => 1 } }, 'The modifier "own:"'],
    ['<p i18n:translate="">kept</p>', { translation_service: {} }, 'Translation has no'],
  ])('leaves %j to a person', async (page, options, advice) => {
    const { status, notes, text } = await petal(page, {}, { options });
    expect([status, notes]).toEqual(['manual', expect.stringContaining(advice)]);
    expect(text).toMatch(/MANUAL.*kept/s);
  });
});
