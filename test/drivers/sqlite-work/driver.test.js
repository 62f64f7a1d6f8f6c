import { createTemplates, safe } from 'anytemplate';
import driver, {
  convertValue,
  fillIn,
  getValue,
  simpleHtml,
} from 'anytemplate/drivers/sqlite-work';
import { testDriverContract } from 'anytemplate/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

testDriverContract(test, {
  driver,
  templates: {
    variable: '<p>{$name}</p>',
    condition: '<b>{?show yes!!no}</b>',
    helper: '<p>{&shout([$name])}</p>',
    embed: (tag) => `<div>{&${tag}(card, x y, [$id])}</div>`,
    embedTags: ['embed', 'run'],
    layout: '<main>{$body}</main>',
    helperOnLine3: 'one\ntwo\n{&shout(a)}',
  },
});

const helpers = { 'My::wrap': (...args) => `(${args.join('|')})` };

function viewsOf(mode, options = {}) {
  const drivers = { 'sqlite-work': options };
  return createTemplates({ type: 'sqlite-work', escape: mode, helpers, drivers });
}

describe.each(['html', 'none'])("with escape: '%s'", (mode) => {
  const views = viewsOf(mode);
  const params = { t: 'ab', list: 'x,y', nil: null, größe: 0 };

  test.each([
    ['{&My::wrap(x, y,[$t:upper])}', '(x| y|AB)'],
    ['{&My::wrap([$list],-[$t],[$nil])}{&My::wrap()}', '(x,y|-ab|)()'],
    ['{?t one\n[$t]!!two}|{?nil\none!!\ntwo}', 'one\nab|\ntwo'],
    ['{?t [[$t]] [$ t] [t] [$]}', '[ab] [$ t] [t] [$]'],
    ['{$größe}|{$größe:}|{$nil:float}|{$gone:float}|{$valueOf}', '0||0.000000||'],
    ['a{color: red}b{?t}c{&f}d{$t.x}e{}f{', 'abcde{}f{'],
  ])('fills %j', (string, output) => {
    expect(views.fill({ string }, params)).toBe(output);
  });

  test('hides what show_cols does not name, everywhere', () => {
    const string = '{$t}{$list:int}{?list y!!n[$list]}{&My::wrap([$list],[$t])}';
    expect(viewsOf(mode, { show_cols: { t: 1, list: '0' } }).fill({ string }, params)).toBe(
      'abn(|ab)',
    );
  });

  test('escapes an ampersand once with escape_html', () => {
    const output = viewsOf(mode, { escape_html: 1 }).fill({ string: '{$a:upper}' }, { a: 'a & b' });
    expect(output).toBe('A &amp; B');
  });

  test('calls only registered functions', () => {
    const error = failureOf(() => views.fill({ string: '\n{&system(ls)}' }));
    expect([error.line, error.reason]).toEqual([2, 'There is no function or helper "system"']);
  });

  test('reads long runs and unclosed tags, and stops chains that run away', () => {
    for (const unit of ['{', '{}', '{?a [$']) {
      expect(views.fill({ string: unit.repeat(200_000) })).toBe(unit.repeat(200_000));
    }
    expect(views.fill({ string: `{?t ${'[$'.repeat(200_000)}}` }, params)).toHaveLength(400_000);
    const chain = (count) =>
      failureOf(() => views.fill({ string: `{$t${':url'.repeat(count)}}` }, params));
    expect([chain(40).limit, chain(4000).limit]).toEqual(['outputSize', 'nesting']);
  });
});

