import {
  type Call,
  type Check,
  createRandom,
  describeReply,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  type Reply,
  type UpstreamSetup,
} from 'loadbearing/lab';

interface Refund {
  key: string;
  orderId: number;
  amount: number;
}

/** A request on its way. `reply` is set once it has been answered. */
interface Pending {
  done: Promise<Reply>;
  reply?: Reply;
}

const STORES = ['db', 'cache'];
// The minute to spare is for the real time that a check takes.
const ALMOST_A_DAY_MS = (24 * 60 - 1) * 60 * 1000;
// Only a wrong answer waits this long.
const PATIENCE_MS = 4000;
const RACES = 6;
// Orders that the provider fails, and the status that it gives each.
const DOUBTFUL = new Map([
  [1, 504],
  [2, 503],
  [3, 500],
]);

let receipts = 0;

/** A provider that pays whatever it is sent, and gives each payment an id of its own. */
export function provider(latencyMs: number): UpstreamSetup {
  return {
    latencyMs,
    respond: ({ body, seed }) => ({
      status: 201,
      body: { id: createRandom(seed, ++receipts).token(), ...(body as object) },
    }),
  };
}

const unreliableProvider: UpstreamSetup = {
  latencyMs: 2,
  respond(request) {
    const status = DOUBTFUL.get((request.body as Refund).orderId);
    return status ? { status, body: { error: 'failed' } } : provider(2).respond(request);
  },
};

function newRefund({ random }: Probe): Refund {
  return { key: random.token(), orderId: random.int(4, 99), amount: random.int(100, 240) };
}

function send(probe: Probe, { key, orderId, amount }: Refund, instance: number): Promise<Reply> {
  return probe.post(`/orders/${orderId}/refunds`, { amount }, { instance, headers: { 'Idempotency-Key': key } });
}

function begin(probe: Probe, refund: Refund, instance: number): Pending {
  const pending: Pending = { done: send(probe, refund, instance).then((reply) => (pending.reply = reply)) };
  return pending;
}

/** The calls that reached the provider. A refused connection has no status. */
async function paid(probe: Probe): Promise<Call[]> {
  return (await probe.calls('payments')).filter((call) => call.status !== undefined);
}

/** Waits until each request has been answered, or is held at the provider. Resolves to how many are held. */
async function settle(probe: Probe, requests: Pending[]): Promise<number> {
  const held = (): Promise<number> => probe.gauge('payments', 'open');
  const unanswered = (): number => requests.filter(({ reply }) => !reply).length;
  await probe.until(async () => (await held()) >= unanswered(), PATIENCE_MS);
  return held();
}

/** Sends a refund that should go through, and insists that it did, once. Resolves to the provider's answer. */
async function pay(probe: Probe, refund: Refund, instance: number, when: string): Promise<unknown> {
  const before = (await paid(probe)).length;
  const reply = await send(probe, refund, instance);
  expectStatus(reply, 201, when);
  const [call, ...more] = (await paid(probe)).slice(before);
  if (!call || more.length > 0)
    fail(`${when}, the provider should be called once, and was called ${call ? more.length + 1 : 0} times.`);
  const { orderId, amount } = (call.body ?? {}) as Partial<Refund>;
  if (call.label !== 'POST /refunds' || orderId !== refund.orderId || amount !== refund.amount)
    fail(
      `The provider should get \`POST /refunds\` with \`{ orderId: ${refund.orderId}, amount: ${refund.amount} }\`.`,
    );
  expectJson(reply, call.answer, { status: 201, when });
  return call.answer;
}

/** Sends a request that must not reach the provider. `advice` says why it might have. */
async function retry(probe: Probe, refund: Refund, instance: number, when: string, advice: string): Promise<Reply> {
  const before = (await paid(probe)).length;
  const reply = await send(probe, refund, instance);
  if ((await paid(probe)).length > before) fail(`${when}, one key led to a second refund. ${advice}`);
  return reply;
}

