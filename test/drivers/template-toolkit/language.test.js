import { createTemplates } from 'anytemplate';
import { describe, expect, test } from 'vitest';

// The outputs are those of Template Toolkit 2.27.

const views = createTemplates({ type: 'template-toolkit', escape: 'none' });
const params = {
  word: 'Plum tart',
  nums: [10, 9, 2],
  empty: [],
  fruit: { b: 'Fig', a: 'pear', _id: 3 },
  rows: [
    { n: 'b', v: 2 },
    { n: 'A', v: 10 },
  ],
  text: 'one\n\ntwo',
  none: null,
};

const CASES = {
  tags: [
    ['a \n [%- 1 -%] \n b', 'a 1 b'],
    ['a \n [%= 1 ~%] \n b', 'a 1b'],
    ['[%# all\nof it -%]\n[% 1 # rest\n _ 2 %]', '12'],
    ['[% TAGS <( )> %]<( 1 )>[% 2 %]', '1[% 2 %]'],
    ['[% 1 %] [% unclosed', '1 [% unclosed'],
  ],
  expressions: [
    ['[% 1 _ 2 + 3 %] [% 3 * 7 div 2 %] [% 20 div 3 mod 4 %] [% -8 % 3 %]', '15 9 2 1'],
    ["[% NOT 1 == 2 %]|[% 1 < 2 < 2 %]|[% '2.0' == 2 %]|[% '2.0' >= 2 %]", '|||1'],
    ["[% none || 0 || 'c' %] [% 1 && '' %]|[% empty ? 'true' : 'false' %]", 'c |true'],
    [
      '[% 0.1 + 0.7 %] [% 017 %] [% 9007199254740993 + 2 %] [% 1 / 3 %]',
      '0.8 15 9007199254740995 0.333333333333333',
    ],
    ["[% empty > 0 %]|[% empty == '' %]|[% nums == nums %]", '1||1'],
    ['[% "${fruit.a}s \\$1\\t$nums.0" %]', 'pears $1\t10'],
    [
      "[% r = ['x'..'ab']; r.join %] [% r = ['09'..'11']; r.join %] [% inc('Az') %]",
      'x y z aa ab 09 10 11 Ba',
    ],
  ],
  variables: [
    ["[% nums.-1 %] [% k = 'fruit.b'; $k %] [% fruit._id %]|[% fruit.item('_id') %]", '2 Fig |3'],
    [
      '[% gone.size %]|[% x = gone; x.size %]|[% word.first %]|[% fruit.first.a %]',
      '|1|Plum tart|pear',
    ],
    ['[% a.b.c = 1; DEFAULT a.b.c = 2, a.d = 3; a.b.c; a.d; (z = 4) + z %]', '138'],
    [
      "[% x = 'a' IF none; x.defined; SET y = 'a' IF none; y.defined; z = word | upper; z %]",
      '1PLUM TART',
    ],
    ['[% r = \\nums.size; nums.push(1); r %]', '4'],
    ["[% s = ' a  b '; s.collapse; s.length %]", 'a b3'],
  ],
  control: [
    [
      '[% FOREACH n IN nums; loop.prev; "<$loop.count/$loop.size $loop.parity>"; END; n %]',
      '<1/3 odd>10<2/3 even>9<3/3 odd>2',
    ],
    ['[% FOREACH rows; n; END; n %]|[% p.key FOREACH p IN fruit %]', 'bA|_idab'],
    [
      '[% FOREACH n IN nums; FILTER upper; "x"; NEXT IF n == 9; END; n; LAST IF n == 2; END %]',
      'X10X2',
    ],
    ['[% i = 0; WHILE (i = i + 1) < 4; NEXT IF i == 2; i; END %]', '13'],
    ["[% SWITCH 9; CASE 1; 'a'; CASE nums; 'b'; CASE; 'c'; END %]", 'b'],
    [
      "[% TRY; 'a'; THROW x.y 1 2 k = 3; CATCH x; error.info.1; error.info.k; FINAL; 'f'; END %]",
      'a23f',
    ],
    ["[% TRY; 'a'; INCLUDE gone; CATCH file; CLEAR; error; END %]", 'file error - gone: not found'],
  ],
  blocks: [
    [
      '[% BLOCK b; x = 2; y; RETURN; "no"; END; x = 1; INCLUDE b y = x; x; PROCESS b y = 5; x; y %]',
      '11525',
    ],
    [
      '[% BLOCK o; "($content)"; END; BLOCK i; "<$content$k>"; END; word WRAPPER o + i k = 1 %]',
      '(<Plum tart1>)',
    ],
    ['[% MACRO m(a) BLOCK; a; b; END; b = 1; m(2); m(3, b = 4); b; m(5).length %]', '213412'],
    ['[% t = "[" _ "% word %" _ "]"; t | eval %]', 'Plum tart'],
  ],
  filters: [
    [
      '[% text | html_para %][% text | html_break %]',
      '<p>\none\n</p>\n\n<p>\ntwo</p>\none\n<br />\n<br />\ntwo',
    ],
    [
      "[% text | indent('> ') %]|[% text | format('[%3s]') %]",
      '> one\n> \n> two|[one]\n[   ]\n[two]',
    ],
    [
      "[% word | truncate(7) %] [% word | replace('(u)', '$1') %] [% 2.5 | format('%.0f') %]",
      'Plum... Pl$1m tart 2',
    ],
    [
      "[% s = 'é <a>/\"?'; s | uri; s | url; s | html_entity; s | xml %]",
      '%C3%A9%20%3Ca%3E%2F%22%3F%C3%A9%20%3Ca%3E/%22?&eacute; &lt;a&gt;/&quot;?é &lt;a&gt;/&quot;?',
    ],
  ],
  methods: [
    [
      "[% word.replace('(\\w+) (\\w+)', '$2 $1') %] [% word.match('[a-u]', 1).size %] [% word.search('(?i)p(l)') %]",
      'tart Plum 7 l',
    ],
    [
      "[% word.split('').1 %] [% word.chunk(-4).join('|') %] [% word.substr(1, 3, 'i') %]",
      'l P|lum |tart Pi tart',
    ],
    [
      "[% nums.sort.join %]|[% nums.nsort.join %]|[% rows.sort('n').0.v %]|[% fruit.sort.join %]",
      '10 2 9|2 9 10|10|_id b a',
    ],
    [
      "[% nums.splice(1, 1, [7, 8]).0; nums.join('') %] [% nums.slice(-2).join %] [% nums.merge(nums).unique.size %]",
      '910782 8 2 4',
    ],
  ],
  plugins: [
    [
      "[% USE date(gmt = 1); date.format(90061, '%F %T') %] [% date.format('2001-02-30 04:05:06', '%b %e') %]",
      '1970-01-02 01:01:01 Mar  2',
    ],
    [
      "[% USE u = url('/find', q = 'a b'); u(page = [1, 2], skip = '') %]",
      '/find?page=1&amp;page=2&amp;q=a%20b',
    ],
    [
      "[% USE f = format('%03d'); f(7) %] [% USE Math; Math.int(-2.5); Math.hex('ff') %]",
      '007 -2255',
    ],
    [
      "[% USE HTML(sorted = 1); HTML.element(a = { title = '<', href = 'x' }) %]",
      '<a href="x" title="&lt;">',
    ],
    ["[% USE t = table([1..5], cols = 2); r.join('+') _ ';' FOREACH r IN t.rows %]", '1+4;2+5;3+;'],
    ["[% USE s = String('ab'); s.upper.center(6).append('!').length; s %]", '7  AB  !'],
    [
      "[% USE wrap; FILTER wrap(9, '* ', '  ') %]a few words and averylongone[% END %]",
      '* a few\n  words\n  and\n  averyl\n  ongone',
    ],
    ['[% USE it = iterator(nums); it.index FOREACH it %]', '012'],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases)('%j', (string, output) => {
    expect(views.fill({ string }, params)).toBe(output);
  });
});
