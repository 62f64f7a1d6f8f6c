import { createTemplates, safe } from 'anytemplate';
import driver from 'anytemplate/drivers/easy-template';
import { testDriverContract } from 'anytemplate/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

testDriverContract(test, {
  driver,
  templates: {
    variable: '<p>[[name]]</p>',
    condition: '<b>[[IF show]]yes[[ELSE]]no[[ENDIF]]</b>',
    embed: (tag) => `<div>[[${tag}('card', "x y", id)]]</div>`,
    embedTags: ['embed', 'run'],
    embedInCondition: "[[IF show]][[embed('card')]][[ENDIF]]",
    layout: '<main>[[body]]</main>',
    syntaxError: "one\ntwo\n[[embed('three)]]",
  },
});

const viewsOf = (mode, config) =>
  createTemplates({ type: 'easy-template', escape: mode, ...config });

describe.each(['html', 'none'])("with escape: '%s'", (mode) => {
  const views = viewsOf(mode);
  const params = { yes: 1, no: '0', 'a.*': 0.1 + 0.2, x1: 'one', x2: 'two' };

  test.each([
    ['[[a.*]]|[[ yes]]|[[constructor]]|[[]]', '0.3|||'],
    ['[[[yes]]]', ']'],
    ['[[x\n[[yes]] [[', '[[x\n1 [['],
    ['[[IF yes]]a[[IF no]]b[[ELSE]]c[[ENDIF]]d[[ELSE]]e[[ENDIF]]', 'acd'],
    ['[[IF no]]a[[ELSE]]b[[ELSE]]c[[ENDIF]]', 'bc'],
    ['[[IF no]]a[[IF yes]]b[[ENDIF]]c[[IF yes]]d[[ENDIF]]', 'cd'],
    ['[[ENDIF]]a[[ELSE]]b[[IF no]]c[[ELSE]]d', 'abcd'],
    ['[[IF  yes]]a[[ELSE]]b[[ENDIF]]', 'b'],
    ['[[[IF yes]]a[[ENDIF]]]', '[a]'],
    ['[[x[[IF no]]1[[ELSE]]2[[ENDIF]]]]', 'two'],
  ])('fills %j', (string, output) => {
    expect(views.fill({ string }, params)).toBe(output);
  });

  test('never scans a safe() value or the output of a component', () => {
    const components = { card: (_, ...args) => `[[a]]${JSON.stringify(args)}` };
    const string = "[[a]] [[embed('card', 2, '2', first name)]]";
    const output = viewsOf(mode, { components }).fill(
      { string },
      { a: safe('[[a]]'), 'first name': 'Bo' },
    );
    expect(output).toBe('[[a]] [[a]][2,"2","Bo"]');
  });

  test('reads long runs and unclosed tags', () => {
    for (const unit of ['[', '[[IF a', '[[a\n']) {
      const string = `${unit.repeat(200_000)}\n]]`;
      expect(views.fill({ string })).toBe(string);
    }
    const deep = '[[IF a]]'.repeat(5000) + '[[ENDIF]]'.repeat(5000);
    expect(failureOf(() => views.load({ string: deep })).limit).toBe('nesting');
  });
});

test("scans values again only with escape: 'none', and only for labels", () => {
  const string = '[[a]] [[half]]]]';
  const params = { a: '<[[b]][[IF no]]x[[ENDIF]]', b: 'B', half: '[[b' };
  expect(viewsOf('none').fill({ string }, params)).toBe('<Bx B');
  expect(viewsOf('html').fill({ string }, params)).toBe('&lt;[[b]][[IF no]]x[[ENDIF]] [[b]]');
});

test.each([
  ['[[a]]', 'expansion'],
  ['[[a]][[a]]', 'expansion'],
  [`${'x'.repeat(1_000_000)}[[a]]`, 'outputSize'],
])('stops runaway expansion %#', (a, limit) => {
  const error = failureOf(() => viewsOf('none').fill({ string: '\n[[a]]' }, { a }));
  expect([error.limit, error.line]).toEqual([limit, 2]);
});

describe('properties', () => {
  const SEEDED = { seed: 7, numRuns: 400 };
  const unit = fc.constantFrom('[[', ']]', '[', ']', 'a', 'b', '\n', '[[a]]', '[[b]]');
  const run = fc.string({ unit, maxLength: 4 });
  const block = fc
    .tuple(run, fc.constantFrom('a', 'no'), run, run)
    .map(([before, label, yes, no]) => `${before}[[IF ${label}]]${yes}[[ELSE]]${no}[[ENDIF]]`);
  const template = fc.tuple(block, block, run).map((parts) => parts.join(''));
  const LABEL = /\[\[(.*?)\]\]/;
  const firstPass = (text, params) =>
    text.replace(/\[\[IF (.*?)\]\](.*?)\[\[ELSE\]\](.*?)\[\[ENDIF\]\]/gs, (_, label, yes, no) =>
      params[label] ? yes : no,
    );

  test("escape: 'none' does the two passes of the original", () => {
    const views = viewsOf('none', { limits: { expansion: 5000 } });
    const property = fc.property(template, fc.record({ a: run, b: run }), (string, params) => {
      let text = firstPass(string, params);
      for (let round = 0; round < 300; round++) {
        if (!LABEL.test(text)) return views.fill({ string }, params) === text;
        text = text.replace(LABEL, (_, label) => params[label] ?? '');
      }
      return failureOf(() => views.fill({ string }, params)).line > 0;
    });
    fc.assert(property, SEEDED);
  });

  test('by default each value is escaped once, and other text stays as it is', () => {
    const views = viewsOf('html');
    const property = fc.property(template, run, (string, b) => {
      const printed = { a: '&lt;', b };
      const expected = firstPass(string, printed).replace(
        new RegExp(LABEL, 'g'),
        (_, label) => printed[label] ?? '',
      );
      expect(views.fill({ string }, { a: '<', b })).toBe(expected);
    });
    fc.assert(property, SEEDED);
  });

  test('any text gives a template or an error with a position', () => {
    const views = viewsOf('html');
    const words = fc.constantFrom('[[IF ', '[[ELSE]]', '[[ENDIF]]', '[[embed(', "'", ',', ')');
    const text = fc.string({ unit: fc.oneof(unit, words), maxLength: 12 });
    const property = fc.property(text, (string) =>
      views.check({ string }).every(({ line }) => line > 0),
    );
    fc.assert(property, SEEDED);
  });
});
