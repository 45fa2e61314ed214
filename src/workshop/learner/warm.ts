import { siteDataUrl } from '../../runtimes/site-data.ts';
import { pageUrl, siteUrl } from '../../runtimes/site-url.ts';
import { openThreadFrame } from '../../runtimes/tab/frame.ts';
import { whenPageIdle } from '../../workbench/state/page-load.ts';
import { call } from '../client/api.ts';
import type { Material } from '../material.ts';
import { changeSeat, loadSeat } from './seat.ts';

const AGAIN_AFTER_MS = 3_600_000;

/** Fetches the room's lessons and the engine ahead, into the browser's cache, so that they open when the wifi is down. */
export async function warm(material: Material, lessons: string[]): Promise<void> {
  const own = lessons.flatMap((id) => material.get(id) ?? []);
  const urls = [
    ...own.flatMap(({ url, lab }) => [url, ...(lab ? [siteDataUrl(`labs/${lab}.json`)] : [])]),
    ...['workshop', 'progress', 'start/the-kit'].map(pageUrl),
  ];
  const [what, warmed] = [urls.join(), loadSeat()?.warmed];
  if (warmed?.what === what && Date.now() - warmed.at < AGAIN_AFTER_MS) return;
  const assets: string[] = await (await call('GET', '/assets')).json();
  for (const url of [...urls, ...assets.map(siteUrl)]) {
    await whenPageIdle();
    await (await fetch(url, { priority: 'low' })).blob();
  }
  // The cache keeps what a frame has loaded apart from what a script has fetched.
  (await openThreadFrame()).remove();
  changeSeat({ warmed: { what, at: Date.now() } });
}
