import { type Check, expectAtMost, expectStatus, fail, type Probe, peak, plural, untilIdle } from 'loadbearing/lab';
import { POOL_SIZE } from '../world.ts';
import {
  BOARD_AGE_MS,
  book,
  bookFree,
  expectBoard,
  insuredPatients,
  PATIENCE_MS,
  readChart,
  uninsuredPatient,
} from './desk.ts';

const CHARTS = 4;
const SCREENS = 8;
const BOOKINGS = 8;

/**
 * Hangs a partner and sends the requests. Once `calls` are waiting there, or every request has ended, it runs
 * `meanwhile` and lets the partner answer.
 */
async function whileHung<Result>(
  probe: Probe,
  service: string,
  calls: number,
  send: () => Promise<Result>[],
  meanwhile?: () => Promise<unknown>,
): Promise<Result[]> {
  await probe.inject({ kind: 'hang', service });
  const requests = send();
  let ended = false;
  void Promise.allSettled(requests).then(() => {
    ended = true;
  });
  await probe.until(async () => ended || (await probe.gauge(service, 'open')) >= calls, PATIENCE_MS);
  await meanwhile?.();
  await probe.inject({ kind: 'restore', service });
  return Promise.all(requests);
}

export const overlap: Check = {
  id: 'overlap',
  title: 'Doctors can open charts side by side',
  needs: 'answers',
  hint: 'In a run, every kind of request has gaps in its trace where nothing seems to happen. Find a chart’s longest step, and ask what the server’s one thread is doing meanwhile.',
  async run(probe) {
    await whileHung(probe, 'pathology', CHARTS, () => insuredPatients(probe, CHARTS).map((id) => readChart(probe, id)));
    const most = peak(await probe.calls('pathology'));
    const seen = `${CHARTS} charts were asked for together, and pathology had ${plural(most, 'call')} in hand at its busiest`;
    if (most < CHARTS) fail(`${seen}; it should have had all ${CHARTS}.`);
    return `${seen}.`;
  },
};

export const isolation: Check = {
  id: 'isolation',
  title: 'A slow insurer delays only bookings',
  needs: 'answers',
  hint: 'Simple queries spend most of their steps waiting. Read a booking’s trace from the top: what does it take, and when does it give it back?',
  async run(probe) {
    let waiting = 0;
    let out = 0;
    const poolIsIdle = async (): Promise<boolean> => {
      out = await probe.gauge('db', 'connectionsOut');
      return out === 0;
    };
    await whileHung(
      probe,
      'insurer',
      POOL_SIZE,
      () => insuredPatients(probe, POOL_SIZE).map((patient, index) => bookFree(probe, index + 1, patient)),
      async () => {
        waiting = await probe.gauge('insurer', 'open');
        // A write that the server did not await may still be on its way.
        await probe.until(async () => (await poolIsIdle()) || (await probe.gauge('db', 'open')) === 0, PATIENCE_MS);
        await probe.until(poolIsIdle, 100);
      },
    );
    const seen = `With ${plural(waiting, 'booking')} waiting for the insurer, other requests had ${POOL_SIZE - out} of the database’s ${POOL_SIZE} connections to use`;
    if (out > 0) fail(`${seen}; they should have all of them.`);
    if (waiting < POOL_SIZE)
      fail(
        `Of ${POOL_SIZE} bookings for different slots, ${waiting} reached the insurer while it was slow; all should.`,
      );

    expectStatus(await book(probe, 10, uninsuredPatient(probe)), 402, 'When the insurer declines');
    if (!(await probe.until(poolIsIdle, PATIENCE_MS)))
      fail(`After the last booking had its answer, the pool was still ${plural(out, 'connection')} short.`);
    return `${seen}.`;
  },
};

export const sustained: Check = {
  id: 'sustained',
  title: 'Bookings can keep coming all day',
  needs: 'answers',
  hint: 'Bookings work at first, and then all fail. Read the Console, and compare what the insurer’s step says in an early booking with the first failure.',
  async run(probe) {
    for (const [index, patient] of insuredPatients(probe, BOOKINGS).entries())
      await bookFree(probe, index + 1, patient);
    const handshakes = (await probe.calls('insurer')).filter(({ handshake }) => handshake).length;
    const open = await probe.gauge('insurer', 'connections');
    const what = `for ${BOOKINGS} bookings made one after another`;
    expectAtMost(handshakes, 2, `handshakes with the insurer ${what}`, `Connections still open: ${open}.`);
    return `${plural(handshakes, 'handshake')} ${what}.`;
  },
};

export const screens: Check = {
  id: 'screens',
  title: 'More screens mean no more work for triage',
  needs: 'answers',
  hint: 'Most requests for the board are instant, and a few are among the slowest of the run. When do the slow ones happen, and who else is asking at that moment?',
  async run(probe) {
    let most = 0;
    for (const when of ['just after a start', 'after a quiet spell']) {
      const before = (await probe.calls('triage')).length;
      const replies = await whileHung(
        probe,
        'triage',
        1,
        () => Array.from({ length: SCREENS }, () => probe.get('/board')),
        // Nothing shows that a request has joined another's call, so the rest are given time to arrive.
        async () => {
          await probe.get('/health');
          await probe.until(async () => (await probe.gauge('triage', 'open')) > 2, 60);
        },
      );
      for (let more = 0; more < 3; more++) replies.push(await probe.get('/board'));
      for (const reply of replies) await expectBoard(probe, reply);
      await untilIdle(probe, ['triage'], PATIENCE_MS);
      const calls = (await probe.calls('triage')).length - before;
      expectAtMost(
        calls,
        2,
        `calls reached triage when ${SCREENS} screens asked together ${when}, and 3 more screens followed`,
      );
      most = Math.max(most, calls);
      await probe.advanceClock(BOARD_AGE_MS);
    }
    return `${SCREENS} screens at once, and 3 after them, cost triage ${plural(most, 'call')}.`;
  },
};
