import { TemplateSyntaxError } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { failureOf, viewsWith } from '../../support/files.js';

function petalWith(files, petal = {}, config = {}) {
  return viewsWith(files, { type: 'petal', drivers: { petal }, ...config });
}

describe('includes', () => {
  test('take statements, lose their prologue, and keep their assignments', () => {
    const views = petalWith({
      'page.xhtml': '<xi:include href="row" petal:if="all" petal:for="it all"/>[$seen]',
      'row.xhtml': '<!DOCTYPE x>\n<?var name="it"?><i petal:def="seen it">$seen$__count__</i>\n',
    });
    expect(views.fill('page', { all: ['a', 'b'] })).toBe('<i>a1</i><i>b2</i>[]');
    expect(views.fill('row', { it: 'x' })).toBe('<!DOCTYPE x>\nx<i>x</i>');
  });

  test('are followed by their children', () => {
    const views = petalWith({
      'page.xhtml': '<xi:include href="row">$who</xi:include>',
      'row.xhtml': '<i/>',
    });
    expect(views.fill('page', { who: 'Al' })).toBe('<i></i>Al');
  });

  test('that fail become a comment that holds no markup and no folder', () => {
    const views = petalWith({
      'page.xhtml': '<a><?include file="gone"?><xi:include href="bad"/></a>',
      'bad.xhtml': '<b>\n${list/var:key}</b>',
    });
    expect(views.fill('page', { list: [], key: '--><i>' })).toBe(
      '<a><!--\nTemplate "gone" not found\n-->' +
        '<!--\nbad.xhtml:2: A list takes only digits, not "- -&gt;&lt;i&gt;"\n--></a>',
    );
    expect(views.check('page').map((error) => error.name)).toEqual(['TemplateNotFoundError']);
  });

  test('that climb above the base are a fault of the including template', () => {
    const views = petalWith({
      'sub/page.xhtml': '<a petal:if="no"><xi:include href="../../x"/></a>',
      'sub/fine.xhtml': '<xi:include href="../gone"/>',
    });
    expect(failureOf(() => views.load('sub/page'))).toBeInstanceOf(TemplateSyntaxError);
    expect(views.fill('sub/fine')).toBe('<!--\nTemplate "../gone" not found\n-->');
    expect([views.check('sub/page').length, views.check('sub/fine').length]).toEqual([1, 1]);
  });

  test('are searched in base_dir, and read in decode_charset', () => {
    const files = {
      'views/page.xhtml': '<xi:include href="/part"/>',
      'more/part.xhtml': Buffer.from('<p>\xe9</p>', 'latin1'),
    };
    const options = { base_dir: ['more'], decode_charset: 'iso-8859-1' };
    expect(petalWith(files, options, { includePaths: 'views' }).fill('page')).toBe('<p>é</p>');
  });

  test.each([
    [{ language: 'de-CH' }, 'grüezi'],
    [{ lang: 'de-AT' }, 'hallo'],
    [{ language: 'fi' }, 'hello'],
    [{ language: 'fi', default_language: 'de' }, 'hallo'],
  ])('a folder resolves by %j', (options, expected) => {
    const files = { 'hi/de-CH.xml': 'grüezi', 'hi/de.html': 'hallo', 'hi/en.xml': 'hello' };
    expect(petalWith(files, options).fill('hi')).toBe(expected);
  });

  test.each([
    [
      'expansion',
      '<a petal:on-error="x"><xi:include href="page"/><xi:include href="page"/></a>',
      30,
    ],
    ['includeDepth', '<a petal:on-error="x"><xi:include href="page"/></a>', 500],
  ])('no handler swallows limits.%s', (limit, page, max_includes) => {
    const views = petalWith({ 'page.xhtml': page }, { max_includes });
    expect(failureOf(() => views.fill('page')).limit).toBe(limit);
  });
});

describe('macros', () => {
  const lib = `<lib xmlns:t="http://purl.org/petal/1.0/" t:if="never" t:content="never">
    <ul metal:define-macro="list"><li t:for="it all"><b metal:define-slot="row" t:def="nn it"
      t:if="never">x</b></li></ul>
    <p metal:define-macro="box"><b metal:define-slot="in">plain</b></p>
    <x metal:define-macro="framed" metal:use-macro="#box"
      ><i metal:fill-slot="in"><u metal:define-slot="more">less</u></i></x>
  </lib>`;
  const fill = (page, params, options) =>
    petalWith({ 'lib.xhtml': lib, 'page.xhtml': page }, options).fill('page', params);
  const call = (macro, content = '') => `<x metal:use-macro="${macro}">${content}</x>`;

  test('a fill sees the variables at its slot', () => {
    const page = call('lib#list', '<y><i metal:fill-slot="row">$it$nn$repeat/index</i></y>');
    expect(fill(page, { all: ['a'] })).toBe('<ul><li><i>aa0</i></li></ul>');
  });

  test('each call has its own fills, and an empty one leaves the default', () => {
    const fills = ['>1</i>', '>2</i>', ' petal:if="no"/>'];
    const page = fills.map((rest) => call('lib#box', `<i metal:fill-slot="in"${rest}`)).join('');
    expect(fill(page)).toBe('<p><i>1</i></p><p><i>2</i></p><p><b>plain</b></p>');
  });

  test('a fill can hold a slot, and "#" in it means its own file', () => {
    const own = '<s metal:define-macro="own"/>';
    const page = own + call('lib#framed', '<x metal:fill-slot="more" metal:use-macro="#own"/>');
    expect(fill(page)).toBe('<s></s><p><i><s></s></i></p>');
  });

  test('a fill that fails leaves the default, or names its own line', () => {
    const page = call('lib#box', '\n<i metal:fill-slot="in">${no/x}</i>');
    expect(fill(page)).toBe('<p><b>plain</b></p>');
    const error = failureOf(() => fill(page, {}, { error_on_include_error: 1 }));
    expect([error.file, error.line]).toEqual([expect.stringMatching(/page\.xhtml$/), 2]);
  });

  test('an unknown macro is nothing, and recursion ends at max_includes', () => {
    expect(fill(call('lib#nope'))).toBe('');
    const page = `<a metal:define-macro="m">${call('#m')}</a>`;
    expect(fill(page, {}, { max_includes: 1 })).toBe('<a><a>ERROR: MAX_INCLUDES : 2</a></a>');
  });
});
