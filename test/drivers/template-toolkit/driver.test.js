import { createTemplates, TemplateNotFoundError, TemplateSyntaxError } from 'anytemplate';
import { createTemplates as createBare } from 'anytemplate/core';
import TemplateToolkit from 'anytemplate/drivers/template-toolkit';
import { testDriverContract } from 'anytemplate/testing';
import { describe, expect, test } from 'vitest';
import { failureOf, folderWith, viewsWith } from '../../support/files.js';

const type = 'template-toolkit';

function viewsOf(options = {}, config = {}) {
  return createTemplates({ type, escape: 'none', drivers: { [type]: options }, ...config });
}

function fill(string, params, options, config) {
  return viewsOf(options, config).fill({ string }, params);
}

testDriverContract(test, {
  driver: type,
  templates: {
    variable: '<p>[% name %]</p>',
    raw: '<p>[% name | raw %]</p>',
    path: '<p>[% user.name %]</p>',
    condition: '[% IF show %]<b>yes</b>[% ELSE %]<b>no</b>[% END %]',
    loop: '[% FOREACH item IN items %]<i>[% item.name %]</i>[% END %]',
    include: (name) => `<div>[% INCLUDE '${name}' %]</div>`,
    helper: '<p>[% shout(name) %]</p>',
    embed: (tag) => `<div>[% ${tag}.embed("card", 'x y', id) %]</div>`,
    embedTags: ['CGIAPP', 'app'],
    embedInLoop: '[% FOREACH item IN items; CGIAPP.embed("card", item.id); END %]',
    embedInCondition: '[% CGIAPP.embed("card") IF show %]',
    layout: '<main>[% body %]</main>',
    syntaxError: 'one\ntwo\n[% name name %]\n',
    helperOnLine3: 'one\n[% IF 1 %]\n[% name | shout %][% END %]',
  },
});

describe('options', () => {
  const sources = {
    'top.tt': '[% site = "Shop" %]^',
    'frame.tt': '([% template.title %]:[% content %])',
    'end.tt': '$',
    'oops.tt': 'oops [% error.info %]',
    'lib.tt': '[% BLOCK row %]row[% END %]',
  };

  test.each([
    [{ PRE_CHOMP: 1, POST_CHOMP: '~' }, 'a\n [% 1 %] \n\n b', 'a1b'],
    [{ TRIM: 1 }, ' [% BLOCK b %] x [% END %]<[% INCLUDE b %]> ', '<x>'],
    [{ INTERPOLATE: 1 }, '$v ${v}s \\$v', '5 5s $v'],
    [{ anycase: true }, '[% if v; h = {end = 1}; h.end; end %]', '1'],
    [{ TAG_STYLE: 'outline' }, '%% IF v\nyes %% no\n%% END\n', 'yes %% no\n'],
    [{ START_TAG: '<\\?tt', END_TAG: /\?>/ }, '<?tt v ?>[% v %]', '5[% v %]'],
    [{ V1DOLLAR: 1 }, '[% $v %]', '5'],
    [{ VARIABLES: { v: 1, w: 2 } }, '[% v %][% w %]', '52'],
    [{ CONSTANTS: { size: { big: 9 } } }, '[% constants.size.big %]', '9'],
    [{ BLOCKS: { hi: 'hi [% v %]' } }, '[% INCLUDE hi %]', 'hi 5'],
    [{ EXPOSE_BLOCKS: 1 }, '[% INCLUDE lib.tt/row %]', 'row'],
    [{ DEFAULT: 'end.tt' }, '[% INCLUDE gone.tt %]', '$'],
    [{ ERROR: { db: 'oops.tt' } }, 'lost[% THROW db.down "later" %]', 'oops later'],
    [
      { PRE_PROCESS: 'top.tt', WRAPPER: ['frame.tt'], POST_PROCESS: 'end.tt:end.tt' },
      '[% META title = "T" %][% site %][% STOP %]never',
      '^(T:Shop)$$',
    ],
  ])('%j', (options, template, output) => {
    expect(fill(template, { v: 5 }, options, { sources })).toBe(output);
  });

  test('STRICT names the path that is undefined', () => {
    const error = failureOf(() => fill('\n[% a.b(1) %]', { a: {} }, { STRICT: 1 }));
    expect([error.line, error.reason]).toEqual([2, 'var.undef error - undefined variable: a.b(1)']);
  });

  test('a wrong value or a near miss is a config error', () => {
    expect(() => viewsOf({ PRE_CHOMP: 7 })).toThrow(/PRE_CHOMP/);
    expect(() => viewsOf({ START_TAG: '(' })).toThrow(/START_TAG/);
    expect(() => viewsOf({ POST_CHOMPS: 1 })).toThrow(/Did you mean "POST_CHOMP"/);
  });

  test('ENCODING, INCLUDE_PATH and ABSOLUTE', () => {
    const outside = folderWith({ 'old.tt': Buffer.from([0xe9]) });
    const absolute = `[% INCLUDE '${outside}/old.tt' %]`;
    expect(fill('[% INSERT old.tt %]', {}, { INCLUDE_PATH: outside, ENCODING: 'latin1' })).toBe(
      'é',
    );
    expect(fill(absolute, {}, { ABSOLUTE: 1, ENCODING: 'latin1' })).toBe('é');
    expect(() => fill(absolute)).toThrow(/set ABSOLUTE option/);
  });

  test('emulate_associate_query is associateQuery', () => {
    const views = viewsOf({ emulate_associate_query: 1 });
    expect(views.fill({ string: '[% q %]', app: { query: { q: 'x' } } })).toBe('x');
  });

  test('objectCaching: 0 compiles each load', () => {
    const objectsOf = (views) => [1, 2].map(() => views.load({ string: 'x' }).object);
    expect(new Set(objectsOf(viewsOf())).size).toBe(1);
    expect(new Set(objectsOf(viewsOf({ object_caching: 0 }))).size).toBe(2);
  });

  test('a storageClass shares compiled templates, and not include paths', () => {
    const baseDir = folderWith({
      'page.tt': '[% INCLUDE part.tt %]',
      'a/part.tt': 'A',
      'b/part.tt': 'B',
    });
    const [a, b] = ['a', 'b'].map((folder) =>
      viewsOf({ storageClass: 'Shop' }, { baseDir, includePaths: [folder, '.'], reload: false }),
    );
    expect(a.load('page').object).toBe(b.load('page').object);
    expect([a.fill('page'), b.fill('page'), a.fill('page')]).toEqual(['A', 'B', 'A']);
  });
});

