import { setTimeout as sleep } from 'node:timers/promises';
import { getConnInfo } from '@hono/node-server/conninfo';
import { type Context, Hono } from 'hono';
import { safeParse } from 'valibot';
import { LIMITS } from '../../workshop/limits.ts';
import { BATCH, JOINING, LEARNER_EVENT, type ToLearner } from '../../workshop/protocol.ts';
import { matches } from '../secrets.ts';
import { forLearners } from './audience.ts';
import { Guesses } from './guesses.ts';
import type { Received } from './learners.ts';
import { refuse } from './refusal.ts';
import { atMost, bearerOf, bodyOf } from './request.ts';
import type { Workshop } from './workshop.ts';

const NO_ROOM = 'There is no room with that code. Check it against the screen.';
const NO_SEAT = 'You are not in a room here.';

// A proxy adds the address that it saw to the end. Anything before that is the caller's own claim.
function addressOf(c: Context, behindProxy: boolean): string {
  const forwarded = behindProxy ? c.req.header('x-forwarded-for')?.split(',').at(-1)?.trim() : undefined;
  return forwarded || (getConnInfo(c).remote.address ?? '');
}

/** Joining a room, and reporting to it. */
export function learnerRoutes(workshop: Workshop): Hono {
  const { rooms, learners, commit, hosting } = workshop;
  const guesses = new Guesses();

  async function tryCode(c: Context, code: string): Promise<void> {
    const address = addressOf(c, hosting.behindProxy);
    const waitMs = guesses.book(address, Date.now());
    if (waitMs === undefined) {
      c.header('Retry-After', '2');
      refuse(
        429,
        'Too many wrong codes have come from this network. Try again in a moment, or use the link or the QR code.',
      );
    }
    if (waitMs > 0) await sleep(waitMs);
    if (!rooms.find(code)) refuse(404, NO_ROOM);
    guesses.refund(address);
  }

  return new Hono()
    .post('/join', atMost(LIMITS.learnerBody), async (c) => {
      const { code, invite, name, token } = await bodyOf(c, JOINING);
      if (!matches(invite, rooms.find(code)?.invite)) await tryCode(c, code);
      const { room, me } = await commit(() => {
        const found = rooms.find(code)?.room ?? refuse(404, NO_ROOM);
        return { room: forLearners(found), me: learners.join(found, name, token) };
      });
      workshop.audienceOf(code).learnerChanged(me);
      return c.json({ now: Date.now(), room, me } satisfies ToLearner);
    })
    .post('/events', atMost(LIMITS.learnerBody), async (c) => {
      const token = bearerOf(c);
      if (!learners.withToken(token)) refuse(401, NO_SEAT);
      const { sentAt, events } = await bodyOf(c, BATCH);
      const now = Date.now();
      const received: Received[] = [];
      // One bad event must not hold up the good ones behind it for ever.
      const refused: string[] = [];
      for (const { id, at, event } of events) {
        const { success, output } = safeParse(LEARNER_EVENT, event);
        const fits = success && (!('lesson' in output) || output.lesson === null || hosting.lessons.has(output.lesson));
        if (fits) received.push({ id, event: output, at: now - Math.max(0, sentAt - at) });
        else refused.push(id);
      }
      const { code, me } = await commit(() => {
        const seated = learners.withToken(token) ?? refuse(401, NO_SEAT);
        const { room } = rooms.find(seated.code) ?? refuse(401, NO_SEAT);
        const since = received.map((each) => ({ ...each, at: Math.max(each.at, seated.learner.joinedAt) }));
        return { code: room.code, me: learners.record(seated, room, since) };
      });
      workshop.audienceOf(code).learnerChanged(me);
      return c.json({ now, me, refused });
    });
}
