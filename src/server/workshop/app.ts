import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { WORKSHOP_API } from '../../workshop/protocol.ts';
import type { Lifetime } from '../files.ts';
import { isAddressedToLoopback } from '../local.ts';
import { siteApp } from '../site.ts';
import { instructorRoutes } from './instructor-routes.ts';
import { learnerRoutes } from './learner-routes.ts';
import type { Workshop } from './workshop.ts';

// On plain HTTP there is no service worker, so the browser's own cache is what carries a learner through a gap in the
// wifi. Loopback is left out, since `npm start` may serve the same address an hour later.
const lifetime: Lifetime = (c) => (isAddressedToLoopback(c) ? 'no-cache' : 'max-age=14400');

/** A workshop's routes, in front of the built site in `folder`. It offers no Local Node, so it never runs anyone's code. */
export function workshopApp(folder: string, workshop: Workshop): Hono {
  // The type checker is as large as all the rest, and labs run without it.
  const assets = readdirSync(join(folder, '_astro')).filter((name) => !name.startsWith('typescript-thread'));
  const api = new Hono()
    .use((c, next) => {
      c.header('Cache-Control', 'no-store');
      c.header('X-Content-Type-Options', 'nosniff');
      return next();
    })
    .get('/assets', (c) => c.json(assets.map((name) => `_astro/${name}`)))
    .route('/', learnerRoutes(workshop))
    .route('/rooms', instructorRoutes(workshop))
    .all('*', (c) => c.json({ error: 'There is no such route.' }, 404))
    .onError((error, c) => {
      if (error instanceof HTTPException) return c.json({ error: error.message }, error.status);
      console.error(error);
      return c.json({ error: 'The server could not do that. Its terminal says why.' }, 500);
    });
  const site = siteApp(folder, { settings: { workshop: true }, lifetime });
  return new Hono().route(`/${WORKSHOP_API}`, api).all('*', (c) => site.fetch(c.req.raw, c.env));
}
