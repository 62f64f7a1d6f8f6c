import { safe } from 'anytemplate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withPlainEntities } from '../../dist/src/migrate/proof/compare.js';
import { migrated } from './support.js';

const EXTENSIONS = {
  'fill-in': 'fillin',
  'easy-template': 'easy',
  placeholder: 'ph',
  dtemplate: 'dtmpl',
  petal: 'xhtml',
  'site-template': 'html',
};
const components = { card: (_, ...args) => `(${args.map(String)})` };

async function migratedPage(type, text, { options = {}, ...rest }) {
  const file = `page.${EXTENSIONS[type]}`;
  const config = { type, components, drivers: { [type]: options }, ...rest };
  const { entryOf, before, after } = await migrated({ [file]: text }, 'nunjucks', config);
  return { ...entryOf(file), before, after };
}

/** Any of the values, or none, under each of the names. */
function paramsFrom(names, values) {
  const entries = names.map((name) => [name, fc.constantFrom(...values)]);
  return fc.record(Object.fromEntries(entries), { requiredKeys: [] });
}

async function expectAgreement(type, text, config, params) {
  const { status, notes, before, after } = await migratedPage(type, text, config);
  expect(status, notes.join('\n')).toBe('verified');
  const property = fc.property(params, (data) => {
    const [old, now] = [before, after].map((views) => withPlainEntities(views.fill('page', data)));
    expect(now).toBe(old);
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
}

describe("fill-in with escape: 'none'", () => {
  const values = ['x', 'x\\', '\\', 'y[[$end]]', '\\[[y\\]]', safe('s\\'), null];
  const params = paramsFrom(['a', 'b', 'k', 'kx'], values).map((all) => ({ ...all, end: 'z\\' }));

  test.each([
    '[[$a]][[$b]][[$k]] [[$a]]',
    '[[$a]][[word]] [[word[[$b]]]]',
    '[[$a]]]] \\]]',
    '[[$k[[$a]]]] and [[$b]], [[ $k[[$b]] ]]',
    '[[$k[[$a]]]] \\[[ [[$b]]',
    '[[$a]][[ never closed, [[$b]]',
    '[[&embed(card, [[$k[[$a]]]])]] [[$b]]',
  ])('keeps what a backslash in a value does in %j', (text) =>
    expectAgreement('fill-in', text, { escape: 'none' }, params),
  );

  test.each([
    ['\n[[&f([[$a]])]]', {}, /^line 2: A comma in a value/m],
    ['\n[[$a]]', { helpers: { f: () => 1 } }, /^line 2: A value here can hold a tag/m],
    ['\n[[$a]]', { options: { hooks: { '!': () => 1 } } }, /^line 2: A value here can/m],
    ['\n[[[[$a]]]]', { escape: 'html', helpers: { f: () => 1 } }, /^line 2: A value here can/m],
    ['\n[[$a]][[&embed(card)]]', {}, /^line 2: A value that ends in a backslash/m],
  ])('leaves %j with %j to a person', async (text, config, advice) => {
    const { status, notes } = await migratedPage('fill-in', text, { escape: 'none', ...config });
    expect([status, notes.join('\n')]).toEqual(['manual', expect.stringMatching(advice)]);
  });
});

describe.each(['html', 'none'])('with escape: %j', (mode) => {
  test.each([
    ['%%a%%, %%page%% %%values%%', {}],
    ['%%(a)%%a%%page%%\n%%%a%%%', {}],
    ["%%a%% %%embed('card', a)%%, %%page%%, %%a%%", {}],
    ['9%% %%a%%, %%(a)%%, %%page%%', { missing: '<%s>' }],
    ['<a>, <<a> <page>', { open: '<', close: '>' }],
  ])('placeholder keeps the names in %j', (text, options) => {
    const params = paramsFrom(['a', 'page', 'values'], ['<1>', '%%a%%', null]);
    return expectAgreement('placeholder', text, { escape: mode, options }, params);
  });

  test('a variable of the new easy-template hides no param', () => {
    const text = '[[page]] [[x[[IF a]]1[[ENDIF]]]]';
    const params = paramsFrom(['a', 'page', 'x', 'x1'], ['<', 0]);
    return expectAgreement('easy-template', text, { escape: mode }, params);
  });

  test('placeholder says that text between placeholders is no key any more', async () => {
    const { notes } = await migratedPage('placeholder', '%%a%%, %%b%%', { escape: mode });
    expect(notes).toEqual([expect.stringContaining('no longer looked up')]);
  });

  test('a function of dtemplate is called, or refused if it needs arguments', async () => {
    const { after } = await migratedPage('dtemplate', '$a$ $a%3s*uc$', { escape: mode });
    expect(after.fill('page', { a: () => 'x' })).toBe('x   X');
    expect(() => after.fill('page', { a: (placeholder) => placeholder })).toThrow(
      /Pass its result/,
    );
  });
});

describe('functions, methods and Maps on the way of a path', () => {
  class Person {
    #name = 'Al';
    name() {
      return this.#name;
    }
    boss() {
      return new Person();
    }
    none() {}
  }
  const map = new Map(Object.entries({ name: 'Bo', boss: new Person() }));
  const people = [new Person(), () => new Person(), map];
  const params = fc.record({
    user: fc.constantFrom(...people),
    staff: fc.constantFrom([new Person(), map], () => new Set([new Person()])),
    key: fc.constantFrom('name', () => 'name'),
    none: fc.constant(() => null),
  });

  test.each([
    '<p>$user/name $user/boss/boss/name ${user/var:key}</p>',
    '<p petal:for="one staff" petal:def="boss user/boss">$one/boss/name $boss/name</p>',
    `<p petal:attributes="a none; b user/none">\${CGIAPP/embed 'card' key user/name}</p>`,
  ])('in Petal: %j', (text) => expectAgreement('petal', text, {}, params));

  test.each([
    '<t:var name=user:boss:name/><t:with name=user><t:var name=name/></t:with>',
    '<t:loop name=staff><t:var name=name/></t:loop><t:var name=$key/>',
  ])('in site-template: %j', (text) => expectAgreement('site-template', text, {}, params));
});
