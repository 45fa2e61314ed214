import { readFileSync } from 'node:fs';
import { readSandbox } from '../../src/build/sandboxes.ts';
import { violationsOf } from '../support/axe.ts';
import { Bench } from '../support/bench.ts';
import { saved } from '../support/files.ts';
import { expect, test } from '../support/test.ts';

const { questions } = JSON.parse(readFileSync('dist/interview/questions.json', 'utf8'));
const button = (page, name) => page.getByRole('button', { name });
const at = (day, time = '09:00') => new Date(`2027-01-${String(day).padStart(2, '0')}T${time}:00Z`);

test.use({ timezoneId: 'UTC' });

test('the bank filters, shows a bug in either language, and measures a chart', async ({ page }) => {
  await page.goto('/interview/');
  await page.getByLabel('Track').selectOption('The database');
  await page.getByLabel('Level').selectOption('Senior');
  const expected = questions.filter(({ track, level }) => track === 'database' && level === 'senior');
  await expect(page.locator('[data-question]')).toHaveCount(expected.length);
  await expect(page.getByText(/Levels\s+are model-labelled/)).toBeVisible();
  await page.getByLabel('Level').selectOption('All');
  await page.getByLabel('Kind').selectOption('Spot the bug');
  await page.reload();

  const bug = page.locator('[data-question="n-plus-one/spot-the-bug"]');
  await bug.locator('summary').click();
  await expect(bug.locator('pre')).toContainText('await db.get(');
  await bug.getByLabel('Show code in').selectOption('C#');
  await expect(bug.locator('pre')).toContainText('SingleAsync');
  await button(bug, 'Show the answer').click();
  await expect(bug).toContainText(/Points to hit.*The usual wrong answer/);
  await expect(bug.getByRole('link')).toHaveAttribute('href', '/database/n-plus-one/#run-it');
  expect(await violationsOf(page)).toEqual([]);
  expect(String(await saved(button(page, 'Download the Anki deck')))).toMatch(/^#separator:Tab\n.*SingleAsync/s);

  await page.getByLabel('Kind').selectOption('Read the chart');
  const chart = page.locator('[data-question="n-plus-one/read-the-chart"]');
  await chart.locator('summary').click();
  await button(chart, 'Draw the chart').click();
  await expect(chart.locator('[data-metric=queriesPerRequest] b')).toHaveText(['1', '26']);
  expect(await violationsOf(page)).toEqual([]);
});

test('review brings questions back over several days', async ({ page }) => {
  async function on(day, counts) {
    await page.clock.setFixedTime(at(day));
    await page.goto('/interview/review/');
    await expect(page.locator('.counts')).toHaveText(counts);
  }
  async function answer(grade) {
    const id = await page.locator('[data-question]').getAttribute('data-question');
    await button(page, 'Show the answer').click();
    await button(page, grade).click();
    return id;
  }

  await on(4, '0 due · 10 new · 0 to try again');
  const [missed, good] = [await answer('Again later today'), await answer('Good in 2 days')];
  await expect(page.locator('[data-question]')).toBeFocused();
  for (let left = 8; left > 0; left--) await answer('Easy in 8 days');
  await on(4, '0 due · 0 new · 1 to try again');
  expect(await answer('Good tomorrow')).toBe(missed);
  await expect(page.getByText('Next: 1 question on Tue 5 Jan')).toBeVisible();
  await button(page, 'Begin 10 more today').click();
  await expect(page.locator('.counts')).toContainText('10 new');

  await on(5, '1 due · 10 new · 0 to try again');
  expect(await answer('Easy')).toBe(missed);
  await on(6, '1 due · 10 new · 0 to try again');
  await button(page, 'Show the answer').click();
  expect(await violationsOf(page)).toEqual([]);
  await page.reload();
  expect(await answer(/Good in \d\d days/)).toBe(good);
  await on(12, '9 due · 10 new · 0 to try again');
});

test('a mock interview survives reloads, runs out of time, and reports what to do next', async ({ page }) => {
  await page.clock.setFixedTime(at(4));
  await page.goto('/interview/mock/');
  await page.getByLabel('Track').selectOption('Pagination and payloads');
  await button(page, 'Start the interview').click();
  await button(page, 'Next question').click();
  await page.getByLabel('Answer aloud').fill('<i>My answer</i>');
  await page.clock.setFixedTime(at(4, '09:04'));
  await page.reload();
  await expect(page.getByRole('heading', { name: 'Question 2 of 4' })).toBeVisible();
  await expect(page.getByRole('timer')).toHaveText('6:00');
  await expect(page.getByLabel('Answer aloud')).toHaveValue('<i>My answer</i>');
  expect(await violationsOf(page)).toEqual([]);

  await page.clock.setFixedTime(at(4, '09:30'));
  await expect(page.getByText('The time for questions is up')).toBeVisible();
  await button(page, 'Start the exercise').click();
  const { exercise, answers } = await page.evaluate(() =>
    JSON.parse(localStorage[Object.keys(localStorage).find((key) => key.includes(':mock:'))]),
  );
  const bench = new Bench(page, 'exercise', page.locator('#app'));
  await bench.type((await readSandbox(exercise.lab)).servers.solution);
  await expect(bench.root.getByRole('button', { name: /hint|solution|Share/ })).toHaveCount(0);
  await page.clock.setFixedTime(at(4, '09:37'));
  await page.reload();
  await bench.check();
  await button(page, /^Mark my answers/).click();

  await expect(page.locator('.note')).toHaveText('<i>My answer</i>');
  await expect(page.locator('[data-question]')).toHaveCount(2);
  for (const box of await page.locator('[data-question]').first().getByRole('checkbox').all()) await box.check();
  await button(page, 'See my report').click();
  await page.reload();
  await expect(page.getByText('Solved in 7:00')).toBeVisible();
  await expect(page.getByText('Time ran out with 2 questions to go')).toBeVisible();
  await expect(page.locator('.steps [data-lesson]')).toHaveAttribute('data-lesson', answers[1].id.split('/')[0]);
  await expect(page.locator('.steps [data-lesson]').getByRole('link')).toHaveText('Read the lesson, and run its lab');
  expect(await violationsOf(page)).toEqual([]);
  await page.getByRole('link', { name: 'daily review' }).click();
  await expect(page.locator('.counts')).toContainText('1 to try again');

  const own = await Bench.open(page, exercise.lab, 'exercise');
  await expect(own.root.getByText('edited', { exact: true }), 'the lesson’s own attempt is untouched').toHaveCount(0);
  await expect(page.locator('.standing[data-standing=passed]')).toHaveCount(0);
});

test('a plan is fitted to an interview’s date, and ticks itself', async ({ page }) => {
  await page.clock.setFixedTime(at(4));
  await page.goto('/interview/plans/');
  await page.getByLabel('Your interview’s date').fill('2026-01-01');
  await expect(page.getByText('Choose a date from today')).toBeVisible();
  await page.getByLabel('Your interview’s date').fill('2027-01-18');
  expect(await violationsOf(page)).toEqual([]);
  await button(page, 'Follow this plan').click();
  await page.getByRole('link', { name: 'N+1 queries' }).last().click();
  await page.getByLabel('I have read this').evaluate((box) => box.click());
  await page.clock.setFixedTime(at(6));
  await page.goto('/interview/plans/');
  await expect(page.locator('.days > li b')).toHaveText([
    'Mon 4 Jan',
    'Today',
    'Fri 8 Jan',
    'Sun 10 Jan',
    'Tue 12 Jan',
    'Thu 14 Jan',
    'Sat 16 Jan',
  ]);
  await expect(page.locator('.days .row', { has: page.getByRole('img', { name: 'Read' }) })).toHaveText('N+1 queries');
});

test('the cheat sheet prints on two pages, without the site around it', async ({ page }) => {
  await page.goto('/interview/cheat-sheet/');
  await expect(page.getByRole('rowheader')).toHaveCount(questions.filter(({ kind }) => kind === 'bug').length);
  expect(await violationsOf(page)).toEqual([]);
  expect(String(await page.pdf({ format: 'A4' })).match(/\/Type \/Page\b/g)).toHaveLength(2);
  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('nav, button').filter({ visible: true })).toHaveCount(0);
});
