import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { createTemplates } from 'anytemplate';
import Nunjucks from 'anytemplate/drivers/nunjucks';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { codeKey } from '../../../dist/src/core/generated-code.js';
import { folderWith } from '../../support/files.js';

const ROOT = join(import.meta.dirname, '../../..');
const sources = {
  base: '<{% block a %}base{% endblock %}>',
  lib: '{% macro item(await, static=2) %}{{ await | later }}{{ static | shout }}{% endmacro %}',
  page: `{% extends "base" %}{% import "lib" as ui %}{% block a %}{{ super() }}
    {%- asyncAll yield in [1, site] %}{{ ui.item(yield) }}{% endall %}{% endblock %}`,
  broken: '\n{{ nope() }}',
};

/** The code of every template, as a build would record it. */
function recordedWith(config) {
  const code = new Map();
  class Recording extends Nunjucks {
    constructor(setup) {
      const makeFunction = (parameters, body) => {
        code.set(codeKey(parameters, body), `function (${parameters}) {${body}}`);
        return setup.host.makeFunction(parameters, body);
      };
      super({ ...setup, host: { ...setup.host, makeFunction } });
    }
  }
  const views = createTemplates({
    type: 'nunjucks',
    sources,
    customDrivers: [Recording],
    ...config,
  });
  for (const name of Object.keys(sources)) views.load(name);
  return code;
}

test('the code does not depend on the helpers, filters and globals', () => {
  const configure = (env) => env.addFilter('later', () => {}, true);
  const drivers = { nunjucks: { configure, globals: { site: 1 } } };
  expect(recordedWith({ drivers, helpers: { shout: String } })).toEqual(recordedWith({}));
});

test('recorded code runs in a browser bundle, where no code can be made', async () => {
  const entries = [...recordedWith({})].map(([key, code]) => `"${key}": ${code}`);
  const contents = `
    import { createTemplates } from 'anytemplate/core';
    import driver from 'anytemplate/drivers/nunjucks';
    const later = (value, done) => setTimeout(done, 0, null, '<' + value);
    const views = createTemplates({
      type: 'nunjucks',
      sources: ${JSON.stringify(sources)},
      compiledCode: { ${entries} },
      customDrivers: [driver],
      helpers: { shout: (text) => text + '!' },
      drivers: { nunjucks: { globals: { site: 's' }, configure: (env) => env.addFilter('later', later, true) } },
    });
    const failure = (name) => views.fillAsync(name).catch((error) => error);
    const { file, line } = await failure('broken');
    const { reason } = await failure({ string: 'new' });
    console.log(JSON.stringify([await views.fillAsync('page'), file, line, reason]));`;
  const outfile = join(folderWith(), 'app.mjs');
  const options = { outfile, format: 'esm', bundle: true, minify: true, platform: 'browser' };
  const { warnings } = await build({ stdin: { contents, resolveDir: ROOT }, ...options });
  const flags = ['--disallow-code-generation-from-strings', outfile];
  expect(warnings).toEqual([]);
  expect(JSON.parse(execFileSync(process.execPath, flags, { encoding: 'utf8' }))).toEqual([
    '<base&lt;12!&lt;s2!>',
    'broken',
    2,
    expect.stringContaining('anytemplate build'),
  ]);
});
