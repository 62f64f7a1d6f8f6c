import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createTemplates } from 'anytemplate';
import HandlebarsDriver from 'anytemplate/drivers/handlebars';
import { expect, test } from 'vitest';
import { codeKey } from '../../../dist/src/core/generated-code.js';
import { node, ROOT } from '../../support/command.js';
import { folderWith } from '../../support/files.js';

const sources = {
  page: `{{#*inline names.first}}{{/inline}}{{#*inline "own"}}{{../title}}{{/inline}}
{{#each rows as |row|}}{{> row}}{{> given}}{{else}}none{{/each}}{{#title}}{{year}}{{/title}}`,
  row: '<{{shout name}}{{embed "card"}}>',
  broken: '\n{{nope 1}}',
};
const drivers = { handlebars: { partials: { given: '[{{name}}]' } } };

/** The code that compiling all the templates asks the host for. */
function recorded(config) {
  const calls = [];
  class Recording extends HandlebarsDriver {
    constructor({ host, ...setup }) {
      const makeFunction = (...call) => {
        calls.push(call);
        return host.makeFunction(...call);
      };
      super({ ...setup, host: { ...host, makeFunction } });
    }
  }
  const customDrivers = [Recording];
  const views = createTemplates({ type: 'handlebars', sources, drivers, customDrivers, ...config });
  for (const name of Object.keys(sources)) views.load(name);
  return calls;
}

test('the code is the same whichever helpers there are, and whichever build of the engine', () => {
  const handlebars = { ...drivers.handlebars, helpers: { year: Date, if: Date }, srcName: 'a' };
  const config = { helpers: { shout: String, slot: String }, drivers: { handlebars } };
  const plain = recorded({ drivers: {} });
  expect(recorded(config)).toEqual(recorded());
  expect(recorded().slice(-plain.length)).toEqual(plain);
});

test('recorded code renders from a module where none can be generated', () => {
  const entries = recorded().map(
    ([parameters, body]) => `"${codeKey(parameters, body)}": function (${parameters}) {${body}}`,
  );
  const built = join(folderWith({ 'built.mjs': `export default {${entries}};` }), 'built.mjs');
  const script = `
    import { createTemplates } from 'anytemplate';
    import compiledCode from '${pathToFileURL(built)}';
    const views = createTemplates({
      ...${JSON.stringify({ type: 'handlebars', sources, drivers })},
      compiledCode,
      helpers: { shout: (text) => text + '!', year: () => 2000 },
      components: { card: () => '<hr>' },
    });
    const failure = (load) => { try { views.fill(load); } catch (error) { return error; } };
    const page = views.fill('page', { title: 't', rows: [{ name: '&' }] });
    console.log(JSON.stringify([page, failure('broken').line, failure({ string: 'new' }).name]));`;
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module', '-e', script];
  const { stdout, stderr } = node(flags, { cwd: ROOT });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(['\n<&amp;!<hr>>[&amp;]2000', 2, 'TemplateError']);
});
