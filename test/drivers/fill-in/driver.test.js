import { createTemplates, safe, TemplateError, TemplateSyntaxError } from 'anytemplate';
import { createTemplates as createCore } from 'anytemplate/core';
import driver, { FillIn, TextStructured } from 'anytemplate/drivers/fill-in';
import { testDriverContract } from 'anytemplate/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failureOf, viewsWith } from '../../support/files.js';

testDriverContract(test, {
  driver: 'fill-in',
  templates: {
    variable: '<p>[[$name]]</p>',
    helper: '<p>[[&shout([[$name]])]]</p>',
    embed: (tag) => `<div>[[&${tag}(card, x y, [[$id]])]]</div>`,
    embedTags: ['embed', 'run'],
    layout: '<main>[[$body]]</main>',
    syntaxError: 'one\ntwo\n[[&three]]',
    helperOnLine3: 'one\ntwo\n[[&shout(a)]]',
  },
});

const helpers = { glue: (...args) => args.join('+') };

function viewsOf(mode, options = {}, config = {}) {
  const drivers = { 'fill-in': options };
  return createTemplates({ type: 'fill-in', escape: mode, helpers, drivers, ...config });
}

describe.each(['html', 'none'])("with escape: '%s'", (mode) => {
  const views = viewsOf(mode);

  test.each([
    ['[[ $dotted.key \n]]|[[$no]]|[[$toString]]', { 'dotted.key': true }, '1||'],
    ['[[$size_[[$n]]]]', { n: 2, size_2: 'large' }, 'large'],
    ['[[[[$sigil]]n]] [[ [[$tag]] ]]', { sigil: '$', tag: '$n', n: 2 }, '2 2'],
    ['[[&[[$f]](a,b)]]', { f: 'glue' }, 'a+b'],
    ['[[[$n]]]', { n: 2 }, '[2]'],
    ['[[&glue(a, b,[[$n]],,)]]', { n: 2 }, 'a+ b+2'],
    ['[[&glue(,f(x),[[$no]])]]|[[&glue()]]', {}, '+f(x)|'],
    ['<[[n]][[]]>', { n: 2 }, '<>'],
    ['\\[[$n\\]] \\\\[[ \\x ]]', { n: 2 }, '[[$n]] \\[[ \\x ]]'],
    ['\\]] [[ [[$n]] \\]]', { n: 2 }, ']] [[ 2 \\]]'],
  ])('fills %j', (string, params, output) => {
    expect(views.fill({ string }, params)).toBe(output);
  });

  test.each([
    ['[[#a]]', /no hook for the sigil "#"/],
    ['[[ a]]', /needs a sigil/],
    ['[[&glue]]', /Expected a call/],
    ['[[&constructor()]]', /no function or helper "constructor"/],
    ['[[[[$s]]a]]', /no hook for the sigil "#"/],
  ])('reports %s with its line', (tag, message) => {
    const error = failureOf(() => views.fill({ string: `[[$s]]\n${tag}` }, { s: '#' }));
    expect([error.line, error.message]).toEqual([2, expect.stringMatching(message)]);
  });

  test('takes other delimiters, also two that are the same', () => {
    const fill = (Ldelim, Rdelim, string) =>
      viewsOf(mode, { Ldelim, Rdelim }).fill({ string }, { a: 'b', b: 1 });
    expect(fill('(*', '*)', '(*$(*$a*)*) \\(* [[$a]]')).toBe('1 (* [[$a]]');
    expect(fill('@@', '@@', '@@$a@@-@@$b@@')).toBe('b-1');
  });

  test('gives a component a lone value as it is, and never scans its output', () => {
    const components = { card: (_, user, label) => `[[$user]] ${user.name} ${label}` };
    const string = '[[&embed(card, [[$user]], No. [[$n]])]]';
    const output = viewsOf(mode, {}, { components }).fill(
      { string },
      { user: { name: 'Bo' }, n: 2 },
    );
    expect(output).toBe('[[$user]] Bo No. 2');
  });

  test('never splits, trims, drops or scans a value on its way to a component', () => {
    const components = { card: (_, ...args) => JSON.stringify(args) };
    const string = '[[&embed(card,[[$a]],[[$nil]])]]';
    const params = { a: ' x,[[$a]]', nil: null };
    expect(viewsOf(mode, {}, { components }).fill({ string }, params)).toBe('[" x,[[$a]]",null]');
  });

  test('never scans a safe() value', () => {
    expect(views.fill({ string: '[[$a]]' }, { a: safe('<b>[[$a]]') })).toBe('<b>[[$a]]');
  });

  test('reads long runs and unclosed tags', () => {
    for (const unit of ['[', '[[ ', '\\[[x', ']']) {
      const string = `[[$a]]${unit.repeat(200_000)}`;
      expect(views.fill({ string }, { a: 1 })).toBe(`1${unit.replace('\\', '').repeat(200_000)}`);
    }
    const wide = `[[&glue(${'a,'.repeat(100_000)})]]`;
    expect(failureOf(() => views.load({ string: wide })).line).toBe(1);
    const deep = '[[$'.repeat(5000) + ']]'.repeat(5000);
    expect(failureOf(() => views.load({ string: deep })).limit).toBe('nesting');
  });
});

