import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { createTemplates } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { isTaken, writeFolder } from '../../dist/src/node/write-folder.js';
import { ROOT } from '../support/command.js';
import { folderWith } from '../support/files.js';

const OLD = { 'a.html': 'old a', 'mine.txt': 'mine' };
const WRITTEN = { 'a.html': 'new a', 'sub/b.html': 'new b' };
const NEW = { ...OLD, ...WRITTEN };

/** Writes in a process of its own, in which `mishap` happens before the nth change to the disk. */
function writeWith(out, mishap, step, prelude = '') {
  const script = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    import { writeFolder } from ${JSON.stringify(`${ROOT}dist/src/node/write-folder.js`)};
    const fail = (code) => { throw Object.assign(new Error(code + ': it failed, write'), { code }); };
    ${prelude}
    let steps = 0;
    for (const name of ['mkdir', 'writeFile', 'link', 'symlink', 'rename', 'rm']) {
      const real = fs[name + 'Sync'];
      fs[name + 'Sync'] = (...args) => {
        if (++steps === ${step}) { ${mishap}; }
        return real(...args);
      };
    }
    syncBuiltinESMExports();
    try {
      writeFolder(process.argv[1], new Map(Object.entries(${JSON.stringify(WRITTEN)})));
      console.log(steps);
    } catch (error) {
      console.error(error.message);
    }`;
  const args = ['--input-type=module', '-e', script, out];
  return spawnSync(process.execPath, args, { encoding: 'utf8' });
}

const everyEntry = (folder) => fs.readdirSync(folder, { recursive: true }).sort();

/** What a reader gets under the names that matter. */
function readable(folder) {
  const names = Object.keys(NEW).filter((name) => fs.existsSync(join(folder, name)));
  return Object.fromEntries(
    names.map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]),
  );
}

function expectTidy(folder, files) {
  expect(readable(folder)).toEqual(files);
  const folders = 'sub/b.html' in files ? ['sub'] : [];
  expect(everyEntry(folder)).toEqual([...Object.keys(files), ...folders].sort());
}

function stepsOf(out) {
  return Array.from({ length: Number(writeWith(out, '', 0).stdout) }, (_, index) => index + 1);
}

const KILL = "process.kill(process.pid, 'SIGKILL')";

describe('over an earlier folder', { timeout: 120_000 }, () => {
  test('a kill at any step leaves all old or all new, and the next run tidies up', () => {
    const seen = new Set();
    for (const step of stepsOf(folderWith(OLD))) {
      const out = folderWith(OLD);
      expect(writeWith(out, KILL, step).signal).toBe('SIGKILL');
      const left = readable(out);
      expect([OLD, NEW]).toContainEqual(left);
      expect(createTemplates({ includePaths: out }).fill('a')).toBe(left['a.html']);
      expect(isTaken(out, 'sub/b.html')).toBe('sub/b.html' in left);
      seen.add(left['a.html']);
      writeFolder(out, new Map());
      expectTidy(out, left);
    }
    expect([...seen]).toEqual(['old a', 'new a']);
  });

  test('a full disk at any step changes nothing, or does not matter', () => {
    let failures = 0;
    for (const step of stepsOf(folderWith(OLD))) {
      const out = folderWith(OLD);
      const { stderr } = writeWith(out, "fail('ENOSPC')", step);
      expectTidy(out, stderr ? OLD : NEW);
      if (!stderr) continue;
      failures++;
      expect(stderr).toBe(`Cannot write ${out}: ENOSPC: it failed. Nothing was changed\n`);
    }
    expect(failures).toBeGreaterThan(10);
  });

  test.each(['SIGINT', 'SIGTERM'])('%s waits until all is written', (signal) => {
    const out = folderWith(OLD);
    expect(writeWith(out, `process.kill(process.pid, '${signal}')`, 12).signal).toBe(signal);
    expectTidy(out, NEW);
  });

  test.each(['symlink', 'link'])('a file system that has no %s is written too', (call) => {
    const out = folderWith(OLD);
    expect(writeWith(out, '', 0, `fs.${call}Sync = () => fail('EPERM');`).stderr).toBe('');
    expectTidy(out, NEW);
  });

  test('links and permissions stay', () => {
    const folder = folderWith({ 'out/mine.txt': '', 'elsewhere.html': 'old' });
    fs.symlinkSync('../elsewhere.html', join(folder, 'out/a.html'));
    fs.chmodSync(join(folder, 'elsewhere.html'), 0o660);
    writeFolder(join(folder, 'out'), new Map([['a.html', 'new']]));
    expect(fs.readFileSync(join(folder, 'elsewhere.html'), 'utf8')).toBe('new');
    expect(fs.statSync(join(folder, 'elsewhere.html')).mode & 0o777).toBe(0o660);
    expect(fs.readlinkSync(join(folder, 'out/a.html'))).toBe('../elsewhere.html');
  });

  test.each([
    ['a folder in the place of a file', { 'sub/b.html/x': '' }, /sub\/b\.html is there/],
    ['a file in the place of a folder', { sub: '' }, /ENOTDIR/],
    ['a run that is under way', { '.anytemplate-writing/pid': `${process.ppid}` }, /is writing/],
  ])('%s stops it', (_, files, reason) => {
    const out = folderWith({ ...OLD, ...files });
    const before = everyEntry(out);
    expect(() => writeFolder(out, new Map(Object.entries(WRITTEN)))).toThrow(reason);
    expect([everyEntry(out), fs.readFileSync(join(out, 'a.html'), 'utf8')]).toEqual([
      before,
      'old a',
    ]);
  });
});

test('a new folder appears whole or not at all', { timeout: 60_000 }, () => {
  for (const step of stepsOf(join(folderWith(), 'deep/out'))) {
    const folder = folderWith();
    const out = join(folder, 'deep/out');
    writeWith(out, KILL, step);
    if (fs.existsSync(join(folder, 'deep'))) expectTidy(out, WRITTEN);
    else {
      writeFolder(out, new Map(Object.entries(WRITTEN)));
      expect(fs.readdirSync(folder)).toEqual(['deep']);
    }
  }
});
