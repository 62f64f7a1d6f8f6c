import { join, relative } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { createTemplates, withContext } from 'anytemplate';
import forExpress, { engine } from 'anytemplate/express';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, writeFiles } from '../support/files.js';
import { expresses } from './frameworks.js';
import { serve, textAt } from './serve.js';

const render = (app, name, params = {}) => promisify(app.render).call(app, name, params);

function warnings() {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([message]) => message);
}

describe.each(Object.entries(expresses))('%s', (_, express) => {
  function appWith(files, extension, ...args) {
    return express()
      .engine(extension, engine(...args))
      .set('view engine', extension)
      .set('views', folderWith(files));
  }

  const showing = (app, name) => app.get('/', (_req, res) => res.render(name));

  test('one engine serves several extensions, each in its own language', async () => {
    const files = { 'a.hbs': '{{v}}', 'a.ejs': '<%= v %>!', 'a.pug': 'b= v', 'b/index.hbs': 'B' };
    const shared = engine();
    const app = express().set('views', folderWith(files)).set('view engine', 'hbs');
    for (const extension of ['hbs', 'ejs', 'pug']) app.engine(extension, shared);
    const pages = ['a', 'a.ejs', 'a.pug', 'b'].map((name) => render(app, name, { v: '<' }));
    expect(await Promise.all(pages)).toEqual(['&lt;', '&lt;!', '<b>&lt;</b>', 'B']);
  });

  test('a layout and a partial have the extension of the page', async () => {
    const files = {
      'page.html': '{{> row}}',
      'row.html': 'row',
      'row.hbs': 'other',
      'main.html': '[{{{body}}}]',
    };
    const app = appWith(files, 'html', { type: 'handlebars', layout: 'main' });
    expect(await render(app, 'page')).toBe('[row]');
  });

  test('with no type, a layout of another extension has its own engine', async () => {
    const files = { 'page.hbs': 'page', 'main.ejs': '[<%- body %>]' };
    expect(await render(appWith(files, 'hbs', { layout: 'main.ejs' }), 'page')).toBe('[page]');
  });

  test('an extension that no engine has needs a type', async () => {
    const page = render(appWith({ 'page.xyz': '{{v}}' }, 'xyz'), 'page');
    await expect(page).rejects.toThrow('No engine has the extension ".xyz"');
  });

  test('views may be a list, and relative, and the include paths come after it', async () => {
    const theme = folderWith({ 'nav.hbs': 'theme' });
    const base = folderWith({ 'page.hbs': '{{> nav}} {{> foot}} {{> ad}}', 'nav.hbs': 'base' });
    const baseDir = folderWith({ 'more/foot.hbs': 'more', 'more/ad.hbs': 'ad' });
    writeFiles(base, { 'foot.hbs': 'base' });
    const app = appWith({}, 'hbs', { baseDir, includePaths: 'more' });
    app.set('views', [relative('.', theme), base]);
    expect(await render(app, 'page')).toBe('theme base ad');
  });

  test.each([
    [false, {}, 'new new'],
    [true, {}, 'old old'],
    [true, { reload: true }, 'new new'],
  ])('with view cache %s and %j, a change shows as "%s"', async (isCached, config, page) => {
    const app = appWith({ 'page.hbs': 'old {{> row}}', 'row.hbs': 'old' }, 'hbs', config);
    app.set('view cache', isCached);
    expect(await render(app, 'page')).toBe('old old');
    writeFiles(app.get('views'), { 'page.hbs': 'new {{> row}}', 'row.hbs': 'new' });
    expect(await render(app, 'page')).toBe(page);
  });

  test('a mounted app has its own pages, partials and layout', async () => {
    const files = (who) => ({
      'page.hbs': `${who} {{> row}}`,
      'row.hbs': who,
      'main.hbs': `${who} {{{body}}}`,
    });
    const app = appWith(files('shop'), 'hbs', { layout: 'main' }).enable('view cache');
    app.use('/admin', showing(express().set('views', folderWith(files('admin'))), 'page'));
    const url = await serve(showing(app, 'page'));
    expect(await textAt(url)).toBe('shop shop shop');
    expect(await textAt(`${url}/admin`)).toBe('admin admin admin');
  });

  test('a template reads all locals, and is free not to', async () => {
    const files = { 'page.hbs': '{{settings.title}} {{a}}{{b}}{{c}}', 'old.html': '<TMPL_VAR a>' };
    const app = appWith(files, 'hbs').set('title', 'Shop');
    app.engine('html', engine({ type: 'html-template' }));
    Object.assign(app.locals, { a: 1, b: 1, c: 1 });
    app.get('/', (_req, res) => {
      Object.assign(res.locals, { b: 2, c: 2 });
      res.render('page', { c: Promise.resolve(3) });
    });
    expect(await textAt(await serve(app))).toBe('Shop 123');
    expect(await render(app, 'old.html')).toBe('1');
  });

  test('params named as settings or options are only params', async () => {
    const other = folderWith({ 'row.hbs': 'other', 'main.hbs': 'other' });
    const app = appWith({ 'page.hbs': '{{> row}} {{settings.view}}', 'row.hbs': 'own' }, 'hbs');
    const settings = { views: other, view: 'wide' };
    const params = { settings, includePaths: other, layout: 'main', type: 'ejs' };
    expect(await render(app, 'page', params)).toBe('own wide');
  });

  test('a page outside views and the include paths is refused', async () => {
    const other = folderWith({ 'mail.hbs': 'mail' });
    const file = join(other, 'mail');
    await expect(render(appWith({}, 'hbs'), file)).rejects.toThrow('outside the include paths');
    expect(await render(appWith({}, 'hbs', { includePaths: other }), file)).toBe('mail');
  });

  test('layoutParam reaches only layoutPaths', async () => {
    const layoutPaths = folderWith({ 'main.hbs': '[{{{body}}}]', 'wide.hbs': '[ {{{body}}} ]' });
    const config = { layout: 'main', layoutPaths };
    const app = appWith({ 'page.hbs': 'page' }, 'hbs', config, { layoutParam: 'layout' });
    const pages = [{}, { layout: 'wide' }, { layout: false }].map((one) =>
      render(app, 'page', one),
    );
    expect(await Promise.all(pages)).toEqual(['[page]', '[ page ]', 'page']);
    await expect(render(app, 'page', { layout: 'page' })).rejects.toThrow('"page" not found');
  });

  test('loadOptions gives components and helpers the request', async () => {
    const config = {
      components: { path: async ({ app }) => app.path },
      helpers: { method: withContext(({ app }) => app.method) },
    };
    const options = { loadOptions: ({ req }) => ({ app: req }) };
    const app = appWith({ 'page.hbs': '{{method}} {{embed "path"}}' }, 'hbs', config, options);
    app.get('/', (req, res) => res.render('page', { req }));
    expect(await textAt(await serve(app))).toBe('GET /');
  });

  test('a failure, and a page that cannot be sent, reach the error handler', async () => {
    const app = appWith({ 'broken.hbs': '{{#if}}', 'page.hbs': 'page' }, 'hbs');
    const errors = [];
    showing(app, 'broken').get('/twice', (_req, res) => res.send('first').render('page'));
    app.use((error, _req, res, _next) => {
      errors.push(error.code ?? error.name);
      res.end();
    });
    const url = await serve(app);
    await textAt(url);
    await textAt(`${url}/twice`);
    await expect.poll(() => errors).toEqual(['TemplateSyntaxError', 'ERR_HTTP_HEADERS_SENT']);
  });

  test('a callback that throws does not end the process', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const thrown = new Error('In the callback');
    appWith({ 'page.hbs': 'page' }, 'hbs').render('page', () => {
      throw thrown;
    });
    await delay(10);
    expect(logged.mock.calls).toEqual([[expect.any(String), thrown]]);
  });

  describe('under anytemplate(app, templates), a mounted app', () => {
    async function pagesWith(mounted) {
      const app = express().use('/admin', showing(mounted, 'page'));
      forExpress(app, createTemplates({ type: 'handlebars', sources: { page: 'parent' } }));
      const url = `${await serve(app)}/admin`;
      return [await textAt(url), await textAt(url)];
    }

    test('that sets views gets one warning', async () => {
      const told = warnings();
      const views = folderWith({ 'page.hbs': 'own' });
      expect(await pagesWith(express().set('views', views))).toEqual(['parent', 'parent']);
      expect(told()).toEqual([expect.stringContaining(`sets "views" to ${views}`)]);
    });

    test('that does not gets none', async () => {
      const told = warnings();
      expect([await pagesWith(express()), told()]).toEqual([['parent', 'parent'], []]);
    });

    test('that has an engine of ours has its own views', async () => {
      const told = warnings();
      const pages = await pagesWith(appWith({ 'page.hbs': 'own' }, 'hbs'));
      expect([pages, told()]).toEqual([['own', 'own'], []]);
    });
  });
});

test('a wrong config is an error at once', () => {
  expect(() => engine({ type: 'handlebar' })).toThrow('Did you mean "handlebars"?');
  expect(() => engine(createTemplates())).toThrow('takes a config');
  expect(() => engine({}, { loadOptions: {} })).toThrow('Expected a function');
});

test('the setting "view options" is not ignored in silence', async () => {
  const told = warnings();
  const app = expresses.express().engine('ejs', engine());
  app.set('views', folderWith({ 'page.ejs': '' })).set('view options', { delimiter: '?' });
  await render(app, 'page.ejs');
  expect(told()).toEqual([expect.stringContaining('"view options"')]);
});

test('called without Express, it looks beside the file', async () => {
  const folder = folderWith({ 'page.hbs': '{{v}}', 'main.hbs': '[{{{body}}}]' });
  const renderFile = promisify(engine({ layout: 'main' }));
  expect(await renderFile(join(folder, 'page.hbs'), { v: 1 })).toBe('[1]');
});
