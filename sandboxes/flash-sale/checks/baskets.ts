import type { Check } from 'loadbearing/lab';
import { FAR_STORES, Shopper } from './shopper.ts';

const ALMOST_AN_HOUR_MS = 59 * 60 * 1000;

export const baskets: Check = {
  id: 'baskets',
  title: 'A basket keeps what was put in it',
  needs: 'answers',
  hint: 'Some checkouts answer 400 straight after a product was added. Look at what a `PUT /basket/:id` does in its trace, and at which instance served it.',
  setup: FAR_STORES,
  async run(probe) {
    const shopper = new Shopper(probe);
    const quantity = probe.random.int(1, 9);
    await shopper.fill({ 1: quantity }, 1);
    await shopper.expectBasket({ 1: quantity }, 2, 'On instance 2, just after instance 1 had added product 1');
    await shopper.expectBasket({ 1: quantity }, 1, 'On a second look');
    await shopper.fill({ 2: 1 }, 2);
    await shopper.expectBasket({ 1: quantity, 2: 1 }, 1, 'On instance 1, just after instance 2 had added product 2');

    await Promise.all([shopper.fill({ 3: 1, 4: 2 }, 1), shopper.fill({ 5: 1, 6: 2 }, 2)]);
    const basket = { 1: quantity, 2: 1, 3: 1, 4: 2, 5: 1, 6: 2 };
    await shopper.expectBasket(basket, 2, 'After two tabs had added to it at once');

    await probe.inject({ kind: 'restart', instance: 1 });
    await probe.advanceClock(ALMOST_AN_HOUR_MS);
    await shopper.expectBasket(basket, 1, 'After a restart, and 59 minutes');
    // The hour runs from when a thing was put in, however old the basket is.
    await shopper.fill(basket, 2);
    await probe.advanceClock(ALMOST_AN_HOUR_MS);
    await shopper.expectBasket(basket, 1, '59 minutes after every product had been put in again');
    await shopper.buy(basket, probe.random.token(), 1, 'With six products chosen');
    await shopper.expectBasket({}, 2, 'After checkout');
    return 'Six products outlasted two instances, two tabs, a restart and 59 minutes, and were all paid for.';
  },
};
