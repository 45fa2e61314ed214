import { expect } from '@playwright/test';
import { readSandbox, sandboxIds } from '../../src/build/sandboxes.ts';
import { brokenClaims } from '../../src/verify/claims.ts';
import { figuresOf } from '../support/bench.ts';
import { test } from '../support/firefox.ts';

for (const id of sandboxIds()) {
  test(`${id} keeps its promises in Firefox`, async ({ open }) => {
    const { lab, servers, traps, faults, alternatives } = await readSandbox(id);
    const demo = await open(id, 'demo');
    await demo.press('Compare');
    expect.soft(brokenClaims(lab.demo.claims, figuresOf(await demo.data('[data-metric]')))).toEqual([]);

    const exercise = await open(id, 'exercise');
    async function expectOf(code, selector, pattern) {
      await exercise.paste(code);
      await exercise.press('Check');
      expect.soft(await exercise.text(selector), `${code.path}: ${await exercise.text('.verdicts')}`).toMatch(pattern);
    }
    await expectOf(servers.start, '.status', /^Not yet/);
    for (const code of [servers.solution, ...alternatives]) await expectOf(code, '.status', /^Solved/);
    for (const { code, caughtBy } of [...traps, ...faults]) await expectOf(code, `[data-check=${caughtBy}] .mark`, /✕/);
  });
}
