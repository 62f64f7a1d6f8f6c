import { describe, expect, test } from 'vitest';
import { choice, fillerOf, loopOver, Person, viewsOf } from '../html-template/support.js';

const fill = fillerOf('native');
const params = Object.freeze({
  n: 6,
  status: 'open',
  none: null,
  empty: [],
  list: Object.freeze(['a', 'b']),
  user: { firstName: 'Ada', FIRSTNAME: 'loud', 'e-mail': 'a@b' },
  person: new Person(),
  prices: new Map([['Tea', 3]]),
  'og.title': 'flat',
});

test.each([
  ['1 + n * 2', '13'],
  ['-n + 10 - 1', '3'],
  ['n == 6 && n < 10', 'true'],
  ["status == 'closed'", 'false'],
  ["status != 'closed' and not n > 9", 'true'],
  ["'10' > '9'", 'true'],
  ["'10' gt '9'", 'false'],
  ['none == null && n !== null', 'true'],
  ['none == 0', 'false'],
  ['!empty && !!list', 'true'],
  ['0 && 1 / 0', '0'],
  ["none || 'else'", 'else'],
  ["n > 9 ? 'big' : n > 5 ? 'medium' : 'small'", 'medium'],
  ["user.firstName + ' ' + n", 'Ada 6'],
  ["user['e-mail'] + list[n - 5] + list.0", 'a@bba'],
  ['list.length + status.length + length(list)', '8'],
  ["person.greet('Hello', uc(status))", 'Hello, OPEN'],
  ["'it\\'s'", 'it&#39;s'],
  ['0.1 + 0.2', '0.3'],
])('EXPR %s gives %s', (expression, output) => {
  expect(fill(`<TMPL_VAR EXPR="${expression}">`, params)).toBe(output);
});

test.each([
  ['user.firstName', 'Ada'],
  ['user.FIRSTNAME', 'loud'],
  ['USER.E-Mail', 'a@b'],
  ['person.fullname', 'Ada Lovelace'],
  ['prices.tea', '3'],
  ['prices.size', '1'],
  ['og.title', 'flat'],
  ['none.deeper.still', ''],
  ['uc(status)', 'OPEN'],
  ...['user.constructor', 'user.__proto__', 'person.CONSTRUCTOR.name', 'person.greet.call']
    .concat(['list.pop', 'list.constructor', 'status.constructor', 'user.hasOwnProperty'])
    .map((name) => [name, '']),
])('NAME %s gives "%s"', (name, output) => {
  expect(fill(`<TMPL_VAR NAME="${name}">`, params)).toBe(output);
});

test.each([
  ['<TMPL_VAR n/><!-- TMPL_VAR n-->', '66'],
  [`<TMPL_VAR EXPR = 'n > 5 ? "y" : "n"'>`, 'y'],
  ['<TMPL_VAR DEFAULT="<i>none</i>" EXPR="none">', '<i>none</i>'],
  [['empty', 'list', 'none', 'user', 'EXPR="\'0\'"'].map(choice).join(''), 'FTFTF'],
  ['<TMPL_IF none>a<TMPL_ELSIF empty>b<TMPL_ELSIF EXPR="n > 1">c<TMPL_ELSE>d</TMPL_IF>', 'c'],
  [`[${loopOver('none', 'x')}]`, '[]'],
  [
    loopOver('list', '<TMPL_VAR __counter__><TMPL_VAR this><TMPL_VAR __last__> '),
    '1afalse 2btrue ',
  ],
  [loopOver('list:x', loopOver('list', '<TMPL_VAR x><TMPL_VAR this> ')), 'aa ab ba bb '],
  [loopOver('EXPR="none || list"', '<TMPL_VAR STATUS>'), 'openopen'],
])('%s', (string, output) => {
  expect(fill(string, params)).toBe(output);
});

describe('names in a loop', () => {
  test('match the exact spelling, then any case, and then the outer scopes', () => {
    const rows = [{ Name: 'b', name: 'a' }, { NAME: 'c' }, {}, { name: null }];
    expect(fill(loopOver('rows', '<TMPL_VAR name>'), { NaMe: '-', rows })).toBe('ac--');
  });

  test('null ends a list that an outer scope also has', () => {
    const string = loopOver('kids', choice('kids') + loopOver('kids', 'x'));
    expect(fill(string, { kids: [{ kids: null }] })).toBe('F');
  });

  test('are not the members of a plain value', () => {
    const rows = new Set(['text', [1], () => {}, null]);
    const string = loopOver('rows', '<TMPL_VAR length><TMPL_VAR pop><TMPL_VAR call>');
    expect(fill(string, { rows, length: '.' })).toBe('....');
  });
});

