import { createTemplates, RenderError, safe, TemplateNotFoundError } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { failureOf, folderWith, viewsWith } from '../support/files.js';

const GREETING = { string: 'Hi <TMPL_VAR name>' };

describe('params', () => {
  test('are listed, read, set and cleared', () => {
    const page = createTemplates().load(GREETING);
    expect(page.param('name', 'Ada').param({ age: 36 })).toBe(page);
    expect(page.param()).toEqual(['name', 'age']);
    expect([page.param('name'), page.param('toString')]).toEqual(['Ada', undefined]);
    expect(page.clearParams().param()).toEqual([]);
  });

  test('live in the object of getParamHash, also after clearParams', () => {
    const page = createTemplates().load(GREETING);
    const hash = page.getParamHash();
    page.param('name', 'Ada').clearParams();
    hash.name = 'Bo';
    expect(page.output()).toBe('Hi Bo');
  });

  test('stay set after output, which leaves the given object alone', () => {
    const page = createTemplates().load(GREETING);
    const given = { name: 'Ada' };
    page.output(given);
    page.param('name', 'Bo');
    expect([page.output(), given]).toEqual(['Hi Bo', { name: 'Ada' }]);
  });

  test('are not shared between loads', () => {
    const views = createTemplates();
    views.load(GREETING).param('name', 'Ada');
    expect(views.load(GREETING).output()).toBe('Hi ');
  });

  test('named __proto__ change no prototype', () => {
    const page = createTemplates().load(GREETING);
    page.param(JSON.parse('{"__proto__": {"name": "x"}}')).param('__proto__', { name: 'y' });
    expect(Object.getPrototypeOf(page.getParamHash())).toBe(Object.prototype);
    expect(page.output()).toBe('Hi ');
  });

  test('may come in a Map, but not in a list or a string', () => {
    const views = createTemplates();
    expect(views.fill(GREETING, new Map([['name', safe('<b>')]]))).toBe('Hi <b>');
    expect(() => views.fill(GREETING, ['Ada'])).toThrow(/must be an object .* not a list/);
    expect(() => views.fill(GREETING, 'Ada')).toThrow(RenderError);
  });

  test("reach a class's getter only when a template reads it", () => {
    class Account {
      get name() {
        return 'Ada';
      }
      get secret() {
        throw new Error('not for templates');
      }
    }
    expect(createTemplates({ type: 'html-template' }).fill(GREETING, new Account())).toBe('Hi Ada');
  });
});

describe('load', () => {
  test('takes lines, with or without their line breaks', () => {
    expect(createTemplates().fill({ string: ['a\n', 'b', 'c'] })).toBe('a\nb\nc');
  });

  test('prefers a file to the built-in default', () => {
    const views = viewsWith({ 'there.html': 'file' });
    expect(views.fill({ file: 'there', string: 'default' })).toBe('file');
    const page = views.load({ file: 'absent', string: 'default' });
    expect([page.output(), page.filename]).toEqual(['default', undefined]);
  });

  test('lists the paths that it tried', () => {
    const baseDir = folderWith();
    const error = failureOf(() => createTemplates({ baseDir, includePaths: ['a', 'b'] }).load('x'));
    expect(error).toBeInstanceOf(TemplateNotFoundError);
    const tried = ['a/x.html', 'a/x.tmpl', 'b/x.html', 'b/x.tmpl'].map(
      (path) => `${baseDir}/${path}`,
    );
    expect(error.tried).toEqual(tried);
    expect(error.message).toContain(tried.join('\n    '));
  });

  test('goes through a list of types, and an extension picks its own', () => {
    const files = { 'a.njk': '{{ 1 + 1 }}', 'a.html': 'old a', 'b.html': 'old b' };
    const views = viewsWith(files, { type: ['nunjucks', 'html-template'] });
    expect(['a', 'b', 'a.html'].map((name) => views.fill(name))).toEqual(['2', 'old b', 'old a']);
    expect(views.load('b').type).toBe('html-template');
  });

  test('tries added paths first, in every type', () => {
    const views = viewsWith(
      { 'v/a.njk': 'usual', 'theme/a.html': 'theme' },
      { type: ['nunjucks', 'native'], includePaths: 'v' },
    );
    expect(views.fill({ file: 'a', addIncludePaths: 'theme' })).toBe('theme');
  });

  test('adds no extension when told not to', () => {
    const views = viewsWith({ page: 'bare', 'page.html': 'html' }, { autoAddTemplateExtension: 0 });
    expect(views.fill('page')).toBe('bare');
  });

  test('tries sources before the disk, as an object, a Map or a function', () => {
    const forms = [{ page: 'memory' }, new Map([['page.html', 'memory']]), () => 'memory'];
    for (const sources of forms) {
      expect(viewsWith({ 'page.html': 'disk' }, { sources }).fill('page')).toBe('memory');
    }
    expect(() => viewsWith({}, { sources: {} }).load('constructor')).toThrow(TemplateNotFoundError);
  });

  test('finds a relative include among sources', () => {
    const sources = { 'mail/page.njk': '{% include "./part" %}', 'mail/part.njk': 'part' };
    expect(createTemplates({ type: 'nunjucks', sources }).fill('mail/page')).toBe('part');
  });
});

