import { join } from 'node:path';
import { ConfigError, createTemplates, defineConfig, loadConfig } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { failureOf, folderWith, viewsWith } from '../support/files.js';

describe('a wrong config', () => {
  test.each([
    [{ includePath: 'x' }, 'includePath', /Did you mean "includePaths"/],
    [{ colour: 1 }, 'colour', /Unknown key/],
    [{ type: 'handelbars' }, 'type', /Did you mean "handlebars"/],
    [{ type: [] }, 'type', /at least one/],
    [{ escape: 'js' }, 'escape', /"html"\|"none"/],
    [{ reload: 'yes' }, 'reload', /true or false/],
    [{ encoding: 'klingon' }, 'encoding', /Unknown encoding/],
    [{ helpers: { money: 5 } }, 'helpers.money', /function/],
    [{ limits: { includDepth: 1 } }, 'limits.includDepth', /"includeDepth"/],
    [{ limits: { nesting: -1 } }, 'limits.nesting', /positive|small/],
    [{ hooks: { preprocess() {} } }, 'hooks.preprocess', /"preProcess"/],
    [{ drivers: { nunjuks: {} } }, 'drivers.nunjuks', /"nunjucks"/],
    [
      { drivers: { eta: { templateExtention: '.x' } } },
      'drivers.eta.templateExtention',
      /"templateExtension"/,
    ],
    [{ drivers: { handlebars: { stirct: true } } }, 'drivers.handlebars.stirct', /"strict"/],
    [{ drivers: { eta: { objectCaching: 'no' } } }, 'drivers.eta.objectCaching', /true or false/],
    [{ named: { mail: { tpye: 'eta' } } }, 'named.mail.tpye', /"type"/],
    [{ customDrivers: [class {}] }, 'customDrivers.0', /extends Driver/],
  ])('%j names its key', (config, path, reason) => {
    const error = failureOf(() => createTemplates(config));
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.path).toBe(path);
    expect(error.message).toMatch(reason);
  });

  test('is found in load options too', () => {
    const views = createTemplates();
    expect(() => views.load({ fille: 'x' })).toThrow(/Did you mean "file"/);
    expect(() => views.load({ string: 'x', escpae: 'none' })).toThrow(/Did you mean "escape"/);
    expect(() => views.load({})).toThrow(ConfigError);
    expect(() => views.load()).toThrow(ConfigError);
  });
});

test('an entry of drivers is split into driver options and native ones', () => {
  const drivers = { handlebars: { templateExtension: '.x', strict: true } };
  const views = viewsWith({ 'page.x': '{{name}}' }, { type: 'handlebars', drivers });
  expect(views.fill('page', { name: 'Ada' })).toBe('Ada');
  expect(() => views.fill('page')).toThrow(/"name" not defined/);
});

test('a Perl config can be pasted in', () => {
  const views = viewsWith(
    { 'v/page.tpl': '<TMPL_VAR a> <TMPL_VAR q>' },
    {
      default_type: 'HTMLTemplate',
      include_paths: 'v',
      auto_add_template_extension: 1,
      return_references: 1,
      HTMLTemplate: { template_extension: '.tpl', die_on_bad_params: 0, associate_query: 1 },
    },
  );
  const app = { query: new URLSearchParams('q=tea') };
  expect(views.fill({ file: 'page', app }, { a: 1, unused: 2 })).toBe('1 tea');
});

test('the config of one load lies over the rest, and does not outlast it', () => {
  const views = createTemplates({ type: 'nunjucks', helpers: { a: () => '<a', b: () => 'b' } });
  const string = '{{ a() }}{{ b() }}';
  expect(views.fill({ string, escape: 'none', helpers: { b: () => 'B' } })).toBe('<aB');
  expect(views.fill({ string })).toBe('&lt;ab');
});

test('a named config lies over its parent', () => {
  const views = createTemplates({
    type: 'mustache',
    helpers: { shout: (text) => `${text}!` },
    named: { mail: { escape: 'none' } },
  });
  expect(views.named('mail').fill({ string: '{{shout a}}' }, { a: '<' })).toBe('<!');
  expect(views.named('mail')).toBe(views.named('mail'));
  expect(() => views.named('mial')).toThrow(/Did you mean "mail"/);
});

describe('a config file', () => {
  const page = { 'site/views/page.mustache': 'found' };

  test.each([
    ['anytemplate.config.json', '\uFEFF{"type": "mustache", "includePaths": "views"}'],
    ['anytemplate.config.mjs', "export default { type: 'mustache', includePaths: ['views'] };"],
    ['anytemplate.config.js', "module.exports = { type: 'mustache', include_paths: 'views' };"],
    [
      'UTF16.MJS',
      Buffer.from(
        "\uFEFFexport default { type: 'mustache', includePaths: new URL('views', import.meta.url) };",
        'utf16le',
      ),
    ],
    [
      'western.json',
      Buffer.from(
        '{"type": "mustache", "includePaths": ["\xe9", "views"], "encoding": "cp1252"}',
        'latin1',
      ),
    ],
  ])('%s has paths that start from its own folder', async (name, text) => {
    const folder = folderWith({ ...page, [`site/${name}`]: text });
    expect(createTemplates(await loadConfig(join(folder, 'site', name))).fill('page')).toBe(
      'found',
    );
  });

  test('with a fault gives its line', async () => {
    const file = join(folderWith({ 'c.json': '{\n"type": "eta",\n"escape": none\n}' }), 'c.json');
    await expect(loadConfig(file)).rejects.toMatchObject({ file, line: 3 });
  });

  test('is typed by defineConfig, which changes nothing', () => {
    const config = { type: 'eta' };
    expect(defineConfig(config)).toBe(config);
  });
});
