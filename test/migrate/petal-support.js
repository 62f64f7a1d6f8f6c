import { safe } from 'anytemplate';
import { expect } from 'vitest';
import { migrated as migratedTree } from './support.js';

/** Migrates to Nunjucks. A verified `page` must render `DATA`, which the proof never saw, as it did. */
export async function migrated(type, files, { options = {}, ...rest } = {}) {
  const config = { type, drivers: { [type]: options }, ...rest };
  const { entryOf, textOf, before, after, load } = await migratedTree(files, 'nunjucks', config);
  const page = Object.keys(files)[0];
  const { status, notes } = entryOf(page);
  if (status === 'verified') {
    const helpers = { ...(await load('helpers.mjs')).default, ...rest.helpers };
    if (options.customEscape) helpers.customEscape = options.customEscape;
    expect(after.fill({ file: 'page', helpers }, DATA)).toBe(before.fill('page', DATA));
  }
  return { status, notes: notes.join('\n'), text: textOf(page) };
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
