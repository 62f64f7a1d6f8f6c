// Packs the built package once, and installs it and the heavy tools outside this project.
// With PACKAGE_TEST_FOLDER, that folder is used and kept, which spares most of the installing.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/command.js';

const TOOLS = [
  ...['jest@30', 'jest29@npm:jest@29', 'typescript@5', '@arethetypeswrong/cli'],
  ...['webpack@5', 'vite@8', 'vite6@npm:vite@6', '@vercel/nft'],
  // Later ones need Node 22.
  'miniflare@4.20260103',
];
const OPTIONAL = ['ejs', 'liquidjs', 'pug', 'express', 'fastify', 'koa', 'hono@4'];
const TYPES = ['@types/node@20', '@types/express', '@types/koa'];

export function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
}

export function install(folder, packages) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  for (const stale of [
    'node_modules/anytemplate',
    'node_modules/.package-lock.json',
    'package-lock.json',
  ]) {
    rmSync(join(folder, stale), { recursive: true, force: true });
  }
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', ...packages);
  return folder;
}

export function setup({ provide }) {
  const kept = process.env.PACKAGE_TEST_FOLDER;
  const scratch = realpathSync(kept ?? mkdtempSync(join(tmpdir(), 'anytemplate-package-')));
  const packed = run(
    ROOT,
    'npm',
    'pack',
    '--silent',
    '--ignore-scripts',
    '--pack-destination',
    scratch,
  );
  const tarball = join(scratch, packed.trim().split('\n').at(-1));
  provide('tarball', tarball);
  const tools = join(scratch, 'tools');
  provide('tools', existsSync(join(tools, 'package-lock.json')) ? tools : install(tools, TOOLS));
  provide('bare', install(join(scratch, 'bare'), [tarball]));
  provide('full', install(join(scratch, 'full'), [tarball, ...OPTIONAL, ...TYPES]));
  return () => kept ?? rmSync(scratch, { recursive: true });
}
