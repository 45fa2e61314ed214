import { readdirSync } from 'node:fs';
import type { Page } from '@playwright/test';
import type { Figures, RunJob } from '../src/engine/protocol.ts';

const assetUrl = (start: string, end: string): string =>
  `/_astro/${readdirSync('dist/_astro').find((file) => file.startsWith(start) && file.endsWith(end))}`;

/** Does a run in the site's own engine worker, with no workbench, and resolves to its figures. */
export function runInEngine(tab: Page, job: RunJob): Promise<Figures> {
  const threads = ['engine', 'instance', 'services', 'database'].map((name) => [
    name,
    assetUrl(`${name}-thread.`, '.js'),
  ]);
  return tab.evaluate(
    ([assets, job]) =>
      new Promise<Figures>((resolve, reject) => {
        const worker = new Worker(assets.engine);
        let latest: Figures;
        worker.onmessage = ({ data }) => {
          latest = data.figures ?? latest;
          if (data.type !== 'end') return;
          worker.terminate();
          if (data.problem) reject(new Error(data.problem.message));
          else resolve(latest);
        };
        worker.postMessage(assets);
        worker.postMessage({ job });
      }),
    [{ ...Object.fromEntries(threads), sqlite: assetUrl('sqlite3.', '.wasm') }, job],
  );
}
