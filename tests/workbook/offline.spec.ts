import { cpSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeServiceWorker } from '../../src/build/offline.ts';
import { sandboxIds } from '../../src/build/sandboxes.ts';
import { listen } from '../../src/server/listen.ts';
import { siteApp } from '../../src/server/site.ts';
import { Bench } from '../support/bench.ts';
import { test as base, expect } from '../support/test.ts';
import { searchRunAndSolve } from '../support/tour.ts';

/** A copy of the site that can be released again, and a server that can be unplugged. */
const test = base.extend({
  host: async ({ context: _ }, use, info) => {
    const folder = info.outputPath('site');
    cpSync('dist', folder, { recursive: true });
    const server = await listen(siteApp(folder), '127.0.0.1', 0);
    const rewrite = (file, change) =>
      writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'utf8')));
    const unplug = () => server.close().closeAllConnections();
    async function release() {
      const old = JSON.parse(readFileSync('dist/runner.json', 'utf8')).release;
      for (const file of globSync('**/*.{html,json}', { cwd: folder }))
        rewrite(file, (text) => text.replace(old, 'next'));
      rewrite('labs/n-plus-one.json', (text) => text.replace('"files":{"start.ts":"', '$&// the new start\\n'));
      await writeServiceWorker(folder);
    }
    await use({ origin: `http://127.0.0.1:${server.address().port}`, rewrite, release, unplug });
    unplug();
  },
});

async function saveForOffline(page, origin) {
  await page.goto(`${origin}/progress/`);
  await page.getByRole('button', { name: 'Save for offline' }).click();
  await expect(page.getByText('Saved. Every lesson')).toBeVisible();
}

const releaseOf = (page) => page.locator('meta[name=release]');

test('with the network off, every page and lab opens, a lab runs, and search and types work', async ({
  page,
  context,
  host,
}) => {
  await saveForOffline(page, host.origin);
  host.unplug();
  await context.setOffline(true);

  const paths = [
    ...globSync('**/index.html', { cwd: 'dist' }).map((file) => `/${file.replace('index.html', '')}`),
    ...globSync('_astro/*', { cwd: 'dist' }).map((file) => `/${file}`),
    ...sandboxIds().map((id) => `/labs/${id}.json`),
  ];
  const missing = await page.evaluate(
    async (all) =>
      (
        await Promise.all(
          all.map((path) =>
            fetch(path).then(
              ({ ok }) => (ok ? [] : path),
              () => path,
            ),
          ),
        )
      ).flat(),
    paths,
  );
  expect(missing).toEqual([]);

  await searchRunAndSolve(page);

  await page.goto(`${host.origin}/interview/review`);
  await expect(page.locator('.counts')).toContainText('10 new');
  await page.goto(`${host.origin}/progress/`);
  await page.getByRole('button', { name: 'Remove the offline copy' }).click();
  await expect.poll(() => page.evaluate(() => caches.keys())).toEqual([]);
});

test('a new release is taken whole, by every tab, and keeps an edit of code that has changed', async ({
  page,
  context,
  host,
}) => {
  await saveForOffline(page, host.origin);
  const exercise = await Bench.open(page, 'n-plus-one', 'exercise', host.origin);
  await exercise.type('// mine');

  // Half-way through an upload, one file is not yet the one that the release lists.
  await host.release();
  host.rewrite('labs/tracing.json', (text) => `${text} `);
  const fate = await page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    while (installing?.state === 'installing') await new Promise((resolve) => setTimeout(resolve, 20));
    return installing?.state;
  });
  expect(fate).toBe('redundant');
  host.rewrite('labs/tracing.json', (text) => text.trimEnd());

  const other = await context.newPage();
  const demo = await Bench.open(other, 'indexes', 'demo', host.origin);
  await expect(other.getByText('A new release is ready')).toBeVisible();
  await expect(releaseOf(other)).not.toHaveAttribute('content', 'next');
  await expect(demo.editor).toContainText('orders');
  host.unplug();
  await other.getByRole('button', { name: 'Update and reload' }).click();
  for (const tab of [other, page]) await expect(releaseOf(tab)).toHaveAttribute('content', 'next');

  await exercise.approach();
  await expect(exercise.editor).toHaveText('// mine');
  await exercise.button('See the difference').click();
  await expect(exercise.root.locator('.diff')).toContainText('// the new start');
  await exercise.button('Keep mine').click();
  await expect(exercise.root.getByText('starting code has changed')).toBeHidden();
  await exercise.button('Reset').click();
  await expect(exercise.editor).toContainText('// the new start');
});

test('with no offline copy, an open page refuses a later release’s lab', async ({ page, host }) => {
  await page.goto(`${host.origin}/database/n-plus-one/`);
  await host.release();
  const { mount } = new Bench(page, 'exercise');
  await mount.scrollIntoViewIfNeeded();
  await expect(mount).toContainText('A new release is out');
});

test('over plain HTTP, the page says why there can be no copy', async ({ page }) => {
  await page.goto('/progress/');
  await expect(page.getByText('served over HTTPS or from localhost')).toBeVisible();
});
