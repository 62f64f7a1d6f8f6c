import { ConfigError, createTemplates, safe, TemplateError } from 'anytemplate';
import { createTemplates as createCoreTemplates } from 'anytemplate/core';
import DTemplate, { choose, encode, parse, select } from 'anytemplate/drivers/dtemplate';
import { testDriverContract } from 'anytemplate/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

testDriverContract(test, {
  driver: 'dtemplate',
  templates: {
    variable: '<p>$name$</p>',
    path: '<p>$user.name$</p>',
    helper: '<p>$name*shout$</p>',
    embed: (tag) => `<div>$card*${tag}/'x y', id$</div>`,
    embedTags: ['embed', 'widget'],
    layout: '<main>$body$</main>',
    syntaxError: "one\ntwo\n$card*embed/'open$",
    helperOnLine3: 'one\ntwo\n$name*shout$',
  },
});

function viewsOf(options = {}, config = {}) {
  const drivers = { dtemplate: options };
  return createTemplates({ type: 'dtemplate', escape: 'none', drivers, ...config });
}

const fill = (string, params, options, config) => viewsOf(options, config).fill({ string }, params);
const fillHtml = (string, params, options) => fill(string, params, options, { escape: 'html' });

describe('placeholders', () => {
  test.each([
    ['$$$n$$$ $ n$ $n', '$7$ $ n$ $n'],
    ['$n%%%03d***uc$', '007'],
    ['$n%d apples$', '7 apples'],
    ['$n%$', '$n%$'],
    ['$n%d!$ or x$', '7!$ or x'],
    ['$n*$|$n*if/a/b$|$n*if/two\nlines$', '7|a/b|two\nlines'],
    ['$n*uc%3d$', '7'],
    ['$größe$', 'L'],
    ['$yes$|$no$|$sum$', '1||0.3'],
    ['[$gone*eq/$][$nul*eq/$][$gone*printf/d$][$nul*printf/d$]', '[][1][][0]'],
  ])('%j gives %j', (template, output) => {
    const params = { n: 7, größe: 'L', yes: true, no: false, sum: 0.1 + 0.2, nul: null };
    expect(fill(template, params)).toBe(output);
  });

  test('encodes beyond ASCII', () => {
    const v = 'é€ő😀\x85\r';
    expect(fill('$v*h$', { v })).toBe('&eacute;&euro;&#x151;&#x1F600;&#x85;&#13;');
    expect(fill('$v*u$', { v: 'é-\ud800' })).toBe('%C3%A9%2D%EF%BF%BD');
  });

  test('takes delimiters of word characters, and leaves $$ alone with them', () => {
    const options = { START_DELIMITER: '__', END_DELIMITER: /__/ };
    expect(fill('__a_b__ $$ __n%02d__ ____', { a_b: 1, n: 2 }, options)).toBe('1 $$ 02 ____');
  });

  test.each(['(', 'x*'])('refuses the delimiter %j', (START_DELIMITER) => {
    const error = failureOf(() => viewsOf({ START_DELIMITER }));
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.path).toBe('drivers.dtemplate.START_DELIMITER');
  });

  test('works with anytemplate/core', () => {
    const views = createCoreTemplates({ customDrivers: [DTemplate] });
    expect(views.fill({ string: '$a$' }, { a: '<' })).toBe('&lt;');
  });
});

describe('lookup', () => {
  test('goes through the params, the parsehash of the load and the one of all templates', () => {
    const globalParsehash = { a: 'global', b: 'global', c: 'global', '': '?' };
    const views = viewsOf({ globalParsehash });
    const drivers = { dtemplate: { parsehash: { a: 'own', b: 'own' } } };
    const page = views.load({ string: '$a$ $b$ $c$ $d$', drivers });
    expect(page.output({ a: 'param' })).toBe('param own global ?');
    globalParsehash.c = 'changed';
    expect(page.output()).toBe('param own changed ?');
    expect(fill('[$c$]')).toBe('[]');
  });

  test('follows a path only in the first table that has its start, then tries the flat key', () => {
    const parsehash = { a: { b: 'hidden' }, 'a.c': 'flat' };
    expect(fill('[$a.b$][$a.c$]', { a: {} }, { parsehash })).toBe('[][flat]');
  });

  test("reads Maps, and nothing of JavaScript's own", () => {
    const params = { m: new Map([['k', 1]]), o: {}, s: safe('x'), d: new Date(5), l: [1] };
    const template = '$m.k$$constructor$$o.__proto__$$o.toString$$s.html$$d.setTime$$l.length$';
    expect(fill(template, params)).toBe('1');
    expect(params.d.getTime()).toBe(5);
  });

  test('calls a function once for each placeholder, and ends the path at it', () => {
    const calls = [];
    const n = (written, path, template) => {
      calls.push([written, path, template.source, template.param('other')]);
      return 7;
    };
    const source = '$n%03d$ $n.a.b$';
    expect(fill(source, { n, other: 1 })).toBe('007 7');
    expect(calls).toEqual([
      ['$n%03d$', ['n'], source, 1],
      ['$n.a.b$', ['n', 'a', 'b'], source, 1],
    ]);
  });

  test('calls a method on its object', () => {
    const user = {
      first: 'Ada',
      name() {
        return this.first;
      },
    };
    expect(fill('$user.name*uc$', { user })).toBe('ADA');
  });

  test('calls a fallback that is a function, which goes before keep_unassigned', () => {
    const parsehash = { '': (_, path) => `no ${path.join('/')}` };
    expect(fill('$a.b%8s*uc$', {}, { parsehash, keep_unassigned: 1 })).toBe('  no a/b');
  });
});

