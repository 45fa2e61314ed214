import type { Browser, Page } from '@playwright/test';
import { readTracks } from '../src/build/lessons.ts';
import { median, report } from './report.ts';

/** The "Slow 4G" of Chromium's developer tools. */
const NETWORK = { offline: false, latency: 562.5, downloadThroughput: 180_000, uploadThroughput: 84_375 };
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
const CPU_SLOWDOWN = 4;
const SAMPLES = 3;

function buffered(tab: Page, type: string): Promise<{ startTime: number; value: number }[]> {
  return tab.evaluate((type) => {
    const observer = new PerformanceObserver(() => {});
    observer.observe({ type, buffered: true });
    return observer.takeRecords().map((entry) => entry.toJSON());
  }, type);
}

/** Scrolls to the end as a reader would, waiting at each lab until it has arrived. */
async function readThrough(tab: Page): Promise<void> {
  await tab.evaluate(async () => {
    const pause = (): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, 50));
    const isLoading = (): boolean =>
      [...document.querySelectorAll('.placeholder [role=status]')].some((each) => each.textContent);
    for (let top = 0; top < document.documentElement.scrollHeight; top += innerHeight * 0.75) {
      scrollTo(0, top);
      do await pause();
      while (isLoading());
    }
  });
}

async function visit(browser: Browser, url: string): Promise<Page> {
  const tab = await browser.newPage(PHONE);
  const session = await tab.context().newCDPSession(tab);
  await session.send('Network.enable');
  await session.send('Network.emulateNetworkConditions', NETWORK);
  await session.send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
  await tab.goto(url);
  return tab;
}

/** LCP and layout shift on a first visit from a slow phone, for the first lesson of each track. */
export async function vitals(browser: Browser, baseURL: string): Promise<void> {
  const readings: { id: string; lcp: number; shift: number }[] = [];
  for (const { id, slug } of readTracks().map(({ lessons }) => lessons[0])) {
    const paints: number[] = [];
    let shift = Number.NaN;
    for (let sample = 1; sample <= SAMPLES; sample++) {
      const tab = await visit(browser, `${baseURL}/${slug}/`);
      paints.push((await buffered(tab, 'largest-contentful-paint')).at(-1)?.startTime ?? Number.NaN);
      if (sample === SAMPLES) {
        await readThrough(tab);
        // All shifts are added up, which is never less than CLS, their worst burst.
        shift = (await buffered(tab, 'layout-shift')).reduce((sum, { value }) => sum + value, 0);
      }
      await tab.close();
    }
    readings.push({ id, lcp: median(paints), shift });
  }
  for (const [figure, name, unit, atMost] of [
    ['lcp', 'LCP', 'ms', 1500],
    ['shift', 'Layout shift', '', 0.02],
  ] as const) {
    const [worst] = readings.toSorted((a, b) => b[figure] - a[figure]);
    report(
      `${name} on a slow phone, median of ${readings.length} lessons`,
      median(readings.map((each) => each[figure])),
      unit,
    );
    report(`${name}, the worst: ${worst.id}`, worst[figure], unit, { atMost });
  }
}
