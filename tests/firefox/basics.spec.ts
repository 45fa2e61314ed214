import { expect } from '@playwright/test';
import { readSandbox } from '../../src/build/sandboxes.ts';
import { serverThat } from '../support/broken-servers.ts';
import { test } from '../support/firefox.ts';

const serverOf = (text) => ({ files: { 'app.ts': text } });

test('a lab runs and draws its charts', async ({ open }) => {
  const demo = await open('n-plus-one', 'demo');
  await demo.lowerTheLoad();
  await demo.press('Compare');
  expect(await demo.text('.status')).toMatch(/^Good finished/);
  expect(await demo.data('[data-metric=queriesPerRequest]')).toMatchObject([{ bad: '26', good: '1' }]);
  expect(await demo.data('[data-metric=errors]')).toMatchObject([{ bad: '0', good: '0' }]);
  expect(Number((await demo.data('.charts'))[0].points)).toBeGreaterThan(20);
});

// Between them these use SQLite, the cache, the queue, an upstream, threads, and streams both ways.
for (const id of ['n-plus-one', 'cache-aside', 'background-jobs', 'cpu-bound-work', 'streaming', 'request-bodies']) {
  test(`${id}: the start fails and the solution passes`, async ({ open }) => {
    const exercise = await open(id, 'exercise');
    await exercise.press('Check');
    expect(await exercise.text('.status')).toMatch(/^Not yet/);
    await exercise.paste((await readSandbox(id)).servers.solution);
    await exercise.press('Check');
    expect(await exercise.text('.status'), await exercise.text('.verdicts')).toMatch(/^Solved/);
  });
}

test('a request’s body is a stream, in a copy of the request too', async ({ open }) => {
  const exercise = await open('allocations', 'exercise');
  const read = 'await new Response(new Request(c.req.raw.clone()).body).text()';
  await exercise.paste(serverOf(serverThat(`throw new Error('same: ' + (${read} === await c.req.text()));`)));
  await exercise.press('Check');
  expect(await exercise.text('.verdicts')).toMatch(/same: true\s*start\.ts:4/);
});

test('an error that only the browser can find names its line', async ({ open }) => {
  const exercise = await open('n-plus-one', 'exercise');
  await exercise.paste(serverOf(serverThat('const a = 1;\n\nconst a = 2;')));
  await exercise.press('Check');
  expect(await exercise.text('[role=alert]')).toMatch(/Syntax error.*start\.ts:6/);
});
