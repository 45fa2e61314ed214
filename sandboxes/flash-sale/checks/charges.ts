import { type Call, type Check, expectJson, expectStatus, fail, type Probe, plural, type Reply } from 'loadbearing/lab';
import { FAR_STORES, PAIR, Shopper } from './shopper.ts';

const BASKET = { 1: 2 };
const TAPS = [1, 1, 2];
const SLOW_CHARGE_MS = 10_000;
/** How long a repeat is given to reach the provider, if it is neither there nor answered. */
const GRACE_MS = 500;
// Only a wrong answer waits this long.
const PATIENCE_MS = 3000;

/** Fills a basket through both instances, so that this objective does not depend on where baskets are kept. */
async function readyToPay(probe: Probe): Promise<Shopper> {
  const shopper = new Shopper(probe);
  for (const instance of PAIR) await shopper.fill(BASKET, instance);
  return shopper;
}

async function expectOneCharge(probe: Probe): Promise<number> {
  const shopper = await readyToPay(probe);
  const key = probe.random.token();
  const atProvider = (): Promise<number> => probe.gauge('payments', 'open');
  const taps: Promise<Reply>[] = [];
  let answered = 0;
  async function tap(instances: number[]): Promise<void> {
    taps.push(...instances.map((instance) => shopper.checkout(key, instance).finally(() => answered++)));
    await probe.until(async () => answered === taps.length || (await atProvider()) > 0, PATIENCE_MS);
    await probe.until(async () => answered + (await atProvider()) >= taps.length, GRACE_MS);
  }

  await probe.inject({ kind: 'hang', service: 'payments' });
  await tap(TAPS);
  await probe.advanceClock(SLOW_CHARGE_MS);
  await tap(PAIR);
  await probe.inject({ kind: 'restore', service: 'payments' });
  const replies = await Promise.all(taps);

  const charges = await shopper.charges();
  const scene = `${TAPS.length} checkouts with one key came together, and ${PAIR.length} more while the provider was taking 10 seconds`;
  if (charges.length !== 1) fail(`${scene}. They made ${plural(charges.length, 'charge')}; there should be exactly 1.`);
  for (const reply of replies) expectStatus(reply, [201, 409], 'With the same key in progress');
  const order = await shopper.orderFor(BASKET, charges[0] as Call);
  if (!replies.some(({ status }) => status === 201)) fail(`${scene}. The card was charged, and none got the order.`);
  for (const reply of replies) if (reply.status === 201) expectJson(reply, order, { status: 201 });

  await probe.advanceClock(60 * SLOW_CHARGE_MS);
  await shopper.fill(BASKET, 2);
  const when = 'On a repeat 10 minutes later, with the basket filled again';
  expectJson(await shopper.checkout(key, 2), order, { status: 201, when });
  if ((await shopper.charges()).length > 1) fail(`${when}, the card was charged a second time.`);
  return taps.length;
}

async function expectSecondChance(probe: Probe): Promise<void> {
  const shopper = new Shopper(probe);
  const key = probe.random.token();
  expectStatus(await shopper.checkout(key, 1), 400, 'With an empty basket');
  await shopper.fill(BASKET, 1);
  await probe.inject({ kind: 'cut', service: 'payments' });
  const when = 'With the provider unreachable, and a key that had only met an empty basket';
  expectStatus(await shopper.checkout(key, 1), [500, 502, 503, 504], when);
  await probe.inject({ kind: 'restore', service: 'payments' });
  await shopper.buy(BASKET, key, 1, 'With the provider back, and nothing yet charged for the key');
}

async function expectChargeRemembered(probe: Probe): Promise<void> {
  const shopper = await readyToPay(probe);
  const key = probe.random.token();
  await probe.inject({ kind: 'hang', service: 'payments' });
  const first = shopper.checkout(key, 1, PATIENCE_MS);
  await probe.until(async () => (await probe.gauge('payments', 'open')) > 0, PATIENCE_MS);
  await probe.inject({ kind: 'cut', service: 'db', matching: 'sale_orders' });
  await probe.inject({ kind: 'restore', service: 'payments' });
  await first;
  await probe.inject({ kind: 'restore', service: 'db' });

  await shopper.fill(BASKET, 2);
  const repeat = await shopper.checkout(key, 2, PATIENCE_MS);
  if ((await shopper.charges()).length > 1)
    fail('The card was charged, and then the order failed to save. A repeat with the same key charged it again.');
  expectStatus(repeat, [201, 409], 'On a repeat of a checkout that had paid, and failed to save its order');
}

export const charges: Check = {
  id: 'charges',
  title: 'Nobody pays twice',
  needs: 'answers',
  hint: 'Some buyers press Pay again when nothing seems to happen. Walk two such requests through checkout, the second starting while the first is at its slowest step.',
  setup: FAR_STORES,
  async run(probe) {
    const taps = await expectOneCharge(probe);
    await expectSecondChance(probe);
    await expectChargeRemembered(probe);
    return `${taps} overlapping checkouts and a late one made one charge. A key that had paid nothing could be used again, and one that had paid could not.`;
  },
};
