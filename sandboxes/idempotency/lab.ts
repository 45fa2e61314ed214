import {
  type Call,
  defineLab,
  type Measure,
  type Reply,
  rateKnob,
  roundTripKnob,
  type Setup,
  shop,
  sleep,
} from 'loadbearing/lab';
import { checks, provider } from './checks.ts';

const PROVIDER_MS = 40;
const IMPATIENCE_MS = 15;
const PAUSE_AFTER_409_MS = 100;
const MAX_ATTEMPTS = 10;

function database(hopMs: number): NonNullable<Setup['database']> {
  return {
    dataset: shop({ orders: 100 }),
    extraSql: 'CREATE TABLE idempotency_keys (key TEXT PRIMARY KEY NOT NULL, fingerprint TEXT, answer TEXT)',
    hopMs,
  };
}

/** Counts the provider's charges: either each order's first, or all its others. */
function charges(which: 'first' | 'repeat'): NonNullable<Measure['watch']> {
  return (record) => {
    const charged = new Set<unknown>();
    return {
      call({ service, status, body }: Call): void {
        if (service !== 'payments' || status !== 201) return;
        const orderId = (body as { orderId?: number } | undefined)?.orderId;
        if (which === (charged.has(orderId) ? 'repeat' : 'first')) record(1);
        charged.add(orderId);
      },
    };
  };
}

async function retryWhileInFlight(send: () => Promise<Reply>): Promise<void> {
  for (let attempt = 1; (await send()).status === 409 && attempt < MAX_ATTEMPTS; attempt++)
    await sleep(PAUSE_AFTER_409_MS);
}

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(40, [10, 20, 40, 80, 160]),
      retrying: { label: 'Clients that retry', unit: '%', values: [0, 5, 10, 20, 50, 100], initial: 20 },
      hopMs: roundTripKnob('Database round trip', 5),
    },
    setup: ({ hopMs }) => ({ instances: 2, database: database(hopMs), upstreams: { payments: provider(PROVIDER_MS) } }),
    simulates: ({ retrying }) =>
      `a retry by ${retrying}% of clients, half of whom lose the reply while half resend after ${IMPATIENCE_MS} ms`,
    async visit({ post, index, random, knobs }) {
      const payment = { orderId: index + 1, amount: random.int(500, 9000) };
      const headers = { 'Idempotency-Key': random.token() };
      const send = (): Promise<Reply> => post('/charges', payment, { headers, accept: [409] });
      // Spread evenly, so that the share is exact.
      const retriersAmong = (clients: number): number => Math.floor((clients * knobs.retrying) / 100);

      const first = send();
      if (retriersAmong(index + 1) > retriersAmong(index)) {
        const losesReply = retriersAmong(index) % 2 === 0;
        await (losesReply ? first : sleep(IMPATIENCE_MS));
        await retryWhileInFlight(send);
      }
      await first;
    },
    measures: [
      {
        name: 'duplicateCharges',
        label: 'Duplicate charges',
        unit: '',
        combine: 'sum',
        headline: true,
        watch: charges('repeat'),
      },
      { name: 'ordersCharged', label: 'Orders charged', unit: '', combine: 'sum', watch: charges('first') },
    ],
    claims: [
      { metric: 'duplicateCharges', bad: [40, 40], good: [0, 0] },
      { metric: 'ordersCharged', bad: [200, 200], good: [200, 200] },
      { metric: 'errors', bad: [0, 0], good: [0, 0] },
      { metric: 'queriesPerRequest', bad: [0, 0], good: [2, 2] },
    ],
    sweep: {
      knob: 'retrying',
      metric: 'duplicateCharges',
      values: [0, 10, 20, 50, 100],
      shows: 'Bad charges once more for every retry. Good’s line stays at zero, even when every client retries.',
      claims: [{ at: 100, metric: 'duplicateCharges', bad: [60, 60], good: [0, 0] }],
    },
    sample: {
      method: 'POST',
      path: '/charges',
      headers: { 'Content-Type': 'application/json', 'Idempotency-Key': 'first-try' },
      body: '{ "orderId": 7, "amount": 2499 }',
    },
  },

  exercise: {
    task: 'The support desk’s tool retries refunds, sometimes on both instances at once, and the provider pays every call that it gets. Make one key mean one refund. Use the shared cache, or the table `idempotency_keys (key, fingerprint, answer)`, whose primary key is `key`.',
    rules: [
      '`POST /orders/:id/refunds` with a new `Idempotency-Key` calls the provider once, as now, and answers 201 with its JSON. A request without a key gets 400. Two keys are two refunds, and neither waits for the other.',
      'While a refund is in flight, a retry gets 409 at once. Afterwards it gets the same 201 and JSON, on either instance, for 24 hours.',
      'The same key with another amount or another order gets 422, even in flight, and changes nothing.',
      'If the provider cannot be reached (`unavailable`), nothing was paid: answer 503, and let a retry go through.',
      'After a 5xx from the provider, a failed save or a crash, the money may have moved, so that key must not reach the provider again for 24 hours. After the 5xx, the request and its retries get any status of 400 or more, 409 included.',
      'If your store is down and the key cannot be reserved, do not pay.',
    ],
    setup: { instances: 2, database: database(5), cache: { hopMs: 5 }, upstreams: { payments: provider(2) } },
    checks,
    hints: [
      'Write the key down before you call the provider, where both instances can see it. Which single write succeeds for one of two simultaneous requests and not for the other?',
      '`cache.set(key, value, { NX: true })` resolves to `null` for the loser, and `INSERT … ON CONFLICT DO NOTHING` gives it `changes: 0`. Put a fingerprint in that same write, and remember that the order is in the path.',
      'The loser reads the entry: 422 if the fingerprint differs, 409 if there is no answer yet, and otherwise the answer. The winner deletes the entry just before its 503, and saves the answer after the `try`, not inside it.',
    ],
    sample: {
      method: 'POST',
      path: '/orders/7/refunds',
      headers: { 'Content-Type': 'application/json', 'Idempotency-Key': 'first-try' },
      body: '{ "amount": 200 }',
    },
  },
});
