import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createTemplates } from 'anytemplate';
import { onTestFinished } from 'vitest';

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A scratch folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'anytemplate-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

/** `Templates` over a scratch folder with these files. */
export function viewsWith(files, config = {}) {
  return createTemplates({ baseDir: folderWith(files), ...config });
}

/** The error that an action throws. */
export function failureOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but nothing was thrown');
}
