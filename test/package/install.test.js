import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { node, ROOT, typeCheck } from '../support/command.js';
import { writeFiles } from '../support/files.js';

const MINUTES = 60_000;
const scratch = mkdtempSync(join(tmpdir(), 'anytemplate-install-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function projectWith(name, specifier) {
  const folder = join(scratch, name);
  writeFiles(folder, { 'package.json': '{ "private": true }' });
  run(folder, 'npm', 'install', '--prefer-offline', specifier);
  return folder;
}

const USE = `
  const sources = { 'a.html': '<TMPL_VAR v>', 'b.hbs': '{{v}}', 'c.mustache': '{{v}}', 'd.njk': '{{v}}', 'e.eta': '<%= it.v %>' };
  const views = createTemplates({ type: ['native', 'handlebars', 'mustache', 'nunjucks', 'eta'], sources });
  console.log(['a', 'b', 'c', 'd', 'e'].map((name) => views.fill(name, { v: '<' })).join(''));`;
const USED = { status: 0, stdout: `${'&lt;'.repeat(5)}\n`, stderr: '' };
const IMPORT = "import { createTemplates } from 'anytemplate';";

describe('the packed package', () => {
  let cwd;
  beforeAll(() => {
    const [tarball] = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch)
      .trim()
      .split('\n')
      .slice(-1);
    cwd = projectWith('packed', join(scratch, tarball));
  }, 5 * MINUTES);

  test('works from ESM and from CommonJS', () => {
    writeFiles(cwd, {
      'a.mjs': IMPORT + USE,
      'a.cjs': `const { createTemplates } = require('anytemplate');${USE}`,
    });
    expect([node(['a.mjs'], { cwd }), node(['a.cjs'], { cwd })]).toEqual([USED, USED]);
  });

  test('has types that need no other package', () => {
    const drivers = readdirSync(join(ROOT, 'drivers/entries')).map(
      (file) => `drivers/${file.slice(0, -3)}`,
    );
    const imports = ['core', 'migrate', 'testing', ...drivers].map(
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
    expect(run(cwd, 'node_modules/.bin/anytemplate', ...line.split(' '))).toContain('3 verified');
  });

  test('says what to install for an optional engine', () => {
    writeFiles(cwd, { 'page.pug': 'p' });
    const command = join(cwd, 'node_modules/.bin/anytemplate');
    expect(node([command, 'render', 'page.pug'], { cwd }).stderr).toContain('npm install pug');
    expect(node([command, 'engines'], { cwd }).stdout).toContain('npm install liquidjs');
  });

  test('passes publint', async () => {
    const { messages } = await publint({
      pkgDir: join(cwd, 'node_modules/anytemplate'),
      pack: false,
      level: 'warning',
    });
    expect(messages).toEqual([]);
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
    const cwd = projectWith('cloned', `git+${pathToFileURL(repository)}`);
    writeFiles(cwd, { 'a.mjs': IMPORT + USE });
    expect(node(['a.mjs'], { cwd })).toEqual(USED);
  },
  10 * MINUTES,
);
