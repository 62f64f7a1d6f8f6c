import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTemplates, TemplateNotFoundError } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { failureOf, viewsWith } from '../../support/files.js';

const FRAMES = {
  'inner.njk': '({{ body }})',
  'outer.hbs': '[{{body}}]',
  'titled.mustache': '<title>{{slots.title}}</title>{{body}}',
  'child.njk': '{{ useLayout("outer") }}<{{ body }}>',
  'endless.njk': '{{ useLayout("endless") }}{{ body }}',
};
const viewsOf = (config) =>
  createTemplates({
    type: ['native', 'nunjucks', 'handlebars', 'mustache'],
    sources: FRAMES,
    reload: false,
    ...config,
  });
const choosing = (name) => `<TMPL_VAR EXPR="useLayout(${name})">x`;

describe('layouts', () => {
  test('nest, innermost first, across engines', () => {
    expect(viewsOf({ layout: ['inner', 'outer'] }).fill({ string: 'x' })).toBe('[(x)]');
    expect(viewsOf().fill({ string: 'x', layout: ['outer', 'inner'] })).toBe('([x])');
    expect(viewsOf({ layout: 'inner' }).fill({ string: 'x', layout: [] })).toBe('x');
  });

  test('are chosen by the load, else by the page, else by the config', () => {
    const views = viewsOf({ layout: 'inner' });
    expect(views.fill({ string: choosing("'outer'") })).toBe('[x]');
    expect(views.fill({ string: choosing("''") })).toBe('x');
    expect(views.fill({ string: choosing("'outer'"), layout: false })).toBe('x');
    expect(views.fill({ string: choosing("'outer'"), layout: 'inner' })).toBe('(x)');
  });

  test('choose their own, but not without end', () => {
    expect(viewsOf().fill({ string: 'x', layout: 'child' })).toBe('[<x>]');
    expect(failureOf(() => viewsOf({ layout: 'endless' }).fill({ string: 'x' })).limit).toBe(
      'includeDepth',
    );
  });

  test('refuse what is no name', () => {
    expect(() => viewsOf({ layout: ['a', 7] })).toThrow(/"layout": Expected the name/);
    expect(() => viewsOf().load({ string: '', layout: true })).toThrow(/"layout": Expected/);
  });
});

describe('slots', () => {
  test.each([
    ['native', `<TMPL_VAR EXPR="slot('title', v)">`],
    ['html-template-expr', `<TMPL_VAR EXPR="slot('title', v)">`],
    ['html-template-dot', `<TMPL_VAR NAME="slot('title', v)">`],
    ['template-toolkit', '[% slot("title", v) %]'],
    ['template-toolkit', '[% FILTER slot("title") %][% v %][% END %]'],
    ['petal', "${slot 'title' v}"],
    ['fill-in', '[[&slot(title,[[$v]])]]'],
    ['dtemplate', '$v*slot/title$'],
    ['sqlite-work', '{&slot(title,[$v])}'],
    ['handlebars', '{{slot "title" v}}'],
    ['mustache', '{{slot "title" v}}'],
    ['nunjucks', '{{ slot("title", v) }}'],
    ['eta', '<%= slot("title", it.v) %>'],
    ['ejs', '<%= slot("title", v) %>'],
    ['pug', '= slot("title", v)'],
    ['liquid', '{{ "title" | slot: v }}'],
  ])('are filled from %s by %s, and escaped once', (type, string) => {
    const views = viewsOf({ layout: 'titled' });
    expect(views.fill({ type, string }, { v: '<&' })).toBe('<title>&lt;&amp;</title>');
  });

  const FILL = (value) => `<TMPL_VAR EXPR="slot('title', ${value})">`;

  test('add up, from components too, and stay with their own render', () => {
    const components = { part: (context) => context.fill({ string: FILL("'b'") }, {}) };
    const views = viewsOf({ layout: 'titled', components });
    const string = `${FILL("'a'")}<TMPL_VAR EXPR="embed('part')">`;
    expect([string, string, ''].map((one) => views.fill({ string: one }))).toEqual([
      '<title>ab</title>',
      '<title>ab</title>',
      '<title></title>',
    ]);
  });

  test('hold an async embed, which a layout may leave out', async () => {
    const components = { slow: () => nextTurn().then(() => '<b>') };
    const string = FILL("embed('slow')");
    const views = viewsOf({ components });
    expect(await views.fillAsync({ string, layout: 'titled' })).toBe('<title><b></title>');
    expect(await views.fillAsync({ string, layout: 'inner' })).toBe('()');
  });

  test('refuse to be filled after the layout', async () => {
    const late = (context) => nextTurn().then(() => context.fill({ string: FILL(1) }, {}));
    const views = viewsOf({ layout: 'titled', components: { late } });
    const output = views.fillAsync({ string: `<TMPL_VAR EXPR="embed('late')">` });
    await expect(output).rejects.toThrow(/slot "title" was filled .* after the layout/);
  });

  test("yield to the application's own helper, function and params", () => {
    const page = { string: FILL(1), layout: 'titled' };
    expect(viewsOf({ helpers: { slot: () => 'own' } }).fill(page)).toBe('<title></title>own');
    expect(viewsOf().fill(page, { slot: () => 'own' })).toBe('<title></title>own');
    expect(viewsOf().fill({ ...page, string: '' }, { slots: { title: 'T' } })).toBe(
      '<title>T</title>',
    );
  });

  test.each([
    ['template-toolkit', '[% DEFAULT slot = 9 %][% slot %]', {}],
    ['template-toolkit', '[% FOREACH slot IN all %][% slot.at %][% END %]', { all: [{ at: 9 }] }],
    ['petal', '${slot/at}', { slot: { at: 9 } }],
    ['native', '<TMPL_UNLESS slot>9</TMPL_UNLESS>', {}],
  ])('leave a variable called slot alone in %s: %s', (type, string, params) => {
    expect(viewsOf().fill({ type, string }, params)).toBe('9');
  });
});

