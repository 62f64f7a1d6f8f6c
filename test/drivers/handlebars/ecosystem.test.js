import { createRequire } from 'node:module';
import { createTemplates, jsonForScript, safe, withContext } from 'anytemplate';
import Handlebars from 'handlebars';
import libraryOfHelpers from 'handlebars-helpers';
import layouts from 'handlebars-layouts';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';
import { driverOver, versions } from './versions.js';

function viewsOf(sources, handlebars = {}, config) {
  return createTemplates({ type: 'handlebars', sources, drivers: { handlebars }, ...config });
}

describe('handlebars-layouts', () => {
  const sources = {
    'layouts/base':
      '<h1>{{#block "head"}}Shop{{/block}}</h1>{{> parts/nav}}{{#if (content "side")}}<aside>{{{block "side"}}}</aside>{{/if}}',
    'layouts/wide':
      '{{#extend "layouts/base"}}{{#content "head" mode="append"}}!{{/content}}{{/extend}}',
    'parts/nav': '<nav>{{user}}{{@root.user}}</nav>',
    box: '[{{#block "head"}}none{{/block}} {{size}}]',
    page: `{{#extend "layouts/wide"}}{{#content "head" mode="prepend"}}{{user}}: {{/content}}
      {{#content "side"}}{{#embed "box" size=2}}{{#content "head"}}in{{/content}}{{/embed}}{{/content}}{{/extend}}`,
  };
  const stock = Handlebars.create();
  layouts.register(stock);
  stock.registerPartial(sources);
  const expected = stock.compile(sources.page)({ user: '<A>' });

  test.each([
    ['as helpers', { helpers: layouts(Handlebars) }],
    ['in configure', { configure: layouts.register }],
  ])('reaches templates by name %s', (_, options) => {
    const { partials } = Handlebars;
    expect(expected).toContain('<aside>[in 2]</aside>');
    expect(viewsOf(sources, options).fill('page', { user: '<A>' })).toBe(expected);
    expect(Handlebars.partials).toBe(partials);
    expect(Object.keys(partials)).toEqual([]);
  });

  test('works when it is given to one load', () => {
    const drivers = { handlebars: { helpers: layouts(Handlebars) } };
    expect(viewsOf(sources).fill({ file: 'page', drivers }, { user: '<A>' })).toBe(expected);
  });

  test('finds the templates of the innermost render', () => {
    const options = { helpers: layouts(Handlebars), embedTagName: 'component' };
    const page = '{{#extend "frame"}}{{/extend}}';
    const inner = viewsOf({ page, frame: 'inner' }, options);
    const components = { other: () => inner.fill('page') };
    const files = { frame: 'outer', page: `{{component "other"}} ${page}` };
    expect(viewsOf(files, options, { components }).fill('page')).toBe('inner outer');
  });

  test('finds a parent in layoutPaths before a page of its name', () => {
    const files = { login: '{{#extend "login"}}{{/extend}}', 'layouts/login': 'frame' };
    const views = viewsOf(files, { configure: layouts.register }, { layoutPaths: 'layouts' });
    expect(views.fill('login')).toBe('frame');
  });

  test('finds a registered partial, in which a renamed embed tag works', () => {
    const configure = (handlebars) => {
      layouts.register(handlebars);
      handlebars.registerPartial('frame', '{{> part}}{{component "card"}}');
    };
    const options = { configure, embedTagName: 'component' };
    const views = viewsOf({ part: 'p' }, options, { components: { card: () => '<hr>' } });
    expect(views.fill({ string: '{{#extend "frame"}}{{/extend}}' })).toBe('p<hr>');
  });

  test('has its faults placed, and its cycles limited', () => {
    const faulty = {
      gone: '\n{{#extend "nothing"}}{{/extend}}',
      outer: '{{#extend "broken"}}{{/extend}}',
      broken: '\n\n{{nope 1}}',
      cycle: '{{#extend "cycle"}}{{/extend}}',
    };
    const views = viewsOf(faulty, { helpers: layouts(Handlebars) });
    expect(failureOf(() => views.fill('gone'))).toMatchObject({ file: 'gone', line: 2 });
    expect(failureOf(() => views.fill('outer'))).toMatchObject({ file: 'broken', line: 3 });
    expect(failureOf(() => views.fill('cycle')).limit).toBe('includeDepth');
  });
});

