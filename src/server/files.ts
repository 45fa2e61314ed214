import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { serveStatic } from '@hono/node-server/serve-static';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { accepts } from 'hono/accepts';
import { etag, RETAINED_304_HEADERS } from 'hono/etag';
import { KEEP_FOR_GOOD, pagePolicy, THREAD_FRAME } from './headers.ts';

const COMPRESSIBLE = /^text\/|javascript|json|wasm|svg/;

type Serving = { Variables: { file: string | undefined } };

/** The `Cache-Control` of a file whose name stays the same from one release to the next. */
export type Lifetime = (c: Context) => string;

interface Prepared {
  /** The file's date and size, which say whether this is still it. */
  stamp: string;
  ready: Promise<{ hash: string; gzipped: Uint8Array<ArrayBuffer> | undefined; policy: string | undefined }>;
}

/** Hashes and compresses each file once, and not once for each of a class. */
function preparedOnce(lifetime: Lifetime): MiddlewareHandler<Serving> {
  const files = new Map<string, Prepared>();
  async function prepare(response: Response): Prepared['ready'] {
    const bytes = Buffer.from(await response.arrayBuffer());
    const type = response.headers.get('Content-Type') ?? '';
    return {
      hash: createHash('sha1').update(bytes).digest('base64url'),
      gzipped: COMPRESSIBLE.test(type) ? await promisify(gzip)(bytes) : undefined,
      policy: type.startsWith('text/html') ? pagePolicy(bytes.toString()) : undefined,
    };
  }

  return async (c, next) => {
    await next();
    const file = c.get('file');
    if (!file || c.res.status !== 200 || !c.res.body) return;
    const { mtimeMs, size } = statSync(file);
    const stamp = `${mtimeMs} ${size}`;
    if (files.get(file)?.stamp !== stamp) files.set(file, { stamp, ready: prepare(c.res.clone()) });
    const { hash, gzipped, policy } = await (files.get(file) as Prepared).ready;
    if (gzipped && accepts(c, { header: 'Accept-Encoding', supports: ['gzip'], default: 'identity' }) === 'gzip') {
      const { body, headers } = c.res;
      body?.cancel().catch(() => {});
      c.res = new Response(gzipped, { headers });
      c.header('Content-Encoding', 'gzip');
      c.header('Content-Length', String(gzipped.length));
    }
    c.header('Vary', 'Accept-Encoding');
    c.header('ETag', `W/"${hash}"`);
    c.header('Cache-Control', c.req.path.startsWith('/_astro/') ? KEEP_FOR_GOOD : lifetime(c));
    c.header('Content-Security-Policy', basename(file) === THREAD_FRAME.file ? THREAD_FRAME.policy : policy);
  };
}

/** The files in `folder`, compressed, with ETags and policies, and cached for as long as is safe. */
export function filesIn(folder: string, lifetime: Lifetime = () => 'no-cache'): Hono<Serving> {
  const serve = serveStatic<Serving>({ root: folder, onFound: (file, c) => c.set('file', file) });
  const retainedHeaders = [...RETAINED_304_HEADERS, 'content-security-policy'];
  return new Hono<Serving>().get('*', etag({ retainedHeaders }), preparedOnce(lifetime), serve);
}
