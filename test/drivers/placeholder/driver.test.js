import { ConfigError, createTemplates } from 'anytemplate';
import driver from 'anytemplate/drivers/placeholder';
import { testDriverContract } from 'anytemplate/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const WORD_FORM = { open: 'TEMPLATE_REPLACE_', close: '', missing: "'%s' not defined" };

testDriverContract(test, {
  driver,
  templates: {
    variable: '<p>%%name%%</p>',
    embed: (tag) => `<div>%%${tag}('card', 'x y', id)%%</div>`,
    embedTags: ['embed', 'run'],
    layout: '<main>%%body%%</main>',
    syntaxError: "one\ntwo\n%%embed('three)%%",
  },
});

describe('the word form', () => {
  testDriverContract(test, {
    driver,
    config: { drivers: { placeholder: WORD_FORM } },
    templates: {
      variable: '<p>TEMPLATE_REPLACE_NAME</p>',
      embed: (tag) => `<div>TEMPLATE_REPLACE_${tag.toUpperCase()}('card', 'x y', id)</div>`,
      embedTags: ['embed', 'run'],
      layout: '<main>TEMPLATE_REPLACE_BODY</main>',
      syntaxError: 'one\ntwo\nTEMPLATE_REPLACE_EMBED(',
    },
  });
});

function viewsOf(placeholder = {}, config = {}) {
  return createTemplates({ type: 'placeholder', drivers: { placeholder }, ...config });
}

test.each([
  ['%%a%% %%b%% %%c%% %%d%%', {}, { a: '%%b%%', b: null, c: false }, '%%b%%   %%d%%'],
  ['%%w%%x%%h%%', {}, { w: 4, h: 3, x: '!' }, '4x3'],
  ['%%w%%x%%h%%', {}, { h: 3, x: '!' }, '%%w!h%%'],
  ['%%%n%%%', {}, { n: 1 }, '%1%'],
  ['%%%n%%%', {}, { n: 1, '%n': 2 }, '2%'],
  ['%% a %% %%.*%% %%\n%%', {}, { ' a ': 1, '.*': 2, '\n': 3 }, '1 2 3'],
  ['%%toString%%', {}, {}, '%%toString%%'],
  ['%%größe%% %%a b%%', { missing: '<%s $& %s>' }, {}, '<größe $& größe> %%a b%%'],
  ['%%e-mail%%x%%b%%', { missing: '?' }, { 'e-mail': 1, b: 2 }, '1x2'],
  ['$Ab_1-$ $Gone $NIL', { open: '$', close: '' }, { ab_1: 0, nil: null }, '0-$ $Gone $NIL'],
  ['TEMPLATE_REPLACE_ÜBER!', WORD_FORM, {}, "'über' not defined!"],
])('fills %j with the options %j', (string, options, params, output) => {
  expect(viewsOf(options).fill({ string }, params)).toBe(output);
});

test('embeds also where an odd key makes it scan', () => {
  const views = viewsOf({}, { components: { card: (_, id) => `<${id}>%%id%%` } });
  const string = "%%?%% %%embed('card', id)%%";
  expect(views.fill({ string }, { id: 1, '?': '<' })).toBe('&lt; <1>%%id%%');
});

test('needs an opening text', () => {
  expect(() => viewsOf({ open: '' })).toThrow(ConfigError);
});

test('reads long runs and unclosed tags', () => {
  const braces = viewsOf({ open: '{', close: '}', missing: '' });
  for (const string of ['%'.repeat(200_000), `${'{'.repeat(200_000)}-}`, '{a'.repeat(200_000)]) {
    expect(viewsOf().fill({ string }, { a: 1 })).toBe(string);
    expect(braces.fill({ string }, { a: 1 })).toBe(string);
  }
});

/** The scan, done the slow and plain way. */
function byTheRules(text, params, { open, close, missing }) {
  let out = '';
  for (let at = 0; at < text.length; ) {
    const end = text.startsWith(open, at) ? text.indexOf(close, at + open.length) : -1;
    const name = end < 0 ? undefined : text.slice(at + open.length, end);
    const otherwise = /^\w+$/.test(name ?? '') ? missing : undefined;
    const value = params[name]?.replaceAll('<', '&lt;') ?? otherwise;
    out += value ?? text[at];
    at = value === undefined ? at + 1 : end + close.length;
  }
  return out;
}

test('any text is filled as one scan from the left would, and a param yields no markup', () => {
  const text = (maxLength) =>
    fc.string({
      unit: fc.constantFrom('%%', '%%', '%', 'a', 'b', '_', ' ', '-'),
      maxLength,
      size: 'max',
    });
  const options = fc.record({
    open: fc.constantFrom('%%', '%', '_'),
    close: fc.constantFrom('%%', '%', '_'),
    missing: fc.constantFrom(undefined, '?'),
  });
  const names = fc.oneof(text(2), fc.constantFrom('a', 'b', 'a-b'));
  const params = fc.dictionary(names, fc.constantFrom('<', '%%a%%'), { noNullPrototype: true });
  const views = viewsOf();
  const property = fc.property(text(16), params, options, (string, values, placeholder) => {
    const output = views.fill({ string, drivers: { placeholder } }, values);
    expect(output).toBe(byTheRules(string, values, placeholder));
  });
  fc.assert(property, { seed: 7, numRuns: 600 });
});
