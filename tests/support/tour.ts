import { expect } from '@playwright/test';
import { readSandbox } from '../../src/build/sandboxes.ts';
import { Bench } from './bench.ts';

/** Finds a lesson by search, runs its demo and solves its exercise: between them, these load every kind of file. */
export async function searchRunAndSolve(page) {
  await page.getByRole('button', { name: 'Search' }).click();
  await page.getByRole('dialog').getByRole('textbox').fill('lazy loading');
  await page.getByRole('dialog').getByRole('link', { name: 'N+1 queries' }).click();
  const demo = await new Bench(page, 'demo').approach();
  await demo.choose('Good');
  await demo.press('Run');
  expect((await demo.figures()).shown).toMatchObject({ queriesPerRequest: 1, errors: 0 });
  const exercise = await new Bench(page, 'exercise').approach();
  await exercise.check((await readSandbox('n-plus-one')).servers.solution);
  await expect(exercise.status).toContainText('Solved');
  await expect(exercise.root.getByText('types on')).toBeVisible();
}
