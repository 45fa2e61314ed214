import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

/** What axe finds against WCAG 2.2 AA, a line for each element. */
export async function violationsOf(page, within = 'html') {
  const { violations } = await new AxeBuilder({ page })
    .include(within)
    .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'])
    .analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** No violation and no sideways scrolling, on a phone in the dark and then wide in the light. */
export async function expectAccessible(page, within) {
  for (const [width, theme] of [
    [390, 'dark'],
    [1400, 'light'],
  ]) {
    await page.setViewportSize({ width, height: 900 });
    await page.evaluate((theme) => Object.assign(document.documentElement.dataset, { theme }), theme);
    expect(await violationsOf(page, within), `${width} px, ${theme}`).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
}