describe('the lookup', () => {
  const FILES = {
    'views/login.hbs': 'page {{> login}}',
    'views/partials/login.hbs': 'partial {{> ./help}}',
    'views/partials/help.hbs': 'help',
    'views/main.hbs': 'a page called main',
    'views/secret.hbs': 'secret',
    'views/layouts/main.hbs': '[{{body}}]',
    'views/users/index.hbs': 'users {{> row}}',
    'views/partials/row/index.hbs': 'row',
  };
  const config = {
    type: 'handlebars',
    includePaths: 'views',
    partialPaths: 'views/partials',
    layoutPaths: 'views/layouts',
  };
  const sources = Object.fromEntries(
    Object.entries(FILES).map(([name, text]) => [name.slice('views/'.length), text]),
  );

  describe.each([
    ['on the disk', () => viewsWith(FILES, config)],
    ['in sources', () => viewsWith({}, { ...config, sources })],
  ])('%s', (_, create) => {
    test('tries partialPaths and layoutPaths first', () => {
      expect(create().fill({ file: 'login', layout: 'main' })).toBe('[page partial help]');
    });

    test("finds a folder's index file", () => {
      expect(create().fill('users')).toBe('users row');
    });

    test('keeps a confined layout to layoutPaths', () => {
      const views = create();
      const fill = (layout) => views.fill({ string: 'x', layout, confineLayout: true });
      expect(views.fill({ string: 'x', layout: 'secret' })).toBe('secret');
      expect(fill('main')).toBe('[x]');
      for (const name of ['secret', '../secret', 'a/../../secret.hbs', '/secret']) {
        expect(() => fill(name)).toThrow(TemplateNotFoundError);
      }
    });
  });

  test('reaches partialPaths that lie outside the include paths', () => {
    const files = { 'views/a.hbs': '{{> b}}', 'parts/b.hbs': 'b' };
    const views = viewsWith(files, { ...config, partialPaths: 'parts' });
    expect(views.fill('a')).toBe('b');
    expect(() => views.fill('b')).toThrow(TemplateNotFoundError);
  });

  test('takes the engine of a known extension, unless the config has a type', () => {
    const files = {
      'a.hbs': '{{v}}',
      'b.tt': '[% v %]',
      'c.txt': '{{v}}',
      'frame.hbs': '[{{body}}]',
    };
    const fill = (name, more) => viewsWith(files, more).fill(name, { v: 1 });
    expect(['a.hbs', 'b.tt', 'c.txt'].map((name) => fill(name))).toEqual(['1', '1', '{{v}}']);
    expect([fill('a.hbs', { layout: 'frame' }), fill('b.tt', { layout: 'frame.hbs' })]).toEqual([
      '[1]',
      '[1]',
    ]);
    expect(fill('a.hbs', { type: 'native' })).toBe('{{v}}');
    expect(fill('c.txt', { drivers: { mustache: { templateExtension: 'txt' } } })).toBe('1');
  });
});
