import {
  type Check,
  describeReply,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  type Reply,
  sleep,
  untilIdle,
} from 'loadbearing/lab';

/** A session, and what the server has promised to remember of it. */
interface Session {
  token: string;
  user: string;
  preferences: Record<string, string>;
}

const MINUTE_MS = 60_000;
const NAMES = ['theme', 'language', 'ward', 'font'];
const READS = ['GET', 'MGET', 'HGET', 'HGETALL', 'EXISTS'];
const SLOW_MS = 60;
const SLOW_WRITE_MS = 400;
// No check fails because this runs out: it only stops waiting for an overlap that a lock may rule out.
const PATIENCE_MS = 600;

async function signIn(
  probe: Probe,
  instance: number,
  user: string = `nurse-${probe.random.token()}`,
): Promise<Session> {
  const reply = await probe.post('/sign-in', { user }, { instance });
  expectStatus(reply, 201);
  const token = (reply.json as { token?: unknown } | null | undefined)?.token;
  if (typeof token !== 'string') fail('`POST /sign-in` should answer `{ token }`, with a string.');
  return { token, user, preferences: {} };
}

function send(
  probe: Probe,
  { token }: Session,
  instance: number,
  method: string,
  path: string = '',
  body?: unknown,
): Promise<Reply> {
  return probe.send(method, `/session${path}`, body, { instance, headers: { 'X-Session': token } });
}

async function save(probe: Probe, session: Session, instance: number, name: string, when?: string): Promise<void> {
  const value = probe.random.token();
  expectStatus(await send(probe, session, instance, 'PUT', `/preferences/${name}`, { value }), 204, when);
  session.preferences[name] = value;
}

async function signOut(probe: Probe, session: Session, instance: number): Promise<void> {
  expectStatus(await send(probe, session, instance, 'DELETE'), 204);
}

/** The instance knows the session, with every preference that was saved. `advice` says why it might not. */
async function expectSession(
  probe: Probe,
  session: Session,
  instance: number,
  when: string,
  advice: string,
): Promise<void> {
  const reply = await send(probe, session, instance, 'GET');
  if (reply.status === 401) fail(`${when}, the session was lost: ${describeReply(reply)}. ${advice}`);
  expectStatus(reply, 200, when);
  const { user, preferences } = session;
  const seen = (reply.json as Partial<Session> | null | undefined)?.preferences;
  const lost = Object.keys(preferences).filter((name) => seen?.[name] !== preferences[name]);
  if (seen && lost.length > 0)
    fail(`${when}, instance ${instance} did not show what was saved for \`${lost.join('`, `')}\`. ${advice}`);
  expectJson(reply, { user, preferences }, { when });
}

async function expectEnded(
  probe: Probe,
  session: Session,
  instance: number,
  when: string,
  advice: string,
): Promise<void> {
  const reply = await send(probe, session, instance, 'GET');
  if (reply.status !== 401)
    fail(`${when}, ${describeReply(reply)} on instance ${instance}; it should answer 401. ${advice}`);
}

