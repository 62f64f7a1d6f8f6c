import { createTemplates, RenderError, safe, TemplateSyntaxError } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';
import { ALL_TYPES, choice, fillerOf, loopOver, Person, viewsOf } from './support.js';

const fill = fillerOf('html-template', { escape: 'none' });
const LAX = { die_on_bad_params: 0 };
const GLOBAL = { global_vars: 1 };

describe('tags', () => {
  test.each([
    ['<tmpl_var Name = "CITY">', 'Bern'],
    ["<!-- TMPL_VAR NAME='city' -->", 'Bern'],
    ['<!--TMPL_VAR city> <TMPL_VAR "city"/>', 'Bern Bern'],
    ['<a href="<TMPL_VAR city>">\r\n', '<a href="Bern">\r\n'],
    ['[<TMPL_VAR city/>][<TMPL_VAR city-->]', '[][]'],
    ['<TMPL_VAR DEFAULT=one town DEFAULT=two>', 'one'],
    ['<TMPL_VAR town ESCAPE=HTML DEFAULT="&">', '&'],
    ['<TMPL_UNLESS city>a<TMPL_ELSE city>b</TMPL_UNLESS other>', 'b'],
  ])('%s', (string, output) => {
    expect(fill(string, { city: 'Bern' }, LAX)).toBe(output);
  });

  test.each([
    ['<TMPL_ELSIF a>', 'only the type "native"'],
    ['<TMPL_VAR a ESCAPE=CSV>', 'Malformed <TMPL_VAR>'],
    ['<TMPL_VAR NAME="">', 'has no NAME'],
    ['<TMPL_IF a ESCAPE=JS></TMPL_IF>', 'cannot have ESCAPE'],
    ['<TMPL_LOOP a>', '<TMPL_LOOP> is never closed'],
    ['<TMPL_UNLESS a></TMPL_IF>', 'cannot close the <TMPL_UNLESS> on line 2'],
    ['<TMPL_IF a><TMPL_ELSE><TMPL_ELSE></TMPL_IF>', 'cannot follow <TMPL_ELSE>'],
    ['<TMPL_VAR a><TMPL_LOOP A></TMPL_LOOP>', 'both as a loop and as a variable'],
  ])('refuses %s', (string, reason) => {
    const error = failureOf(() => fill(`\n${string}`));
    expect(error).toBeInstanceOf(TemplateSyntaxError);
    expect([error.line, error.reason]).toEqual([2, expect.stringContaining(reason)]);
  });

  test('leaves a malformed tag as text without strict', () => {
    expect(fill('<TMPL_X><TMPL_VAR a>', { a: 1 }, { STRICT: '0' })).toBe('<TMPL_X>1');
  });

  test('reads %name% in vanguard mode, which ignores unused params', () => {
    const options = { vanguard_compatibility_mode: 1 };
    expect(fill('5% of %a.b%', { 'a.b': 7, spare: 1 }, options)).toBe('5% of 7');
  });
});

