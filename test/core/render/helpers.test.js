import { createTemplates, jsonForScript, withContext } from 'anytemplate';
import { expect, test } from 'vitest';
import { node, ROOT } from '../../support/command.js';

const sources = { page: `<TMPL_VAR EXPR="t('a')">`, outer: `<TMPL_VAR EXPR="embed('page')">` };
const components = { page: async (context) => (await null) ?? context.fillAsync() };

test('withContext gives a helper the app, the params and a signal', async () => {
  const t = withContext(
    ({ app, params, signal }, key) => `${app} ${params.n ?? '-'} ${signal.aborted} ${key}`,
  );
  const views = createTemplates({ sources, components, helpers: { t } });
  expect(views.fill({ file: 'page', app: 'de' }, { n: 1 })).toBe('de 1 false a');
  const both = ['de', 'fr'].map((app) => views.fillAsync({ file: 'outer', app }));
  expect(await Promise.all(both)).toEqual(['de - false a', 'fr - false a']);
  expect(() => t('a')).toThrow(/only by a template that is being rendered/);
});

test.each([{ t: () => 'config' }, {}])(
  'helpers of a load compile nothing, over %o',
  async (helpers) => {
    const views = createTemplates({ sources, components, helpers, reload: false });
    const load = (file, word) => views.load({ file, helpers: { t: () => word } });
    const [first, second] = [load('page', 'one'), load('page', 'two')];
    expect(first.object).toBe(second.object);
    expect([second.output(), first.output()]).toEqual(['two', 'one']);
    const both = ['x', 'y'].map((word) => load('outer', word).outputAsync());
    expect(await Promise.all(both)).toEqual(['x', 'y']);
  },
);

test("a load's helper does not outlast it", () => {
  const views = createTemplates({ sources, helpers: { t: () => 'config' } });
  views.fill({ file: 'page', helpers: { t: () => 'load' } });
  expect(views.fill('page')).toBe('config');
  expect(() => views.load({ file: 'page', helpers: { t: 7 } })).toThrow(
    /"helpers.t": Expected a f/,
  );
});

test('jsonForScript gives the same value, without anything that ends a script', () => {
  const data = { text: `</script><!-- '&\u2028`, list: [1, null] };
  const views = createTemplates({ helpers: { jsonForScript } });
  const json = views.fill({ string: '<TMPL_VAR EXPR="jsonForScript(data)">' }, { data });
  expect(JSON.parse(json)).toEqual(data);
  expect(json).not.toMatch(/[<>&'\u2028]/);
  expect(String(jsonForScript(undefined))).toBe('null');
});

test('an option that the engine lacks gives one process warning', () => {
  const script = `
    import { createTemplates } from 'anytemplate';
    process.on('warning', ({ message }) => console.log(message));
    const drivers = { mustache: { colour: 1, tags: ['<', '>'] }, native: { Blind_Cache: 1 } };
    for (const _ of [1, 2]) createTemplates({ type: 'mustache', drivers }).fill({ string: '' });`;
  const { stdout } = node(['--input-type=module', '-e', script], { cwd: ROOT });
  expect(stdout).toBe('Config "drivers.mustache.colour": the engine has no such option\n');
});
