import { readdirSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { build } from 'esbuild';
import type { Figures, RunJob } from '../src/engine/protocol.ts';

const assetUrl = (start: string, end: string): string =>
  `/_astro/${readdirSync('dist/_astro').find((file) => file.startsWith(start) && file.endsWith(end))}`;

const { outputFiles } = await build({
  entryPoints: ['src/runtimes/tab/nursery.ts'],
  bundle: true,
  globalName: 'nursery',
  footer: { js: 'void Object.assign(window, { nursery });' },
  write: false,
});

/** Does a run in the site's own engine worker, with no workbench, and resolves to its figures. */
export async function runInEngine(tab: Page, job: RunJob): Promise<Figures> {
  const threads = ['engine', 'instance', 'services', 'database'].map((name) => [
    name,
    assetUrl(`${name}-thread.`, '.js'),
  ]);
  await tab.evaluate(outputFiles[0].text);
  return tab.evaluate(
    async ([assets, job]) => {
      const frame = Object.assign(document.createElement('iframe'), { src: '/threads.html' });
      await new Promise((onload) => document.body.append(Object.assign(frame, { onload })));
      const [worker, { port1, port2 }] = [new Worker(assets.engine), new MessageChannel()];
      const stopThreads = window.nursery.runNursery(port1, frame.contentWindow.Worker);
      worker.postMessage(assets, [port2]);
      worker.postMessage({ job });
      return new Promise<Figures>((resolve, reject) => {
        let latest: Figures;
        worker.onmessage = ({ data }) => {
          latest = data.figures ?? latest;
          if (data.type !== 'end') return;
          worker.terminate();
          stopThreads();
          if (data.problem) reject(new Error(data.problem.message));
          else resolve(latest);
        };
      });
    },
    [{ ...Object.fromEntries(threads), sqlite: assetUrl('sqlite3.', '.wasm') }, job],
  );
}
