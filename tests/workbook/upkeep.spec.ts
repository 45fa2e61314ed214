import { test as base } from '@playwright/test';
import { Bench } from '../support/bench.ts';
import { workersOf } from '../support/targets.ts';
import { expect, test } from '../support/test.ts';

test('finished, stopped and crashed runs and checks leave only the engine and its two hosts of services', async ({
  page,
}) => {
  const count = async () => (await workersOf(page)).length;
  const demo = await Bench.open(page, 'n-plus-one', 'demo');
  await demo.press('Run');
  await demo.button('Run').click();
  await expect.poll(count, 'a run has an instance too').toBe(4);
  await demo.press('Stop');
  await demo.type('throw new Error("no start");');
  await demo.press('Run');
  await (await new Bench(page, 'exercise').approach()).check();
  const isTypeChecker = ({ url }) => url.includes('typescript-thread');
  await expect.poll(async () => (await workersOf(page)).filter((each) => !isTypeChecker(each))).toHaveLength(3);
});

base('a lab whose frame did not arrive says so, and works at the next try', async ({ page }) => {
  await page.route(/threads\.html/, (route) => route.abort(), { times: 1 });
  const exercise = await Bench.open(page, 'n-plus-one', 'exercise');
  await exercise.check();
  await expect(exercise.alert).toContainText('Check your connection');
  await exercise.check();
  await expect(exercise.status).toContainText('Not yet: 2 of 3');
});
