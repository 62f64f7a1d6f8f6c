import { expect, test } from 'vitest';
import { createApp } from '../../examples/shop/app.js';
import { createStore } from '../../examples/shop/store.js';
import { serve } from '../adapters/serve.js';
import { openPage } from './chromium.js';

const SCRIPT = '<script>alert("tea")</script>';

test('a product named like a script shows as text, in Nunjucks and in legacy pages', async () => {
  const url = await serve(createApp(createStore({ recommendationDelay: 0 })));
  const { page, incidents } = await openPage();
  await page.goto(url);
  await page.getByText(SCRIPT).first().click();
  await page.waitForURL('**/products/mug');
  expect(await page.textContent('h1')).toBe(SCRIPT);
  await page.getByRole('button', { name: 'Add to cart' }).click();
  await page.waitForURL('**/cart');
  expect(await page.textContent('td')).toBe(`1 × ${SCRIPT}`);
  expect(await page.textContent('#cart')).toBe('Cart 1');
  expect([await page.locator('script').count(), incidents]).toEqual([0, []]);
});

test('the products show while the recommendations are still to come', async () => {
  const store = createStore({ recommendationDelay: 0 });
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const recommendations = (...args) => released.then(() => store.recommendations(...args));
  const { page } = await openPage();
  await page.goto(await serve(createApp({ ...store, recommendations })), { waitUntil: 'commit' });
  await page.getByText('Enamel kettle').waitFor();
  expect(await page.locator('#recommendations').count()).toBe(0);
  release();
  await page.locator('footer').waitFor();
  expect(await page.locator('#recommendations li').count()).toBe(3);
});