/** Lets time pass, once any renewal that the server sent without waiting has landed. */
async function idle(probe: Probe, minutes: number): Promise<void> {
  // This request's look-up reaches the cache behind whatever the last one sent.
  await probe.get('/session', { headers: { 'X-Session': probe.random.token() } });
  await untilIdle(probe, ['cache'], PATIENCE_MS);
  await probe.advanceClock(minutes * MINUTE_MS);
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'On one instance, sessions work as before',
    setup: { instances: 1 },
    async run(probe) {
      expectStatus(await probe.get('/session'), 401, 'Without a token');
      const stranger = { token: probe.random.token(), user: '', preferences: {} };
      expectStatus(
        await send(probe, stranger, 1, 'PUT', '/preferences/theme', { value: 'dark' }),
        401,
        'With a made-up token',
      );
      await expectEnded(probe, stranger, 1, 'With a made-up token', 'Only signing in makes a session.');

      const desk = await signIn(probe, 1);
      const tablet = await signIn(probe, 1, desk.user);
      await save(probe, desk, 1, 'user');
      await expectSession(
        probe,
        desk,
        1,
        'After saving a preference called `user`',
        'Keep preferences apart from the session’s own fields.',
      );
      await expectSession(probe, tablet, 1, 'In the same user’s second session', 'Each token has its own.');
      await signOut(probe, tablet, 1);
      await expectEnded(probe, tablet, 1, 'After signing out', 'Delete what makes the token valid.');

      const renew =
        'Every request starts the 20 minutes again, however soon after the last, for all that the session holds.';
      await idle(probe, 0.5);
      await expectSession(probe, desk, 1, 'After 30 idle seconds', renew);
      await idle(probe, 19.75);
      await expectSession(
        probe,
        desk,
        1,
        'Just under 20 minutes after a read, and just over 20 after signing in',
        renew,
      );
      await idle(probe, 0.5);
      await save(probe, desk, 1, 'theme', '30 seconds after a read');
      await idle(probe, 19.75);
      await expectSession(probe, desk, 1, 'Just under 20 minutes after a save, and just over 20 after a read', renew);

      const [unused, returning, reader] = await Promise.all([signIn(probe, 1), signIn(probe, 1), signIn(probe, 1)]);
      await expectSession(probe, reader, 1, 'Straight after signing in', 'Store the session before you answer.');
      await save(probe, desk, 1, 'theme');
      await idle(probe, 19.75);
      const fromTheStart = 'Set an expiry of 20 minutes from the start.';
      await expectSession(probe, returning, 1, 'Just under 20 minutes after signing in', fromTheStart);
      await idle(probe, 0.5);
      const noLonger = 'Renew it for 20 minutes and no more. A `set` without `PX` takes the expiry off a key.';
      await expectEnded(probe, unused, 1, 'Just over 20 minutes after a sign-in that was never used', fromTheStart);
      await expectEnded(probe, reader, 1, 'Just over 20 minutes after a read', noLonger);
      await expectEnded(probe, desk, 1, 'Just over 20 minutes after a save', noLonger);
      return 'A session in use lasted 40 minutes. Idle, signed-out and made-up ones got 401.';
    },
  },
  {
    id: 'survives',
    title: 'Sessions outlive their instance',
    needs: 'answers',
    async run(probe) {
      const quiet = await signIn(probe, 1);
      const busy = await signIn(probe, 1);
      // A write that was not awaited is then still on its way at the crash.
      await probe.inject({ kind: 'slow', service: 'cache', instance: 1, matching: 'SET ', extraMs: SLOW_WRITE_MS });
      await save(probe, busy, 1, 'theme');
      await probe.inject({ kind: 'crash', instance: 1 });
      await expectSession(
        probe,
        quiet,
        2,
        'After instance 1 crashed',
        'A variable dies with its instance. Keep sessions in `c.env.cache`.',
      );
      await expectSession(
        probe,
        busy,
        2,
        'After instance 1 answered 204 and crashed',
        'Answer only once the shared cache has the write.',
      );
      return 'Instance 1 crashed, and instance 2 carried on with both of its sessions and its last write.';
    },
  },
  {
    id: 'fresh',
    title: 'Both instances see every change',
    needs: 'survives',
    async run(probe) {
      const advice =
        'A copy in one instance’s memory never hears of the other’s changes. Read the shared cache on each request.';
      const session = await signIn(probe, 1);
      for (const [reader, writer] of [
        [1, 2],
        [2, 1],
      ] as const) {
        await expectSession(probe, session, reader, 'With both instances in use', advice);
        await save(probe, session, writer, 'theme');
        await expectSession(probe, session, reader, `After a save on instance ${writer}`, advice);
      }
      await signOut(probe, session, 1);
      await expectEnded(probe, session, 2, 'After signing out on instance 1', advice);
      return 'Two saves and a sign-out each showed on the other instance at once.';
    },
  },
  {
    id: 'races',
    title: 'Requests that overlap undo nothing',
    needs: 'survives',
    async run(probe) {
      const session = await signIn(probe, 1);
      // Holding the cache lines the saves up, so that both instances have read before either can write.
      await probe.inject({ kind: 'hang', service: 'cache' });
      const saves = Promise.all(NAMES.map((name, index) => save(probe, session, 1 + (index % 2), name)));
      saves.catch(() => {});
      // Three calls cannot all be from one instance's two requests. A server that queues its own makes only two.
      await probe.until(async () => (await probe.gauge('cache', 'open')) >= 3, PATIENCE_MS);
      await probe.inject({ kind: 'restore', service: 'cache' });
      await saves;
      await expectSession(
        probe,
        session,
        1,
        `After ${NAMES.length} saves at once, all answered 204`,
        'Each read the session and wrote it back whole, over the others. Write only what changed, or take a lock that both instances see.',
      );

      const reads = async (): Promise<number> =>
        (await probe.calls('cache')).filter(({ op }) => READS.includes(op)).length;
      for (const [method, path, body] of [
        ['PUT', '/preferences/theme', { value: 'dark' }],
        ['GET', '', undefined],
      ] as const) {
        const leaving = await signIn(probe, 1);
        const before = await reads();
        // The sign-out falls between the slow instance's read and whatever it writes next.
        await probe.inject({ kind: 'slow', service: 'cache', instance: 1, extraMs: SLOW_MS });
        await probe.inject({ kind: 'hang', service: 'cache', instance: 1, matching: 'HSET' });
        const late = send(probe, leaving, 1, method, path, body);
        await probe.until(async () => (await reads()) > before, PATIENCE_MS);
        const signedOut = signOut(probe, leaving, 2);
        await Promise.race([signedOut, sleep(PATIENCE_MS)]);
        await probe.inject({ kind: 'restore', service: 'cache' });
        await signedOut;
        expectStatus(await late, [method === 'GET' ? 200 : 204, 401], 'During a sign-out');
        await expectEnded(
          probe,
          leaving,
          2,
          `After a sign-out that overlapped a ${method}`,
          'The late request’s write brought the session back: `set` and `hSet` both create a missing key. Let validity rest on something that only sign-in can create.',
        );
      }
      return `${NAMES.length} saves at once were all kept, and late requests did not undo a sign-out.`;
    },
  },
];
