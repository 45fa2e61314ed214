import { expect } from '@playwright/test';
import { readSandbox, sandboxIds } from '../../src/build/sandboxes.ts';
import { test } from '../support/firefox.ts';

test('a lab runs and draws its charts @quick', async ({ open }) => {
  const demo = await open('n-plus-one', 'demo');
  await demo.press('Compare', 'Good finished');
  expect(await demo.data('[data-metric=queriesPerRequest]')).toMatchObject({ bad: '26', good: '1' });
  expect(await demo.data('[data-metric=errors]')).toMatchObject({ bad: '0', good: '0' });
  expect(Number((await demo.data('.charts')).points)).toBeGreaterThan(20);
});

// Between them these use SQLite, the cache, the queue, an upstream, threads and streams.
const QUICK = ['n-plus-one', 'cache-aside', 'background-jobs', 'sequential-awaits', 'cpu-bound-work', 'streaming'];

for (const id of sandboxIds()) {
  test(`${id}: the start fails and the solution passes ${QUICK.includes(id) ? '@quick' : ''}`, async ({ open }) => {
    const exercise = await open(id, 'exercise');
    await exercise.press('Check', 'Solved|Not yet');
    expect(await exercise.text('.status')).toMatch(/^Not yet/);
    await exercise.paste((await readSandbox(id)).servers.solution);
    await exercise.press('Check', 'Solved|Not yet');
    expect(await exercise.text('.status'), await exercise.text('.verdicts')).toMatch(/^Solved/);
  });
}
