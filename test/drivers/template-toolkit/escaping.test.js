import { createTemplates, safe } from 'anytemplate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const views = createTemplates({
  type: 'template-toolkit',
  helpers: { shout: (text) => text.toUpperCase() },
  sources: { 'part.tt': '<i>[% x %]</i>' },
  components: { slow: async () => ' <hr> ', card: () => '<hr>' },
  drivers: {
    'template-toolkit': {
      VMETHODS: { item: { shout: (text) => text.toUpperCase() } },
      FILTERS: {
        loc: (text, ...args) => text.replace(/%(\d)/g, (_, place) => args[place - 1]),
        name: (text, user) => text + user.name,
        decode: (text) => text.replaceAll('&lt;', '<').replaceAll('%3C', '<'),
        rule: (text) => safe(`${text}<hr>`),
      },
    },
  },
});

class User {
  #name = '<u>';
  get name() {
    return this.#name;
  }
}

test.each([
  ['[% x %] [% x | html %] [% x | html | html %] [% x.html %]', 'a&lt;b a&lt;b a&lt;b a&lt;b'],
  ['[% x | raw %] [% s %] [% s | html %]', 'a<b <br> &lt;br&gt;'],
  ['[% x | upper %] [% x | html | upper %] [% x | uri %]', 'A&lt;B A&lt;B a%3Cb'],
  ['[% "$x\\n" | html_line_break %]', 'a&lt;b<br />\n'],
  ['[% "$x\\n" | html | replace("\\n", "<br>") %]', 'a&lt;b<br>'],
  ['[% x | replace("b", "<br>") %]', 'a&lt;&lt;br&gt;'],
  ['[% FILTER upper %]<b>[% x %]</b>[% END %]', '<B>A&lt;B</B>'],
  ['[% FILTER html %]<b>[% x %][% END %]', '&lt;b&gt;a&lt;b'],
  ['[% FILTER format("<li>%s") %][% x %][% END %]', '<li>a&lt;b'],
  ['[% FILTER truncate(5, "") %]<b>[% x %][% END %]', '<b>a&lt;'],
  ['[% c = BLOCK; x; END; c; c == x; c.length; c | raw %]', 'a&lt;b13a&lt;b'],
  ['[% c = BLOCK %]<b>[% END; c _ x; l = [c, x]; l.join(x) %]', '<b>a&lt;b<b>a&lt;ba&lt;b'],
  ['[% c = x IF x; c | raw %]', 'a<b'],
  ['[% MACRO m(v) BLOCK %]<b>[% v %][% END; m(m(x)) %]', '<b><b>a&lt;b'],
  ['[% BLOCK w %]<p>[% content %][% END; INCLUDE part.tt WRAPPER w %]', '<p><i>a&lt;b</i>'],
  ['[% e = CGIAPP.embed("card"); e _ x %]', '<hr>a&lt;b'],
  ['[%|loc(x)%]<b>%1</b>[%END%] [%|loc(x)%]"%1"[%END%]', '<b>a&lt;b</b> "a&lt;b"'],
  ['[%|loc("<b>", x)%]%1%2[%END%] [% "%1" | loc(x) %]', '<b>a&lt;b a&lt;b'],
  ['[%|name(user)%]<b>[%END%]', '<b>&lt;u&gt;'],
  ['[% x | html | decode %] [% x | html | rule %]', 'a&lt;b a&lt;b<hr>'],
  ['[% t = "<b>[" _ "% INCLUDE part.tt %" _ "]"; t | eval %]', '&lt;b&gt;<i>a&lt;b</i>'],
  ['[% "%1" | loc(x.html) %] [% "%1 <" | loc(s) %]', 'a&lt;b <br> &lt;'],
  ['[% FILTER shout; x; END %] [% shout(x.html) %] [% x.html.shout %]', 'A&lt;B A&lt;B A&lt;B'],
  ['[% TRY; THROW t x.html; CATCH; error; END %]', 't error - a&lt;b'],
  ['[% "é<" | html_entity | html | html_entity %]', '&eacute;&lt;'],
  ['[% l = [x.html, 1]; l.hash.keys.0 %]', 'a&lt;b'],
  ['[% USE u = url(x); u(a = 1, b = 2) %]', 'a&lt;b?a=1&amp;b=2'],
  ['[% USE HTML; HTML.element("a", title = x) %]', '<a title="a&lt;b">'],
])('%s', (string, output) => {
  expect(views.fill({ string }, { x: 'a<b', s: safe('<br>'), user: new User() })).toBe(output);
});