describe('encoders', () => {
  test("a user's gets any value, the parameter and the template, and can replace a built-in", () => {
    const encoders = {
      pick: (value, key, template) => `${value[key]} in ${template.source.length}`,
      lc: (value, parameter) => `${value}:${parameter}`,
    };
    expect(fill('$o*pick/k*lc$', { o: { k: 'v' } }, { encoders })).toBe('v in 13:undefined');
  });

  test('a helper gets the parameter, replaces no built-in, and is not called for no value', () => {
    const helpers = { wrap: (value, sign) => sign + value + sign, uc: () => 'helper' };
    expect(fill('$a*uc*wrap/_$$gone*wrap/_$', { a: 'x' }, {}, { helpers })).toBe('_X_');
  });

  test('encode applies one', () => {
    const results = [encode('h', '<.'), encode('printf', 7, '03d'), encode('safe', 'a')];
    expect(results).toEqual(['&lt;&#46;', '007', 'a']);
  });

  test("the embed of an async component cannot be formatted, and that's an error", async () => {
    const views = viewsOf({}, { components: { slow: async () => 'x' } });
    await expect(views.fillAsync({ string: '$slow%5s*embed$' })).rejects.toThrow(/async/);
  });
});

describe("with escape: 'html'", () => {
  test.each([
    ['$v*h$|$v*h*h$|$v%6s*h$', '&lt;|&lt;|  &lt;'],
    ['$lines*ha*lc$', 'a&amp;<br>b'],
    ['$v%3s$', '  &lt;'],
    ['$code%c*h$', '&lt;'],
    ['$v%s<br>x$', '&lt;<br>x'],
    ['$v*if/ class="on"$|$v*if/<*h$', ' class="on"|&lt;'],
    ['$quote*u$', '&#39;'],
    ['$html*h$|$html%5s*uc$', '<b>|  <B>'],
    ['$v*h*tag$|$v*tag$', '&lt;i&gt;&lt;|&lt;i&gt;&lt;'],
    ['$gone*h$', '&lt;none&gt;'],
  ])('%j gives %j', (template, output) => {
    const params = { v: '<', lines: 'a&\nb', code: 60, quote: "'", html: safe('<b>') };
    const options = {
      encoders: { tag: (text) => '<i>'.concat(text) },
      parsehash: { '': '<none>' },
    };
    expect(fillHtml(template, params, options)).toBe(output);
  });

  test('no chain of encoders makes markup of a param', () => {
    const steps = ['h', 'u', 'uc', 'lc', 'if/60', 'eq/1', 'printf/c', 'printf/.2s', 'undo'];
    const encoders = { undo: (text) => String(text).replaceAll('&lt;', '<') };
    const views = viewsOf({ encoders }, { escape: 'html' });
    const property = fc.property(
      fc.array(fc.constantFrom(...steps), { maxLength: 5 }),
      fc.constantFrom('', '%c', '%5s', '%lc', '%1$c'),
      fc.constantFrom('<a href="x">', "'", 60, '34', '&lt;'),
      (chain, format, v) => {
        const string = `$v${format}*${chain.join('*')}$`;
        expect(views.fill({ string }, { v })).not.toMatch(/[<>"']/);
      },
    );
    fc.assert(property, { seed: 7, numRuns: 500 });
  });
});

describe('parse', () => {
  test('takes pairs and objects, the first mention winning, and keeps none of them', () => {
    const row = viewsOf().load({ string: '$a$$b$$c$$own$' }).param('own', '!');
    expect(parse(row, 'a', 1, { a: 2, b: 2 }, 'b', 3, 'c', 3)).toBe('123!');
    expect(parse(row, 'b', 4)).toBe('4!');
    expect(failureOf(() => parse(row, 'a')).message).toMatch(/"a" has no value/);
  });

  test('renders rows inside a function value', () => {
    const views = viewsOf({}, { escape: 'html' });
    const row = views.load({ string: '<li>$name$</li>' });
    const rows = () => safe(['a', '<'].map((name) => parse(row, { name })).join(''));
    expect(views.fill({ string: '$rows$' }, { rows })).toBe('<li>a</li><li>&lt;</li>');
  });
});

describe('choose', () => {
  const byKey = (...keys) => Object.fromEntries(keys.map((key) => [key, key]));

  test.each([
    [[], ''],
    [['de'], ''],
    [['fr'], 'fr'],
    [['de', 'dark'], 'dark'],
    [['dark', 'fr'], 'fr+dark'],
    [['dark', 'de', 'fr', 'print'], 'fr+dark'],
  ])('the values %j pick %j', (values, key) => {
    const chooser = choose({ ...values }, byKey('', 'fr', 'dark', 'fr+dark', 'print+de'));
    expect(chooser.output()).toBe(key);
  });

  test('breaks a tie from the last part backwards', () => {
    const style = { ...['a', 'b', 'c', 'd'] };
    expect(choose(style, byKey('b', 'a')).output()).toBe('a');
    expect(select(style, byKey('a+d', 'c+b')).output()).toBe('c+b');
  });

  test('follows the live style, and takes more keys and another style', () => {
    const views = viewsOf();
    const style = { language: 'fr', size: '0' };
    const chooser = choose(style, 'fr', views.load({ string: 'Salut $n$' }), '0', 'never');
    expect(chooser.output({ n: 'Ada' })).toBe('Salut Ada');
    expect(chooser.output()).toBe('Salut ');
    style.language = 'de';
    expect(chooser.output({ n: 'Ada' })).toBeUndefined();
    expect(chooser.add({ de: 'Hallo $n$' }).parse('n', 'Ada')).toBe('Hallo $n$');
    expect(chooser.style()).toBe(style);
    expect(chooser.style({ language: 'fr' }).parse('n', 'Bo')).toBe('Salut Bo');
    expect(failureOf(() => chooser.add({ it: 5 }))).toBeInstanceOf(TemplateError);
  });
});

describe('bad input', () => {
  const views = viewsOf();
  const pieces = [...'$$$%*/.a1 \n', 'h', 'd', 'embed', "'", ',', 'printf', '😀'];
  const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 });

  test('any text gives a template, or an error with a position', () => {
    const property = fc.property(texts, (string) => {
      const [error] = views.check({ string });
      if (error) expect([error.name, typeof error.line]).toEqual(['TemplateSyntaxError', 'number']);
    });
    fc.assert(property, { seed: 7, numRuns: 1000 });
  });

  test('the scanner finds what the grammar as one pattern finds', () => {
    const grammar = /\$\$|\$[\w.]+(?:%+.*?\w)?(?:\*+.*?)?\$/gs;
    const property = fc.property(texts, (string) => {
      fc.pre(!string.includes('embed'));
      const expected = string.replace(grammar, (tag) => (tag === '$$' ? '$' : ''));
      expect(views.fill({ string })).toBe(expected);
    });
    fc.assert(property, { seed: 7, numRuns: 2000 });
  });

  test('text without tags renders as itself', () => {
    const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
      const string = `.${text.replaceAll('$', '')}`;
      expect(views.fill({ string })).toBe(string);
    });
    fc.assert(property, { seed: 7 });
  });

  test.each(['$ ', '$a%!', '%', '$a '])('a long run of %j stays text', (piece) => {
    const string = piece.repeat(200_000);
    expect(views.fill({ string })).toBe(string);
  });

  test('huge widths and chains end in a limit error', () => {
    const limitOf = (string) => failureOf(() => views.fill({ string }, { a: 1 })).limit;
    expect(limitOf('$a%99999999999d$')).toBe('outputSize');
    expect(limitOf('$a%9000000d$'.repeat(100))).toBe('outputSize');
    expect(limitOf(`$a${'*uc'.repeat(100_000)}$`)).toBe('nesting');
  });
});
