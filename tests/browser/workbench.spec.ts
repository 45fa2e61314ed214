import { readSandbox } from '../../src/build/sandboxes.ts';
import { Bench } from '../support/bench.ts';
import { expect, test } from '../support/test.ts';

const { servers } = await readSandbox('n-plus-one');

test('a long demo opens where Bad and Good differ', async ({ page }) => {
  const demo = await Bench.open(page, 'cache-stampede', 'demo');
  await demo.choose('Good');
  await demo.root.locator('.editor').scrollIntoViewIfNeeded();
  await expect(demo.root.locator('.cm-line', { hasText: 'const json = await inFlight' })).toBeInViewport();
});

test('a comparison fills the tiles, the charts and every panel, and answers the prediction', async ({ page }) => {
  const demo = await Bench.open(page, 'n-plus-one', 'demo');
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await page.getByRole('button', { name: /many times as long/ }).click();
  await expect(page.getByText('You called it.')).toBeHidden();
  await demo.root.getByRole('slider', { name: 'Orders on a page' }).fill('1');
  await demo.button('Compare').click();
  await expect(demo.root.getByRole('img', { name: /p99 latency over time: Bad from \d[^;]*$/ })).toBeVisible();
  await demo.idle();
  await expect(page.getByText('You called it.')).toBeVisible();
  await expect(demo.editor).toHaveAccessibleName('Code of good.ts');

  expect((await demo.figures()).shown).toMatchObject({ queriesPerRequest: 1, errors: 0 });
  await demo.choose('Bad');
  expect((await demo.figures()).shown).toMatchObject({ queriesPerRequest: 6, errors: 0 });
  await expect(demo.panel.getByRole('listitem')).toHaveCount(7);
  await demo.tab('SQL');
  await expect(demo.panel.getByRole('row', { name: /FROM customers/ })).toContainText(
    /USING INTEGER PRIMARY KEY.*1,250\s*1,250/,
  );
  await demo.tab('Distribution');
  await expect(demo.panel.getByRole('img', { name: /Bad: \d+ in .* Good: \d+ in/ })).toBeVisible();
  await demo.tab('Chart data');
  await expect(
    demo.panel.getByRole('table', { name: /Bad/ }).getByRole('row').nth(3).getByRole('cell').nth(3),
  ).toHaveText('6');
  await demo.button('Diff').click();
  await expect(demo.root.locator('.cm-changedLine', { hasText: 'JOIN customers' })).toBeVisible();

  await demo.root.getByRole('slider', { name: 'Load' }).fill('0');
  await expect(demo.status).toContainText('have changed since this run');
  await demo.button('Run').click();
  await expect(demo.status).toContainText('Running Bad');
  expect((await demo.figures()).good.p50Ms, 'a run under other knobs is no comparison').toBeNull();
});

test('a run in a hidden tab says so', async ({ page }) => {
  const demo = await Bench.open(page, 'n-plus-one', 'demo');
  await demo.button('Run').click();
  await page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange'));
  });
  await expect(demo.root.getByRole('note').first()).toContainText('This tab was hidden');
});

test('edits survive a reload and reach another tab, and Reset can be undone', async ({ page, context }) => {
  const exercise = await Bench.open(page, 'n-plus-one', 'exercise');
  const other = await Bench.open(await context.newPage(), 'n-plus-one', 'exercise');
  await exercise.type('// mine');
  await expect(other.editor).toHaveText('// mine');
  await page.reload();
  await exercise.approach();
  await expect(exercise.editor).toHaveText('// mine');

  await exercise.button('Reset').click();
  await expect(exercise.editor).toContainText('/doctors/:id/patients');
  await page.reload();
  await exercise.approach();
  await exercise.button('Undo reset').click();
  await expect(exercise.editor).toHaveText('// mine');
});

test('an edit in format 1 opens, and one from a later format is left alone', async ({ page }) => {
  const later = '{"version":2,"pieces":["// later"]}';
  await page.addInitScript((value) => {
    localStorage.setItem(
      'loadbearing:edit:n-plus-one/bad.ts',
      '{"version":1,"savedAt":1797500000000,"text":"// first"}',
    );
    localStorage.setItem('loadbearing:edit:n-plus-one/good.ts', value);
  }, later);
  const demo = await Bench.open(page, 'n-plus-one', 'demo');
  await expect(demo.editor).toHaveText('// first');
  await demo.choose('Good');
  await demo.type('// new');
  await expect(demo.alert).toContainText('not being saved');
  expect(await page.evaluate(() => localStorage.getItem('loadbearing:edit:n-plus-one/good.ts'))).toBe(later);
});

test('hints come one at a time, and the solution stands beside the attempt', async ({ page }) => {
  const exercise = await Bench.open(page, 'n-plus-one', 'exercise');
  await exercise.button('Show hint 1 of 3').click();
  await expect(exercise.root.getByText(/^Hint \d\./)).toHaveText(['Hint 1.']);
  await exercise.type('// my attempt');
  await exercise.button('Show the solution').click();
  const diff = exercise.root.locator('.diff');
  await expect(diff.locator('.cm-deletedChunk')).toContainText('// my attempt');
  await expect(diff).toContainText('patient_id');
  await expect(exercise.editor).toHaveText('// my attempt');
});

test('a lab can be done by keyboard alone', async ({ page }) => {
  await page.goto('/database/n-plus-one/');
  const [demo, exercise] = [new Bench(page, 'demo'), new Bench(page, 'exercise')];
  async function tabTo(target, key = 'Tab') {
    for (let presses = 0; presses < 200; presses++) {
      if (await target.evaluateAll((found) => found.includes(document.activeElement))) return;
      await page.keyboard.press(key);
      await page.waitForFunction(() => !document.activeElement.closest('.placeholder'));
    }
    throw new Error(`The keyboard cannot reach ${target}`);
  }

  await tabTo(demo.root.getByRole('radio', { name: 'Bad' }));
  await page.keyboard.press('ArrowRight');
  await tabTo(demo.button('Run'));
  await page.keyboard.press('Enter');
  await expect(demo.status).toContainText('Good finished');
  await tabTo(demo.root.getByRole('tab', { name: 'Trace' }));
  await page.keyboard.press('ArrowRight');
  await expect(demo.panel).toContainText('JOIN customers');

  await tabTo(exercise.editor);
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(servers.solution.files['solution.ts']);
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(exercise.status).toContainText('Solved');
  await tabTo(exercise.button('Check'), 'Shift+Tab');
});

test('a lab can be done at 390 px, with nothing off the side', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  const demo = await Bench.open(page, 'n-plus-one', 'demo');
  await demo.press('Run');
  const exercise = await new Bench(page, 'exercise').approach();
  await exercise.check(servers.solution);
  await expect(exercise.status).toContainText('Solved');
  const outside = await page
    .locator('.bench')
    .locator('button, input, canvas, .cm-editor, [data-metric]')
    .evaluateAll((all) => all.filter((each) => each.getBoundingClientRect().right > 390).map((each) => each.outerHTML));
  expect(outside).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
