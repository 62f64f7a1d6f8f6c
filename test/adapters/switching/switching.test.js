import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { node, ROOT } from '../../support/command.js';
import { folderWith, writeFiles } from '../../support/files.js';
import { ejsMate, expressHandlebars, fastifyView, hbsWithHelpers } from './apps.js';
import { expectSameAnswers } from './change.js';

const MODULES = join(ROOT, 'node_modules');
const SERVE = `
  const server = require('node:http').createServer(require('./app.js'));
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;

/** Makes a folder a project that has our packages, some under another name. */
function install(cwd, aliases) {
  writeFiles(cwd, { 'serve.js': SERVE });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/anytemplate'));
  for (const name of readdirSync(MODULES)) {
    symlinkSync(join(MODULES, aliases[name] ?? name), join(cwd, 'node_modules', name));
  }
  return cwd;
}

const statusesOf = (answers) => Object.values(answers).map(({ status }) => status);

describe.each([
  ['express', 'development'],
  ['express-oldest', 'production'],
])('the same bytes after the change, with %s in %s', (express, mode) => {
  test.each(['ejs', 'hbs', 'pug'])('express-generator --view %s', async (view) => {
    const cwd = folderWith();
    const generator = join(MODULES, 'express-generator/bin/express-cli.js');
    expect(node([generator, '--view', view, '.'], { cwd }).status).toBe(0);
    const paths = ['/', '/users', '/absent'];
    const answers = await expectSameAnswers(install(cwd, { express }), view, paths, mode);
    expect(statusesOf(answers)).toEqual([200, 200, 404]);
    expect(answers['/'].body).toMatch(/<!DOCTYPE html>.*Welcome to Express/s);
    expect(answers['/absent'].body.includes('app.js')).toBe(mode === 'development');
  });

  test('hbs with helpers and partials', async () => {
    const cwd = install(folderWith(hbsWithHelpers), { express });
    const paths = ['/', '/admin', '/bare', '/absent'];
    const answers = await expectSameAnswers(cwd, 'hbs with helpers and partials', paths, mode);
    expect(statusesOf(answers)).toEqual([200, 200, 200, 404]);
    expect(answers['/'].body).toMatch(/<i>Nuts &amp; bolts<\/i>.*<b>Saw.*\$12\.50/s);
  });

  test('express-handlebars', async () => {
    const cwd = install(folderWith(expressHandlebars), { express });
    const pages = ['/?user=<Bob>', '/admin', '/bare', '/null', '/local', '/french', '/', '/json'];
    const paths = [...pages, '/broken', '/missing', '/absent'];
    const answers = await expectSameAnswers(cwd, 'From express-handlebars', paths, mode);
    expect(statusesOf(answers)).toEqual([...pages.map(() => 200), 500, 500, 404]);
    expect(answers['/'].body).toMatch(/Nuts &amp; bolts.*<meta.*€12\.50/s);
  });

  test('ejs-mate', async () => {
    const cwd = install(folderWith(ejsMate), { express });
    const chosen = ['/chosen', '/chosen?frame=layouts/admin', '/default'];
    const pages = ['/?user=<Bob>', '/admin', ...chosen, '/', '/json'];
    const paths = [...pages, '/broken', '/missing', '/absent'];
    const answers = await expectSameAnswers(cwd, 'From ejs-mate', paths, mode);
    expect(statusesOf(answers)).toEqual([...pages.map(() => 200), 500, 500, 404]);
    expect(answers['/admin'].body).toMatch(/Nuts &amp; bolts.*<main>.*admin\.js.*page\.js/s);
  });
});

test('the same bytes after the change from @fastify/view', async () => {
  const cwd = install(folderWith(fastifyView), {});
  const paths = ['/', '/async', '/missing'];
  const answers = await expectSameAnswers(cwd, 'From @fastify/view', paths, 'production');
  expect(statusesOf(answers)).toEqual([200, 200, 500]);
  expect(answers['/'].body).toMatch(/<title>.*\$12\.50/s);
});
