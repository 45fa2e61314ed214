import { Bench } from '../support/bench.ts';
import { expect, test } from '../support/test.ts';
import { weigh } from '../support/weight.ts';

test('one click on the home page puts a server under load', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 600 });
  await page.goto('/');
  await page.getByRole('link', { name: 'Watch one fail' }).click();
  const { root } = new Bench(page, 'demo');
  await expect(root.locator('[data-metric=queriesPerRequest]')).toHaveAttribute('data-bad', '26');
  await expect(root).toBeInViewport();
});

test('search finds a lesson', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Search' }).click();
  await page.getByRole('dialog').getByRole('textbox').fill('lazy loading');
  await page.getByRole('dialog').getByRole('link', { name: 'N+1 queries' }).click();
  await expect(page).toHaveURL(/\/database\/n-plus-one\/$/);
});

test('an unknown address gets the site’s own 404', async ({ page }) => {
  expect((await page.goto('/no/such/page/')).status()).toBe(404);
  await expect(page.getByRole('link', { name: 'Loadbearing' })).toBeVisible();
});

test('a lesson stays within its size budgets', async ({ page, context }) => {
  const kilobytes = weigh(context);
  await page.setViewportSize({ width: 1400, height: 600 });
  await page.goto('/database/n-plus-one/', { waitUntil: 'networkidle' });
  expect(kilobytes()).toBeLessThanOrEqual(45);
  await (await new Bench(page, 'demo').approach()).press('Run');
  expect(kilobytes()).toBeGreaterThan(500);
  expect(kilobytes()).toBeLessThanOrEqual(900);
});

test('the theme follows the system’s', async ({ page }) => {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await page.goto('/start/');
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
  }
});
