import type { Browser } from '@playwright/test';
import { bundleLab } from '../src/build/bundle.ts';
import type { Figures } from '../src/engine/protocol.ts';
import { serverThat } from '../tests/support/broken-servers.ts';
import { runInEngine } from './bare-engine.ts';
import { median, report } from './report.ts';

/** What the tab runtime adds to a request, and how many it can send. */
export async function generator(browser: Browser, baseURL: string): Promise<void> {
  const program = await bundleLab('bench/empty-lab.ts');
  const code = { entry: 'app.ts', files: { 'app.ts': serverThat("return c.text('');") } };
  const tab = await browser.newPage({ baseURL });
  await tab.goto('/start/');

  async function medianOf(rate: number): Promise<(name: string) => number> {
    const runs: Figures[] = [];
    for (let sample = 0; sample < 3; sample++)
      runs.push(await runInEngine(tab, { kind: 'run', program, code, knobs: { rate } }));
    return (name) => median(runs.map((figures) => figures[name]));
  }

  report('Empty handler at 1,000 req/s, p50', (await medianOf(1000))('p50Ms'), 'ms', { atMost: 1 });
  const busy = await medianOf(5000);
  report('Empty handler at 5,000 req/s, answered in time', busy('throughput'), 'req/s', { atLeast: 4950 });
  report('Empty handler at 5,000 req/s, p50', busy('p50Ms'), 'ms');
  await tab.close();
}