describe("the app's own code", () => {
  test('filters get the text, their arguments, and named ones last', () => {
    const FILTERS = {
      loc: (text, ...args) => text.replace(/%(\d)/g, (_, place) => args[place - 1]),
      pad: (text, { width }) => text.padStart(width),
      signed: [(context, mark) => (text) => text + mark + context.stash.get('user.name'), 1],
    };
    const template = '[%|loc(user.name)%]Hi %1[%END%][% 7 | pad(width = 3) | signed("~") %]';
    expect(fill(template, { user: { name: 'Bo' } }, { FILTERS })).toBe('Hi Bo  7~Bo');
  });

  test('plugins are classes, functions or objects, and may be filters', () => {
    class Counter {
      constructor(_context, { from }) {
        this.count = from;
      }
      next() {
        return this.count++;
      }
    }
    const PLUGINS = {
      Counter,
      'Text.Loud': { filter: (text) => `${text}!` },
      twice: (context) => context.defineFilter('twice', (text) => text + text),
    };
    const template = `[% USE c = Counter(from = 4); USE Text.Loud; USE Twice;
      c.next; c.next | $Text.Loud | twice %]`;
    expect(fill(template, {}, { PLUGINS })).toBe('45!5!');
  });

  test('virtual methods, helpers, functions and methods', () => {
    const VMETHODS = { scalar: { first: (text) => text[0] }, list: { sum: ([a, b]) => a + b } };
    const params = {
      l: [1, 2],
      f: (a, { b }) => a + b,
      when: new Date(0),
      m: new Map([['k', 'v']]),
    };
    const template =
      '[% l.sum; m.k.first; f(1, b = 2); when.getTime; half(8); l.1 | half; m.keys.0 %]';
    expect(fill(template, params, { VMETHODS }, { helpers: { half: (n) => n / 2 } })).toBe(
      '3v3041k',
    );
  });

  test('what a function throws can be caught, by its type if it has one', () => {
    const fail = (thrown) => () => {
      throw thrown;
    };
    const params = { a: fail(new Error('no')), b: fail({ type: 'db.lost', info: 'gone' }) };
    const template = '[% TRY; a; CATCH; error; END %]|[% TRY; b; CATCH db; error.info; END %]';
    expect(fill(template, params)).toBe('undef error - no|gone');
  });
});

