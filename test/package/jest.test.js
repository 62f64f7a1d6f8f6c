import { describe, expect, test } from 'vitest';
import { node } from '../support/command.js';
import { syntaxes } from '../support/syntaxes.js';
import { projectIn, toolPath } from './projects.js';

// Under Jest, what Node's own modules make is of another realm: here, by `structuredClone` and `fs`.
const SUITE = `
  const prints = ${JSON.stringify(Object.entries(syntaxes).map(([type, { print }]) => [type, print]))};
  const escape = 'html';

  test.each(prints)('%s renders', async (type, string) => {
    const views = createTemplates(structuredClone({ type, escape, drivers: { [type]: {} }, sources: new Map([['page', string]]) }));
    expect(views.fill('page', structuredClone({ v: '<' })).trim()).toBe('&lt;');
    expect(views.fill('page', { v: safe('<') }).trim()).toBe('<');
    expect((await views.fillAsync('page', { v: fs.promises.readFile('word.txt', 'utf8') })).trim()).toBe('word');
    expect(() => views.fill('gone')).toThrow(TemplateError);
  });

  test.each([
    ['native', '<TMPL_LOOP rows><TMPL_VAR a.b></TMPL_LOOP><TMPL_VAR map.k><TMPL_VAR EXPR="read()">'],
    ['template-toolkit', '[% FOR row IN rows; row.a.keys.size; END; map.k; read() %]'],
    ['handlebars', '{{#each rows}}{{a.b}}{{/each}}{{#each map}}{{this.[1]}}{{/each}}{{read}}'],
  ])('%s takes lists, maps and promises of the other realm', async (type, string) => {
    const views = createTemplates({ type, helpers: { read: () => fs.promises.readFile('word.txt', 'utf8') } });
    const params = structuredClone({ rows: [{ a: { b: 1 } }], map: new Map([['k', 2]]) });
    expect(await views.fillAsync({ string }, params)).toBe('12word');
  });

  test('config files, other encodings, streams and adapters work', async () => {
    const views = createTemplates(await loadConfig('anytemplate.config.cjs'));
    expect(await new Response(views.load('euro').stream()).text()).toBe('€');
    const app = express();
    adapt(app, views);
    expect(await new Promise((done) => app.render('euro', (error, page) => done(error ?? page)))).toBe('€');
  });`;
const NAMES = '{ createTemplates, loadConfig, safe, TemplateError }';
const FILES = {
  'word.txt': 'word',
  'euro.html': Buffer.from([0x80]),
  'anytemplate.config.cjs': "module.exports = { encoding: 'windows-1252' };",
  'common.test.js': `const ${NAMES} = require('anytemplate');
    const [adapt, express, fs] = ['anytemplate/express', 'express', 'node:fs'].map((name) => require(name));${SUITE}`,
  'module.test.mjs': `import ${NAMES} from 'anytemplate';
    import adapt from 'anytemplate/express';
    import express from 'express';
    import fs from 'node:fs';${SUITE}`,
};
const AS_JSDOM = ['--testEnvironmentOptions', '{ "customExportConditions": ["browser"] }'];

describe.each(['jest29', 'jest'])('%s', (jest) => {
  test.each([
    ['CommonJS', [], ['common']],
    ['ES modules', ['--experimental-vm-modules'], ['--testMatch', '**/module.test.mjs']],
    [
      "CommonJS, with jsdom's conditions",
      [],
      ['common', '-t', '^(native|handlebars)', ...AS_JSDOM],
    ],
  ])('runs a suite of %s', (_, flags, args) => {
    const cwd = projectIn('full', FILES);
    const { status, stderr } = node([...flags, toolPath(`${jest}/bin/jest.js`), '-i', ...args], {
      cwd,
    });
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/Tests: .*\d+ passed/);
  });
});
