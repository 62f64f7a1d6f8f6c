import { createTemplates, TemplateError } from 'anytemplate';
import { FillIn } from 'anytemplate/drivers/fill-in';
import { expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

const components = { card: (_, ...args) => `(${args})` };

function fill(type, string, params, config = {}) {
  return createTemplates({ type, escape: 'none', components, ...config }).fill({ string }, params);
}

test.each([
  ['none', '[[$a]]', '[[&embed(card)]]'],
  ['none', '[[[[$a]]]]', '&embed(card)'],
  ['html', '[[[[$a]]embed(card)]]', '&'],
])('a value of fill-in runs no component, with escape %j in %j', (mode, string, a) => {
  const error = failureOf(() => fill('fill-in', string, { a }, { escape: mode }));
  expect([error.line, error.reason]).toEqual([1, expect.stringMatching(/cannot embed/)]);
});

test('fill-in scans no value in an embed, however deep it lies', () => {
  const params = { n: '[[$m]]', m: 1, k1: 'scanned', 'k[[$m]]': 'kept' };
  expect(fill('fill-in', '[[&embed(card,[[$k[[$n]]]])]] [[$n]]', params)).toBe('(kept) 1');
});

test('the hooks of a FillIn reach no other render of the same file', () => {
  const drivers = { 'fill-in': { checkTags: false, hooks: { '!': () => 'config' } } };
  const views = createTemplates({ type: 'fill-in', drivers });
  const string = '[[!a]]';
  const page = new FillIn(views, { string });
  const other = new FillIn(views, { string });
  page.hook('!', () => `own ${other.template.output()} ${other.interpret()}`);
  expect([page.interpret(), page.template.output()]).toEqual(['own config config', 'config']);
});

test('an odd key of placeholder takes no delimiter from an embed', () => {
  const string = "%%a%% %%embed('card')%% %%a%% %%b%%";
  expect(fill('placeholder', string, { ' ': '_' })).toBe('%%a%% () %%a_b%%');
});

test('site-template keeps the sets of each round apart', () => {
  const set = (text) => `<t:set name=a value=${text}/>`;
  const round = `<t:with name=!..><t:var name=a/>${set(2)}<t:var name=a/></t:with>`;
  const string = `${set(0)}${set(1)}<t:loop name=list>${round}</t:loop>${set(3)}<t:var name=a/>`;
  expect(fill('site-template', string, { list: [1, 2] })).toBe('12123');
});

test('a chain of encoders cannot multiply a text past the limit', () => {
  const string = `$a*printf/200s${'*u'.repeat(20)}*eq/x$`;
  const error = failureOf(() =>
    fill('dtemplate', string, { a: 1 }, { limits: { outputSize: 2000 } }),
  );
  expect(error.limit).toBe('outputSize');
});

test('Calc refuses to split a text into millions of pieces', () => {
  const string = "${Calc b := split('', printf('%9000000s', 1))}\n";
  const error = failureOf(() => fill('template-fill', string, {}));
  expect(error).toBeInstanceOf(TemplateError);
  expect([error.line, error.reason]).toEqual([1, expect.stringMatching(/over 1000000 pieces/)]);
});

test('a bad pattern in Calc is an error at its line', () => {
  const error = failureOf(() => fill('template-fill', "x\n${Calc b := split(')', 'a')}\n", {}));
  expect([error.line, error.reason]).toEqual([2, expect.stringMatching(/Bad pattern/)]);
});