test('treats a param as data by default', () => {
  const params = { a: '<[[$b]]\\[[', b: 'no', list: 'x,y' };
  const string = '[[$a]] [[&glue([[$list]],[[$a]])]]';
  expect(viewsOf('html').fill({ string }, params)).toBe('&lt;[[$b]]\\[[ x,y+&lt;[[$b]]\\[[');
});

describe("scanning again, with escape: 'none'", () => {
  const views = viewsOf('none');

  test.each([
    ['[[$a]]', { a: '<[[&glue(x,[[$b]])]]>', b: 'y,z' }, '<x+y+z>'],
    ['[[$a]]$b]]', { a: '[[', b: 1 }, '1'],
    ['[[$a]][[$b]]', { a: '\\', b: 1 }, '[[$b]]'],
    ['[[&[[$call]]]]', { call: 'glue(1,2)' }, '1+2'],
  ])('fills %j', (string, params, output) => {
    expect(views.fill({ string }, params)).toBe(output);
  });

  test.each([
    ['[[$a]]', 'expansion'],
    ['[[$a]][[$a]]', 'expansion'],
    ['[[$x[[$a]]]]', 'expansion'],
    [`${'x'.repeat(1_000_000)}[[$a]]`, 'outputSize'],
  ])('stops runaway expansion %#', (a, limit) => {
    const error = failureOf(() => views.fill({ string: '\n[[$a]]' }, { a }));
    expect([error.limit, error.line]).toEqual([limit, 2]);
  });
});

describe('hooks', () => {
  const bang = (body, sigil) => `${sigil}<${body}>`;

  test('come from the config or from a load', () => {
    const string = '[[ !so [[$n]] ]]';
    const views = viewsOf('none', { hooks: { '!': bang } });
    expect(views.fill({ string }, { n: 2 })).toBe('!<so 2>');
    const drivers = { 'fill-in': { hooks: { '!': bang, $: () => undefined } } };
    expect(viewsOf('html').fill({ string, drivers }, { n: 2 })).toBe('!&lt;so&gt;');
    expect(() => viewsOf('html', { hooks: { a: bang } })).toThrow(/sigil is one character/);
  });

  test('of a FillIn stay with that template', () => {
    const views = viewsOf('none', { properties: { colour: 'red' } });
    const page = new FillIn(views, { string: '[[!a]]' }).hook('!', bang).property('size', 2);
    expect(page.interpret()).toBe('!<a>');
    expect([page.hook('!'), page.property('colour'), page.property('size')]).toEqual([
      bang,
      'red',
      2,
    ]);
    const other = new FillIn(views, { string: '[[!a]]' });
    expect(other.property('size')).toBeUndefined();
    expect(() => other.interpret()).toThrow(/no hook/);
  });

  test('can be methods of an owner', () => {
    const owner = {
      unit: 'kg',
      weigh(body) {
        return body + this.unit;
      },
    };
    const page = new FillIn(viewsOf('html'), { string: '[[#[[$n]]]]' }).hook('#', 'weigh');
    expect(() => page.interpret()).toThrow(/there is no object/);
    expect(page.object(owner).interpret({ n: '<3' })).toBe('&lt;3kg');
    expect(() => page.hook('#', 'measure').interpret()).toThrow(/no method "measure"/);
  });
});

test('writes each piece before it fills the next tag', () => {
  const events = [];
  const views = viewsWith({ 'page.fillin': 'a[[!1]]b[[!2]]c' }, { type: 'fill-in', layout: 'no' });
  const page = new FillIn(views, 'page').hook('!', (body) => {
    events.push(`hook ${body}`);
    return body;
  });
  page.interpretAndPrint({}, (piece) => events.push(piece));
  expect(events).toEqual(['a', 'hook 1', '1', 'b', 'hook 2', '2', 'c']);
});

