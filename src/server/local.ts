import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { stream } from 'hono/streaming';
import type { Job } from '../engine/protocol.ts';
import { SECRET_HEADER } from '../runtimes/local/api.ts';
import { encodeEvent } from '../runtimes/node/runner-protocol.ts';
import type { Runtime } from '../runtimes/runtime.ts';
import { matches, newSecret } from './secrets.ts';

const MAX_JOB_BYTES = 2_000_000;
const PROXY_HEADERS = ['forwarded', 'via', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip'];

/**
 * Whether a request names this machine as its host. A site that points its own name at 127.0.0.1 reaches the same
 * socket, and only this header gives it away. A proxy may have rewritten it, so what one owns up to is not believed.
 */
export function isAddressedToLoopback(c: Context): boolean {
  return (
    /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/.test(c.req.header('host') ?? '') &&
    PROXY_HEADERS.every((name) => c.req.header(name) === undefined)
  );
}

function isJob(value: unknown): value is Job {
  const { kind = '', program, code } = (value ?? {}) as Partial<Job>;
  return (
    ['run', 'check', 'send', 'sql'].includes(kind) && typeof program === 'string' && typeof code?.files === 'object'
  );
}

/** Local Node's routes. They run the code that they are sent, so they answer only the site's own pages. */
export function localApi(runtime: Runtime): Hono {
  const secret = newSecret();
  let current = new AbortController();

  return new Hono()
    .use(async (c, next) => {
      if (!isAddressedToLoopback(c))
        return c.text('it answers only at 127.0.0.1 or localhost, with no proxy between.', 403);
      // Lab code in the tab sends the origin "null".
      if (c.req.header('origin') !== `http://${c.req.header('host')}`)
        return c.text('it answers only this site’s own pages.', 403);
      return next();
    })
    .post('/session', (c) => c.json({ secret }))
    .use(async (c, next) =>
      matches(c.req.header(SECRET_HEADER), secret) ? next() : c.text('the secret is wrong.', 403),
    )
    .post('/stop', (c) => {
      current.abort();
      return c.body(null, 204);
    })
    .post(
      '/job',
      bodyLimit({
        maxSize: MAX_JOB_BYTES,
        onError: (c) => c.text('the job is over the limit of 2 MB.', 413, { Connection: 'close' }),
      }),
      async (c) => {
        const job = await c.req.json().catch(() => undefined);
        if (!isJob(job)) return c.text('that is not a job.', 400);
        const stop = new AbortController();
        current = stop;
        return stream(c, async (output) => {
          output.onAbort(() => stop.abort());
          await runtime.execute(job, (event) => void output.write(encodeEvent(event)), stop.signal);
        });
      },
    );
}
