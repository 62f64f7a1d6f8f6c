import { cpSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import * as esbuild from 'esbuild';
import { describe, expect, test } from 'vitest';
import { node } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { syntaxes } from '../support/syntaxes.js';
import { importTool, OPTIONAL_TYPES, projectIn, toolPath } from './projects.js';

const PRINTS = Object.entries(syntaxes).map(([type, { print }]) => [type, print]);

/** Prints the outcome for each type. The drivers of core and of `require` are there to be mixed in. */
const FILES = {
  'app.mjs': `
    import { writeFileSync } from 'node:fs';
    import { createTemplates, loadConfig } from 'anytemplate';
    import Placeholder from 'anytemplate/drivers/placeholder';
    import { engine } from 'anytemplate/express';
    import required from './required.cjs';

    const attempt = (action) => { try { return action().trim(); } catch (error) { return error.message; } };
    const params = { v: required.rule };
    const results = ${JSON.stringify(PRINTS)}.map(([type, string]) =>
      [type, attempt(() => createTemplates({ type, customDrivers: [Placeholder] }).fill({ string }, params))]);
    writeFileSync('euro.html', Buffer.from([0x80]));
    writeFileSync('config.mjs', "export default { encoding: 'windows-1252' }");
    loadConfig('config.mjs').then((config) => engine(config)('euro.html', {}, (error, euro) => {
      console.log(JSON.stringify({ ...Object.fromEntries(results), euro: euro ?? error.message }));
    }));`,
  'required.cjs': "exports.rule = require('anytemplate/core').safe('<hr>');",
};

// Each gives its warnings, and the file to run from the folder `out`, which has no node_modules.

const byEsbuild = (format) => async (cwd, out) => {
  const outfile = join(out, format === 'esm' ? 'app.mjs' : 'app.cjs');
  const settings = { bundle: true, minify: true, platform: 'node', logLevel: 'silent' };
  const { warnings } = await esbuild.build({
    ...settings,
    entryPoints: [join(cwd, 'app.mjs')],
    format,
    outfile,
  });
  return { warnings: warnings.map(({ text }) => text), file: outfile };
};

const byWebpack = (module) => async (context, path) => {
  const { default: webpack } = await importTool('webpack');
  const filename = module ? 'app.mjs' : 'app.cjs';
  const stats = await new Promise((resolve, reject) => {
    const config = {
      mode: 'production',
      target: 'node20',
      context,
      entry: './app.mjs',
      output: { path, filename, module },
      experiments: { outputModule: module },
      optimization: { minimize: false },
    };
    webpack(config, (error, result) => (error ? reject(error) : resolve(result)));
  });
  const { errors, warnings } = stats.toJson('errors-warnings');
  return { warnings: [...errors, ...warnings].map(({ message }) => message), file: filename };
};

const byVite = (name) => async (root, outDir) => {
  const vite = await import(toolPath(`${name}/dist/node/index.js`));
  const warnings = [];
  // Rollup takes two of zod's comments for annotations, in any application that has zod.
  const tell = (message) => /node_modules.zod.*A comment/.test(message) || warnings.push(message);
  const customLogger = { ...vite.createLogger('silent'), warn: tell, warnOnce: tell };
  const build = {
    ssr: 'app.mjs',
    outDir,
    emptyOutDir: false,
    commonjsOptions: { include: [/node_modules/, /required/] },
  };
  await vite.build({
    root,
    configFile: false,
    logLevel: 'warn',
    customLogger,
    build,
    ssr: { noExternal: true },
  });
  return { warnings, file: 'app.mjs' };
};

async function byTracing(cwd, out) {
  const { nodeFileTrace } = await importTool('@vercel/nft');
  const [base, app] = [join(cwd, '..'), join(cwd, 'app.mjs')];
  const { fileList, warnings } = await nodeFileTrace([app], { base });
  expect([...fileList].filter((file) => /anytemplate.dist.(?:src|.*migrate)/.test(file))).toEqual(
    [],
  );
  for (const file of fileList) cpSync(join(base, file), join(out, file));
  // On Node 20 it misses the `module-sync` files of Pug's own dependencies.
  const flags = ['--no-experimental-require-module'];
  return {
    warnings: [...warnings].map(({ message }) => message),
    file: relative(base, app),
    flags,
  };
}

const TOOLS = [
  ['esbuild, to an ES module', byEsbuild('esm')],
  ['esbuild, to CommonJS', byEsbuild('cjs')],
  ['webpack, to an ES module', byWebpack(true)],
  ['webpack, to CommonJS', byWebpack(false)],
  ['Vite 6', byVite('vite6')],
  ['Vite 8', byVite('vite')],
  ['@vercel/nft', byTracing],
];

/** Runs the result where nothing is installed, nor what the bundler may remember of the project. */
async function deployed(deploy, installation, files) {
  const [cwd, out] = [projectIn(installation, files), folderWith()];
  const { warnings, file, flags = [] } = await deploy(cwd, out);
  const { stdout, stderr } = node([...flags, file], { cwd: out });
  expect(stderr).toBe('');
  return { warnings, results: JSON.parse(stdout) };
}

function outcomes(ofOptional) {
  const outcome = (type) => (OPTIONAL_TYPES.includes(type) ? ofOptional : '<hr>');
  return { ...Object.fromEntries(PRINTS.map(([type]) => [type, outcome(type)])), euro: '€' };
}

describe.each(TOOLS)('the main entry through %s', (name, deploy) => {
  test('renders with no warning, and says what to install for an absent engine', async () => {
    const results = outcomes(expect.stringContaining('npm install'));
    expect(await deployed(deploy, 'bare', FILES)).toEqual({ warnings: [], results });
  });

  test.skipIf(name.startsWith('webpack'))(
    'takes the optional engines that are installed',
    async () => {
      expect((await deployed(deploy, 'full', FILES)).results).toEqual(outcomes('<hr>'));
    },
  );
});

test('webpack takes an optional engine through its driver', async () => {
  const app = `import { createTemplates } from 'anytemplate';
    import ejs from 'anytemplate/drivers/ejs';
    import liquid from 'anytemplate/drivers/liquid';
    const fill = (type, string) => createTemplates({ type, customDrivers: [ejs, liquid] }).fill({ string }, { v: 1 });
    console.log(JSON.stringify([fill('ejs', '<%= v %>'), fill('liquid', '{{ v }}')]));`;
  const { results } = await deployed(byWebpack(false), 'full', { 'app.mjs': app });
  expect(results).toEqual(['1', '1']);
});

test('a bundle evaluates a driver only when it is used', async () => {
  const contents = `import { createTemplates } from 'anytemplate'; createTemplates({ type: 'mustache' }).fill({ string: '' });`;
  const telling = {
    name: 'telling',
    setup: ({ onLoad }) =>
      onLoad({ filter: /drivers.[\w-]+.driver\.js$/ }, ({ path }) => ({
        contents: `console.log('${path.split(/[\\/]/).at(-2)}');${readFileSync(path, 'utf8')}`,
      })),
  };
  const outfile = join(folderWith(), 'app.cjs');
  const stdin = { contents, resolveDir: projectIn('bare') };
  await esbuild.build({ stdin, outfile, bundle: true, platform: 'node', plugins: [telling] });
  expect(node([outfile]).stdout).toBe('mustache\n');
});

test.each(['node', 'browser', 'neutral'])(
  'the core with Mustache is at most 100 kB for %s',
  async (platform) => {
    const contents = `import { createTemplates } from 'anytemplate/core';
    import mustache from 'anytemplate/drivers/mustache';
    console.log(createTemplates({ customDrivers: [mustache] }).fill({ string: '{{a}}' }, { a: 1 }));`;
    const cwd = projectIn('bare');
    const settings = { bundle: true, minify: true, format: 'esm', outfile: join(cwd, 'out.mjs') };
    await esbuild.build({ ...settings, stdin: { contents, resolveDir: cwd }, platform });
    expect(readFileSync(settings.outfile).length).toBeLessThanOrEqual(100_000);
    expect(node([settings.outfile]).stdout).toBe('1\n');
  },
);
