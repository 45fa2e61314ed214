import { readSandbox } from '../../src/build/sandboxes.ts';
import { violationsOf } from '../support/axe.ts';
import { Bench } from '../support/bench.ts';
import { expect, test } from '../support/test.ts';

const { servers } = await readSandbox('flash-sale');

test('an incident’s history shows what each fix did, and outlives the page', async ({ page }) => {
  const incident = await Bench.open(page, 'flash-sale', 'exercise');
  const rows = incident.root.getByRole('region', { name: 'History of your runs' }).getByRole('row');
  await incident.press('Run');
  await expect(rows.nth(1)).toContainText(/The first run\s*1 of 5/);
  await expect(incident.panel).toContainText('warehouse');

  await incident.file('baskets.ts').click();
  await incident.type(servers.solution.files['baskets.ts']);
  await incident.press('Run');
  await expect(incident.root.locator('[data-check=baskets]')).toHaveAttribute('data-status', 'passed');
  await expect(
    incident.root.getByRole('img', { name: /p99 latency over time: Before from .*; Now from/ }),
  ).toBeVisible();
  expect(await violationsOf(page)).toEqual([]);

  await page.reload();
  await incident.approach();
  await expect(rows).toHaveText([/What changed/, /^2baskets\.ts\s*2 of 5/, /^1The first run/]);
  const demo = await new Bench(page, 'demo').approach();
  await expect(incident.file('baskets.ts')).toHaveAccessibleName('baskets.ts edited');
  await expect(demo.file('baskets.ts'), 'the post-mortem’s Bad is not the learner’s').toHaveAccessibleName(
    'baskets.ts',
  );
});

test('an error in another file leads to its line, and a run that could not start is not recorded', async ({ page }) => {
  const incident = await Bench.open(page, 'flash-sale', 'exercise');
  await incident.file('orders.ts').click();
  await incident.type('\nexport const = 1;');
  await incident.file('app.ts').click();
  await incident.press('Run');
  await incident.alert.getByRole('button', { name: 'orders.ts:2' }).click();
  await expect(incident.editor).toHaveAccessibleName('Code of orders.ts');
  await expect(incident.editor).toBeFocused();
  await expect(incident.root.getByText('Each run adds a row here')).toBeVisible();
});
