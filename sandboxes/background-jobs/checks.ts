import {
  type Check,
  eventually,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  plural,
  type Reply,
} from 'loadbearing/lab';
import type { Receipt } from './world.ts';

interface Order {
  id: number;
  email: string;
}

const PATIENCE_MS = 1500;
const CLOCK_STEP_MS = 5000;
const PACE = { stepMs: CLOCK_STEP_MS, ms: PATIENCE_MS };
const LONGEST_TIMER_MS = 60_000;
const REFUSALS = 100;

function postOrder(probe: Probe, customerId: number, total: number): Promise<Reply> {
  return probe.post('/orders', { customerId, total }, { timeoutMs: PATIENCE_MS });
}

/** The reply is a 201 that names the newest order, which is the one asked for. */
async function expectOrder(probe: Probe, reply: Reply, customerId: number, total: number): Promise<Order> {
  expectStatus(reply, 201);
  const [order] = await probe.sql<Order>(
    `SELECT o.id, c.email FROM orders o JOIN customers c ON c.id = o.customer_id
     WHERE o.id = (SELECT max(id) FROM orders) AND c.id = ? AND o.total = ?`,
    customerId,
    total,
  );
  if (!order) fail('`POST /orders` answered 201, but the order is not in the database.');
  expectJson(reply, { id: order.id }, { status: 201 });
  return order;
}

async function placeOrder(probe: Probe, customerId: number = probe.random.int(1, 200)): Promise<Order> {
  const total = 2500;
  const reply = await postOrder(probe, customerId, total);
  if (reply.failure === 'timeout' && (await probe.gauge('mailer', 'open')) > 0) {
    fail('The mailer is stalled, and so is `POST /orders`. Record that an email is owed, answer, and send it later.');
  }
  return expectOrder(probe, reply, customerId, total);
}

async function receiptsFor(probe: Probe, order: Order): Promise<Receipt[]> {
  const receipts = (await probe.calls('mailer')).map((call) => call.answer as Receipt | undefined);
  return receipts.filter((receipt): receipt is Receipt => receipt?.orderId === order.id);
}

async function expectEmail(probe: Probe, order: Order, otherwise: string): Promise<void> {
  if (!(await eventually(probe, async () => (await receiptsFor(probe, order)).length > 0, PACE))) fail(otherwise);
}

/** Once the work has stopped, each order has one email, to its own customer. */
async function expectOneEach(probe: Probe, orders: Order[], whyTwice: string): Promise<void> {
  const unfinished = async (): Promise<number> =>
    (await probe.gauge('queue', 'ready')) +
    (await probe.gauge('queue', 'leased')) +
    (await probe.gauge('mailer', 'open'));
  if (!(await eventually(probe, async () => (await unfinished()) === 0, PACE))) {
    fail('The emails went out, but a message is still in the queue. Until you call `ack()`, it will keep coming back.');
  }
  for (const order of orders) {
    for (const { to, copies } of await receiptsFor(probe, order)) {
      if (to !== order.email) fail(`Order ${order.id}’s email went to \`${to}\`, not to \`${order.email}\`.`);
      if (copies > 1) fail(`Order ${order.id}’s customer got the same email more than once. ${whyTwice}`);
    }
  }
}

/** Places an order, and leaves its email waiting at the mailer's door. */
async function orderWithEmailHeld(probe: Probe): Promise<Order> {
  await probe.inject({ kind: 'hang', service: 'mailer' });
  const order = await placeOrder(probe);
  if (!(await eventually(probe, async () => (await probe.gauge('mailer', 'open')) > 0, PACE))) {
    fail(`Order ${order.id} was accepted, but nothing called the mailer. Start a consumer from \`startup(env)\`.`);
  }
  return order;
}

/** The services come right while the instance is down, because its start-up may need them. */
async function crashAndRecover(probe: Probe): Promise<void> {
  await probe.inject({ kind: 'crash', instance: 1 });
  for (const service of ['mailer', 'db', 'queue']) await probe.inject({ kind: 'restore', service });
  await probe.inject({ kind: 'restart', instance: 1 });
  await probe.advanceClock(LONGEST_TIMER_MS);
}

/** Advice for a server that has stopped calling the mailer, to suit where its job has ended up. */
async function whyNotRetried(probe: Probe): Promise<string> {
  if ((await probe.gauge('queue', 'ready')) + (await probe.gauge('queue', 'leased')) > 0) {
    return 'Its job is still in the queue. If you pause between attempts, use `setTimeout`, for a minute at most.';
  }
  if ((await probe.gauge('queue', 'done')) > 0) {
    return 'Its job was acknowledged, so the broker has forgotten it. However often a job fails, let the error out, and the message comes back.';
  }
  return 'An email is owed until the mailer has accepted it. Mark it as sent only then, and come back to every unsent one within a minute.';
}

