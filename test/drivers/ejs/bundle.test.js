import { join } from 'node:path';
import { createTemplates } from 'anytemplate';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { codeKey } from '../../../dist/src/core/generated-code.js';
import { node, ROOT } from '../../support/command.js';
import { folderWith } from '../../support/files.js';
import { VERSIONS } from './versions.js';

const NO_EVAL = '--disallow-code-generation-from-strings';
const sources = { page: "<% locals.a = 'set' %><%- include('part') %>", part: '<%= locals.a %>' };

/** The members of a `compiledCode`, as EJS 3 gives them. */
function recorded() {
  const members = [];
  class Recording extends VERSIONS.at(-1).Driver {
    constructor({ host, ...setup }) {
      const makeFunction = (names, body) => {
        members.push(`"${codeKey(names, body)}"(${names}) {${body}\n}`);
        return host.makeFunction(names, body);
      };
      super({ ...setup, host: { ...host, makeFunction } });
    }
  }
  createTemplates({ type: 'ejs', sources, customDrivers: [Recording] }).fill('page');
  return [...new Set(members)].join();
}

test.each([
  ['browser', [NO_EVAL]],
  ['browser', []],
  ['node', [NO_EVAL]],
])(
  'a bundle for %s, run with %j, keeps the rules of the EJS of its build',
  async (platform, flags) => {
    const contents = `
    import { createTemplates } from 'anytemplate/core';
    import driver from 'anytemplate/drivers/ejs';
    const config = { sources: ${JSON.stringify(sources)}, compiledCode: {${recorded()}} };
    console.log(createTemplates({ ...config, type: 'ejs', customDrivers: [driver] }).fill('page'));`;
    const outfile = join(folderWith(), 'app.mjs');
    await build({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      format: 'esm',
      platform,
      outfile,
    });
    const { stdout, stderr } = node([...flags, outfile]);
    expect(stdout + stderr).toBe('set\n');
  },
);