describe('escapes', () => {
  const params = { v: `</script>"é' \\\n` };
  const escaping = fillerOf('html-template');

  test("are Perl's under escape: 'none'", () => {
    expect(fill('<TMPL_VAR v ESCAPE=JS>', params)).toBe(`</script>\\"é\\' \\\\\\n`);
    expect(fill('<TMPL_VAR v ESCAPE=URL>', params)).toBe('%3C%2Fscript%3E%22%C3%A9%27%20%5C%0A');
  });

  test("ESCAPE=JS yields no markup under escape: 'html', and the same string", () => {
    const output = escaping('<TMPL_VAR v ESCAPE=JS>', params);
    expect(output).not.toMatch(/[<>"']/);
    expect(JSON.parse(`"${output}"`)).toBe(params.v);
  });

  test('happen once, and a tag goes before default_escape, which goes before the facade', () => {
    const string = '<TMPL_VAR v> <TMPL_VAR v ESCAPE=1> <TMPL_VAR v ESCAPE=NONE>';
    expect(escaping(string, { v: '&' })).toBe('&amp; &amp; &');
    expect(escaping(string, { v: '&' }, { default_escape: 'URL' })).toBe('%26 &amp; &');
    expect(escaping(string, { v: '&' }, { default_escape: 'none' })).toBe('& &amp; &');
  });

  test.each(['HTML', 'URL', 'JS'])('ESCAPE=%s leaves safe() alone', (name) => {
    expect(escaping(`<TMPL_VAR v ESCAPE=${name}>`, { v: safe('<"a">') })).toBe('<"a">');
  });
});

describe('scopes', () => {
  test('a loop is closed, unless global_vars, where null inherits', () => {
    const string = loopOver('rows', '[<TMPL_VAR v>]');
    const params = { v: 'top', rows: [{}, { v: null }, { v: 0 }, { V: 'own' }] };
    expect(fill(string, params, LAX)).toBe('[][][0][own]');
    expect(fill(string, params, GLOBAL)).toBe('[top][top][0][own]');
  });

  test('a top-level loop is inherited only if the top level uses it', () => {
    const string = loopOver('a', loopOver('b', 'x'));
    const params = { a: [{}], b: [{}, {}] };
    expect(fill(string, params, { ...GLOBAL, ...LAX })).toBe('');
    expect(fill(string + loopOver('b', '.'), params, GLOBAL)).toBe('xx..');
  });

  test('a loop cannot be inherited as a variable, also in a branch not taken', () => {
    const string = loopOver('a', `<TMPL_IF no>${choice('a')}</TMPL_IF>`);
    expect(() => fill(string, { a: [{}] }, GLOBAL)).toThrow('"a" is given a list');
  });

  test('loops of one name pool their names', () => {
    const string = loopOver('rows', '<TMPL_VAR a>') + loopOver('rows', '<TMPL_VAR b>');
    expect(fill(string, { rows: [{ a: 1, b: 2 }] })).toBe('12');
  });

  test("loop variables have Perl's false values", () => {
    const names = ['first', 'last', 'inner', 'outer', 'odd', 'even', 'counter', 'index'];
    const string = loopOver('rows', `${names.map((name) => `<TMPL_VAR __${name}__>`).join()};`);
    const output = fill(string, { rows: [{}, {}, { __odd__: 5 }] }, { loop_context_vars: 1 });
    expect(output).toBe('1,,0,1,1,,1,0;0,0,1,0,,1,2,1;0,1,0,1,1,,3,2;');
  });

  test('the later of two spellings wins', () => {
    const page = viewsOf('html-template').load({ string: '<TMPL_VAR title>' });
    expect(page.param('title', 'old').param('TITLE', 'new').output()).toBe('new');
  });

  test('rows of many shapes are each read and checked', () => {
    const rows = Array.from({ length: 40 }, (_, index) => ({ [`k${index}`]: 1, N: index }));
    const string = loopOver('rows', '<TMPL_VAR n>,');
    expect(fill(string, { rows }, LAX)).toBe(rows.map(({ N }) => `${N},`).join(''));
    expect(() => fill(string, { rows: [{ n: 1 }, { n: 1, m: 2 }] })).toThrow('the key "m"');
  });
});

describe('params that do not fit', () => {
  test.each([
    ['<TMPL_VAR title>', { titel: null }, 'Did you mean "title"?'],
    [choice('v'), { v: [] }, '"v" is given a list'],
    ['<TMPL_IF no><TMPL_VAR v></TMPL_IF>', { v: [] }, '"v" is given a list'],
    [loopOver('v', ''), { v: null }, 'needs a list of rows, not null'],
    [`<TMPL_IF no>${loopOver('v', '')}</TMPL_IF>`, { v: 'x' }, 'not a string'],
    [loopOver('v', ''), { v: [7] }, 'must be an object, not a number'],
  ])('%s with %j', (string, params, reason) => {
    const error = failureOf(() => fill(string, params));
    expect(error).toBeInstanceOf(RenderError);
    expect(error.reason).toContain(reason);
  });

  test('a bad row is reported at its loop', () => {
    const string = `\n${loopOver('rows', '\n<TMPL_VAR a>')}`;
    expect(failureOf(() => fill(string, { rows: [{ a: 1 }, { b: 1 }] })).line).toBe(2);
  });

  test('locals, and the params that a page shares with its layout, are never bad', () => {
    const sources = { page: '<TMPL_VAR a>', frame: '<TMPL_VAR b>:<TMPL_VAR body>' };
    const views = viewsOf('html-template', {}, { sources });
    expect(views.fill({ file: 'page', locals: { spare: 1 } }, { a: 1 })).toBe('1');
    expect(views.fill({ file: 'page', layout: 'frame' }, { a: 1, b: 2 })).toBe('2:1');
  });
});

describe('functions as values', () => {
  const counter = (make) => {
    let calls = 0;
    return () => make(++calls);
  };

  test('are called at each use, or once under cache_lazy_vars', () => {
    const string = `<TMPL_VAR n>${choice('n')}<TMPL_VAR n>`;
    expect(fill(string, { n: counter(Number) })).toBe('1T3');
    expect(fill(string, { n: counter(Number) }, { cache_lazy_vars: 1 })).toBe('1T1');
  });

  test('supply rows, once under cache_lazy_loops', () => {
    const string = choice('rows') + loopOver('rows', '<TMPL_VAR n>');
    const rows = () => counter((n) => [{ n }]);
    expect(fill(string, { rows: rows() })).toBe('T2');
    expect(fill(string, { rows: rows() }, { cache_lazy_loops: 1 })).toBe('T1');
  });

  test('are cached for each row', () => {
    const n = counter(Number);
    const string = loopOver('rows', '<TMPL_VAR n><TMPL_VAR n>');
    expect(fill(string, { rows: [{ n }, { n }] }, { cache_lazy_vars: 1 })).toBe('1122');
  });

  test('count as defined, and can ask for other params', () => {
    expect(fill('[<TMPL_VAR v DEFAULT=d>]', { v: () => null })).toBe('[]');
    const params = { a: 2, b: (template) => template.param('A') * 2 };
    expect(fill('<TMPL_VAR a><TMPL_VAR b>', params)).toBe('24');
  });
});

describe('associate', () => {
  const cgi = (fields) => ({ param: (name) => (name ? fields[name] : Object.keys(fields)) });
  const string = '<TMPL_VAR a><TMPL_VAR b><TMPL_VAR c>';

  test('fills what is unset, from the last object that has it', () => {
    const associate = [cgi({ A: 'x', b: 'x', c: 'x' }), new URLSearchParams('B=y&spare=1')];
    expect(fill(string, { c: 'own' }, { associate })).toBe('xyown');
  });

  test('takes the place of associateQuery', () => {
    const load = { string, app: { query: { a: 'q', b: 'q' } } };
    const views = viewsOf('html-template', { associateQuery: true, associate: cgi({ a: 'x' }) });
    expect(views.fill(load)).toBe('x');
  });

  test('a query cannot fail the page', () => {
    const app = { query: { a: ['1', '2'], rows: ['x', 'y'], spare: '' } };
    const views = viewsOf('html-template', { associateQuery: true });
    expect(views.fill({ string: string + loopOver('rows', 'x'), app })).toBe('1');
  });
});

test('query() tells the names, their kinds and the contents of loops', () => {
  const string = `<TMPL_VAR Title>${loopOver('Rows', choice('a') + loopOver('b', '<TMPL_VAR c>'))}`;
  const { query, tree, code } = viewsOf('html-template').load({ string }).object;
  expect(query()).toEqual(['title', 'rows']);
  expect(['TITLE', 'rows', 'a'].map((name) => query({ name }))).toEqual(['VAR', 'LOOP', undefined]);
  expect(query({ loop: 'rows' })).toEqual(['a', 'b']);
  expect(query('loop', ['rows', 'b'])).toEqual(['c']);
  expect(() => query({ loop: 'title' })).toThrow('is not a loop');
  expect(tree.body[0].value).toMatchObject({ kind: 'name', name: 'Title' });
  expect(code).toContain('function render');
});

test('a Perl config can be pasted in, and a wrong option is named', () => {
  const drivers = { HTMLTemplate: { Global_Vars: 1, cache: 1, file_cache_dir: '/x', utf8: 1 } };
  const views = createTemplates({ type: 'HTMLTemplate', drivers });
  expect(views.fill({ string: loopOver('r', '<TMPL_VAR v>') }, { v: 1, r: [{}] })).toBe('1');
  expect(() => viewsOf('html-template', { strict: null })).toThrow('strict');
  expect(() => viewsOf('html-template', { global_var: 1 })).toThrow('Did you mean');
});

describe.each(ALL_TYPES)('%s', (type) => {
  const render = fillerOf(type);

  test('reads the getters and methods of a row, and only those that it reaches', () => {
    const body = '<TMPL_VAR FULLNAME>; <TMPL_VAR greet><TMPL_IF no><TMPL_VAR employer></TMPL_IF>';
    expect(render(loopOver('rows', body), { rows: [new Person()] })).toBe('Ada Lovelace; Hi, Ada');
    expect(render(`<TMPL_VAR first>: ${body}`, new Person())).toBe('Ada: Ada Lovelace; Hi, Ada');
  });

  test('reads rows that are Maps or have no prototype', () => {
    const rows = [new Map([['N', 1]]), Object.assign(Object.create(null), { n: 2 })];
    expect(render(loopOver('rows', '<TMPL_VAR n>'), { rows })).toBe('12');
  });

  test.each(['constructor', '__proto__', 'toString', 'VALUEOF'])('takes %s as a name', (name) => {
    const string = `[<TMPL_VAR ${name}>]${loopOver('rows', choice(name))}`;
    expect(render(string, { rows: [{}, new Person()] })).toBe('[]FF');
    expect(render(string, { [name]: 'own', rows: [{ [name]: 1 }] })).toBe('[own]T');
  });

  test('embeds in any case, and hands a list over', () => {
    const components = { Cart: (_, ...args) => `<${JSON.stringify(args)}>` };
    const string = `<TMPL_VAR ESCAPE=HTML NAME="CGIAPP_Embed( 'Cart', ITEMS, 'A, b', 3 )">`;
    expect(render(string, { items: [1] }, {}, { components })).toBe('<[[1],"A, b",3]>');
  });
});

test('query() lists a loop that a second loop of its scope only tests', () => {
  const string = loopOver('a', loopOver('b', '<TMPL_VAR c>')) + loopOver('a', choice('b'));
  const { query } = viewsOf('html-template').load({ string }).object;
  expect(query({ loop: ['a', 'b'] })).toEqual(['c']);
});

test('places a bad param at the name that it is a slip for, or else at the start', () => {
  const string = 'one\n<TMPL_VAR title>';
  const lineFor = (params) => failureOf(() => fill(string, params)).line;
  expect([lineFor({ titel: 1 }), lineFor({ other: 1 })]).toEqual([2, 1]);
});
