import { readFile } from 'node:fs/promises';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { listen } from '../../src/server/listen.ts';

/** The barest of hosts: `dist/` under `path`, with no redirects and no headers of ours. It notes what it does not have. */
export async function staticHost(path, headers = {}) {
  const missing = [];
  const app = new Hono()
    .use((c, next) => {
      for (const [name, value] of Object.entries(headers)) c.header(name, value);
      return next();
    })
    .get(`${path}/*`, serveStatic({ root: 'dist', rewriteRequestPath: (asked) => asked.slice(path.length) }))
    .use((c, next) => {
      missing.push(c.req.path);
      c.status(404);
      return next();
    })
    .get(`${path}/*`, async (c) => c.html(await readFile('dist/404.html', 'utf8')));
  const server = await listen(app, '127.0.0.1', 0);
  return {
    root: `http://127.0.0.1:${server.address().port}${path}`,
    missing,
    close: () => server.close().closeAllConnections(),
  };
}
