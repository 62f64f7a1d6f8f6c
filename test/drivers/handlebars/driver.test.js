import { createRequire } from 'node:module';
import { createTemplates, safe } from 'anytemplate';
import Handlebars from 'handlebars/dist/cjs/handlebars.js';
import { describe, expect, test } from 'vitest';
import { node, ROOT } from '../../support/command.js';
import { failureOf } from '../../support/files.js';

const components = {
  card: (_, ...args) => `<card ${JSON.stringify(args)}>`,
  empty: () => '',
  slow: async () => 'a\nb',
};

function fail() {
  throw new Error('failed');
}

function viewsOf(sources, config = {}, handlebars = {}) {
  const helpers = { fail, args: (...args) => safe(JSON.stringify(args)), ...config.helpers };
  const drivers = { handlebars };
  return createTemplates({ type: 'handlebars', sources, components, drivers, ...config, helpers });
}

function fill(page, params, native, config) {
  return viewsOf({ page }, config, native).fill('page', params);
}

class User {
  #name = 'Ada';

  get name() {
    return this.#name;
  }

  greet(word = 'Hi') {
    return `${word} ${this.#name}`;
  }
}

describe('gives the output of stock Handlebars', () => {
  const partials = {
    row: '<{{name}}|{{extra}}|{{@index}}|{{@root.title}}>\nnext\n',
    frame: '[{{> top}}{{> @partial-block}}]',
  };
  const params = {
    title: '<&"\'`=/>',
    rows: [{ name: 'a' }, { name: 0 }, { name: false }, { name: null }],
    which: 'row',
    map: { x: 1, y: [1, 2] },
    twice() {
      return this.which + this.which;
    },
  };
  test.each([
    '{{title}} {{{title}}} {{&title}} {{missing.deep}} {{map.y}} {{rows.length}} {{twice}}',
    '{{#each rows as |row index|}}{{index}}{{row.name}}{{../title}}{{@last}}{{else}}no{{/each}}',
    '{{#rows}}{{name}},{{/rows}}{{^missing}}none{{/missing}}{{#map}}{{x}}{{/map}}',
    '{{#unless title}}a{{else if map.x}}b{{/unless}}{{#with map}}{{lookup y 1}}{{/with}}',
    '{{#if 0 includeZero=true}}zero{{/if}} {{~#each map}} {{@key}} {{~/each}}',
    '{{#each rows}}\n  {{> row extra=1}}\n{{/each}}\n{{> (lookup . "which") rows.[0]}}',
    '{{#> frame}}{{#*inline "top"}}T{{title}}{{/inline}}body{{/frame}}',
    '{{#> gone}}fallback {{which}}{{/gone}}',
    '{{#rows}}{{name}}{{/rows}}',
    '\\{{title}} {{!-- {{x}} --}}\r\n{{"title"}}',
  ])('%j', (page) => {
    for (const options of [{}, { compat: true }, { preventIndent: true }, { trackIds: true }]) {
      const expected = Handlebars.compile(page, options)(params, { partials: { ...partials } });
      expect(viewsOf({ page, ...partials }, {}, options).fill('page', params)).toBe(expected);
    }
  });
});

test('changes nothing global', () => {
  fill('{{args 1}}');
  expect(createRequire(import.meta.url).extensions['.hbs']).toBeUndefined();
  expect(Handlebars.helpers.args).toBeUndefined();
});

test('adds no global variable', () => {
  const script = `
    const before = Object.keys(globalThis);
    require('anytemplate').createTemplates({ type: 'handlebars' }).fill({ string: '' });
    console.log(Object.keys(globalThis).filter((name) => !before.includes(name)));`;
  expect(node(['--input-type=commonjs', '-e', script], { cwd: ROOT }).stdout).toBe('[]\n');
});

test('does not add raw numbers that stand side by side', () => {
  expect(fill('{{{a}}}{{{b}}}{{#if a}}{{{a}}}{{{b}}}{{/if}}', { a: 1, b: 2 })).toBe('1212');
  expect(fill('{{a}}{{b}}', { a: 1, b: 2 }, {}, { escape: 'none' })).toBe('12');
});

test('trusts safe() and SafeString, but no other value with toHTML', () => {
  const posing = { toHTML: () => '<b>', html: '<b>', toString: () => '<i>' };
  const params = { posing, own: new Handlebars.SafeString('<u>') };
  expect(fill('{{posing}}{{own}}', params)).toBe('&lt;i&gt;<u>');
});

