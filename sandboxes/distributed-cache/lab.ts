import { clinic, defineLab, isQuery, rateKnob, roundTripKnob, shop } from 'loadbearing/lab';
import { checks, DOCTORS } from './checks.ts';

const PRODUCTS = 20;
// New prices start above all of the dataset's and only rise, so a lower price is an older one.
const FIRST_NEW_PRICE = 10_000;

/** Each product's latest price that the server has confirmed. */
const confirmed = new Map<number, number>();

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(100, [25, 50, 100, 200]),
      instances: { label: 'Instances', unit: '', values: [1, 2, 4, 6], initial: 4 },
      changes: { label: 'Price changes', unit: 'a second', values: [0, 2, 4, 8, 16], initial: 8 },
      hopMs: roundTripKnob('Network round trip', 2),
    },
    setup: ({ instances, hopMs }) => ({
      instances,
      database: { dataset: shop({ products: PRODUCTS, orders: 0 }), hopMs },
      cache: { hopMs },
    }),
    async visit({ get, send, index, random, knobs, record }) {
      const changesBy = (visits: number): number => Math.floor((visits * knobs.changes) / knobs.rate);
      if (changesBy(index + 1) > changesBy(index)) {
        const id = (changesBy(index) % PRODUCTS) + 1;
        const price = FIRST_NEW_PRICE + index;
        const reply = await send('PUT', `/products/${id}`, { price });
        if (!reply.failed) confirmed.set(id, price);
        return;
      }

      const id = random.int(1, PRODUCTS);
      // Noted before the request leaves: a change that overlaps it may rightly go unseen.
      const due = confirmed.get(id) ?? 0;
      const reply = await get(`/products/${id}`);
      const price = (reply.json as { price?: unknown } | undefined)?.price;
      if (typeof price === 'number') record('staleShare', price < due ? 100 : 0);
    },
    measures: [
      { name: 'staleShare', label: 'Stale answers', unit: '%', combine: 'mean', headline: true },
      {
        name: 'loads',
        label: 'Database reads',
        unit: '',
        combine: 'sum',
        watch: (record) => ({ call: (call) => record(isQuery(call) && (call.rows ?? 0) > 0 ? 1 : 0) }),
      },
    ],
    // Good is not always 0: a read that overlaps a change can put the old price back.
    claims: [{ metric: 'staleShare', bad: [20, 75], good: [0, 15] }],
    sweep: {
      knob: 'instances',
      metric: 'loads',
      values: [1, 2, 3, 4, 6],
      seconds: 2,
      shows:
        'Every private cache has to be filled by itself, so Bad’s reads grow as you add instances. The shared cache is filled once, however many there are.',
      claims: [{ at: 6, metric: 'loads', ratio: 1.5 }],
    },
    sample: { method: 'GET', path: '/products/1' },
  },

  exercise: {
    task: 'Every screen at the clinic shows a doctor’s card, and each one costs a trip to the shared cache. Put a level in each instance’s memory in front of it. The clinic will accept a little staleness, and has said exactly how much.',
    rules: [
      '`GET /doctors/:id` still returns `{ name, specialty }`, with `patients` too for `?view=full`, or a 404, which you need not cache. `PUT /doctors/:id` still renames the doctor and answers 204.',
      'L1: an instance that has fetched a card serves it for the next 5 seconds without calling the cache or the database, unless that doctor is renamed. You may drop the copy sooner if its entry in L2 expires.',
      'L2: once any instance has queried a card, none queries it again for 30 seconds, unless that doctor is renamed.',
      'After a `PUT`, the next read on the instance that took it shows the new name, even if the card was read during the `PUT`. Other instances show it within 10 seconds. Ignore the slow read that fetches the old card before a level is cleared and stores it after.',
      'Another system writes straight to the database. Its changes show everywhere within 60 seconds, renames or not.',
    ],
    setup: { instances: 2, database: { dataset: clinic({ doctors: DOCTORS }), hopMs: 1 }, cache: { hopMs: 1 } },
    checks,
    hints: [
      'Look in a `Map` first, then in the shared cache, then in the database, and fill the levels on the way back. A `PUT` can clear only its own instance’s `Map`. What limits how long the others stay wrong?',
      'Give L1 entries a fixed life of 5 to 10 seconds. They are also shared between requests, as parsed JSON never was, so look again at that `delete`.',
      'A copy taken in L2’s 59th second is already 59 seconds old. Cap its life at `await cache.pTTL(key)`, or shorten L2 so that the two lifetimes add up to no more than 60 seconds.',
    ],
    sample: { method: 'GET', path: '/doctors/1?view=full' },
  },
});
