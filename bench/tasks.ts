import type { Browser } from '@playwright/test';
import { sandboxIds } from '../src/build/sandboxes.ts';
import { Bench } from '../tests/support/bench.ts';
import { report } from './report.ts';

// The browser reports only tasks of over 50 ms, so 0 means that there was none.
function longestTask(demo: Bench): Promise<number> {
  return demo.button('Compare').evaluate(async (button: HTMLElement) => {
    const status = button.closest('.bench')?.querySelector('.status') as HTMLElement;
    const pause = (): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, 250));
    await pause();
    const lengths = [0];
    new PerformanceObserver((list) => lengths.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
    await pause();
    button.click();
    while (!/Good finished|could not/.test(status.textContent)) await pause();
    await pause();
    return Math.max(...lengths);
  });
}

/** The page's longest task during each lab's first Compare. `LABS=a,b` narrows it. */
export async function tasks(browser: Browser, baseURL: string): Promise<void> {
  for (const id of process.env.LABS?.split(',') ?? sandboxIds()) {
    const tab = await browser.newPage({ baseURL, viewport: { width: 1400, height: 900 } });
    const demo = await Bench.open(tab, id, 'demo');
    const ms = await longestTask(demo);
    if (!(await demo.status.innerText()).startsWith('Good finished')) throw new Error(`${id}: the run did not finish`);
    report(`Longest task in ${id}`, ms, 'ms', { atMost: 100 });
    await tab.close();
  }
}