describe('handlebars-helpers', () => {
  const stock = Handlebars.create();
  const helpers = libraryOfHelpers({ handlebars: stock });
  const page = `{{#forEach rows}}{{index}}:{{uppercase name}}{{#unless isLast}},{{/unless}}{{/forEach}}
    {{#compare total ">" 2}}many{{else}}few{{/compare}} {{join (pluck rows "name") "|"}}
    {{#eachIndex words}}{{item}}{{index}}{{/eachIndex}} {{#withHash a=1}}{{a}}{{/withHash}}
    {{#frame site="s"}}{{@site}}{{/frame}} {{#iterate rows}}{{name}}{{/iterate}}
    {{#each rows}}{{#if (eq name "b")}}{{> row}}{{/if}}{{/each}} {{default missing "<"}}`;
  const sources = { page, row: '{{capitalize name}}{{add @index 1}}' };
  const params = () => ({ rows: [{ name: 'a<' }, { name: 'b' }], words: ['x', 'y'], total: 3 });

  test.each([
    ['as helpers', { helpers }],
    ['in configure', { configure: (handlebars) => libraryOfHelpers({ handlebars }) }],
  ])('gives the stock output %s', (_, options) => {
    const expected = stock.compile(page)(params(), { partials: { ...sources } });
    expect(viewsOf(sources, options).fill('page', params())).toBe(expected);
  });

  test("keeps the limits, though its table has another instance's each", () => {
    const views = viewsOf({}, { helpers }, { limits: { outputSize: 100 } });
    const string = `\n${'{{#each @root.list}}'.repeat(3)}x${'{{/each}}'.repeat(3)}`;
    const error = failureOf(() => views.fill({ string }, { list: Array(2000).fill(0) }));
    expect(error).toMatchObject({ limit: 'outputSize', line: 2 });
  });
});

describe("an application's conventions", () => {
  const helpers = {
    section(name, options) {
      this._sections ??= {};
      this._sections[name] = options.fn(this);
      return null;
    },
    title(text, { data }) {
      data.root.heading = text;
    },
  };
  const sources = {
    page: '{{#section "head"}}<link>{{/section}}{{#each rows}}{{> parts/row}}{{/each}}',
    'parts/row': '{{title this}}{{this}}',
    layout: '{{{_sections.head}}}{{heading}}|{{{body}}}|{{body.length}}',
  };

  test.each([
    ['helpers', { helpers }, {}],
    ['configure', { configure: (handlebars) => handlebars.registerHelper(helpers) }, {}],
    ['a load', {}, { drivers: { handlebars: { helpers } } }],
  ])(
    'the layout reads what %s wrote to the params, and the caller does not',
    async (_, own, load) => {
      const views = viewsOf(sources, own, { layout: 'layout', reload: false });
      const params = Object.freeze({ rows: ['a', 'b'] });
      for (const fill of ['fill', 'fill', 'fillAsync']) {
        expect(await views[fill]({ file: 'page', ...load }, params)).toBe('<link>b|ab|2');
      }
      if (!load.drivers) expect(views.fill('page', params)).toBe('<link>b|ab|2');
    },
  );

  test('a helper gets the body as a string, which stays HTML if it comes back as it is', () => {
    const own = { squeeze: (text) => text.replace(/ +/g, ' '), either: (a, b) => a || b };
    const layout = '{{{squeeze body}}}|{{either body "none"}}|{{either "" html}}';
    const views = viewsOf({ layout }, { helpers: own }, { layout: 'layout' });
    expect(views.fill({ string: '<p>  a' }, { html: safe('<i>') })).toBe('<p> a|<p>  a|<i>');
  });

  test('what is registered later counts, also in the middle of a render', () => {
    let instance;
    const partials = {};
    const views = viewsOf({ late: 'file' }, { partials, configure: (given) => (instance = given) });
    expect(views.fill({ string: '{{> late}}{{year}}' })).toBe('file');
    partials.late = 'given';
    instance.registerHelper('year', () => 2000);
    instance.registerHelper('keep', (name, { fn }) => instance.registerPartial(name, fn));
    const string = '{{> late}}{{year}}{{#keep "late2"}}<{{a}}>{{/keep}}{{> late2 a=1}}';
    expect(views.fill({ string })).toBe('given2000<1>');
    instance.registerPartial('late2', 'again');
    instance.unregisterHelper('year');
    expect(views.fill({ string: '{{> late2}}{{year}}' })).toBe('again');
  });

  test('a partial may be a function, or a template that Handlebars has compiled', () => {
    const partials = {
      plain: (context) => `<${context.a}>`,
      compiled: Handlebars.compile('{{twice a}}{{> text}}{{> @partial-block}}{{embed "card"}}'),
      text: '{{@root.a}}',
    };
    const config = { helpers: { twice: (a) => a * 2 }, components: { card: () => '<hr>' } };
    const string = '{{> plain}}{{#> compiled}}b{{/compiled}}';
    expect(viewsOf({}, { partials }, config).fill({ string }, { a: 2 })).toBe('<2>42b<hr>');
  });

  test('a partial may pass its options on to a stock template, or come from the params', () => {
    const stock = Handlebars.compile('{{lookup this "a"}}{{missing}}{{twice a}}{{@root.a}}');
    const partials = { wrapped: (context, options) => `<${stock(context, options)}>` };
    const views = viewsOf({}, { partials }, { helpers: { twice: (a) => a * 2 } });
    const string = '{{> wrapped}}{{> (lookup . "stock")}}';
    expect(views.fill({ string }, { a: 2, stock })).toBe('<242>242');
  });

  test('a broken registered partial fails only where it is used', () => {
    const views = viewsOf({ page: '{{> fine}}' }, { partials: { fine: 'x', bad: '{{#a}}' } });
    expect(views.check('page')).toEqual([]);
    expect(failureOf(() => views.fill({ string: '{{> bad}}' })).chain[0].name).toBe('bad');
  });

  test('a replaced built-in, and the hooks, are called', () => {
    const own = {
      if: (value, options) => options.fn(value),
      helperMissing: (...args) => `?${args.at(-1).name}`,
    };
    const string = '{{#if 0}}{{this}}{{/if}}{{gone 1}}{{slot}}{{embed}}';
    expect(viewsOf({}, { helpers: own }).fill({ string })).toBe('0?gone?slot?embed');
  });

  test('trim takes the white space off each file and off the output, and keeps the lines', () => {
    const files = {
      page: '\n\n  {{> row}}\n{{> row}}\n{{nothing}}\n',
      row: '\n<i>\n',
      layout: '\n<b>{{{body}}}</b>\n',
      broken: '\n\n{{nope 1}}',
    };
    const stock = (name, params) =>
      Handlebars.compile(files[name].trim())(params, { partials: { row: '<i>' } }).trim();
    const views = viewsOf(files, { trim: true }, { layout: 'layout' });
    expect(views.fill('page')).toBe(stock('layout', { body: stock('page') }));
    expect(failureOf(() => views.fill('broken')).line).toBe(3);
  });
});