test.each([
  ['Integer', '-0.5', '0'],
  ['dollars', 0.125, '0.12'],
  ['percent', 0.29, '28%'],
  ['percent', -0.5, '-50.0%'],
  ['trunc2', '😀😀😀', '😀😀'],
  ['Truncate2', 'abc', '  {{{ style Truncate2 not supported }}}  '],
  ['words2', 'a \n b c', 'a b'],
  ['title', 'Mice, Men;  An', 'An Mice, Men'],
  ['comma_front', 'a,b,', 'a,b,'],
  ['proper', 'élan vital_x 2nd', 'Élan Vital_x 2nd'],
  ['month', '03', 'March'],
  ['month', 1.5, '1.5'],
  ['nth', 112, '112th'],
  ['nth', 23, '23rd'],
  ['hmail', 'a@b@c.d', 'a at b@c dot d'],
  ['url', 0, "<a href=''></a>"],
  ['namedalpha', 'é-1', 'Name_1'],
  ['alphadash', ' a/b  c! ', 'a_b_c'],
  ['facettag', 'a: b,', 'Name:a:_b'],
  ['tagify', 'a|b!c:', 'a,b_c'],
  ['WLINK_Dir', 'a', '[[Dir/a]]'],
  ['itemslash1', 'a/b', 'b'],
  ['itemsjslash_facettag', 'a b, c|', 'Name:a_b / Name:c'],
  ['', '0', ''],
])('the format %j turns %j into %j', (format, value, output) => {
  expect(convertValue(value, format, 'Name')).toBe(output);
});

test.each([
  ['url', `a'<b>&`, "<a href='a&#39;&lt;b&gt;&amp;'>a&#39;&lt;b&gt;&amp;</a>"],
  ['html', `*it's* <u> isn't #x<y#`, '<i>it&#39;s</i> &lt;u&gt; isn&#39;t #x&lt;y#'],
  ['trunc3', 'a&bc', 'a&amp;b'],
  ['html:proper', '*a* & b', '<I>A</I> &amp; B'],
  ['html:trunc2', '&&&', '&amp;&amp;'],
  ['url:trunc10', 'abc', "&lt;a href='a"],
  ['html:url:item0', '#a#|', "&lt;a href='&lt;b>a&lt;/b>"],
  ['items_email', '<|b', "<a mailto='&lt;'>&lt;</a> <a mailto='b'>b</a>"],
  ['upper', safe('<b>a&amp;</b>'), '<B>A&amp;</B>'],
  ['html', safe('<u>*a*</u>'), '<u><i>a</i></u>'],
])('by default only %s itself writes markup', (formats, a, output) => {
  expect(viewsOf('html').fill({ string: `{$a:${formats}}` }, { a })).toBe(output);
});

test('exposes the layers', () => {
  expect(fillIn('?a <b>[$a:upper]</b>!!none', { a: '<' })).toBe('<b>&lt;</b>');
  expect(fillIn('&My::wrap([$a])', { a: '<' }, { helpers, escape: 'none' })).toBe('(<)');
  expect(getValue('a:title:upper', { a: 'Sea, The' })).toBe('THE SEA');
  expect(getValue('a', { a: 1 }, { show_cols: {} })).toBe('');
  expect(simpleHtml('^a^ \n \n b\n\t\t\t<c>')).toBe(
    '<b>a</b> <br/>\n&nbsp;&nbsp;&nbsp;&nbsp;b<br/>\n&nbsp;&nbsp;&nbsp;&nbsp;<c>',
  );
  expect(simpleHtml('a \n\n b')).toBe('a<br/><br/>\n b');
});

describe('properties', () => {
  const SEEDED = { seed: 7, numRuns: 400 };
  const views = viewsOf('html');
  const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });

  test('any text renders, and as itself if it has no tag', () => {
    const text = textOf(
      '{',
      '}',
      '{$',
      '{?a ',
      '{&My::wrap(',
      ')}',
      '[$a',
      ']',
      ':',
      '!!',
      'a',
      ',',
    );
    const property = fc.property(text, (string) => {
      const output = views.fill({ string }, { a: '<' });
      return /\{[^}]+\}/.test(string) ? !output.includes('<') : output === string;
    });
    fc.assert(property, SEEDED);
  });

  test('no chain of formats lets a param write a tag or an attribute', () => {
    const format = fc.constantFrom(
      ...'url email html items_url items_html trunc12 words2 item0 comma_front title lower'.split(
        ' ',
      ),
    );
    const value = textOf('<x', '>', "'", '"', ' x=', '*', '#', '|', ',', '\uFDD0', ', A');
    const OWN_TAGS = /<(?:a (?:href|mailto)='[^']*'|\/?[abi])>/g;
    const property = fc.property(fc.array(format, { maxLength: 3 }), value, (formats, a) => {
      const output = views.fill({ string: `{$${['a', ...formats].join(':')}}` }, { a });
      expect(output.replace(OWN_TAGS, '')).not.toMatch(/[<"]/);
    });
    fc.assert(property, SEEDED);
  });
});
