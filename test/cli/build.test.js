import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTemplates } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { anytemplate, node, typeCheck } from '../support/command.js';
import { failureOf, writeFiles } from '../support/files.js';
import { builtOf, loadBuilt, projectWith, runBuild } from './build-support.js';

const CONFIG = 'anytemplate.config.js';
const configOf = (config) => `export default ${JSON.stringify(config)};`;
const textIn = (folder) => readFileSync(join(folder, 'built.js'), 'utf8');

describe('finding', () => {
  test('each name leads to the file that it does on the disk', async () => {
    const config = {
      type: 'handlebars',
      includePaths: ['theme', 'views'],
      partialPaths: 'parts',
      layoutPaths: 'layouts',
      layout: ['inner', 'outer'],
    };
    const { viewsWith, folder } = await builtOf({
      [CONFIG]: configOf(config),
      'theme/home.hbs': 'theme home {{> note}}',
      'theme/sub/near.hbs': 'theme near',
      'views/home.hbs': 'views home',
      'views/note.hbs': 'views note',
      'views/sub/index.hbs': '{{> ./near}} {{> (lookup this "part")}}',
      'views/sub/near.hbs': 'views near',
      'parts/note.hbs': 'parts note',
      'parts/chosen.hbs': 'chosen',
      'layouts/inner.hbs': '({{{body}}})',
      'layouts/outer.hbs': '[{{{body}}}]',
    });
    const pagesOf = (views) =>
      ['home', 'note', 'sub'].map((name) => views.fill(name, { part: 'chosen' }));
    const pages = ['[(theme home parts note)]', '[(views note)]', '[(views near chosen)]'];
    expect(pagesOf(createTemplates({ ...config, baseDir: folder }))).toEqual(pages);
    expect(pagesOf(viewsWith())).toEqual(pages);
    expect(failureOf(() => viewsWith().fill('chosen')).message).toContain(
      '/views/chosen.hbs (in the build)',
    );
    expect(failureOf(() => viewsWith().fill('/elsewhere/a.hbs')).refused).not.toEqual([]);
    expect(textIn(folder)).not.toContain(folder);
  });

  test('types are mixed without a config, also where they claim the same extensions', async () => {
    const { viewsWith } = await builtOf({
      'views/a.hbs': '{{v}}',
      'views/b.mustache': '{{v}}',
      'views/c.html': '<TMPL_VAR v>',
      'views/d.tmpl': '[% IF v %][% v %][% END %]',
    });
    expect(['a', 'b', 'c', 'd'].map((name) => viewsWith().fill(name, { v: name })).join('')).toBe(
      'abcd',
    );
  });

  test("a Handlebars layout beside its page may use that page's inline partials", async () => {
    const { viewsWith } = await builtOf({
      'views/a.hbs': '{{#> base}}{{#*inline "main"}}a{{/inline}}{{/base}}',
      'views/base.hbs': '[{{> main}}]',
    });
    expect(viewsWith().fill('a')).toBe('[a]');
  });

  test("a Handlebars layout may use its page's inline partials", async () => {
    const { viewsWith } = await builtOf({
      [CONFIG]: configOf({ partialPaths: 'parts' }),
      'views/a.hbs': '{{#> base}}{{#*inline "main"}}a{{/inline}}{{/base}}',
      'parts/base.hbs': '[{{> main}}]',
    });
    expect(viewsWith().fill('a')).toBe('[a]');
  });

  test('a layout may be of a type that no page has', async () => {
    const { viewsWith } = await builtOf({
      [CONFIG]: configOf({ layout: 'site.hbs', layoutPaths: 'layouts' }),
      'views/a.html': '<TMPL_VAR v>',
      'layouts/site.hbs': '[{{{body}}}]',
    });
    expect(viewsWith().fill('a', { v: 1 })).toBe('[1]');
  });

  test('files that are no templates come along if a template names them', async () => {
    const files = {
      'views/page.tt':
        '[% INSERT style.css %] [% INCLUDE "icons/${icon}.svg" %] [% INCLUDE $other %]',
      'views/style.css': 'a { content: "[% raw" }',
      'views/icons/star.svg': '<svg/>',
      'views/secrets.json': '"kept back"',
      'views/logo.svg': Buffer.from([0xff, 0, 0xfe, 1, 2]),
    };
    const { viewsWith, stderr, folder } = await builtOf(files);
    const page = 'a { content: "[% raw" } <svg/> ';
    expect(viewsWith().fill('page', { icon: 'star', other: 'icons/star.svg' })).toBe(
      `${page}<svg/>`,
    );
    expect(stderr).toMatch(/may include: .*views\/icons\/star.svg/);
    expect(stderr).toContain('(see --all): views/logo.svg, views/secrets.json');
    expect(textIn(folder)).not.toContain('kept back');
    const all = (await builtOf(files, '--all')).viewsWith();
    expect(all.fill('page', { icon: 'star', other: 'secrets.json' })).toBe(`${page}"kept back"`);
  });

  test('what an option names comes along, and nothing of the project around the folder', async () => {
    const drivers = { 'template-toolkit': { PRE_PROCESS: 'heading' } };
    const { viewsWith, folder } = await builtOf({
      [CONFIG]: configOf({ type: 'template-toolkit', includePaths: '.', drivers }),
      'views/page.tt': '[% name %].json',
      'views/heading': 'Get ',
      'keys.json': '"kept back"',
    });
    expect(viewsWith().fill('page', { name: 'a' })).toBe('Get a.json');
    expect(textIn(folder)).not.toContain('kept back');
  });

  test("a driver's own folders hold, whether relative or absolute", async () => {
    const { viewsWith, folder } = await builtOf({
      [CONFIG]: `export default { drivers: { 'template-toolkit': {
        INCLUDE_PATH: 'lib:' + import.meta.dirname + '/more', BLOCKS: { given: '<% 1 + 2 %>' },
        START_TAG: /<[%]/, END_TAG: '%>',
      } }, type: 'template-toolkit' };`,
      'views/page.tt': '<% INCLUDE a.tt; INCLUDE b.tt; INCLUDE given %>',
      'lib/a.tt': 'a',
      'more/b.tt': 'b',
    });
    expect(viewsWith().fill('page')).toBe('ab3');
    expect(textIn(folder)).not.toContain(folder);
  });

  test('Petal has its macros, translations and folders of languages', async () => {
    const petal = { language: 'de', translation_service: { 'Hi $name': 'Hallo $name' } };
    const { viewsWith } = await builtOf({
      [CONFIG]: configOf({ type: 'petal', drivers: { petal } }),
      'views/page/de.xhtml':
        '<p xmlns:metal="http://xml.zope.org/namespaces/metal" metal:use-macro="lib.xhtml#m"/>',
      'views/page/en.xhtml': '<p>English</p>',
      'views/lib.xhtml':
        '<b xmlns:metal="http://xml.zope.org/namespaces/metal"><i metal:define-macro="m" petal:content="string:Hi $name"/></b>',
    });
    expect(viewsWith().fill('page', { name: 'Ada' })).toContain('Hallo Ada');
  });

  test('named configs, sources and other encodings are built too', async () => {
    const { viewsWith } = await builtOf({
      [CONFIG]: configOf({
        encoding: 'windows-1252',
        sources: { 'inline.html': '<TMPL_VAR v>.' },
        named: { mail: { escape: 'none', includePaths: ['mail', 'views'] } },
      }),
      'views/page.html': Buffer.from('\x80<TMPL_VAR v>', 'latin1'),
      'mail/letter.html': 'Dear <TMPL_VAR v>',
    });
    const fill = (views, name) => views.fill(name, { v: '<' });
    const [views, mail] = [viewsWith(), viewsWith().named('mail')];
    expect([
      fill(views, 'page'),
      fill(views, 'inline'),
      fill(mail, 'page'),
      fill(mail, 'letter'),
    ]).toEqual(['€&lt;', '&lt;.', '€<', 'Dear <']);
  });
});

