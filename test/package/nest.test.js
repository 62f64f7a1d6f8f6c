import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { answersOf, changeUnder } from '../adapters/switching/change.js';
import { node, ROOT } from '../support/command.js';
import { writeFiles } from '../support/files.js';

const MINUTES = 60_000;
const PACKAGES = [
  ...['common', 'core', 'platform-express', 'platform-fastify'].map((name) => `@nestjs/${name}@12`),
  ...['reflect-metadata', 'rxjs', 'hbs', 'handlebars', '@fastify/view'],
  ...['@types/express', '@types/node@20'],
];
const PATHS = ['/', '/later', '/empty', '/manual', '/missing', '/broken'];

const cwd = mkdtempSync(join(tmpdir(), 'anytemplate-nest-'));
afterAll(() => rmSync(cwd, { recursive: true }));

/** A whole application around the lines that make `app`. `method` is that of the response. */
function application(setUp, method) {
  return `
    import 'reflect-metadata';
    import { type ArgumentsHost, Catch, Controller, Get, Logger, Module, Render, Res } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import type { NestExpressApplication } from '@nestjs/platform-express';
    import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';

    @Controller()
    class Pages {
      @Get() @Render('page')
      home() { return { name: '<Ada>' }; }
      @Get('later') @Render('page.hbs')
      async later() { return { name: 'Bob' }; }
      @Get('empty') @Render('page')
      empty() {}
      @Get('manual')
      manual(@Res() res: any) { res.status(201).${method}('page', { name: 'Cy' }); }
      @Get('missing') @Render('missing')
      missing() { return {}; }
      @Get('broken') @Render('broken')
      broken() { return {}; }
    }

    @Catch()
    class ErrorPage {
      catch(_error: unknown, host: ArgumentsHost) {
        host.switchToHttp().getResponse().status(500).${method}('page', { name: 'error' });
      }
    }

    @Module({ controllers: [Pages] })
    class AppModule {}

    Logger.overrideLogger(false);
    ${setUp}
    app.useGlobalFilters(new ErrorPage());
    await app.listen(0, '127.0.0.1');
    console.log(new URL(await app.getUrl()).port);`;
}

const onExpress = changeUnder('On Express');
const onFastify = changeUnder('On Fastify');
const WITH_ADAPTER = `
  import { createTemplates } from 'anytemplate';
  import anytemplate from 'anytemplate/express';
  const app = await NestFactory.create<NestExpressApplication>(AppModule);
  const templates = createTemplates({ type: 'handlebars', includePaths: 'views', layout: 'layout' });
  anytemplate(app.getHttpAdapter().getInstance(), templates);`;

const applications = {
  'express-stock.ts': application(onExpress.before, 'render'),
  'express-engine.ts': application(onExpress.after, 'render'),
  'express-adapter.ts': application(WITH_ADAPTER, 'render'),
  'fastify-stock.ts': application(onFastify.before, 'view'),
  'fastify-adapter.ts': application(onFastify.after, 'view'),
};

let compiled;
beforeAll(() => {
  const npm = (folder, ...args) =>
    execFileSync('npm', args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  const compilerOptions = {
    ...{ strict: true, module: 'nodenext', target: 'es2023', types: ['node'] },
    ...{ experimentalDecorators: true, skipLibCheck: true },
  };
  writeFiles(cwd, {
    ...applications,
    'package.json': '{ "private": true, "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'views/layout.hbs': '<main>{{{body}}}</main>\n',
    'views/page.hbs': '<h1>Hello {{name}}</h1>',
    'views/broken.hbs': '{{> absent}}',
  });
  npm(cwd, 'install', '--prefer-offline', inject('tarball'), ...PACKAGES);
  compiled = node([`${ROOT}node_modules/typescript/bin/tsc`], { cwd });
}, 8 * MINUTES);

test("the applications fit NestJS's types", () => {
  expect(compiled).toEqual({ status: 0, stdout: '', stderr: '' });
});

test.each([
  ['express-engine', 'express-stock'],
  ['express-adapter', 'express-stock'],
  ['fastify-adapter', 'fastify-stock'],
])(
  '%s serves the same bytes as %s',
  async (ours, stock) => {
    const answers = await answersOf(cwd, `${ours}.js`, PATHS);
    expect(answers).toEqual(await answersOf(cwd, `${stock}.js`, PATHS));
    expect(PATHS.map((path) => answers[path].status)).toEqual([200, 200, 200, 201, 500, 500]);
    expect(answers['/'].body).toBe('<main><h1>Hello &lt;Ada&gt;</h1></main>\n');
  },
  2 * MINUTES,
);
