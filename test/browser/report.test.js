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
  expect([await page.locator('script, img').count(), incidents]).toEqual([0, []]);
});
