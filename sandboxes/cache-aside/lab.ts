import { defineLab, isQuery, type Random, rateKnob, roundTripKnob, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';

const PRODUCTS = 1000;

/** Draws a product by Zipf's law: the nth most popular has a weight of 1 / n ** skew. */
function pickProduct(random: Random, skew: number): number {
  const weights = Array.from({ length: PRODUCTS }, (_, index) => (index + 1) ** -skew);
  let left = random.next() * weights.reduce((total, weight) => total + weight);
  for (const [index, weight] of weights.entries()) {
    left -= weight;
    if (left < 0) return index + 1;
  }
  return PRODUCTS;
}

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(200, [10, 50, 100, 200, 400]),
      skew: {
        label: 'Popularity',
        unit: '',
        values: [0, 1, 1.4, 2],
        names: ['Even', 'Mild', 'Skewed', 'Extreme'],
        initial: 1.4,
      },
      ttlMs: { label: 'Time to live', unit: 'ms', values: [10, 100, 1000, 10_000, 60_000], initial: 1000 },
      hopMs: roundTripKnob('Database round trip', 5),
    },
    setup: ({ ttlMs, hopMs }) => ({
      database: {
        dataset: shop({ products: PRODUCTS, orders: 5000 }),
        extraSql: 'CREATE INDEX lines_by_product ON order_lines (product_id, quantity)',
        hopMs,
      },
      settings: { ttlMs },
    }),
    async visit({ get, random, knobs, record }) {
      const reply = await get(`/products/${pickProduct(random, knobs.skew)}`);
      // The database stamps each row with the second at which it read it.
      const readAt = (reply.json as { readAt?: unknown } | undefined)?.readAt;
      if (typeof readAt === 'number') record('ageMs', Math.max(0, Date.now() - readAt * 1000));
    },
    simulates: ({ skew }) =>
      skew === 0
        ? 'shoppers who like all 1,000 products equally'
        : `shoppers who choose among 1,000 products by Zipf’s law, with an exponent of ${skew}`,
    measures: [
      {
        name: 'queries',
        label: 'Database queries',
        unit: '',
        combine: 'sum',
        headline: true,
        watch: (record) => ({ call: (call) => record(isQuery(call) ? 1 : 0) }),
      },
      { name: 'ageMs', label: 'Age of answers', unit: 'ms', combine: 'mean' },
    ],
    claims: [{ metric: 'queriesPerRequest', bad: [1, 1], good: [0.1, 0.6] }],
    sweep: {
      knob: 'rate',
      metric: 'queriesPerRequest',
      seconds: 2,
      shows:
        'The busier the server, the more requests share each entry before it expires. A cache helps least when there is least traffic.',
      claims: [
        { at: 10, metric: 'queriesPerRequest', bad: [1, 1], good: [0.6, 1] },
        { at: 200, metric: 'queriesPerRequest', bad: [1, 1], good: [0.1, 0.55] },
      ],
    },
    sample: { method: 'GET', path: '/products/1' },
  },

  exercise: {
    task: 'Shoppers browse by category, price ceiling and page, and the same few listings are queried all day. Cache them in the server’s memory, without ever showing one shopper another’s listing, or yesterday’s prices.',
    rules: [
      '`GET /products?category=&max=&page=` still returns `[{ id, name, price }]`. A miss reads only its own page, at most 10 rows.',
      'A listing is reused for at least 30 seconds, even an empty one. The order of the parameters makes no difference, and nor do others, such as `utm_source`.',
      'No answer is more than 60 seconds old, however often it is asked for, and even with the database down.',
      'The cache has room for at least 20 listings and never holds more than 50, counting empty ones. Any may go early to make room, but a cache that was once full must still take new ones.',
      'A failed query is a 500 or a 503, and is not remembered.',
    ],
    setup: { database: { dataset: shop({ products: 1000, orders: 0 }), hopMs: 1 } },
    checks,
    hints: [
      'Which values reach the SQL? Those, and nothing else in the URL, decide whether two requests may share an answer.',
      '`JSON.stringify([category, max, page])` makes a key in which values cannot run together. Store `{ rows, expires }` under it in a `Map` at the top of the file, and test for the entry, not for its length.',
      'Set `expires` when you query and leave it alone on a hit. After each `set`, delete from the front of `entries.keys()` until 50 are left.',
    ],
    sample: { method: 'GET', path: '/products?category=garden&max=5000&page=1' },
  },
});
