import { join } from 'node:path';
import { createTemplates, safe } from 'anytemplate';
import pug from 'pug';
import { expect, test } from 'vitest';
import { failureOf, folderWith, viewsWith } from '../../support/files.js';

const fill = (string, params, config) =>
  createTemplates({ type: 'pug', ...config }).fill({ string }, params);
const native = (options) => ({ drivers: { pug: options } });
const views = (files, config) => viewsWith(files, { type: 'pug', ...config });
const components = { card: (_, id = '') => `<hr${id}>` };

const SITE = {
  'page.pug': `extends frames/inner
include parts/mixins
block append main
  +box(name)(class=name title=name)
    p= name
  include parts/slot
    b inside
  include parts/slot
  include plain.txt
  include:upper plain.txt
  include:size plain.txt
  if !name
    | none
  else if list.length
    each n, i in list
      a(href='/' + n class=[name, { on: i }] style={ top: n } hidden=!i data-x={ name } id='')
  case name
    when 1
    default
      //- gone
      // kept
      :upper text`,
  'frames/inner.pug': 'extends outer\nblock main\n  h1 #{name} #[i it]',
  'frames/outer.pug': 'doctype html\nhtml\n  body\n    block main\n    include ../parts/slot.pug',
  'parts/mixins.pug': 'mixin box(x)\n  div&attributes(attributes)\n    = x\n    block',
  'parts/slot.pug': 'section\n  yield\n  br',
  'plain.txt': 'p <é>\n',
};

test.each([{}, { pretty: true }, { compileDebug: false }, { inlineRuntimeFunctions: true }])(
  'our loading and runtime give the bytes of Pug itself, with %o',
  (own) => {
    const size = { renderBuffer: (bytes) => String(bytes.byteLength) };
    const options = { ...own, filters: { upper: (text) => text.toUpperCase(), size } };
    const baseDir = folderWith(SITE);
    const params = { name: `<"A" & 'B'>`, list: [1, 2] };
    const output = createTemplates({ type: 'pug', baseDir, ...native(options) }).fill(
      'page',
      params,
    );
    expect(output).toBe(pug.compileFile(join(baseDir, 'page.pug'), options)(params));
  },
);

test('safe() values are not escaped in attributes, classes, styles or mixins', () => {
  const string = 'mixin m\n  b&attributes(attributes)\na.k(id=s class=[s, t] style=s)\n+m(id=s)';
  expect(fill(string, { s: safe('&amp;'), t: '&' })).toBe(
    '<a class="k &amp; &amp;" id="&amp;" style="&amp;"></a><b id="&amp;"></b>',
  );
  expect(fill('p= a', { a: { html: '<b>', toString: () => '<b>' } })).toBe('<p>&lt;b&gt;</p>');
});

test("escape: 'none' reaches attributes, mixins, includes and parents", () => {
  const files = {
    'page.pug': 'extends frame\nblock b\n  include part',
    'frame.pug': 'p(id=a) #{a}\nblock b',
    'part.pug': 'mixin m\n  i(class=a)= a\n+m',
  };
  expect(views(files, { escape: 'none' }).fill('page', { a: '<' })).toBe(
    '<p id="<"><</p><i class="<"><</i>',
  );
});

test('embeds and helpers reach mixins and parents, and no param hides them', () => {
  const files = {
    'page.pug': "extends frame\nmixin m\n  | #{two('card', up('a'))}\nblock b\n  +m",
    'frame.pug': "= embed('card')\nblock b",
  };
  const helpers = { up: (text) => text.toUpperCase() };
  const all = views(files, { components, helpers, ...native({ embedTagName: ['embed', 'two'] }) });
  const params = {
    embed: 1,
    two: 1,
    up: 1,
    pug: 1,
    pug_context: 1,
    pug_html: 1,
    self: true,
    pretty: true,
  };
  expect(all.fill('page', params)).toBe('<hr><hrA>');
});

test('a param named as a function is read where that is not called', () => {
  expect(fill('embed(src=embed)= template', { embed: 'a' }, native({ doctype: 'xml' }))).toBe(
    '<embed src="a"></embed>',
  );
});

test("a template cannot assign to the caller's params", () => {
  const params = { a: 1 };
  expect(fill('- a = 2; locals.a = 3\n= a', params)).toBe('2');
  expect(
    fill("- self.a = 4\n= self.a\n= embed('card')", params, {
      components,
      ...native({ self: true }),
    }),
  ).toBe('4<hr>');
  expect(params).toEqual({ a: 1 });
});

test('includes are found beside their file, by a rooted name and under another extension', () => {
  const files = {
    'admin/page.jd': 'include nav\ninclude /nav.jd',
    'admin/nav.jd': 'i inner',
    'nav.jd': 'b outer',
  };
  const all = views(files, native({ templateExtension: '.jd' }));
  expect(all.fill('admin/page')).toBe('<i>inner</i><b>outer</b>');
});

