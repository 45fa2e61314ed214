import { globSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { settingsFault } from '../../src/runtimes/settings.ts';
import { ISOLATION_HEADERS, KEEP_FOR_GOOD } from '../../src/server/headers.ts';
import { siteApp } from '../../src/server/site.ts';

const OWN = { host: '127.0.0.1:4321', origin: 'http://127.0.0.1:4321' };
const JOB = JSON.stringify({ kind: 'run', program: '', code: { files: {} } });

async function launch() {
  const jobs = [];
  const app = siteApp('dist', { local: { runtime: { execute: async (job) => jobs.push(job) }, redis: false } });
  const post = (path, headers, body) => app.request(`/api/local${path}`, { method: 'POST', headers, body });
  const { secret } = await (await post('/session', OWN)).json();
  return { jobs, post, allowed: { ...OWN, 'x-loadbearing-secret': secret } };
}

test('Local Node takes a job only with the right Host, the right Origin and this launch’s secret', async () => {
  const { jobs, post, allowed } = await launch();
  const { origin: _, ...noOrigin } = allowed;
  const refused = [
    OWN,
    noOrigin,
    (await launch()).allowed,
    { ...allowed, origin: 'null' },
    { ...allowed, origin: 'http://127.0.0.1:5000' },
    { ...allowed, host: 'localhost.site.test', origin: 'http://localhost.site.test' },
    { ...allowed, 'x-forwarded-for': '203.0.113.7' },
    { ...allowed, forwarded: 'for=203.0.113.7' },
  ];
  for (const headers of refused) expect((await post('/job', headers, JOB)).status).toBe(403);
  for (const body of ['{', 'null', JOB.replace('run', 'serve')])
    expect((await post('/job', allowed, body)).status).toBe(400);
  expect((await post('/job', allowed, 'x'.repeat(2_000_001))).status).toBe(413);
  expect(jobs).toEqual([]);
  await (await post('/job', allowed, JOB)).text();
  expect(jobs).toHaveLength(1);
});

test('the server and the files for static hosts give the same headers', async () => {
  const asset = `/${globSync('_astro/engine-thread.*', { cwd: 'dist' })[0]}`;
  const { headers } = await siteApp('dist').request(asset);
  for (const [name, value] of Object.entries({ ...ISOLATION_HEADERS, 'Cache-Control': KEEP_FOR_GOOD })) {
    expect(headers.get(name)).toBe(value);
    expect(readFileSync('dist/_headers', 'utf8')).toContain(`${name}: ${value}`);
  }
  expect(JSON.parse(readFileSync('dist/staticwebapp.config.json', 'utf8'))).toMatchObject({
    globalHeaders: ISOLATION_HEADERS,
    routes: [{ route: '/_astro/*', headers: { 'Cache-Control': KEEP_FOR_GOOD } }],
  });
});

test.each(['/', '/database/n-plus-one/', '/no/such/page/'])(
  '%s may run its own scripts, and no other',
  async (path) => {
    const { headers } = await siteApp('dist').request(path);
    expect(headers.get('content-security-policy')).toMatch(/script-src 'self' 'wasm-unsafe-eval'( 'sha256-\S+')+;/);
    expect(headers.get('x-content-type-options')).toBe('nosniff');
  },
);

test('the health route answers, and is never cached', async () => {
  const response = await siteApp('dist').request('/healthz');
  expect([await response.json(), response.headers.get('cache-control')]).toEqual([{ status: 'ok' }, 'no-store']);
});

test('files are compressed for those who ask, revalidated by ETag, and kept for good if their names are hashed', async () => {
  const app = siteApp('dist');
  const page = readFileSync('dist/index.html', 'utf8');
  const zipped = await app.request('/', { headers: { 'accept-encoding': 'br, gzip' } });
  expect(gunzipSync(await zipped.arrayBuffer()).toString()).toBe(page);
  expect(await (await app.request('/')).text()).toBe(page);
  expect(zipped.headers.get('cache-control')).toBe('no-cache');
  expect((await app.request('/', { headers: { 'if-none-match': zipped.headers.get('etag') } })).status).toBe(304);
  expect((await app.request(/\/_astro\/[^"]+/.exec(page)[0])).headers.get('cache-control')).toContain('immutable');
  expect((await app.request('/_astro/missing.js')).headers.get('cache-control')).toBeNull();
});

test.each([
  ['{}', undefined],
  ['{', 'it is not JSON'],
  ['{"defaultRuntime":"cloud"}', 'defaultRuntime must be one of tab, webcontainer, local'],
  ['{"apiKey":"x"}', 'there is no setting called "apiKey"'],
])('the settings %s', (text, fault) => expect(settingsFault(text)).toBe(fault));