describe('functions of the config', () => {
  const files = {
    [CONFIG]: `export default {
      helpers: { money: () => 1 },
      hooks: { postProcess: (_, page) => page },
      drivers: { 'template-toolkit': { TRIM: 1, FILTERS: { loud: (text) => text } }, pug: { pretty: true } },
    };`,
    'views/page.tt': ' [% "a" | loud %] ',
  };
  const LEFT_OUT = 'helpers.money, hooks.postProcess, drivers.template-toolkit.FILTERS.loud';

  test('are named by the build, and again by a config that lacks them', async () => {
    const { viewsWith, stderr, warned, folder } = await builtOf(files);
    expect(stderr).toContain(LEFT_OUT);
    expect(textIn(folder)).not.toContain('pug');
    const drivers = { 'template-toolkit': { FILTERS: { loud: (text) => `${text}!` } } };
    const views = viewsWith({ helpers: { money() {} }, hooks: { postProcess() {} }, drivers });
    expect([views.fill('page'), warned]).toEqual(['a!', []]);
    viewsWith();
    expect(warned).toEqual([expect.stringContaining(LEFT_OUT)]);
  });

  test('a dialect that refuses an unknown helper says what to do', () => {
    const { status, stderr } = runBuild(projectWith({ 'views/a.para': '${v@money}' }));
    expect([status, stderr]).toEqual([1, expect.stringContaining('helpers: { money() {} }')]);
  });
});

