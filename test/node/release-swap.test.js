import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';
import { failureOf, folderWith } from '../support/files.js';

const DEPLOY = `
  const fs = require('node:fs');
  const { workerData: { folder, deletes }, parentPort } = require('node:worker_threads');
  for (let count = 0; ; count++) {
    const name = 'r' + (deletes ? count : count % 2);
    const release = folder + '/' + name;
    if (deletes || count < 2) {
      fs.mkdirSync(release + '/views', { recursive: true });
      fs.mkdirSync(release + '/parts');
      fs.writeFileSync(release + '/views/page.html', name);
      fs.writeFileSync(release + '/parts/part.html', name);
      fs.symlinkSync('../parts/part.html', release + '/views/linked.html');
    }
    fs.symlinkSync(name, folder + '/next');
    fs.renameSync(folder + '/next', folder + '/current');
    if (count === 0) parentPort.postMessage('ready');
    else if (deletes) fs.rmSync(folder + '/r' + (count - 1), { recursive: true });
  }`;

test.each([
  ['back and forth', false],
  ['with the old release deleted at once', true],
])('a link to a release may be swapped %s', async (_, deletes) => {
  const folder = folderWith();
  const deploy = new Worker(DEPLOY, { eval: true, workerData: { folder, deletes } });
  const seen = new Set();
  try {
    await once(deploy, 'message');
    const includePaths = ['current/views', 'current/parts'];
    const views = createTemplates({ baseDir: folder, includePaths, reload: true });
    for (let round = 0; round < 3000 || seen.size < 2; round++) {
      seen.add(views.fill('page')).add(views.fill('linked'));
    }
  } finally {
    await deploy.terminate();
  }
  expect([...seen].filter((text) => !/^r\d+$/.test(text))).toEqual([]);
});

test('a link out of the current release, into another, stays refused', () => {
  const folder = folderWith({ 'r0/secret.html': 'secret', 'r1/page.html': 'page' });
  symlinkSync('r1', join(folder, 'current'));
  symlinkSync('../r0/secret.html', join(folder, 'r1/file.html'));
  symlinkSync('../r0', join(folder, 'r1/folder'));
  const views = createTemplates({ includePaths: join(folder, 'current'), reload: true });
  for (const name of ['file', 'folder/secret']) {
    expect(failureOf(() => views.fill(name)).refused).toHaveLength(1);
  }
});
