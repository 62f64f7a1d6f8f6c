import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';

function fill(string, params = {}, options = {}) {
  const drivers = { 'template-toolkit': options };
  const sources = { 'broken.tt': 'a\n[% x\n  ELSE %]', 'open.tt': '[% IF x %]\nb', 'd.tt': 'd' };
  const views = createTemplates({ type: 'template-toolkit', escape: 'none', sources, drivers });
  return views.fill({ string }, params);
}

// The outputs are those of Template Toolkit 2.27.
test.each([
  ['[% USE wrap; wrap("one two\\r\\n", 5) %]', 'one\ntwo\r\n'],
  ['[% TAGS outline %][% 1 =%]\n%% 2\n%% 3\n', '1 %% 2\n3'],
  ["[% s = 'k=1 k=2'; s.replace('k=\\K(\\d)', '<$1>') %]", 'k=<1> k=<2>'],
  ["[% s = '007 0'; s.replace('\\G0', '_') %]", '__7 0'],
  ['[% FOREACH n IN nums; nums.2 = 0; n; END %]', '120'],
  ['[% FOREACH n IN nums; n; "("; loop.get_all.join; ")"; END %]', '1(2 3)'],
  ['[% FOREACH n IN nums; loop.Count; loop.SIZE; END %]', '132333'],
  ['[% USE iterator(nums); iterator.size; "|"; iterator.get_first; iterator.size %]', '|13'],
  ['[% r = rows.0; r.seen = 1; l = []; l.push(r); l.0 == rows.0 %]', '1'],
  ['[% USE date; date.format(5, "%z|%%z|%Z", "C", 1) %]', '|%z|UTC'],
  ['[% USE Math; Math.grad2deg(50); " "; Math.acot(1) | format("%.3f") %]', '45 0.785'],
  ["[% TRY; THROW a 'b'; CATCH; error.type_info.join; END %]", 'a b'],
  [
    '[% TRY; INCLUDE broken.tt; CATCH; error.info; END %]',
    'parse error - broken.tt line 2-3: unexpected token (ELSE)\n  [% x\n  ELSE %]',
  ],
  [
    '[% TRY; INCLUDE open.tt; CATCH; error.info; END %]',
    'parse error - open.tt line 1: unexpected end of input',
  ],
  ['[% TRY; code | eval; CATCH; error.type; END %]', 'file'],
])('%s', (string, output) => {
  expect(fill(string, { nums: [1, 2, 3], rows: [{}], code: '[% IF %]' })).toBe(output);
});

test('META takes no variable', () => {
  expect(() => fill('\n[% META title = "a $b" %]')).toThrow(/:2:.*cannot hold a variable/);
});

test('DEFAULT does not stand in for an empty name', () => {
  expect(() => fill('[% INCLUDE $none %]', {}, { DEFAULT: 'd.tt' })).toThrow(/not found/);
});

class Account {
  #owner = 'Al';
  owner(...given) {
    if (given.length > 0) [this.#owner] = given;
    return this.#owner;
  }
}

test("an assignment calls the method of a plugin, and never one of the caller's objects", () => {
  const params = { account: new Account(), day: new Date(0) };
  expect(fill("[% account.owner = 'Bo'; account.owner; CALL day.setTime(9) %]", params)).toBe('Bo');
  expect([params.account.owner(), params.day.getTime()]).toEqual(['Al', 0]);
  const made = new Account();
  fill("[% USE A; A.owner = 'Cy' %]", {}, { PLUGINS: { A: () => made } });
  expect(made.owner()).toBe('Cy');
});

test('a plugin may be a constructor function', () => {
  function Greeter(_context, name) {
    this.name = name;
  }
  Greeter.prototype.greet = function () {
    return `Hi ${this.name}`;
  };
  expect(fill("[% USE Greeter('Al'); Greeter.greet %]", {}, { PLUGINS: { Greeter } })).toBe(
    'Hi Al',
  );
});

test('a factory that gives no filter is named', () => {
  const FILTERS = { odd: [() => 'text', 1] };
  expect(() => fill('[% 1 | odd %]', {}, { FILTERS })).toThrow(/odd: its factory/);
});
