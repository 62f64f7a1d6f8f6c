import { mkdtempSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inject } from 'vitest';
import { writeFiles } from '../support/files.js';

export const OPTIONAL_TYPES = ['ejs', 'liquid', 'pug'];

/** A new folder of an installation: `bare` has only anytemplate, and `full` all that is optional. */
export function projectIn(installation, files = {}) {
  const folder = mkdtempSync(join(inject(installation), 'project-'));
  writeFiles(folder, { 'package.json': '{}', ...files });
  return folder;
}

export function toolPath(path) {
  return join(inject('tools'), 'node_modules', path);
}

export function importTool(name) {
  return import(pathToFileURL(createRequire(toolPath('.')).resolve(name)).href);
}
