import { expect, inject, test } from 'vitest';
import { node } from '../support/command.js';
import { syntaxes } from '../support/syntaxes.js';
import { projectIn, toolPath } from './projects.js';

const ADAPTERS = ['express', 'fastify', 'koa', 'hono'];
const ENTRIES = [
  'core',
  'driver',
  'testing',
  'migrate',
  ...ADAPTERS,
  ...Object.keys(syntaxes).map((type) => `drivers/${type}`),
];
const PASSED = { status: 0, stdout: '', stderr: '' };

function runModule(code, ...flags) {
  const head = `import assert from 'node:assert/strict';
    import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);`;
  return node([...flags, 'app.mjs'], { cwd: projectIn('full', { 'app.mjs': head + code }) });
}

test('import and require give the very same exports, with no require of an ES module', () => {
  const code = `
    for (const name of ['anytemplate', ...${JSON.stringify(ENTRIES)}.map((one) => 'anytemplate/' + one)]) {
      const [imported, required] = [await import(name), require(name)];
      assert.deepEqual(Object.keys(imported), Object.keys(required).sort(), name);
      for (const key of Object.keys(imported)) assert.equal(imported[key], required[key], key);
    }
    for (const name of ${JSON.stringify(ADAPTERS)}) {
      const adapter = require('anytemplate/' + name);
      assert.equal(typeof adapter, 'function');
      assert.equal(adapter.default, adapter);
    }
    assert.equal(typeof require('anytemplate/express').engine, 'function');`;
  expect(runModule(code, '--no-experimental-require-module')).toEqual(PASSED);
});

test('what one entry makes, every other knows', () => {
  const code = `
    import { createTemplates, Driver, TemplateError } from 'anytemplate/core';
    const { safe, withContext } = require('anytemplate');
    const Mustache = require('anytemplate/drivers/mustache').default;
    assert.ok(Mustache.prototype instanceof Driver && require('anytemplate/driver').Driver === Driver);
    const helpers = { rule: withContext(({ params }) => safe('<hr>' + params.a)) };
    const views = createTemplates({ customDrivers: [class extends Mustache {}], helpers });
    assert.equal(views.fill({ string: '{{rule}}' }, { a: 1 }), '<hr>1');
    assert.throws(() => require('anytemplate').createTemplates().fill('gone'), TemplateError);`;
  expect(runModule(code)).toEqual(PASSED);
});

test('@arethetypeswrong/cli finds no problem', () => {
  const attw = toolPath('@arethetypeswrong/cli/dist/index.js');
  const drivers = ['drivers/native', 'drivers/handlebars', 'drivers/dtemplate'];
  const { status, stdout } = node([
    attw,
    inject('tarball'),
    '--no-definitely-typed',
    '--include-entrypoints',
    ...drivers,
  ]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('No problems found')]);
});

const APP = `
  import { createTemplates, Driver, type Templates } from 'anytemplate';
  import { createTemplates as createCore } from 'anytemplate/core';
  import Native from 'anytemplate/drivers/native';
  import adapt, { type EngineOptions, engine } from 'anytemplate/express';
  import plugin from 'anytemplate/fastify';
  import forHono from 'anytemplate/hono';
  import forKoa from 'anytemplate/koa';
  import express from 'express';
  import fastify from 'fastify';
  import { Hono } from 'hono';
  import Koa from 'koa';
  import { z } from 'zod';

  class Mine extends Native {
    static override schema = Native.schema.extend({ width: z.number().default(1) });
  }
  const driver: Driver | Native | undefined = undefined;
  const templates: Templates = createCore({ customDrivers: [Mine] });
  const options: EngineOptions = {};
  adapt(express().engine('html', engine({}, options)), createTemplates());
  fastify().register(plugin, { templates });
  new Koa().use(forKoa(templates));
  new Hono().use(forHono(templates)).get('/', (c) => c.render('page', { a: 1 }));
  // @ts-expect-error
  export const wrong = () => adapt(express(), 1);
  console.log(templates.fill({ string: 'Hi' }));`;
const BY_REQUIRE = `
  import adapt = require('anytemplate/express');
  import main = require('anytemplate');
  import express = require('express');
  export const templates = main.createTemplates();
  for (const each of [adapt, adapt.default]) each(express(), templates);`;
const MIXED = `
  import type { Templates } from 'anytemplate';
  import { templates } from './required.cjs';
  export const same: Templates = templates;`;

test.each([
  ['commonjs', 'node10', ['app.ts', 'required.cts']],
  ['node16', 'node16', ['app.ts', 'app.mts', 'mixed.mts']],
  ['preserve', 'bundler', ['app.mts']],
])('TypeScript 5 compiles to %s under %s, and the result runs', (module, resolution, files) => {
  const cwd = projectIn('full', {
    'app.ts': APP,
    'app.mts': APP,
    'required.cts': BY_REQUIRE,
    'mixed.mts': MIXED,
  });
  const flags = `--strict --esModuleInterop --skipLibCheck --target es2022 --module ${module} --moduleResolution ${resolution}`;
  expect(node([toolPath('typescript/bin/tsc'), ...flags.split(' '), ...files], { cwd })).toEqual(
    PASSED,
  );
  expect(node([files[0].replace(/ts$/, 'js')], { cwd })).toEqual({ ...PASSED, stdout: 'Hi\n' });
});