test('reads getters and methods of classes, and nothing of Object.prototype', () => {
  const sources = {
    page: '{{user.greet}},{{user.greet "Yo"}},{{#with user}}{{greet}}{{/with}},{{> who user x=1}}',
    who: '{{name}} {{greet}} {{x}}',
  };
  expect(viewsOf(sources).fill('page', { user: new User() })).toBe(
    'Hi Ada,Yo Ada,Hi Ada,Ada Hi Ada 1',
  );
  expect(fill('{{greet}}', new User())).toBe('Hi Ada');
  const closed = '{{toString}}{{constructor.name}}{{__proto__}}{{user.constructor}}{{list.pop}}';
  const params = { user: new User(), list: [1], map: new Map([[1, 2]]) };
  expect(fill(`${closed}{{lookup this "valueOf"}}{{map.size}}`, params)).toBe('1');
  expect(fill('{{user.name}}', params, { allowProtoPropertiesByDefault: false })).toBe('');
});

test('calls helpers with plain arguments, and a block helper with its options', () => {
  expect(fill('{{args}}{{args 1 "a"}}{{args (args) k=n}}', { n: 2 })).toBe(
    '[][1,"a"]["[]",{"k":2}]',
  );
  const helpers = { times: (count, block) => block.fn({ x: '<' }).repeat(count) };
  expect(fill('{{#times 2}}<{{x}}>{{/times}}', {}, {}, { helpers })).toBe('<&lt;><&lt;>');
});

test('lets neither a param hide a call, nor a helper hide a param', () => {
  const page = '{{embed}}{{embed "card" 1 k=2}}{{#args}}{{.}}{{/args}}{{args 3}}';
  expect(fill(page, { embed: 'e', args: ['x', 'y'] })).toBe('e<card [1,{"k":2}]>xy[3]');
});

test('passes native options on', () => {
  const native = {
    helpers: { own: (options) => options.hash.k },
    partials: { given: '<{{a}}{{embed "card"}}>' },
    data: { site: 'S' },
    noEscape: true,
  };
  expect(fill('{{own k=1}}{{> given}}{{@site}}', { a: '&' }, native)).toBe('1<&<card []>>S');
  expect(fill('{{args 1}}{{embed "card"}}', {}, { knownHelpersOnly: true, data: false })).toBe(
    '[1]<card []>',
  );
  expect(fill('{{a}}', { a: '<' }, { noEscape: false }, { escape: 'none' })).toBe('&lt;');
  expect(failureOf(() => fill('\n{{a}}', {}, { strict: true })).line).toBe(2);
  expect(() => fill('', {}, { stricct: true })).toThrow('Did you mean "strict"');
});

test('resolves a relative partial from the file that names it, also in a block', () => {
  const sources = {
    'a/page': '{{#> b/frame}}{{> ./part}}{{/b/frame}}',
    'a/part': 'A',
    'b/frame': '{{> ./part}}{{> @partial-block}}',
    'b/part': 'B',
  };
  expect(viewsOf(sources).fill('a/page')).toBe('BA');
});

test('keeps inline partials when a component renders the same template', () => {
  const page =
    '{{#*inline "x"}}{{n}}{{/inline}}{{#if n}}{{embed "again"}}{{/if}}{{#with .}}{{> x}}{{/with}}';
  const again = (context) => context.fill('page', { n: 0 });
  expect(fill(page, { n: 1 }, {}, { components: { again } })).toBe('01');
});

test.each([
  ['a missing helper', '\n{{nope 1}}', 'page', 2],
  ['a helper after a partial', '{{> fine}}\n\n{{fail}}', 'page', 3],
  [
    'the second of two like blocks',
    '{{#if no}}{{fail}}{{/if}}\n{{#if 1}}{{fail}}{{/if}}',
    'page',
    2,
  ],
  ['a block run by a layout', '{{#> frame}}\n\n{{bad.value}}{{/frame}}', 'page', 3],
  ['a getter in a section', '\n{{#with bad}}\n{{#value}}x{{/value}}{{/with}}', 'page', 3],
  ['a subexpression', '{{args\n(fail)}}', 'page', 2],
  ['a missing partial', '\n{{> gone}}', 'page', 2],
  ['a partial', '{{> broken}}', 'broken', 4],
  ['a missing component', '\n{{embed "gone"}}', 'page', 2],
  ['a promise', '\n{{deep.promise}}', 'page', 2],
  ['a mismatched block', '\n{{#a}}\n{{/b}}', 'page', 2],
  ['a stray closing tag', 'a\n\n{{/b}}\n', 'page', 3],
  ['an unclosed tag', 'a\n{{b c\nd</p>\n{{e}}', 'page', 3],
  ['an unclosed comment', 'a\n{{!-- b\nc', 'page', 2],
])('places the error of %s', (_, page, file, line) => {
  const sources = { page, fine: 'x', frame: '{{> @partial-block}}', broken: '\n\n\n{{fail}}' };
  const bad = Object.defineProperty({}, 'value', { get: fail });
  const params = { bad, deep: { promise: Promise.resolve() } };
  expect(failureOf(() => viewsOf(sources).fill('page', params))).toMatchObject({ file, line });
});

