import type { Browser } from '@playwright/test';
import { Bench } from '../tests/support/bench.ts';
import { workersOf } from '../tests/support/targets.ts';
import { report } from './report.ts';
import { heldMegabytes, rendererUsage } from './usage.ts';

const RUNS = 50;
/** By then the code has been compiled, and every cache filled. */
const WARM = 10;

/** What fifty whole runs in one page leave behind. */
export async function soak(browser: Browser, baseURL: string): Promise<void> {
  const tab = await browser.newPage({ baseURL, viewport: { width: 1400, height: 900 } });
  const demo = await Bench.open(tab, 'n-plus-one', 'demo');
  const readings = [];
  for (let run = 2; run <= RUNS; run += 2) {
    await demo.press('Compare');
    if (run % WARM !== 0) continue;
    // A worker that has been told to end takes a moment to go.
    await tab.waitForTimeout(2500);
    const [workers, held] = [(await workersOf(tab)).length, await heldMegabytes(tab)];
    readings.push({ workers, held });
    report(`After ${run} runs: held by the page and ${workers} workers`, held, 'MB');
    report(`After ${run} runs: resident`, (await rendererUsage(browser)).megabytes, 'MB');
  }
  const [first, last] = [readings[0], readings[readings.length - 1]];
  report(`Workers gained from run ${WARM} to run ${RUNS}`, last.workers - first.workers, '', { atMost: 0 });
  report(`Memory gained from run ${WARM} to run ${RUNS}`, last.held - first.held, 'MB', { atMost: 1 });
  await tab.close();
}
