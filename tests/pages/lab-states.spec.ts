import { expectAccessible, violationsOf } from '../support/axe.ts';
import { Bench } from '../support/bench.ts';
import { expect, test } from '../support/test.ts';

test('every panel of a demo is accessible', async ({ page }) => {
  test.slow();
  const demo = await Bench.open(page, 'n-plus-one', 'demo');
  await demo.press('Compare');
  for (const name of ['Diff', 'Share']) await demo.button(name).click();
  for (const tab of await demo.root.getByRole('tab').all()) {
    await tab.click();
    await expectAccessible(page, 'lab-mount[data-part=demo]');
  }
  await demo.press('Sweep');
  await expectAccessible(page, 'lab-mount[data-part=demo]');
});

test('an exercise’s hints, solution and errors are accessible', async ({ page }) => {
  const exercise = await Bench.open(page, 'n-plus-one', 'exercise');
  await exercise.button('Show hint 1 of 3').click();
  await exercise.check('export const = 1;');
  await expectAccessible(page, 'lab-mount[data-part=exercise]');
  await exercise.button('Show the solution').click();
  await expectAccessible(page, 'lab-mount[data-part=exercise]');
});

test('search is accessible', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Search' }).click();
  await page.getByRole('dialog').getByRole('textbox').fill('cache');
  await page.getByRole('dialog').getByRole('link').first().waitFor();
  expect(await violationsOf(page)).toEqual([]);
});

test('a verdict is announced with its reason, and each has a word as well as a colour', async ({ page }) => {
  const exercise = await Bench.open(page, 'n-plus-one', 'exercise');
  const announced = exercise.root.locator(':is([role=status], [aria-live]):not(.editor *)');
  await expect(announced).toHaveText(['', '', '']);
  await exercise.check();
  await expect(announced).toHaveText([/^Not yet: 2 of 3/, /^The first to fail: .* the budget is/, '']);
  await expect(exercise.root.getByRole('img', { name: 'Failed' })).toHaveText('✕');
  await expect(exercise.root.getByRole('img', { name: 'Passed' })).toHaveText(['✓', '✓']);
});

for (const [reducedMotion, moving] of [
  ['no-preference', 1],
  ['reduce', 0],
]) {
  test(`with motion set to ${reducedMotion}, ${moving} thing moves during a check`, async ({ page }) => {
    await page.emulateMedia({ reducedMotion });
    const exercise = await Bench.open(page, 'n-plus-one', 'exercise');
    const animations = await exercise.button('Check').evaluate(async (button) => {
      button.click();
      while (!document.querySelector('[data-status=running]')) await new Promise((resolve) => setTimeout(resolve));
      return document.getAnimations().length;
    });
    expect(animations).toBe(moving);
  });
}
