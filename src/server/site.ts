import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';
import { LOCAL_API } from '../runtimes/local/api.ts';
import type { Runtime } from '../runtimes/runtime.ts';
import { type Settings, settingsFault } from '../runtimes/settings.ts';
import { filesIn, type Lifetime } from './files.ts';
import { ISOLATION_HEADERS, pagePolicy } from './headers.ts';
import { isAddressedToLoopback, localApi } from './local.ts';

function readSettings(folder: string): Settings {
  const text = new TextDecoder().decode(readFileSync(join(folder, 'settings.json')));
  const fault = settingsFault(text);
  if (fault) throw new Error(`settings.json cannot be used: ${fault}.`);
  return JSON.parse(text);
}

/** What a server adds to the built site. */
export interface SiteOptions {
  /** Offers Local Node. */
  local?: { runtime: Runtime; redis: boolean } | undefined;
  /** Joins the site's own settings. */
  settings?: Settings;
  lifetime?: Lifetime;
}

/** Serves the built site from `folder`. */
export function siteApp(folder: string, { local, settings: added, lifetime }: SiteOptions = {}): Hono {
  const settings = { ...readSettings(folder), ...added };
  const app = new Hono().use(async (c, next) => {
    await next();
    for (const [name, value] of Object.entries(ISOLATION_HEADERS)) c.res.headers.set(name, value);
    c.res.headers.set('X-Content-Type-Options', 'nosniff');
  });
  if (local) app.route(LOCAL_API, localApi(local.runtime));
  return app
    .get('/healthz', (c) => c.json({ status: 'ok' }, 200, { 'Cache-Control': 'no-store' }))
    .get('/settings.json', (c) =>
      c.json({ ...settings, local: local && isAddressedToLoopback(c) ? { redis: local.redis } : undefined }),
    )
    .route('/', filesIn(folder, lifetime))
    .notFound(async (c) => {
      const page = await readFile(join(folder, '404.html'), 'utf8');
      return c.html(page, 404, { 'Content-Security-Policy': pagePolicy(page) });
    });
}
