import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anytemplate, ROOT } from '../support/command.js';
import { folderWith, writeFiles } from '../support/files.js';

/** Runs a line of the shell in which no file may grow past one block, as on a full disk. */
function onFullDisk(cwd, line) {
  const args = [
    '-c',
    `ulimit -f 1; "$0" "$1" ${line}`,
    process.execPath,
    `${ROOT}dist/cjs/src/cli/main.js`,
  ];
  const { status, stderr } = spawnSync('sh', args, { cwd, encoding: 'utf8' });
  return [status, stderr];
}

const files = { 'big.html': 'x'.repeat(200_000), 'out.txt': 'old' };

test('a write to standard output that is cut short is a failure', () => {
  expect(onFullDisk(folderWith(files), 'render big.html > cut.txt')).toEqual([
    1,
    'anytemplate: Cannot write to standard output: EFBIG: file too large\n',
  ]);
});

test.runIf(existsSync('/dev/full'))('many failed writes are one line', () => {
  expect(onFullDisk(folderWith(), 'engines > /dev/full')).toEqual([
    1,
    'anytemplate: Cannot write to standard output: ENOSPC: no space left on device\n',
  ]);
});

test('a reader that stops early is no failure', () => {
  expect(onFullDisk(folderWith(files), 'render big.html | head -c 1')).toEqual([0, '']);
});

test('a failed write leaves --out of render as it was', () => {
  const folder = folderWith(files);
  expect(onFullDisk(folder, 'render big.html --out out.txt')).toEqual([
    1,
    'anytemplate: Cannot write out.txt: EFBIG: file too large\n',
  ]);
  expect(readdirSync(folder)).toEqual(['big.html', 'out.txt']);
  expect(readFileSync(join(folder, 'out.txt'), 'utf8')).toBe('old');
});

test('a failed write leaves --out of migrate as it was', () => {
  const folder = folderWith({ 'old/a.tmpl': 'first' });
  const line = 'migrate old --to nunjucks --out new --force';
  anytemplate(folder, line.split(' '));
  const before = readdirSync(join(folder, 'new'));
  writeFiles(folder, { 'old/a.tmpl': 'second', 'old/b.tmpl': '<TMPL_VAR b>' });
  expect(onFullDisk(folder, line)).toEqual([
    1,
    `anytemplate: Cannot write ${folder}/new: EFBIG: file too large. Nothing was changed\n`,
  ]);
  expect(readdirSync(join(folder, 'new'))).toEqual(before);
  expect(readFileSync(join(folder, 'new/a.njk'), 'utf8')).toBe('first');
});