test("a load's helpers add to the config's, its data replaces it, and neither compiles or stays", () => {
  let instances = 0;
  const own = { helpers: { a: () => 'a', b: () => 'b' }, data: { user: 'nobody' } };
  const views = viewsOf(
    { page: '{{a}}{{b}}{{> part}}', part: '{{c}}{{@user}}' },
    { ...own, configure: () => instances++ },
  );
  const load = (handlebars) => views.load({ file: 'page', drivers: { handlebars } });
  const first = load({ helpers: { b: () => 'B', c: () => 'C' } });
  const second = load({ data: { user: 'Ada' } });
  expect([second.output(), first.output(), views.fill('page')]).toEqual([
    'abAda',
    'aBCnobody',
    'abnobody',
  ]);
  expect(new Set([first.object, second.object, views.load('page').object]).size).toBe(1);
  expect(instances).toBe(1);
});

test.each([
  ['the engine', { drivers: { handlebars: { helpers: { embed: (id) => `video ${id}` } } } }],
  ['every engine', { helpers: { embed: (id) => `video ${id}` } }],
])("the application's embed helper for %s goes first", (_, config) => {
  expect(viewsOf({}, {}, config).fill({ string: '{{embed 7}}' })).toBe('video 7');
});

test('withContext and jsonForScript work as helpers of the engine', () => {
  const helpers = { jsonForScript, t: withContext(({ app }, key) => `${app.language}:${key}`) };
  const string = '{{t "a"}} {{jsonForScript tag}}';
  expect(viewsOf({}, { helpers }).fill({ string, app: { language: 'de' } }, { tag: '<' })).toBe(
    'de:a "\\u003c"',
  );
});

test('trusts the SafeString of another copy', () => {
  const { SafeString } = createRequire(import.meta.url)('handlebars/dist/handlebars.min.js');
  const views = viewsOf({}, { helpers: { rule: () => new SafeString('<hr>') } });
  const params = { old: new (versions.at(-1).engine.SafeString)('<br>') };
  expect(views.fill({ string: '{{rule}}{{old}}' }, params)).toBe('<hr><br>');
});

test.each(['helpers', 'partials', 'configure'])('refuses a %s of the wrong kind', (key) => {
  const error = failureOf(() => viewsOf({}, { [key]: 'x' }).fill({ string: '' }));
  expect(error.path).toBe(`drivers.handlebars.${key}`);
});

test('refuses a version that is too old, when the type is used', () => {
  const views = viewsOf({}, {}, { customDrivers: [driverOver({ VERSION: '4.7.6' })] });
  expect(() => views.fill({ string: '' })).toThrow('needs handlebars 4.7.7 or later');
});