describe('failures', () => {
  test.each([
    ['a syntax error', { 'views/b.hbs': 'a\n{{#if}}' }, 'b.hbs:2'],
    ['a missing include', { 'views/b.hbs': '{{> gone}}' }, 'b.hbs:1:1: Template "gone" not found'],
    ['a missing layout', { [CONFIG]: configOf({ layout: 'gone' }) }, 'Template "gone" not found'],
    [
      'a broken partial elsewhere',
      { [CONFIG]: configOf({ partialPaths: 'parts' }), 'parts/p.hbs': '{{' },
      'p.hbs:1',
    ],
    ['code for sloppy mode', { 'views/b.eta': '<% with (it) { } %>' }, /b\.eta.*strict mode/],
    [
      'one extension for two types',
      { 'views/b.html': '<TMPL_VAR a>', 'views/c.html': '[% IF a %][% a %][% END %]' },
      /\.html.*--type/,
    ],
  ])('%s fails the build, and leaves the old output', (_, files, message) => {
    const folder = projectWith({ 'views/a.hbs': '{{a}}', 'built.js': 'old', ...files });
    const { status, stdout, stderr } = runBuild(folder);
    expect(stdout + stderr).toMatch(message);
    expect([status, textIn(folder)]).toEqual([1, 'old']);
  });

  test.each([
    [['views'], 2, 'Missing --out'],
    [['views/a.hbs', '--out', 'a.js'], 2, 'is no folder'],
    [['views', '--out', 'a.cjs'], 2, 'is an ES module'],
    [['views', '--out', 'views/a.hbs'], 1, 'is read by the build'],
    [['views', '--out', CONFIG], 1, 'is read by the build'],
  ])('build %j is refused', (args, expected, message) => {
    const folder = projectWith({ 'views/a.hbs': '{{a}}', [CONFIG]: configOf({}) });
    const { status, stderr } = anytemplate(folder, ['build', ...args]);
    expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
  });

  test('what was not built, or by another version, says to build again', async () => {
    const { viewsWith, built, folder } = await builtOf({ 'views/a.hbs': '{{a}}' });
    const again = 'Build again, with: anytemplate build';
    expect(() => viewsWith().fill({ string: 'new {{a}}' })).toThrow(again);
    expect(() => viewsWith({ built: { ...built.built, format: 0 } })).toThrow(again);
    writeFiles(folder, {
      'built.js': textIn(folder).replace(/^ {4}"?[\w-]+"?(?=: function)/gm, 'other'),
    });
    const stale = await loadBuilt(folder);
    expect(failureOf(() => stale.viewsWith().fill('a'))).toMatchObject({
      name: 'TemplateError',
      message: expect.stringContaining(again),
    });
  });

  test('without a build, the error names the command', async () => {
    const { createTemplates, built } = await builtOf({ 'views/a.hbs': '{{a}}' });
    const views = createTemplates({ customDrivers: built.customDrivers });
    expect(() => views.fill({ string: 'a' })).toThrow(/forbids generated code.*anytemplate build/);
  });
});

test('the module is the same each time, may stand in a script element, and runs under Node', () => {
  const files = { 'views/a.html': '</script><!--<TMPL_VAR v>', 'views/b.hbs': '</SCRIPT>{{v}}' };
  const [first, second] = [projectWith(files), projectWith(files)];
  for (const folder of [first, second]) runBuild(folder);
  expect(textIn(first)).toBe(textIn(second));
  expect(textIn(first)).not.toMatch(/<\/script|<!--/i);
  const app = `import { createTemplates } from 'anytemplate';
    import built from './built.js';
    console.log(['a', 'b'].map((name) => createTemplates(built).fill(name, { v: 1 })).join());`;
  writeFiles(first, { 'app.js': app, 'views/a.html': 'changed' });
  const { stdout } = node(['--disallow-code-generation-from-strings', 'app.js'], { cwd: first });
  expect(stdout).toBe('</script><!--1,</SCRIPT>1\n');
});

test('a module that is named .ts has the type of a config', () => {
  const app = `import { createTemplates } from 'anytemplate/core';
    import built from './built.js';
    createTemplates({ ...built, helpers: { one: () => 1 } });`;
  const folder = projectWith({
    'views/a.hbs': '{{a}}',
    [CONFIG]: configOf({ escape: 'none' }),
    'app.ts': app,
  });
  anytemplate(folder, ['build', 'views', '--out', 'built.ts']);
  expect(typeCheck(folder, ['--skipLibCheck', 'app.ts'])).toMatchObject({ status: 0, stdout: '' });
});
