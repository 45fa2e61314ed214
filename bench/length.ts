import { setTimeout } from 'node:timers/promises';
import type { Browser } from '@playwright/test';
import { readSandbox } from '../src/build/sandboxes.ts';
import { DEFAULT_SECONDS } from '../src/engine/knobs.ts';
import { runInEngine } from './bare-engine.ts';
import { report } from './report.ts';
import { rendererUsage } from './usage.ts';

type Cost = Record<'requests' | 'seconds' | 'megabytes', number>;

/** Whether a run ten times as long costs more than ten times as much. Bad makes 26 queries a request, and all are kept. */
export async function length(browser: Browser, baseURL: string): Promise<void> {
  const { program, servers } = await readSandbox('n-plus-one');

  async function costOf(seconds: number): Promise<Cost> {
    const tab = await browser.newPage({ baseURL });
    await tab.goto('/start/', { waitUntil: 'networkidle' });
    const before = await rendererUsage(browser);
    const running = runInEngine(tab, { kind: 'run', program, code: servers.bad, seconds });
    let [peak, figures] = [0, undefined as Awaited<typeof running> | undefined];
    while (!figures) {
      peak = Math.max(peak, (await rendererUsage(browser)).megabytes);
      figures = await Promise.race([running, setTimeout(200, undefined)]);
    }
    const after = await rendererUsage(browser);
    await tab.close();
    return { requests: figures.requests, seconds: after.seconds - before.seconds, megabytes: peak - before.megabytes };
  }

  // What it costs merely to start is taken off both, or it would hide the growth.
  const [start, usual, long] = [await costOf(0.5), await costOf(DEFAULT_SECONDS), await costOf(DEFAULT_SECONDS * 10)];
  const growth = (of: keyof Cost): number => (long[of] - start[of]) / (usual[of] - start[of]);
  for (const { requests, seconds, megabytes } of [start, usual, long]) {
    report(`A run of ${requests} requests: CPU time`, seconds, 's');
    report(`A run of ${requests} requests: peak memory added`, megabytes, 'MB');
  }
  const atMost = Number(growth('requests').toFixed(1));
  report('Growth of CPU time at ten times the length', growth('seconds'), '×', { atMost });
  report('Growth of memory at ten times the length', growth('megabytes'), '×', { atMost });
}