test('takes the name null for an empty template, and works with anytemplate/core', () => {
  expect(new FillIn(createCore({ customDrivers: [driver] }), 'null').interpret()).toBe('');
});

describe('TextStructured', () => {
  const page = new TextStructured('INV 0042\nDue: 12 May\n\n');

  test('reads rows by position and by pattern', () => {
    expect([page.getTextAt(0, 4, 40), page.getTextAt(1, -3, 2), page.getTextAt(0, 30, 1)]).toEqual([
      '0042',
      'Ma',
      '',
    ]);
    expect([page.getTextRe(1, /(\d)(x)?(\d)/), page.getTextRe(0, '\\A[[:upper:]]')]).toEqual([
      '1  2',
      '1',
    ]);
    for (const row of [-1, 2]) expect(() => page.getTextAt(row, 0, 1)).toThrow(/no row/);
    expect(() => page.doMethod('constructor(1)')).toThrow(TemplateError);
  });

  test.each(['doMethod', 'do_method'])('owns the & hook as %s', (method) => {
    const string =
      '#[[&get_text_at(0,4,4)]] [[&get_text_re(1,(\\d+) (\\w+))]] [[&get_text_re(1,Due)]] ([[&get_text_re(0,Due)]])';
    const views = viewsOf('html', { object: page, hooks: { '&': method } });
    expect(views.fill({ string })).toBe('#0042 12 May 1 ()');
  });
});

describe('properties', () => {
  const SEEDED = { seed: 7, numRuns: 400 };
  const UNITS = ['[[', ']]', '[[$', '[', ']', '$', 'a', 'b', '\\', ' ', '[[$a]]', '[[$b]]'];
  const textOf = (units, maxLength) =>
    fc.string({ unit: fc.constantFrom(...units, '.'.repeat(61)), maxLength, size: 'max' });
  const outcome = (action) => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      expect(error.line).toBeGreaterThan(0);
      return undefined;
    }
  };

  /** The three steps, done the slow and plain way. */
  function byTheSteps(template, params) {
    let out = '';
    let rest = template;
    for (let round = 0; round < 500; round++) {
      const left = rest.search(/(?<!\\)\[\[/);
      out += rest.slice(0, left < 0 ? undefined : left).replace(/\\(\[\[|\]\])/g, '$1');
      if (left < 0) return out;
      rest = rest.slice(left);
      const right = rest.search(/(?<!\\)\]\]/);
      if (right < 0) return out + rest;
      const [, before, content] = /^(.*)(?<!\\)\[\[(.*)$/s.exec(rest.slice(0, right));
      const [, sigil, body] = /^\s*(\W)(.*)$/s.exec(content) ?? [];
      if (sigil !== undefined && sigil !== '$') return undefined;
      rest = before + (params[body?.trimEnd()] ?? '') + rest.slice(right + 2);
    }
    return undefined;
  }

  test("escape: 'none' follows the steps of the original", () => {
    const views = viewsOf('none', { checkTags: false }, { limits: { expansion: 5000 } });
    const params = fc.record({ a: textOf(UNITS, 3), b: textOf(UNITS, 3) });
    const property = fc.property(textOf(UNITS, 14), params, (string, values) => {
      expect(outcome(() => views.fill({ string }, values))).toBe(byTheSteps(string, values));
    });
    fc.assert(property, SEEDED);
  });

  test('the compiled and the streamed render agree, and a param yields no markup', () => {
    const views = viewsOf('html');
    const units = [...UNITS, '[[&glue(', ',', ')]]', '&'];
    const params = fc.record({ a: textOf([...units, '<'], 3), b: textOf(units, 2) });
    const property = fc.property(textOf(units, 10), params, (string, values) => {
      const output = outcome(() => views.fill({ string }, values));
      expect(outcome(() => new FillIn(views, { string }).interpret(values))).toBe(output);
      expect(output ?? '').not.toContain('<');
    });
    fc.assert(property, SEEDED);
  });

  test('text without tags renders as itself', () => {
    const views = viewsOf('html');
    const plain = fc
      .string({ unit: 'grapheme' })
      .filter((text) => !/\[\[|\\\]\]|^\uFEFF/.test(text));
    fc.assert(
      fc.property(plain, (string) => views.fill({ string }) === string),
      SEEDED,
    );
  });
});

test('check reports a tag that nothing can fill', () => {
  const [error] = viewsOf('html').check({ string: 'a\n [[$b[[%c]]]]' });
  expect([error instanceof TemplateSyntaxError, error.line, error.column]).toEqual([true, 2, 6]);
});
