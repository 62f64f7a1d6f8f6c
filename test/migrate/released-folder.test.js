import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';

// What version 0.1.0 wrote for two templates of HTML::Template and two of Template Toolkit.
const FILES = JSON.parse(readFileSync(new URL('released-folder.json', import.meta.url), 'utf8'));

test('a folder that the first release wrote still renders', async () => {
  const config = await import(pathToFileURL(join(folderWith(FILES), 'anytemplate.config.mjs')));
  const views = createTemplates(config.default);
  const rows = [
    { done: '0', name: 0.1 + 0.2 },
    { DONE: true, name: true },
  ];
  expect(views.fill('page', { TITLE: 'R&D', rows })).toBe('<h1>R&amp;D</h1>0.3;[x]1;\n');
  expect(views.fill('card', { wide: 1, name: () => '<' })).toBe('<i>big</i>big &lt;\n');
});
