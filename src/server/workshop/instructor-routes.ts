import { type Context, Hono } from 'hono';
import { LIMITS } from '../../workshop/limits.ts';
import { type Learner, type ListedRoom, NEW_ROOM, STEERING, type Steering } from '../../workshop/protocol.ts';
import { matches } from '../secrets.ts';
import { refuse } from './refusal.ts';
import { atMost, bearerOf, bodyOf } from './request.ts';
import { resultsCsv } from './results.ts';
import type { StoredRoom } from './rooms.ts';
import type { Workshop } from './workshop.ts';

const listed = ({ room: { code, name }, key }: StoredRoom): ListedRoom => ({ code, name, key });

/** Everything under `/rooms`. The host's key opens the list, and each room's own key opens that room. */
export function instructorRoutes(workshop: Workshop): Hono {
  const { rooms, learners, commit, hosting } = workshop;
  const codeOf = (c: Context): string => c.req.param('code') ?? '';
  const learnerOf = (c: Context): Learner =>
    learners.find(codeOf(c), Number(c.req.param('id'))) ?? refuse(404, 'That learner is not in the room.');

  function withKnownLessons<Body extends Steering>(body: Body): Body {
    const unknown = [body.lessons, body.released, body.moveTo].flat().find((id) => id && !hosting.lessons.has(id));
    return unknown ? refuse(400, `There is no lesson called “${unknown}”.`) : body;
  }

  return (
    new Hono()
      .use('/', (c, next) =>
        matches(bearerOf(c), rooms.hostKey) ? next() : refuse(403, 'This needs the instructor’s private link.'),
      )
      // The answer is the same whether or not the room exists, so these routes are no way to guess a code.
      .use('/:code/*', (c, next) =>
        rooms.unlock(codeOf(c), bearerOf(c)) ? next() : refuse(403, 'This needs the room’s private link.'),
      )
      .use(atMost(LIMITS.instructorBody))
      .get('/', (c) => c.json(rooms.all().map(listed)))
      .post('/', async (c) => {
        const setUp = withKnownLessons(await bodyOf(c, NEW_ROOM));
        return c.json(listed(await commit(() => rooms.create(setUp))), 201);
      })
      .patch('/:code', async (c) => {
        const steering = withKnownLessons(await bodyOf(c, STEERING));
        const room = await commit(() => rooms.steer(codeOf(c), steering));
        workshop.audienceOf(room.code).roomChanged(room, steering.roster);
        return c.json(room);
      })
      .delete('/:code', async (c) => {
        await workshop.deleteRoom(codeOf(c));
        return c.body(null, 204);
      })
      .get('/:code/results.csv', (c) => {
        const { room } = rooms.find(codeOf(c)) as StoredRoom;
        const csv = resultsCsv(room, rooms.roster(room.code), learners.in(room.code), hosting.lessons);
        return c.body(csv, 200, { 'Content-Type': 'text/csv; charset=utf-8' });
      })
      .get('/:code/learners/:id/attempt', (c) =>
        c.json(learners.attemptOf(learnerOf(c)) ?? refuse(404, 'That attempt is no longer shared.')),
      )
      .delete('/:code/learners/:id/hand', async (c) => {
        workshop.audienceOf(codeOf(c)).learnerChanged(await commit(() => learners.lowerHand(learnerOf(c))));
        return c.body(null, 204);
      })
      .delete('/:code/learners/:id', async (c) => {
        const learner = learnerOf(c);
        await commit(() => learners.remove(learner));
        workshop.audienceOf(codeOf(c)).learnerRemoved(learner.id);
        return c.body(null, 204);
      })
  );
}