test('a param that is evaluated cannot call itself safe', () => {
  const fill = (x) => views.fill({ string: '[% x | eval; y %]' }, { x });
  expect(() => fill('[% "<b>" | raw %]')).toThrow(/raw: not allowed/);
  expect(() => fill('[% USE String("<b>"); String.filter("raw") %]')).toThrow(/not allowed/);
  expect(fill('[% y = BLOCK %]<b>[% END; "a" | html | replace("a", "<b>") %]')).not.toContain('<');
});

test('a format cannot make a tag of a number', () => {
  const string = '[% FILTER format(x) %][% n %]<hr>[% END %]';
  expect(() => views.fill({ string }, { x: '%cscript ', n: 60 })).toThrow(/cannot use %c/);
});

test('no chain of filters, methods and captures makes markup of a param', () => {
  const filters = `html xml html_entity uri url upper lower trim collapse decode indent(x) format(x)
    truncate(3,x) repeat(2) replace('.',x) replace('&lt;',x) remove('amp;') loc(x)`.split(/\s+/);
  const methods = `html upper squote substr(1) substr(0,1,x) replace('(.)','$1$1') replace('a',x)
    split('').join(x) chunk(2).reverse.join('') match('(.+)').0 list.join hash.value`.split(/\s+/);
  const steps = [
    ...filters.flatMap((one) => [`v = v | ${one}`, `v = FILTER ${one}; v; END`]),
    ...methods.map((one) => `v = v.${one}`),
    ...['v = v _ x', 'v = "$x$v"', 'v = BLOCK; v; x; END', 'v = m(v)', 'v = INCLUDE b'],
  ];
  const piece = fc.constantFrom('<', '>', '"', "'", '&lt;', '%3C', '%s', '%1', 'a', '\uFDD1');
  const chain = fc.array(fc.constantFrom(...steps), { maxLength: 4 });
  const property = fc.property(chain, fc.string({ unit: piece, maxLength: 5 }), (chosen, x) => {
    const string = `[% MACRO m(a) GET a; BLOCK b; v; END; v = x; ${chosen.join('; ')}; v %]`;
    expect(views.fill({ string }, { x: `a${x}` })).not.toMatch(/[<>"']/);
  });
  fc.assert(property, { seed: 6, numRuns: 600 });
});

describe.each(['html', 'none'])('an async embed with escape: %s', (mode) => {
  const fill = (code) =>
    views.fillAsync({ string: `[% e = CGIAPP.embed('slow'); ${code} %]`, escape: mode });

  test.each([
    ['e | trim', '<hr>'],
    ['c = BLOCK; e; END; "a$c"', 'a <hr> '],
    ['BLOCK w; "($content)"; END; e WRAPPER w', '( <hr> )'],
  ])('%s gives its result', async (code, output) => {
    expect(await fill(code)).toBe(output);
  });

  test.each([
    'e | upper',
    'FILTER indent; e; END',
    'e; e.length',
    'e IF e',
    'e; e == 1',
    'e; 1 | loc(e)',
    'e; e * 2',
    'e; e > 3',
    'e; h = {}; h.$e',
    'e; h = {}; h.exists(e)',
    'e; DEFAULT e = 1',
    'e; 1 FOREACH e',
    'e; 1 | name(name = e)',
    "e; l = [{ a = e }]; l.sort('a').size",
    "e; TRY; e.length; CATCH; 'caught'; END",
  ])('%s is a clear error', async (code) => {
    await expect(fill(code)).rejects.toThrow(/embed of an async component/);
  });
});