async function expectReplay(
  probe: Probe,
  refund: Refund,
  answer: unknown,
  when: string,
  advice: string,
): Promise<void> {
  for (const instance of [2, 1])
    expectJson(await retry(probe, refund, instance, when, advice), answer, { status: 201, when });
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Each new key makes one refund',
    async run(probe) {
      const refund = newRefund(probe);
      const keyless = await probe.post(`/orders/${refund.orderId}/refunds`, { amount: refund.amount });
      expectStatus(keyless, 400, 'Without a key');
      if ((await paid(probe)).length > 0) fail('A request without a key reached the provider.');
      await pay(probe, refund, 1, 'With a new key');
      await pay(probe, { ...refund, key: probe.random.token() }, 1, 'With a new key for the same order and amount');
      return `Two keys made two refunds of ${refund.amount} cents on order ${refund.orderId}, and a request without a key made none.`;
    },
  },
  {
    id: 'replay',
    title: 'A later retry gets the stored answer',
    needs: 'answers',
    async run(probe) {
      const refund = newRefund(probe);
      const answer = await pay(probe, refund, 1, 'With a new key');
      await expectReplay(
        probe,
        refund,
        answer,
        'On a retry after instance 1 had answered',
        'Keep keys where both instances can see them: a variable belongs to one, and dies with it.',
      );
      await probe.advanceClock(ALMOST_A_DAY_MS);
      await expectReplay(probe, refund, answer, 'On a retry just under 24 hours later', 'Keys must last for 24 hours.');
      return 'Five requests over two instances and almost 24 hours made one refund, and all got the same answer.';
    },
  },
  {
    id: 'in-flight',
    title: 'A retry in flight gets 409',
    needs: 'replay',
    async run(probe) {
      const refund = newRefund(probe);
      await probe.inject({ kind: 'hang', service: 'payments' });
      const first = begin(probe, refund, 1);
      await settle(probe, [first]);
      const retries = [begin(probe, refund, 1), begin(probe, refund, 2)];
      if ((await settle(probe, [first, ...retries])) > 1)
        fail('A retry reached the provider while the first call was still there. Reserve the key before the call.');
      for (const { reply } of retries) {
        if (reply?.status === 409) continue;
        fail(
          `While the first call was at the provider, ${reply ? describeReply(reply) : 'a retry was kept waiting'}; it should answer 409 at once. The reservation must be visible by then, so hold no transaction over the call.`,
        );
      }
      await probe.inject({ kind: 'restore', service: 'payments' });
      const reply = await first.done;
      const answer = (await paid(probe))[0]?.answer;
      expectJson(reply, answer, { status: 201, when: 'Once the provider had answered' });
      await expectReplay(probe, refund, answer, 'On a retry after a 409', 'Only its holder may free a key.');
      return 'Both instances answered 409 while the provider was busy, and the stored answer afterwards.';
    },
  },
  {
    id: 'race',
    title: 'Of two at once, only one pays',
    needs: 'in-flight',
    async run(probe) {
      // Holding the stores lines the twins up, so that both have read before either can write.
      for (const service of [...STORES, 'payments']) await probe.inject({ kind: 'hang', service });
      const refunds = Array.from({ length: RACES }, () => newRefund(probe));
      const pairs = refunds.map((refund) => [begin(probe, refund, 1), begin(probe, refund, 2)]);
      await probe.until(
        async () => (await probe.gauge('db', 'open')) + (await probe.gauge('cache', 'open')) >= 2 * RACES,
        PATIENCE_MS,
      );
      for (const service of STORES) await probe.inject({ kind: 'restore', service });
      const held = await settle(probe, pairs.flat());
      if (held > RACES)
        fail(
          `${RACES} keys, each sent to both instances at once, made ${held} refunds. Both looked, found nothing and went ahead. Let one write decide: an \`INSERT\` on the primary key, or \`set\` with \`NX\`.`,
        );
      if (held < RACES)
        fail(`Only ${held} of ${RACES} different keys reached the provider. One key must not hold up another.`);
      await probe.inject({ kind: 'restore', service: 'payments' });
      for (const pair of pairs) {
        const statuses = (await Promise.all(pair.map(({ done }) => done))).map(({ status }) => status).sort();
        if (statuses.join() !== '201,409')
          fail(
            `Two requests with one key got ${statuses.join(' and ')}. The winner should get 201, and the loser 409.`,
          );
      }
      return `${2 * RACES} requests with ${RACES} keys made ${RACES} refunds. Each loser got 409.`;
    },
  },
  {
    id: 'payload',
    title: 'The same key for another refund gets 422',
    needs: 'replay',
    async run(probe) {
      const refund = newRefund(probe);
      const answer = await pay(probe, refund, 1, 'With a new key');
      const advice = 'Store a fingerprint of the order and the amount with the key, and compare it.';
      for (const field of ['amount', 'orderId'] as const) {
        const when = `With a used key and another ${field === 'amount' ? 'amount' : 'order'}`;
        const reply = await retry(probe, { ...refund, [field]: refund[field] + 1 }, 2, when, advice);
        if (reply.status !== 422) fail(`${when}, ${describeReply(reply)}; it should answer 422. ${advice}`);
      }
      await expectReplay(probe, refund, answer, 'On a true retry after a 422', 'A 422 must leave the key as it was.');

      const early = newRefund(probe);
      await probe.inject({ kind: 'hang', service: 'payments' });
      const first = begin(probe, early, 1);
      await settle(probe, [first]);
      const changed = begin(probe, { ...early, amount: early.amount + 1 }, 2);
      await settle(probe, [first, changed]);
      await probe.inject({ kind: 'restore', service: 'payments' });
      const reply = await changed.done;
      if (reply.status !== 422)
        fail(
          `With a key in flight and another amount, ${describeReply(reply)}; it should answer 422, since trying again cannot help. Store the fingerprint with the reservation, and compare it first.`,
        );
      expectStatus(await first.done, 201, 'After its key had been tried with another amount');
      return 'Another amount and another order both got 422, and the true retry still got its answer.';
    },
  },
  {
    id: 'failures',
    title: 'A key is freed only if nothing was paid',
    needs: 'replay',
    setup: { upstreams: { payments: unreliableProvider } },
    async run(probe) {
      const refused = newRefund(probe);
      await probe.inject({ kind: 'cut', service: 'payments' });
      expectStatus(await send(probe, refused, 1), 503, 'With the provider unreachable');
      await probe.inject({ kind: 'restore', service: 'payments' });
      await pay(probe, refused, 2, 'On a retry after a refused connection, which paid nothing and should free the key');

      const inDoubt = new Map<string, Refund>();
      for (const [orderId, status] of DOUBTFUL) {
        const doubtful = { ...newRefund(probe), orderId };
        const before = (await paid(probe)).length;
        const failed = await send(probe, doubtful, 1);
        const doubt = `A ${status} does not say whether the money moved, so the key must stay taken.`;
        if ((await paid(probe)).length > before + 1)
          fail(`The server itself repeated a refund after a ${status}. ${doubt}`);
        const again = await retry(probe, doubtful, 2, `After the provider answered ${status}`, doubt);
        for (const reply of [failed, again])
          if (reply.status < 400)
            fail(`After the provider’s ${status}, ${describeReply(reply)}; it should report an error.`);
        inDoubt.set(`a ${status}`, doubtful);
      }

      const unsaved = newRefund(probe);
      await probe.inject({ kind: 'hang', service: 'payments' });
      const first = begin(probe, unsaved, 1);
      await settle(probe, [first]);
      for (const service of STORES) await probe.inject({ kind: 'cut', service, times: 1 });
      await probe.inject({ kind: 'restore', service: 'payments' });
      await first.done;
      for (const service of STORES) await probe.inject({ kind: 'restore', service });
      const narrow = 'The store’s errors say `unavailable` too: free the key only for those of the provider.';
      await retry(probe, unsaved, 2, 'After a refund was paid and its answer could not be saved', narrow);
      inDoubt.set('an answer could not be saved', unsaved);

      for (const service of STORES) await probe.inject({ kind: 'cut', service });
      const unreserved = newRefund(probe);
      await send(probe, unreserved, 1);
      await retry(probe, unreserved, 2, 'With the stores down', 'Without a reservation, do not call the provider.');
      for (const service of STORES) await probe.inject({ kind: 'restore', service });

      const orphan = newRefund(probe);
      await probe.inject({ kind: 'hang', service: 'payments' });
      await settle(probe, [begin(probe, orphan, 1)]);
      await probe.inject({ kind: 'crash', instance: 1 });
      await probe.inject({ kind: 'restore', service: 'payments' });
      inDoubt.set('an instance died during its call to the provider', orphan);

      await probe.advanceClock(ALMOST_A_DAY_MS);
      const lasting =
        'Time does not settle it. Reserve the key for 24 hours from the start: a later write may never happen.';
      for (const [what, refund] of inDoubt) await retry(probe, refund, 2, `Just under 24 hours after ${what}`, lasting);
      return 'A refused connection freed its key. A 5xx, a lost write, a dead store and a crash led to no second refund.';
    },
  },
];
