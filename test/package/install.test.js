import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { node, ROOT, typeCheck } from '../support/command.js';
import { writeFiles } from '../support/files.js';
import { syntaxes } from '../support/syntaxes.js';
import { projectIn } from './projects.js';
import { install, run } from './set-up.js';

const MINUTES = 60_000;
const scratch = mkdtempSync(join(tmpdir(), 'anytemplate-install-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const USE = `
  const sources = { 'a.html': '<TMPL_VAR v>', 'b.hbs': '{{v}}', 'c.mustache': '{{v}}', 'd.njk': '{{v}}', 'e.eta': '<%= it.v %>' };
  const views = createTemplates({ type: ['native', 'handlebars', 'mustache', 'nunjucks', 'eta'], sources });
  console.log(['a', 'b', 'c', 'd', 'e'].map((name) => views.fill(name, { v: '<' })).join(''));`;
const USED = { status: 0, stdout: `${'&lt;'.repeat(5)}\n`, stderr: '' };
const IMPORT = "import { createTemplates } from 'anytemplate';";

describe('the packed package', () => {
  const command = '../node_modules/.bin/anytemplate';
  let cwd;
  beforeAll(() => {
    cwd = projectIn('bare');
  });

  test('works from ESM and from CommonJS', () => {
    writeFiles(cwd, {
      'a.mjs': IMPORT + USE,
      'a.cjs': `const { createTemplates } = require('anytemplate');${USE}`,
    });
    expect([node(['a.mjs'], { cwd }), node(['a.cjs'], { cwd })]).toEqual([USED, USED]);
  });

  test('has types that need no other package', () => {
    const drivers = Object.keys(syntaxes).map((type) => `drivers/${type}`);
    const imports = ['core', 'driver', 'migrate', 'testing', ...drivers].map(
      (entry, index) => `export * as entry${index} from 'anytemplate/${entry}';\n`,
    );
    writeFiles(cwd, { 'entries.mts': imports.join(''), 'a.cts': IMPORT + USE });
    cpSync(join(ROOT, 'test/types/api.ts'), join(cwd, 'api.mts'));
    expect(typeCheck(cwd, ['entries.mts', 'api.mts', 'a.cts'])).toMatchObject({
      status: 0,
      stdout: '',
    });
  });

  test('has the command, which migrates', () => {
    cpSync(join(ROOT, 'examples/migrate/old'), join(cwd, 'old'), { recursive: true });
    const line = 'migrate old --from html-template --to handlebars --out new';
    expect(run(cwd, command, ...line.split(' '))).toContain('3 verified');
  });

  test('says what to install for an optional engine', () => {
    writeFiles(cwd, { 'page.pug': 'p' });
    expect(node([command, 'render', 'page.pug'], { cwd }).stderr).toContain('npm install pug');
    expect(node([command, 'engines'], { cwd }).stdout).toContain('npm install liquidjs');
  });

  test('passes publint', async () => {
    const { messages } = await publint({
      pkgDir: join(cwd, '../node_modules/anytemplate'),
      pack: false,
      level: 'warning',
    });
    expect(messages).toEqual([]);
  });
});

describe('beside what an application has', () => {
  const add = (cwd, ...flags) =>
    run(cwd, 'npm', 'install', '--prefer-offline', '--ignore-scripts', ...flags, inject('tarball'));
  const applicationWith = (dependencies) => {
    const cwd = mkdtempSync(join(scratch, 'application-'));
    writeFiles(cwd, { 'package.json': JSON.stringify({ dependencies }) });
    return cwd;
  };
  const lockedIn = (cwd) =>
    Object.keys(JSON.parse(readFileSync(join(cwd, 'package-lock.json'), 'utf8')).packages);

  test.each([
    { ejs: '^3.1.10', fastify: '^4.28.0', koa: '2.13.0', hono: '^3' },
    { pug: '2.0.0-beta11', liquidjs: '9.0.0', express: '3.21.2' },
  ])('it installs: %o', (dependencies) => {
    const cwd = applicationWith(dependencies);
    add(cwd, '--package-lock-only');
    expect(lockedIn(cwd)).toContain('node_modules/anytemplate');
  });

  test('it shares the engines', () => {
    const cwd = applicationWith({ handlebars: '4.7.7', mustache: '4.0.0', nunjucks: '3.2.3' });
    add(cwd, '--package-lock-only');
    expect(lockedIn(cwd).filter((path) => path.includes('/anytemplate/'))).toEqual([]);
  });

  test("it installs in express-generator's application, whose EJS is too old only for that type", () => {
    const cwd = join(scratch, 'generated');
    node([join(ROOT, 'node_modules/express-generator/bin/express-cli.js'), '--view=ejs', cwd]);
    add(cwd);
    writeFiles(cwd, {
      'a.mjs': IMPORT + USE,
      'b.mjs': `${IMPORT} createTemplates({ type: 'ejs' }).fill({ string: '' });`,
    });
    expect(node(['a.mjs'], { cwd })).toEqual(USED);
    expect(node(['b.mjs'], { cwd }).stderr).toMatch(/TemplateError: .*ejs.*3\.1.*2\.6/);
  });
});

test(
  'the package installs from a git URL',
  () => {
    const repository = join(scratch, 'repository');
    mkdirSync(repository);
    const files = run(
      ROOT,
      'git',
      'ls-files',
      '-z',
      '--cached',
      '--others',
      '--exclude-standard',
    ).split('\0');
    for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, file), join(repository, file));
    }
    const git = (...args) =>
      run(
        repository,
        'git',
        '-c',
        'user.name=test',
        '-c',
        'user.email=test@example.invalid',
        ...args,
      );
    git('init');
    git('add', '.');
    git('commit', '-m', 'Snapshot');
    const cwd = install(join(scratch, 'cloned'), [`git+${pathToFileURL(repository)}`]);
    writeFiles(cwd, { 'a.mjs': IMPORT + USE });
    expect(node(['a.mjs'], { cwd })).toEqual(USED);
  },
  10 * MINUTES,
);