test("Perl's strictness can be turned on", () => {
  const string = loopOver('rows', '[<TMPL_VAR a>]');
  expect(fill(string, { a: 1, rows: [{}] }, { globalVars: false })).toBe('[]');
  expect(fill('[<TMPL_VAR A><TMPL_VAR u.A>]', { a: 1, u: { a: 1 } }, { caseSensitive: 1 })).toBe(
    '[]',
  );
  expect(fill(string, { a: 1, rows: [{}] }, { dieOnBadParams: true })).toBe('[1]');
  expect(() => fill(string, { rows: [{ b: 1 }] }, { dieOnBadParams: true })).toThrow('"b"');
});

test.each([
  ['<TMPL_VAR NAME="shuot(n)">', 'no function or helper "shuot"'],
  ['<TMPL_VAR EXPR="n +">', 'Expected a value'],
  ['<TMPL_VAR EXPR="embed()">', 'the name of a component'],
  ['<TMPL_VAR EXPR="user.firstName(1)">', 'is not a method'],
  [loopOver('status', ''), 'A loop needs a list'],
  ['<TMPL_IF n><TMPL_ELSE><TMPL_ELSIF n></TMPL_IF>', 'cannot follow <TMPL_ELSE>'],
])('%s fails', (string, reason) => {
  expect(() => fill(string, params)).toThrow(reason);
});

test('query() keeps the spelling of the template', () => {
  const string = `<TMPL_VAR user.firstName>${loopOver('Rows', '<TMPL_VAR __index__><TMPL_VAR Id>')}`;
  const { query } = viewsOf('native').load({ string }).object;
  expect(query()).toEqual(['user.firstName', 'Rows', 'Id']);
  expect(query({ loop: 'rows' })).toEqual(['Id']);
});

describe('HTML in an expression', () => {
  const components = { card: () => '<hr>', slow: async () => '<br>', nothing: async () => '' };
  const fillAsync = (string, config) =>
    viewsOf('native', {}, { components, ...config }).fillAsync({ string }, { text: '<"' });

  test('stays HTML after +, and the text beside it is escaped once', async () => {
    const string = `<TMPL_VAR EXPR="embed('card') + text + embed('slow')">`;
    expect(await fillAsync(string)).toBe('<hr>&lt;&quot;<br>');
    expect(await fillAsync(string, { escape: 'none' })).toBe('<hr><"<br>');
  });

  test('does not spare the text beside it from ESCAPE=URL', async () => {
    const string = `<TMPL_VAR EXPR="embed('card') + text" ESCAPE=URL>`;
    expect(await fillAsync(string)).toBe('%3Chr%3E%3C%22');
  });

  test('cannot be tested before its result has come', async () => {
    const page = fillAsync(`\n<TMPL_VAR EXPR="embed('nothing') || 'none'">`);
    await expect(page).rejects.toMatchObject({ line: 2, reason: expect.stringMatching(/async/) });
  });
});

test('two texts are equal only if they are the same text', () => {
  const string = `<TMPL_VAR EXPR="v == '1.10'"> <TMPL_VAR EXPR="v == 1.10">`;
  expect(fill(string, { v: '1.1' })).toBe('false true');
});

test.each(['status.toUpperCase()', "list.join('-')", 'n.toFixed(2)'])('%s is no blank', (call) => {
  expect(() => fill(`<TMPL_VAR EXPR="${call}">`, params)).toThrow('Use a helper');
});

test("calls no method of JavaScript's that would change the caller's data", () => {
  const data = { tags: new Set(['a']), day: new Date(0), sets: [new Set(['b'])] };
  const before = structuredClone(data);
  const string = `<TMPL_VAR tags.CLEAR><TMPL_VAR EXPR="day.setTime(5)"><TMPL_VAR day.getTime>`;
  expect(fill(string + loopOver('sets', '<TMPL_VAR clear>'), data)).toBe('0');
  expect(data).toEqual(before);
});
