import AxeBuilder from '@axe-core/playwright';
import { readTracks } from '../../src/build/lessons.ts';
import { expect, test } from '../support/test.ts';

const figure = (page, name) => page.locator(`[data-figure=${name}] b`);
const note = (page, name) => page.locator(`[data-figure=${name}] small`);
const numberIn = async (page, name) => Number.parseFloat((await figure(page, name).innerText()).replaceAll(',', ''));
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

async function violations(page) {
  const tags = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
  const found = await new AxeBuilder({ page }).withTags(tags).analyze();
  return found.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

test('the calculator follows its inputs, and explains bad ones', async ({ page }) => {
  await page.goto('/reference/capacity-planning/');
  const calculator = page.getByRole('region', { name: 'Capacity calculator' });
  await expect(calculator).toContainText('A formula, not a measurement');
  await expect(figure(page, 'inFlight')).toHaveText('20');
  await expect(figure(page, 'instances')).toHaveText('4');
  await expect(calculator.locator('circle')).toHaveCount(2);

  await page.getByLabel('Target utilisation').fill('90');
  await expect(figure(page, 'wait')).toHaveText('20 ms');
  await expect(figure(page, 'loss')).toHaveText('Overload');

  const slots = page.getByLabel('Concurrency per instance');
  for (const bad of ['', '0', '-3', '2.5', '1e9']) {
    await slots.fill(bad);
    await expect(slots).toHaveAttribute('aria-invalid', 'true');
    await expect(calculator.getByRole('status')).toHaveText(
      'Concurrency per instance: Enter a whole number from 1 to 10,000.',
    );
    await expect(figure(page, 'instances')).toHaveText('–');
    await expect(calculator.locator('polyline')).toHaveCount(0);
  }
  expect(await violations(page)).toEqual([]);

  await slots.fill('32');
  await expect(slots).toHaveAccessibleDescription('slots 1 to 10,000');
  await expect(figure(page, 'loss')).toHaveText('Outage');
});

test('the page measures its own load, and blocking it makes INP poor', async ({ page }) => {
  await page.goto('/reference/front-end-budgets/');
  for (const name of ['LCP', 'TTFB']) await expect(figure(page, name)).toHaveText(/^[\d,]+ ms$/);
  await expect.poll(() => numberIn(page, 'bytes')).toBeGreaterThan(50);
  await expect(note(page, 'INP')).toHaveText('Press a button');
  await press(page, 'All at once');
  await expect.poll(() => numberIn(page, 'INP')).toBeGreaterThanOrEqual(592);
  await expect(note(page, 'INP')).toHaveText('Poor');
});

test('work in slices lets the page paint', async ({ page }) => {
  await page.goto('/reference/front-end-budgets/');
  const heldMs = await page.getByRole('button', { name: 'In slices' }).evaluate((button) => {
    const start = performance.now();
    button.click();
    return new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now() - start)));
  });
  expect(heldMs).toBeLessThan(600);
});

test('a late shift raises CLS', async ({ page }) => {
  await page.goto('/reference/front-end-budgets/', { waitUntil: 'networkidle' });
  await expect(figure(page, 'CLS')).toHaveText(/^\d\.\d{3}$/);
  const before = await numberIn(page, 'CLS');
  const banner = page.getByText('A banner that nobody left room for.');
  await press(page, 'After a second');
  await expect(banner).toBeVisible();
  await expect.poll(() => numberIn(page, 'CLS')).toBeGreaterThan(before);
  await press(page, 'Now');
  await expect(banner).toBeHidden();
});

test('a browser that lacks a metric is told so', async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(PerformanceObserver, 'supportedEntryTypes', { value: ['navigation', 'paint', 'resource'] });
  });
  await page.goto('/reference/front-end-budgets/');
  await expect(figure(page, 'TTFB')).toHaveText(/ms$/);
  for (const name of ['LCP', 'INP', 'CLS']) await expect(note(page, name)).toHaveText('Not in this browser');
});

test('only the page that shows the vitals loads their library', async ({ page }) => {
  const loadsLibrary = async (path) => {
    const scripts = [];
    const keep = (response) => /\.js$|\/$/.test(response.url()) && scripts.push(response.text());
    page.on('response', keep);
    await page.goto(path, { waitUntil: 'networkidle' });
    page.off('response', keep);
    return (await Promise.all(scripts)).some((code) => code.includes('hadRecentInput'));
  };
  expect(await loadsLibrary('/reference/capacity-planning/')).toBe(false);
  expect(await loadsLibrary('/reference/front-end-budgets/')).toBe(true);
});

test('the checklist is ticked, cleared, and printed in black without the site round it', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto('/reference/review-checklist/');
  const list = page.locator('review-checklist');
  const lines = await list.getByRole('listitem').count();
  await expect(list.getByRole('checkbox')).toHaveCount(lines);
  await page.getByLabel('The number of queries does not grow').check();
  await expect(list.getByRole('status')).toHaveText(`1 of ${lines} ticked`);
  await press(page, 'Clear ticks');
  await expect(list.getByRole('status')).toHaveText(`0 of ${lines} ticked`);

  await page.evaluate(() => Object.assign(window, { print: () => document.body.toggleAttribute('data-printed') }));
  await press(page, 'Print');
  await expect(page.locator('body')).toHaveAttribute('data-printed');

  await page.emulateMedia({ media: 'print' });
  for (const role of ['banner', 'navigation', 'button']) await expect(page.getByRole(role)).toHaveCount(0);
  await expect(list.getByRole('checkbox')).toHaveCount(lines);
  for (const text of ['h1', 'review-checklist label span', 'review-checklist li a'])
    await expect(page.locator(text).first()).toHaveCSS('color', 'rgb(0, 0, 0)');
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgba(0, 0, 0, 0)');
});

for (const { slug } of readTracks().find(({ id }) => id === 'reference').lessons) {
  for (const [colorScheme, width] of [
    ['light', 1400],
    ['dark', 360],
  ]) {
    test(`${slug} fits and has no accessibility violation, ${colorScheme} at ${width} px`, async ({ page }) => {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 900 });
      await page.goto(`/${slug}/`, { waitUntil: 'networkidle' });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      expect(await violations(page)).toEqual([]);
    });
  }
}
