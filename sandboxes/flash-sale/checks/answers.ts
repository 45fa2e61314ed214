import { type Check, callsOf, expectJson, expectStatus, fail, type Probe } from 'loadbearing/lab';
import { from, PRODUCTS } from '../world.ts';
import { builds, expectNewList, Shopper } from './shopper.ts';

async function expectBrowsing(probe: Probe): Promise<void> {
  expectStatus(await probe.get('/sale'), 401, 'With no account');
  const shopper = new Shopper(probe);
  await expectNewList(probe, await shopper.get('/sale', 1), 0, 'As the sale opened');
  const earlier = (await builds(probe)).length;
  // Reading the list on the way must not make it any younger.
  for (let step = 0; step < 3; step++) {
    await probe.advanceClock(1700);
    const reply = await shopper.get('/sale', 1);
    if (step === 2) await expectNewList(probe, reply, earlier, 'Over 5 seconds after the list was built');
  }

  const path = `/stock/${probe.random.int(1, PRODUCTS)}`;
  for (const when of ['On a first look', 'On a second look']) {
    const reply = await shopper.get(path, 1);
    expectStatus(reply, 200, when);
    const call = (await callsOf(probe, reply, 'warehouse')).find(({ label }) => label === `GET ${path}`);
    if (!call) fail(`${when}, \`GET ${path}\` answered without asking the warehouse, whose count had changed.`);
    expectJson(reply, call.answer, { when });
  }
}

async function expectBuying(probe: Probe): Promise<void> {
  const [first, second] = [new Shopper(probe), new Shopper(probe)];
  const key = probe.random.token();
  const basket = { 1: probe.random.int(1, 4), [probe.random.int(2, PRODUCTS)]: 2 };
  await first.fill({ 1: 9 }, 1);
  for (const [id, quantity] of Object.entries(basket)) await first.fill({ [id]: quantity }, 1);
  expectStatus(
    await probe.send('PUT', '/basket/1', { quantity: -1 }, from(first.account)),
    400,
    'With a quantity of -1',
  );
  await first.expectBasket(basket, 1, 'With two products chosen');
  await second.expectBasket({}, 1, 'For an account that had chosen nothing');
  expectStatus(await first.checkout(undefined, 1), 400, 'With no key');

  const order = await first.buy(basket, key, 1, 'With a full basket');
  await first.expectBasket({}, 1, 'After checkout');
  expectJson(await first.checkout(key, 1), order, { status: 201, when: 'On a repeat of a finished checkout' });
  expectStatus(await first.checkout(probe.random.token(), 1), 400, 'With a new key and an empty basket');

  await first.fill({ 2: 1 }, 1);
  await first.buy({ 2: 1 }, probe.random.token(), 1, 'On a second purchase, with a new key');
  await second.fill({ 3: 1 }, 1);
  await second.buy({ 3: 1 }, key, 1, 'With a key that another account had used');
}

export const answers: Check = {
  id: 'answers',
  title: 'The shop’s answers stay right',
  hint: 'This one passes at the start: one instance, and one request at a time. If it fails now, look at your last change.',
  setup: { instances: 1 },
  async run(probe) {
    await expectBrowsing(probe);
    await expectBuying(probe);
    return 'The list was fresh, the counts were live, and three purchases were priced, charged and saved.';
  },
};
