import { Hono } from 'hono';
import { listen } from '../../src/server/listen.ts';
import { Bench } from '../support/bench.ts';
import { serverThat } from '../support/broken-servers.ts';
import { staticHost } from '../support/static-host.ts';
import { test as base, expect } from '../support/test.ts';
import { searchRunAndSolve } from '../support/tour.ts';

const PATH = '/teams/api-course';

const test = base.extend({
  host: async ({ context: _ }, use) => {
    const host = await staticHost(PATH);
    await use(host);
    host.close();
  },
});

const strayLinks = (page) =>
  page
    .locator('a[href]')
    .evaluateAll(
      (links, path) =>
        links.filter((a) => a.host === location.host && !a.pathname.startsWith(`${path}/`)).map((a) => a.href),
      PATH,
    );

test('under a sub-path of a bare static host, search, labs, types and the learner’s pages work', async ({
  page,
  host,
}) => {
  await page.goto(host.root);
  await searchRunAndSolve(page);
  await expect(page).toHaveURL(`${host.root}/database/n-plus-one/`);
  expect(
    await page.evaluate(async () => [crossOriginIsolated, (await document.fonts.load('1em Archivo')).length]),
  ).toEqual([false, 1]);

  for (const path of [
    '',
    'progress/',
    'interview/',
    'interview/review/',
    'interview/plans/',
    'workshop/',
    'workshop/agenda/?lessons=indexes',
  ]) {
    await page.goto(`${host.root}/${path}`, { waitUntil: 'networkidle' });
    await expect(page.locator(path ? '#app > :not(noscript, [role=alert])' : '#begin').first()).toBeVisible();
    expect(await strayLinks(page), path).toEqual([]);
  }
  // The browser may look ahead for files before the first page has added its own last slash.
  expect(host.missing.filter((path) => !/^\/teams\/(_astro|favicon)/.test(path))).toEqual([]);
});

test('under a sub-path, the offline copy works, and a wrong address leads back to the site', async ({ page, host }) => {
  expect((await page.goto(`${host.root}/database/no/such/`)).status()).toBe(404);
  await expect(page.getByRole('link', { name: 'Loadbearing' })).toHaveAttribute('href', `${PATH}/`);
  await page.getByRole('link', { name: 'carry on' }).click();
  await page.getByRole('button', { name: 'Save for offline' }).click();
  await expect(page.getByText('Saved. Every lesson')).toBeVisible();
  host.close();
  const exercise = await Bench.open(page, 'indexes', 'exercise', host.root);
  await exercise.check();
  await expect(exercise.status).toContainText('Not yet');
});

base('lab code reaches no other host, from our own server or from a bare one', async ({ browser, baseURL }) => {
  const reached = [];
  const other = await listen(
    new Hono().all('*', (c) => c.text(String(reached.push(c.req.path)))),
    '127.0.0.1',
    0,
  );
  const [bare, unframed] = [await staticHost(PATH), await staticHost(PATH, { 'X-Frame-Options': 'DENY' })];
  const page = await browser.newPage();
  // A host that forbids frames loses that guard, and nothing else.
  for (const [name, root] of Object.entries({ ours: baseURL, bare: bare.root, unframed: unframed.root })) {
    const url = `http://127.0.0.1:${other.address().port}/${name}`;
    const demo = await Bench.open(page, 'n-plus-one', 'demo', root);
    await demo.type(
      serverThat(`await globalThis.fetch('${url}', { mode: 'no-cors' }).catch(() => {}); return c.text('tried');`),
    );
    await demo.tab('Send a request');
    await demo.press('Send');
    await expect(demo.panel).toContainText('tried');
  }
  for (const each of [page, bare, unframed, other]) await each.close();
  expect(reached).toEqual(['/unframed']);
});
