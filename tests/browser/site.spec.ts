import { Bench } from '../support/bench.ts';
import { expect, test } from '../support/test.ts';
import { weigh } from '../support/weight.ts';

test('the home page has a live lab', async ({ page }) => {
  await page.goto('/');
  const demo = await new Bench(page, 'demo').approach();
  await demo.press('Run');
  expect((await demo.figures()).shown.queriesPerRequest).toBe(26);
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
