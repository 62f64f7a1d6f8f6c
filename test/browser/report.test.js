import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { migrated, PERL } from '../migrate/support.js';
import { openPage } from './chromium.js';

test('the migration report shows templates, names and diffs as text', async () => {
  const markup = '</pre><script>alert(1)</script><img src=x onerror=alert(2)>';
  const files = {
    'differs.tmpl': `${markup}<TMPL_VAR a>`,
    '<b>manual.tmpl': '<TMPL_IF a>',
    'same.tmpl': markup,
  };
  const { out } = await migrated(files, 'nunjucks', PERL, {
    plainValues: true,
    data: [{ a: true }],
  });
  const { page, incidents } = await openPage();
  await page.goto(pathToFileURL(join(out, 'migration-report.html')).href);
  expect(await page.locator('.status').allTextContents()).toEqual([
    'differs',
    'manual',
    'verified',
  ]);
  expect(await page.textContent('details.manual summary b')).toBe('<b>manual.tmpl');
  expect(await page.textContent('.added')).toBe(`+ ${markup}true`);
  await page.click('details.verified summary');
  expect(await page.locator('details.verified .code').allInnerTexts()).toEqual([markup, markup]);
  expect([await page.locator('body script:not(:last-child), img').count(), incidents]).toEqual([
    0,
    [],
  ]);
});

test('it starts with the causes, and its files are closed, linked and can be filtered', async () => {
  const files = {
    'a.tt': '[% INCLUDE top.tt %]',
    'b.tt': '[% INCLUDE top.tt %]',
    'fine.tt': 'fine',
    'own.tt': '[% STOP %]',
    'top.tt': '\n[% text | eval %]',
  };
  const { out } = await migrated(files, 'nunjucks', { type: 'template-toolkit' });
  const { page, incidents } = await openPage();
  await page.goto(pathToFileURL(join(out, 'migration-report.html')).href);
  const shown = () => page.locator('.file:visible summary b').allTextContents();
  expect(await page.locator('.causes td:first-child').allTextContents()).toEqual(['3', '1']);
  expect(await page.locator('details[open]').count()).toBe(0);
  await page.check('#verified');
  expect(await shown()).toEqual(['fine.tt']);
  await page.check('#all');
  await page.fill('#search', 'stop');
  expect(await shown()).toEqual(['own.tt']);
  await page.click('text=top.tt:2');
  expect(await page.textContent('details[open] .flagged')).toBe('[% text | eval %]');
  expect(incidents).toEqual([]);
});