test("the user's plugins see each file once", () => {
  const plugins = [{ preLex: (text) => text.replace('x', 'xx'), postCodeGen: (code) => code }];
  const all = views({ 'page.pug': 'p x\ninclude part', 'part.pug': 'i x' }, native({ plugins }));
  expect(all.fill('page')).toBe('<p>xx</p><i>xx</i>');
  const error = failureOf(() => fill('', {}, native({ plugins: [{ read() {} }] })));
  expect(error.path).toBe('drivers.pug.plugins');
});

test('cycles and doubling are stopped while compiling', () => {
  const files = {
    'a.pug': 'extends b',
    'b.pug': 'extends a',
    'self.pug': 'if false\n  include self',
    'd40.pug': 'p',
  };
  for (let n = 0; n < 40; n++) files[`d${n}.pug`] = `include d${n + 1}\ninclude d${n + 1}`;
  const limitOf = (name, limits) => failureOf(() => views(files, { limits }).load(name)).limit;
  expect(['a', 'self', 'd0'].map((name) => limitOf(name))).toEqual([
    'includeDepth',
    'includeDepth',
    'expansion',
  ]);
  expect(limitOf('d36', { includeDepth: 3 })).toBe('includeDepth');
  expect(limitOf('d36', { sourceSize: 100 })).toBe('sourceSize');
  expect(views(files, { limits: { includeDepth: 4 } }).fill('d36')).toBe('<p></p>'.repeat(16));
});

test('check reports a missing parent, and not its blocks', () => {
  const problems = views({ 'page.pug': 'extends gone\nblock a\n  include lost' }).check('page');
  expect(problems.map(({ name, line }) => [name, line])).toEqual([
    ['TemplateNotFoundError', 1],
    ['TemplateNotFoundError', 3],
  ]);
});

test.each([
  ['p\n- const a = = 1\np', 'TemplateSyntaxError', 2],
  ['p\n-\n  const a = 1;\n  const b = = 2;\np', 'TemplateSyntaxError', 4],
  ['p\n- if (a) {\np= b\np= c', 'TemplateSyntaxError', 2],
  ['p\n+m(a b)\np= c', 'TemplateSyntaxError', 2],
  ['p\nimg text', 'TemplateSyntaxError', 2],
  ['p\n:unheard text', 'TemplateSyntaxError', 2],
  ['p\ninclude gone', 'TemplateNotFoundError', 2],
  ['if a\n  p\nelse if a.b\n  p', 'RenderError', 3],
  ['p\np\na(href=a.b)', 'RenderError', 3],
  ['p\n+missing', 'RenderError', 2],
])('the fault in the include %j has its file, line and chain', (part, name, line) => {
  const all = createTemplates({ type: 'pug', sources: { 'part.pug': part } });
  const error = failureOf(() => all.fill({ string: 'p\np\np\np\ninclude part' }));
  expect([error.name, error.file, error.line]).toEqual([name, 'part.pug', line]);
  expect(error.chain).toMatchObject([{ name: 'part', file: undefined, line: 5 }]);
});

test('a filter that throws is the cause, at its own line', () => {
  const cause = new SyntaxError('own');
  const bad = () => {
    throw cause;
  };
  const sources = { 'part.pug': ':good a\n:bad b' };
  const error = failureOf(() =>
    fill('include part', {}, { sources, ...native({ filters: { good: String, bad } }) }),
  );
  expect([error.file, error.line, error.cause]).toEqual(['part.pug', 2, cause]);
});

test('a failure after an include is in the page, and its cause is unchanged', () => {
  const all = createTemplates({ type: 'pug', sources: { 'part.pug': 'p= 1 + a' } });
  const error = failureOf(() => all.fill({ string: 'include part\n- throw new Error("own")' }));
  expect([error.file, error.line, error.chain, error.cause.message]).toEqual([
    undefined,
    2,
    [],
    'own',
  ]);
});

test('an async component that fails has the line of its tag', async () => {
  const all = createTemplates({ type: 'pug', components: { card: () => Promise.reject(1) } });
  const output = all.fillAsync({ string: "p\n= embed('card')" });
  await expect(output).rejects.toMatchObject({ name: 'ComponentError', line: 2 });
});

test('`object` is the compiled function', () => {
  expect(createTemplates({ type: 'pug' }).load({ string: 'p= a' }).object({ a: 1 })).toBe(
    '<p>1</p>',
  );
});

test('printing a promise from below the top level is an error', () => {
  const error = failureOf(() => fill('= a.b', { a: { b: Promise.resolve() } }));
  expect(error.reason).toMatch(/A promise cannot be printed/);
});

test('&attributes prints a class as Pug does, beside a value that is an object', () => {
  const string = 'a&attributes({ style: { top: 1 }, class: on })';
  for (const on of [true, 0, 'k', ['k', { l: true }]]) {
    expect(fill(string, { on })).toBe(pug.compile(string)({ on }));
  }
});
