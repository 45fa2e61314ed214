import { execFileSync } from 'node:child_process';
import type { Browser, Page } from '@playwright/test';
import { workersOf } from '../tests/support/targets.ts';

/** The CPU seconds so far, and the resident megabytes, of the browser's renderers. Workers are threads of those. */
export async function rendererUsage(browser: Browser): Promise<{ seconds: number; megabytes: number }> {
  const session = await browser.newBrowserCDPSession();
  const renderers = (await session.send('SystemInfo.getProcessInfo')).processInfo.filter(
    ({ type }) => type === 'renderer',
  );
  await session.detach();
  const sizes = execFileSync('ps', ['-o', 'rss=', '-p', renderers.map(({ id }) => id).join()], { encoding: 'utf8' });
  return {
    seconds: renderers.reduce((sum, { cpuTime }) => sum + cpuTime, 0),
    megabytes: sizes.split('\n').reduce((sum, kilobytes) => sum + Number(kilobytes) / 1000, 0),
  };
}

/** The megabytes that a page and its workers still hold after a garbage collection, buffers and DOM included. */
export async function heldMegabytes(tab: Page): Promise<number> {
  const session = await tab.context().newCDPSession(tab);
  const targets = [(await session.send('Target.getTargetInfo')).targetInfo, ...(await workersOf(tab))];
  await session.detach();
  const root = await (tab.context().browser() as Browser).newBrowserCDPSession();
  let bytes = 0;
  for (const { targetId } of targets) {
    const { sessionId } = await root.send('Target.attachToTarget', { targetId });
    const ask = (method: string): Promise<Record<string, number>> =>
      new Promise((resolve) => {
        root.on('Target.receivedMessageFromTarget', function hear({ message }) {
          const { id, result } = JSON.parse(message);
          if (id === undefined) return;
          root.off('Target.receivedMessageFromTarget', hear);
          resolve(result);
        });
        void root.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: 1, method }) });
      });
    await ask('HeapProfiler.collectGarbage');
    const { usedSize, embedderHeapUsedSize, backingStorageSize } = await ask('Runtime.getHeapUsage');
    bytes += usedSize + embedderHeapUsedSize + backingStorageSize;
  }
  await root.detach();
  return bytes / 1e6;
}