/** Places an order whose email is refused again and again. Each attempt is waited for afresh, since each may follow a pause. */
async function orderWithEmailRefused(probe: Probe): Promise<Order> {
  await probe.inject({ kind: 'cut', service: 'mailer', times: REFUSALS });
  const order = await placeOrder(probe);
  const attempts = async (): Promise<number> => (await probe.calls('mailer')).length;
  for (let refused = 0; refused <= REFUSALS; refused = await attempts()) {
    // A whole pause passes in one step, or so many attempts would keep the check waiting.
    const stepMs = refused < REFUSALS ? LONGEST_TIMER_MS : CLOCK_STEP_MS;
    if (await eventually(probe, async () => (await attempts()) > refused, { ...PACE, stepMs })) continue;
    fail(
      `The mailer refused ${plural(refused, 'call')}, and order ${order.id}’s email was not tried again. ${await whyNotRetried(probe)}`,
    );
  }
  return order;
}

const SAME_KEY = 'Give the mailer an `Idempotency-Key` that is the same on every attempt.';

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Orders do not wait for their emails',
    async run(probe) {
      expectStatus(await postOrder(probe, 9999, 2500), 404, 'For an unknown customer');
      await probe.inject({ kind: 'hang', service: 'mailer' });
      const customer = probe.random.int(1, 200);
      const first = await placeOrder(probe, customer);
      const second = await placeOrder(probe, customer);
      if (first.id === second.id) fail('Two requests were given one order.');
      await probe.inject({ kind: 'restore', service: 'mailer' });

      await expectEmail(probe, first, `Order ${first.id} got no email. Is a consumer started from \`startup(env)\`?`);
      await expectEmail(probe, second, 'A customer ordered twice and got one email. Each order needs its own key.');
      await expectOneEach(probe, [first, second], SAME_KEY);
      return 'Two orders were answered while the mailer was stalled, and each got its email afterwards.';
    },
  },
  {
    id: 'lost',
    title: 'A crash before sending loses nothing',
    needs: 'answers',
    async run(probe) {
      const order = await orderWithEmailHeld(probe);
      const acknowledged = (await probe.gauge('queue', 'done')) > 0;
      await crashAndRecover(probe);
      const cause = acknowledged
        ? 'Its message was already acknowledged, so the broker had forgotten it. Acknowledge after the work.'
        : 'Nothing outside the process still said that it was owed. Keep the job in the queue or the database until the email has gone.';
      await expectEmail(probe, order, `The server crashed, and order ${order.id}’s email was never sent. ${cause}`);
      await expectOneEach(probe, [order], SAME_KEY);
      return `The server died before order ${order.id}’s email left, and sent it after the restart.`;
    },
  },
  {
    id: 'twice',
    title: 'A crash after sending repeats nothing',
    needs: 'answers',
    async run(probe) {
      const order = await orderWithEmailHeld(probe);
      // The email goes out, and the server cannot write that down anywhere.
      await probe.inject({ kind: 'hang', service: 'db' });
      await probe.inject({ kind: 'hang', service: 'queue', matching: 'ack ' });
      await probe.inject({ kind: 'restore', service: 'mailer' });
      await expectEmail(probe, order, `The mailer recovered, but order ${order.id} got no email.`);
      await crashAndRecover(probe);

      // When a later order has its email, a server that polls has had its chance to repeat the first.
      const later = await placeOrder(probe);
      await expectEmail(probe, later, `After the restart, order ${later.id} got no email.`);
      await expectOneEach(
        probe,
        [order, later],
        `The server died just after sending, before it could acknowledge or set a flag, so the job ran again. Only the mailer knows that it was done. ${SAME_KEY}`,
      );
      return `The server died just after order ${order.id}’s email left, and the customer still has one copy.`;
    },
  },
  {
    id: 'refused',
    title: 'A refused call is not taken for success',
    needs: 'answers',
    // Leases run out here, since leaving a message unacknowledged is one way to retry it.
    setup: { queue: { hopMs: 1, maxAttempts: Number.POSITIVE_INFINITY } },
    async run(probe) {
      const order = await orderWithEmailRefused(probe);
      await expectEmail(probe, order, `The mailer recovered, but order ${order.id} got no email.`);

      await probe.inject({ kind: 'cut', service: 'queue', matching: 'send ', times: 1 });
      const customer = probe.random.int(1, 200);
      const reply = await postOrder(probe, customer, 4000);
      expectStatus(reply, [201, 500, 503], 'With the broker refusing a message');
      const accepted = reply.status === 201 ? [await expectOrder(probe, reply, customer, 4000)] : [];
      for (const each of accepted) {
        await expectEmail(
          probe,
          each,
          `The broker refused order ${each.id}’s job, yet the answer was 201 and no email followed. Await \`send\` before you answer.`,
        );
      }
      await expectOneEach(probe, [order, ...accepted], SAME_KEY);
      return `The email went out after ${REFUSALS} refusals, and no 201 was given for a job that had not been stored.`;
    },
  },
];
