import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createTemplates, safe } from 'anytemplate';
import { migrate } from 'anytemplate/migrate';
import { expect } from 'vitest';
import { folderWith } from '../support/files.js';

/** Migrates the file `page` to Nunjucks, and renders old and new with data that the proof never saw. */
export async function migrated(type, files, data, { options = {}, ...rest } = {}) {
  const source = folderWith(files);
  const out = join(folderWith(), 'new');
  const config = { type, includePaths: [source], drivers: { [type]: options }, ...rest };
  const { files: reports } = await migrate({ source, to: 'nunjucks', out, config });
  const { status, notes } = reports.find(({ target }) => target === 'page.njk');
  const result = {
    status,
    notes: notes.join('\n'),
    text: readFileSync(join(out, 'page.njk'), 'utf8'),
  };
  if (status !== 'verified') return result;
  const written = (await import(pathToFileURL(join(out, 'anytemplate.config.mjs')))).default;
  const helpers = {
    ...written.helpers,
    ...rest.helpers,
    ...(options.customEscape && { customEscape: options.customEscape }),
  };
  const views = createTemplates({ ...written, helpers, components: rest.components });
  expect(views.fill('page', data)).toBe(createTemplates(config).fill('page', data));
  return result;
}

export const DATA = {
  title: 'a<b>"c"',
  trusted: safe('<br>'),
  pick: 'fig',
  price: { fig: 3 },
  user: { name: () => 'Al', tags: () => ['x'], age: 0 },
  rows: [
    { name: 'one', hot: 1, kids: [{ name: 'two', kids: [] }] },
    { name: 'three', hot: '0', kids: [] },
  ],
};
