import { defineLab, isQuery, rateKnob, roundTripKnob, shop } from 'loadbearing/lab';
import { checks } from './checks/index.ts';

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(200, [2, 25, 50, 100, 200, 400]),
      ttlMs: { label: 'Time to live', unit: 'ms', values: [250, 500, 1000, 2000, 10_000], initial: 1000 },
      orders: { label: 'Orders in the shop', unit: '', values: [100, 5000, 10_000, 20_000], initial: 20_000 },
      hopMs: roundTripKnob('Network round trip', 1),
    },
    setup: ({ ttlMs, orders, hopMs }) => ({
      database: { dataset: shop({ customers: 2000, orders }), hopMs },
      cache: { hopMs },
      settings: { ttlMs },
    }),
    visit: ({ get }) => get('/bestsellers'),
    measures: [
      {
        name: 'rebuilds',
        label: 'Rebuilds',
        unit: '',
        combine: 'sum',
        watch: (record) => ({ call: (call) => record(isQuery(call) && !call.error ? 1 : 0) }),
      },
    ],
    claims: [
      // At most one a second, through 5 s of load and the 2 s for which its last request may wait.
      { metric: 'rebuilds', bad: [8, 1000], good: [1, 7] },
      { metric: 'rebuilds', ratio: 2 },
    ],
    sweep: {
      knob: 'rate',
      metric: 'rebuilds',
      values: [25, 50, 100, 200, 400],
      seconds: 2.5,
      shows:
        'Bad rebuilds once for every request that arrives during a rebuild, so its count rises with the load. Good rebuilds once for each expiry.',
      claims: [{ at: 200, metric: 'rebuilds', bad: [5, 500], good: [1, 4] }],
    },
    sample: { method: 'GET', path: '/bestsellers' },
  },

  exercise: {
    task: 'The shop’s dashboard shows each category’s sales, from three instances that share a cache. Whenever an entry expires, they all rush to the database. Make one request rebuild it for everyone, even if that rebuild is slow, fails or dies.',
    rules: [
      '`GET /categories/:name/sales` still returns `{ units, revenue }`. Figures are reused for at least 30 seconds, and are never served more than 2 minutes old.',
      'However many requests miss together, on however many instances, a category costs one query. Its rebuild does not hold up another category’s.',
      'A rebuild can take 1.5 seconds. Those who wait for it get its answer, and each makes at most 250 cache calls a second.',
      'An instance can die at any step. Within 10 seconds the category is served again, for one more query. Requests that were already waiting get the answer, a 500 or a 503.',
      'If the database refuses the query and nothing recent is cached, requests get a 500 or a 503 within 3 seconds. Once the database is back, the very next request succeeds without waiting.',
    ],
    setup: { instances: 3, database: { dataset: shop(), hopMs: 1 }, cache: { hopMs: 1 } },
    checks,
    hints: [
      'A promise in a variable reaches one instance. What can all three see, and which single command there succeeds for exactly one caller?',
      '`cache.set(lock, owner, { NX: true, EX: 5 })` resolves to `null` for all but one request. Name the lock after the category. The others `sleep` for some 50 ms (import it from `loadbearing/kit`), then try both the entry and the lock again.',
      'The winner reads the entry once more, since the last holder may just have written it. If it is still missing, query and store. Release with `cache.delIfEquals(lock, owner)` in a `finally`, and let errors through.',
    ],
    sample: { method: 'GET', path: '/categories/garden/sales' },
  },
});
