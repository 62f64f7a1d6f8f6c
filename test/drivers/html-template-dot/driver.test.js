import { expect, test } from 'vitest';
import { choice, fillerOf, loopOver, Person, viewsOf } from '../html-template/support.js';

const fill = fillerOf('html-template-dot');
const shop = { name: 'Corner', openDays: 5, tags: ['x', 'y'], owner: new Person(), none: null };

test.each([
  ['<TMPL_VAR SHOP.NAME>', 'Corner'],
  ['[<TMPL_VAR shop.openDays>]', '[]'],
  ['<TMPL_VAR shop.none.deeper DEFAULT=d>', 'd'],
  ['<TMPL_VAR shop.name.skipped> <TMPL_VAR shop.tags>', 'Corner 2'],
  ['<TMPL_VAR shop.owner.fullName>', 'Ada Lovelace'],
  [`<TMPL_VAR NAME="shop.owner.greet('Hello', shop.name)">`, 'Hello, Corner'],
  ['[<TMPL_VAR shop.owner.constructor.name><TMPL_VAR shop.toString>]', '[]'],
  [`${choice('shop')}<TMPL_VAR shop.name>`, 'TCorner'],
  [loopOver('shop.tags', '<TMPL_VAR this>'), 'xy'],
  [loopOver('shop.owner:p', '<TMPL_VAR p.first>'), 'Ada'],
  [choice('shop.gone') + loopOver('shop.gone', '<TMPL_VAR this>'), 'F'],
])('%s', (string, output) => {
  expect(fill(string, { shop })).toBe(output);
});

test('case_sensitive reaches keys with capitals', () => {
  expect(fill('<TMPL_VAR shop.openDays>', { shop }, { case_sensitive: 1 })).toBe('5');
});

test('a param may have a whole path as its key, also one that is no valid path', () => {
  expect(fill('<TMPL_VAR a.b><TMPL_VAR a.x-y>', { 'a.b': 1, 'a.x-y': 2 })).toBe('12');
  expect(() => fill('<TMPL_VAR a.x-y>', { a: {} })).toThrow('is not a path');
});

test('under global_vars, a row passes on only the paths that its own body mentions', () => {
  const inner = loopOver('t.ids', '<TMPL_VAR this><TMPL_VAR t.a><TMPL_VAR t.b>');
  const string = loopOver('all.teams:t', `<TMPL_VAR t.a>:${inner}`);
  const params = { all: { teams: [{ a: 'A', b: 'B', ids: [1] }] } };
  expect(fill(string, params, { global_vars: 1 })).toBe('A:1A');
});

test('the app is c, unless a param is, and no query can replace it', () => {
  const app = { user: new Person(), query: { c: 'x', 'c.user.first': 'x' } };
  const views = viewsOf('html-template-dot', { associateQuery: true });
  const string = `<TMPL_VAR c.user.first>${loopOver('rows', '<TMPL_VAR c.user.first>')}`;
  expect(views.fill({ string, app }, { rows: [{}] })).toBe('AdaAda');
  expect(views.fill({ string, app }, { c: { user: { first: 'Bo' } } })).toBe('Bo');
  expect(views.fill({ string: 'no c here', app })).toBe('no c here');
});

test('a helper can start a path, and supply a loop', () => {
  const helpers = { find: (id) => ({ id }), range: (length) => [...Array(length).keys()] };
  const string = `<TMPL_VAR NAME="find(n).id">${loopOver('NAME="range(n)"', '<TMPL_VAR this>')}`;
  expect(fill(string, { n: 3 }, {}, { helpers })).toBe('3012');
});
