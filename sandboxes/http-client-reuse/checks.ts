import { type Check, expectAtMost, expectJson, expectStatus, fail, type Probe, plural } from 'loadbearing/lab';
import { LAST_TROUBLED_ORDER } from './world.ts';

const MISSING_ORDER = 9999;
const ROUNDS = 4;
const CROWD = 4;
// Only a wrong answer waits this long.
const PATIENCE_MS = 1500;

const someOrder = ({ random }: Probe): number => random.int(LAST_TROUBLED_ORDER + 1, 80);

/** Asks for a report, and insists on the order, its lines and a new answer from the courier. */
async function report(probe: Probe, id: number = someOrder(probe), when?: string): Promise<void> {
  const parcels = async (): Promise<unknown[]> =>
    (await probe.calls('courier')).filter(({ label }) => label === `GET /parcels/${id}`).map(({ answer }) => answer);
  const before = (await parcels()).length;
  const reply = await probe.get(`/orders/${id}/report`);
  const parcel = (await parcels()).slice(before).at(-1);
  if (!parcel && reply.failed && (await probe.calls('courier')).some(({ op }) => op === 'close')) {
    fail(
      `An earlier report closed an agent, and this one answered ${reply.status} without reaching the courier. A closed agent cannot be used again: a request must not close what it shares.`,
    );
  }
  expectStatus(reply, 200, when);
  if (!parcel)
    fail(`The report on order ${id} did not ask the courier for \`/parcels/${id}\`. Parcels move: ask every time.`);
  const [order] = await probe.sql('SELECT id, total FROM orders WHERE id = ?', id);
  const lines = await probe.sql('SELECT product_id, quantity FROM order_lines WHERE order_id = ? ORDER BY id', id);
  expectJson(reply, { ...order, lines, parcel }, { when });
}

async function missingOrder(probe: Probe): Promise<void> {
  expectStatus(await probe.get(`/orders/${MISSING_ORDER}/report`), 404, 'For an order that does not exist');
}

async function failingCourier(probe: Probe): Promise<void> {
  const id = probe.random.int(1, LAST_TROUBLED_ORDER);
  expectStatus(await probe.get(`/orders/${id}/report`), 502, 'With the courier answering 503');
}

async function failingQuery(probe: Probe): Promise<void> {
  await probe.inject({ kind: 'cut', service: 'db', matching: 'order_lines' });
  expectStatus(await probe.get(`/orders/${someOrder(probe)}/report`), [500, 503], 'With a query failing');
  await probe.inject({ kind: 'restore', service: 'db' });
}

/** Has several reports waiting for the courier at the same moment, and then lets them finish. */
async function crowd(probe: Probe): Promise<void> {
  const first = someOrder(probe);
  await probe.inject({ kind: 'hang', service: 'courier' });
  const reports = Promise.all(Array.from({ length: CROWD }, (_, index) => report(probe, first + index)));
  // A check that fails below never awaits them.
  reports.catch(() => {});
  const waiting = (): Promise<number> => probe.gauge('courier', 'open');
  if (!(await probe.until(async () => (await waiting()) >= CROWD, PATIENCE_MS))) {
    fail(
      `${CROWD} reports were asked for together, and ${await waiting()} reached the courier. One agent can carry many calls at once, so they need not take turns.`,
    );
  }
  await probe.inject({ kind: 'restore', service: 'courier' });
  await reports;
}

async function handshakes(probe: Probe): Promise<number> {
  return (await probe.calls('courier')).filter(({ handshake }) => handshake).length;
}

const WAYS_OUT: [what: string, take: (probe: Probe) => Promise<void>, advice: string][] = [
  ['a successful report', report, 'A connection is borrowed for one piece of work. Keep the pool, not the connection.'],
  ['a 404', missingOrder, 'An early `return` skips the lines below it, but not a `finally`.'],
  ['a 502', failingCourier, 'The courier’s failure is a way out too. Release in a `finally`, or before calling it.'],
  [
    'a query that threw',
    failingQuery,
    'Every `await` can throw, and so pass by every `return`. Only a `finally` sees them all.',
  ],
  [
    `${CROWD} reports at once`,
    crowd,
    'Each request must release the one that it took, so keep it in a local variable.',
  ],
];

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Reports and errors are as they were',
    async run(probe) {
      const id = someOrder(probe);
      await report(probe, id);
      await report(probe, id, 'On a second request');
      await missingOrder(probe);
      await failingCourier(probe);
      await failingQuery(probe);
      await report(probe, id + 1, 'After three failed requests');
      return `Orders ${id} and ${id + 1} were reported rightly, and three kinds of failure got their statuses.`;
    },
  },
  {
    id: 'handshakes',
    title: 'Connections to the courier are reused',
    needs: 'answers',
    async run(probe) {
      await report(probe);
      for (let round = 0; round < ROUNDS; round++) {
        await failingCourier(probe);
        await report(probe);
      }
      const inTurn = await handshakes(probe);
      const requests = 2 * ROUNDS + 1;
      const open = await probe.gauge('courier', 'connections');
      const cause =
        inTurn < requests
          ? 'Some are reused, so is the agent replaced after an error? A 503 arrives over a connection that works.'
          : 'An agent can reuse only what it opened itself, so it must outlive the request. Closing it stops the leak, not the handshakes.';
      expectAtMost(
        inTurn,
        2,
        `handshakes for ${requests} requests in turn`,
        `They left ${plural(open, 'connection')} open. ${cause}`,
      );

      await crowd(probe);
      await crowd(probe);
      const total = await handshakes(probe);
      expectAtMost(
        total,
        CROWD + 2,
        `handshakes in all, with never more than ${CROWD} reports at once`,
        'The second group should find the connections that the first one opened.',
      );
      return `${plural(inTurn, 'handshake')} for ${requests} requests in turn, and ${total} in all after two groups of ${CROWD}.`;
    },
  },
  {
    id: 'handles',
    title: 'Every way out returns its database connection',
    needs: 'answers',
    async run(probe) {
      const out = (): Promise<number> => probe.gauge('db', 'connectionsOut');
      for (const [what, take, advice] of WAYS_OUT) {
        await take(probe);
        if (!(await probe.until(async () => (await out()) === 0, PATIENCE_MS)))
          fail(`After ${what}, the pool of 10 was still missing ${plural(await out(), 'connection')}. ${advice}`);
      }
      return `The pool was whole after a report, a 404, a 502, a query that threw and ${CROWD} reports at once.`;
    },
  },
];