describe('a schema', () => {
  const schema = z.object({
    name: z.string().default('you'),
    items: z.array(z.object({ price: z.number() })).optional(),
  });

  test('fills in its defaults', async () => {
    const page = createTemplates().load({ ...GREETING, schema });
    expect([page.output(), await page.outputAsync()]).toEqual(['Hi you', 'Hi you']);
  });

  test('lists each bad path', () => {
    const params = { name: 7, items: [{ price: 1 }, { price: 'free' }] };
    const error = failureOf(() => createTemplates().fill({ ...GREETING, schema }, params));
    expect(error).toBeInstanceOf(RenderError);
    expect(error.message).toMatch(/\n {4}name: .*\n {4}items\.1\.price: /);
  });

  test('checks what it declares of the query, and minds no locals', () => {
    const views = createTemplates({ drivers: { native: { associateQuery: true } } });
    const strict = z.strictObject({ name: z.string().max(3) });
    const load = (name) =>
      views.load({
        ...GREETING,
        schema: strict,
        locals: { csrf: 1 },
        app: { query: { name, other: 1 } },
      });
    expect([load('Ada').output(), load('Ada').param('name')]).toEqual(['Hi Ada', 'Ada']);
    expect(() => load('too long').output()).toThrow(/name: /);
  });

  test('sees the values of promises', async () => {
    const params = { name: Promise.resolve('Ada') };
    expect(await createTemplates().fillAsync({ ...GREETING, schema }, params)).toBe('Hi Ada');
  });
});

describe('a layout', () => {
  const files = {
    'page.html': '<TMPL_VAR text>',
    'frame.njk': '<h1>{{ title }}</h1>{{ body }}',
    'plain.html': '[<TMPL_VAR body>]',
  };
  const config = { type: ['html-template', 'nunjucks'], layout: 'frame', reload: false };

  test('may be of another engine, and shares the params without tripping die_on_bad_params', () => {
    expect(viewsWith(files, config).fill('page', { title: 'T', text: '<' })).toBe('<h1>T</h1>&lt;');
  });

  test('can be another, or none, for one load', () => {
    const views = viewsWith(files, config);
    expect(views.fill({ file: 'page', layout: 'plain' }, { text: 'x' })).toBe('[x]');
    expect(views.fill({ file: 'page', layout: false }, { text: 'x' })).toBe('x');
    expect(views.fill({ string: '{{a}}', type: 'mustache' }, { a: 1 })).toBe('<h1></h1>1');
  });

  test('is not put around a component', () => {
    const components = { part: (context) => context.load('page').param('text', 'x') };
    const views = viewsWith(files, { layout: 'plain', components });
    expect(views.fill({ string: `<TMPL_VAR EXPR="embed('part')">` })).toBe('[x]');
  });

  test('is not put around what a component renders through the Templates', () => {
    const components = { part: () => views.fill('page', { text: 'x' }) };
    const views = viewsWith(files, { layout: 'plain', components });
    expect(views.fill({ string: `<TMPL_VAR EXPR="embed('part')">` })).toBe('[x]');
  });

  test('keeps its own type under a load or a named config of another', () => {
    const named = { old: { type: 'native' } };
    const views = createTemplates({
      type: 'mustache',
      layout: 'frame',
      sources: { frame: '[{{body}}]' },
      named,
    });
    expect(views.fill({ string: 'x', type: 'native' })).toBe('[x]');
    expect(views.named('old').fill({ string: 'x' })).toBe('[x]');
  });

  test('that is missing names the page', () => {
    const error = failureOf(() => viewsWith(files, { layout: 'gone' }).fill('page'));
    expect(error).toBeInstanceOf(TemplateNotFoundError);
    expect(error.message).toMatch(/page\.html: Template "gone" not found/);
  });
});