describe("the caller's data", () => {
  test('never changes, though the template sees each change under every name', () => {
    const row = Object.freeze({ n: 1 });
    const params = Object.freeze({ rows: Object.freeze([row]), row, show: JSON.stringify });
    const template = `[% same = rows; same.push({ n = 0 }); row.n = 2; row.deep.k = 3;
      rows.size; rows.0.n; rows.sort('n').1.n; show(rows); row.delete('n'); rows.0.n %]`;
    expect(fill(template, params)).toBe('222[{"n":2,"deep":{"k":3}},{"n":0}]');
  });

  test('no assignment reaches a prototype, and no read reaches code', () => {
    const template = `[% h.__proto__.x = 1; k = 'constructor'; h.$k.prototype.y = 1;
      h.import({ '__proto__' = { z = 1 } }); g = { '__proto__' = { w = 1 } };
      g.w; h.z; l.constructor; l.map; s.constructor; toString; l.length; f.call %]`;
    expect(fill(template, { h: {}, l: [1], s: 'x', f: () => null })).toBe('');
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
});

describe('errors', () => {
  test.each([
    ['a\n[% IF x %]\nb', 2, /has no END/],
    ['a\n[% x\n -1 %]', 3, /Put a space after/],
    ['[% 6/2 %]', 1, /Put spaces around/],
    ['\n\n[% END %]', 3, /Unexpected token \(END\)/],
    ['[% 09 %]', 1, /octal/],
  ])('%j does not parse', (template, line, reason) => {
    const error = failureOf(() => fill(template));
    expect(error).toBeInstanceOf(TemplateSyntaxError);
    expect([error.line, error.reason]).toEqual([line, expect.stringMatching(reason)]);
  });

  test.each([
    ['[% PERL %]print 1[% END %]', /PERL is not supported/],
    ['[% RAWPERL %]1[% END %]', /RAWPERL is not supported/],
    ['[% VIEW v prefix = "a" %][% END %]', /VIEW is not supported/],
    ['[% USE DBI %]', /DBI: plugin not found/],
    ['[% 1 | redirect("f") %]', /not supported/],
    ['[% 1 | nope %]', /nope: filter not found/],
    ['[% x = "a"; x.match("(") %]', /Bad pattern/],
    ['[% TRY; THROW a "b"; CATCH; END %]', /a error - b/],
  ])('%j fails with its line', (template, reason) => {
    const error = failureOf(() => fill(`\n${template}`));
    expect([error.line, error.reason]).toEqual([2, expect.stringMatching(reason)]);
  });

  test('check reports missing files, and no block or guarded include', () => {
    const page = `[% PROCESS lib.tt; INCLUDE row; INCLUDE own; BLOCK own; END; INCLUDE $name %]
      [% TRY; INCLUDE maybe.tt; CATCH file; 1; END %]
      [% WRAPPER gone.tt; END %]`;
    const views = viewsWith({ 'page.tt': page, 'lib.tt': '[% BLOCK row; END %]' }, { type });
    const problems = views.check('page');
    expect(problems.map(({ line }) => line)).toEqual([3]);
    expect(problems[0]).toBeInstanceOf(TemplateNotFoundError);
  });
});

test('check reports a PERL block that no render has reached', () => {
  const problems = viewsOf().check({ string: '[% IF 0 %]\n[% PERL; END; END %]' });
  expect(problems.map(({ line, reason }) => [line, reason])).toEqual([
    [2, 'PERL is not supported'],
  ]);
});

test('template and component know their names', () => {
  const files = {
    'shop/page.tt': '[% template.name %] [% INCLUDE part.tt %]',
    'part.tt': '[% component.name %] [% component.caller %]',
  };
  expect(viewsWith(files, { type }).fill('shop/page')).toBe('shop/page.tt part.tt shop/page.tt');
});

test('its entry works with the bare core', () => {
  const views = createBare({ type, customDrivers: [TemplateToolkit] });
  expect(views.fill({ string: '[% 1 + 1 %]' })).toBe('2');
});
