import * as acorn from 'acorn';
import { describe, expect, test } from 'vitest';
import { Edits, inOwnWords } from '../../../dist/drivers/shared/javascript/edits.js';
import { GUARDS, guardPromises } from '../../../dist/drivers/shared/javascript/guard-promises.js';
import { guards } from '../../../dist/drivers/shared/javascript/guards.js';
import { findSyntaxFault } from '../../../dist/drivers/shared/javascript/parse.js';
import { Script } from '../../../dist/drivers/shared/javascript/script.js';
import { failureOf } from '../../support/files.js';

test.each([
  ['a("b(c)") /* d() */; `${e}`; /f(g)/', 'call a, read e'],
  ['a.b[c]; ({ d, e: f, [g]: 1 }); h: for (;;) break h', 'read a, read c, read d, read f, read g'],
  [
    'a = b; c++; delete d; [e, { f = g }] = typeof h',
    'write a, read b, write c, write d, write e, write f, read g, typeof h',
  ],
  ['a; { var a; let b } b; { function c(d) { d, e, arguments } } c, d', 'read b, read e, read d'],
  ['try {} catch ({ a }) { a } a; (function b() { b }); b; class C {} C', 'read a, read b'],
  ['for (const a of b) a; a; switch (c) { case 1: let c } d`x`', 'read b, read a, read c, call d'],
])('finds the free names of %j', (code, expected) => {
  const { free } = new Script(acorn, code);
  expect(free.map(({ access, name }) => `${access} ${name}`).join(', ')).toBe(expected);
});

test.each([
  ['await a', true],
  ['for await (const a of b);', true],
  ['async () => await a', false],
  ['f(await)', false],
])('knows whether %j waits', (code, waits) => {
  expect(new Script(acorn, code).firstAwait !== undefined).toBe(waits);
});

test.each([
  ['a = = 1', "Unexpected token '='", 4],
  ['a; if (b) { "}"', 'Unexpected end of input: unclosed "{"', 10],
  ['let a; let a', "Identifier 'a' has already been declared", 11],
])('places the fault in %j', (code, message, offset) => {
  expect(findSyntaxFault(acorn, code)).toMatchObject({ message, offset });
});

describe('guarded code', () => {
  function guarded(code) {
    const edits = new Edits(code);
    const span = { start: 0, end: code.length };
    guardPromises(new Script(acorn, code), edits, { span, isEngineName: () => false });
    return edits;
  }

  function run(code) {
    const edits = guarded(code);
    const user = { name: 'Ada', load: async () => 1, fail: () => Promise.reject(new Error('no')) };
    const body = `${edits.declarations}${edits.apply()}`;
    return new Function(GUARDS, 'user', 'none', body)(guards, user, null);
  }

  test.each([
    'if (user.fail());',
    'const a = user.fail(); a ? 1 : 2',
    '!user.fail()',
    'user.fail() ?? 1',
    'user.fail() === true',
    'for (const a in user.fail());',
    'user.fail().length',
    'user?.fail().length',
    'user.fail()?.[0]',
    '1 + (0, user.fail())',
    '`${user.fail()}`',
    'let a = user.fail(); a += "!"',
    'const { a } = user.fail()',
    '({ ...user.fail() })',
    'const a = user.fail(); JSON.stringify({ b: [{ a }] })',
    'new Date(user.fail())',
    '[1, 2].map(user.fail).join()',
    '[1].filter(async () => false)',
    'const { fail } = user; [1].some(fail)',
  ])('refuses the promise in %j', (code) => {
    expect(failureOf(() => run(code)).message).toContain('was given a promise');
  });

  test.each([
    ['user.fail(); [1].forEach(async () => { throw 1 }); return 1', 1],
    ['return user.load().then((n) => n + 1)', 2],
    ['const all = []; all.push(user.load()); return Promise.all([...all, user.load()])', [1, 1]],
    ['const same = (a) => a; return same(user.load())', 1],
    ['return[none?.a.b.c(), none?.a[0], user?.name.length]', [undefined, undefined, 3]],
    ['const all = { Date }; return new all.Date(5).getTime()', 5],
  ])('runs %j as it is', async (code, result) => {
    expect(await run(code)).toEqual(result);
  });

  test('fails as it did, and in its own words', () => {
    expect(() => run('user?.absent.name')).toThrow(TypeError);
    const { message } = failureOf(() => run('user.name.go()'));
    expect(inOwnWords(message, guarded('user.name.go()').meanings)).toBe(
      'user.name.go is not a function',
    );
  });
});