test('limits inline partials in a cycle, and partials that double', () => {
  expect(failureOf(() => fill('{{#*inline "x"}}{{> x}}{{/inline}}{{> x}}')).limit).toBe(
    'includeDepth',
  );
  const doubling = (name) => (name < 40 ? `{{> ${+name + 1}}}`.repeat(2) : '');
  const views = viewsOf((name) => doubling(name.replace('.hbs', '')));
  expect(failureOf(() => views.fill('0')).limit).toBe('expansion');
});

test('checks only the partials that a render needs', () => {
  const page =
    '{{#*inline "a"}}{{/inline}}{{> a}}{{#> b}}{{/b}}{{> (c)}}{{> @partial-block}}\n{{#if x}}{{else}}{{> d}}{{/if}}';
  expect(viewsOf({ page }).check('page')).toMatchObject([
    { line: 2, reason: expect.stringMatching(/"d"/) },
  ]);
});

test('tests an embed by its text, and refuses to test one that is unfinished', async () => {
  expect(fill('{{#if (embed "empty")}}a{{/if}}{{#unless (embed "empty")}}b{{/unless}}')).toBe('b');
  const views = viewsOf({
    tests: '{{#with (embed "slow") as |html|}}{{html}}{{/with}}',
    indents: '  {{> part}}\n',
    part: '{{embed "slow"}}',
  });
  await expect(views.fillAsync('tests')).rejects.toThrow('async component');
  expect(await views.fillAsync('indents')).toBe('  a\n  b');
});

test("has Handlebars' own template as its object", () => {
  expect(viewsOf({ page: '{{a}}{{args 1}}' }).load('page').object({ a: '<' })).toBe('&lt;[1]');
});

test('check spares the inline partials that a layout says its pages define', () => {
  const frame = '{{! inline partials: content, side }}{{> content}}{{> side}}\n{{> gone}}';
  const errors = viewsOf({ frame }).check('frame');
  expect(errors.map(({ line, reason }) => [line, /"(\w+)"/.exec(reason)[1]])).toEqual([
    [2, 'gone'],
  ]);
});

test('places a dynamic partial whose name is not set', () => {
  expect(failureOf(() => fill('\n{{> (lookup . "kind")}}'))).toMatchObject({
    file: 'page',
    line: 2,
  });
});

test('closes the getters of the params, and of a copy for named arguments, when told to', () => {
  const sources = { page: '{{name}}{{> who user x=1}}', who: '{{name}}{{lookup this "name"}}' };
  const params = Object.assign(new User(), { user: new User() });
  expect(viewsOf(sources).fill('page', params)).toBe('AdaAdaAda');
  for (const closed of [
    { allowProtoPropertiesByDefault: false },
    { allowedProtoProperties: { name: false } },
  ]) {
    expect(viewsOf(sources, {}, closed).fill('page', params)).toBe('');
  }
});

test('reads no param that a template does not name, also for a partial', () => {
  const params = Object.defineProperty({ a: 1 }, 'unused', { get: fail, enumerable: true });
  const views = viewsOf({ page: '{{> part}}{{> part b=2}}', part: '{{a}}{{b}}' });
  expect(views.fill('page', params)).toBe('112');
});

test('prints nothing that has been added to Object.prototype', () => {
  const views = viewsOf({ page: '{{added}}{{a.added}}{{@added}}{{#if added}}x{{/if}}' });
  views.fill('page');
  Object.prototype.added = 'polluted';
  try {
    expect(views.fill('page', { a: { added: 'own' } })).toBe('own');
  } finally {
    delete Object.prototype.added;
  }
});
