import { createRandom, defineLab, rateKnob } from 'loadbearing/lab';
import { checks, supplier } from './checks.ts';

const REFRESHED = Array.from({ length: 200 }, (_, index) => index + 1);

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(20, [10, 20, 40, 100, 200]),
      limit: { label: 'Good’s limit', unit: '', values: [5, 10, 20, 50, 100, 200], initial: 20 },
      supplierMs: { label: 'Supplier latency', unit: 'ms', values: [5, 20, 50, 100], initial: 50 },
      refuses: { label: 'A full supplier', unit: '', values: [0, 1], names: ['queues', 'refuses'], initial: 0 },
    },
    setup: ({ limit, supplierMs, refuses }) => ({
      settings: { limit },
      upstreams: {
        supplier: {
          latencyMs: supplierMs,
          capacity: 25,
          whenFull: refuses ? 'reject' : 'wait',
          respond: ({ path, seed }) => ({ body: { price: createRandom(seed, path).int(100, 9900) } }),
        },
      },
    }),
    timeoutMs: 3000,
    // One refresh a second at any load. The lookups before the first show what is normal.
    visit: ({ get, post, index, knobs: { rate }, random }) =>
      index % Math.ceil(rate) === Math.floor(rate / 2)
        ? post('/refresh', { ids: REFRESHED })
        : get(`/prices/${random.int(1, 500)}`),
    measures: [
      {
        name: 'lookupMs',
        label: 'Lookup latency',
        unit: 'ms',
        combine: 'mean',
        headline: true,
        watch: (record) => ({
          reply(reply) {
            if (reply.method === 'GET') record(reply.ms);
          },
        }),
      },
      {
        name: 'callsAtOnce',
        label: 'Supplier calls at once',
        unit: '',
        combine: 'max',
        watch: (record) => ({ call: (call) => record(call.inFlight) }),
      },
    ],
    claims: [{ metric: 'callsAtOnce', bad: [120, 1095], good: [20, 60] }],
    sweep: {
      knob: 'limit',
      metric: 'lookupMs',
      values: [10, 20, 50, 100, 150, 200],
      seconds: 2,
      shows:
        'The supplier serves 25 at once. A limit above that only moves the queue into the supplier, where lookups wait behind it, and at 200 Good is Bad.',
      claims: [
        { at: 10, metric: 'callsAtOnce', bad: [100, 1000], good: [10, 50] },
        { at: 200, metric: 'callsAtOnce', bad: [100, 1000], good: [100, 1000] },
      ],
    },
    sample: { method: 'POST', path: '/refresh', body: '{ "ids": [1, 2, 3] }' },
  },

  exercise: {
    task: 'Buyers import lists of product codes (SKUs), and the server prices each line with a supplier. The contract allows 8 calls at once, and the supplier has written to complain. Keep within it without wasting it, and do not let imports pile up without end.',
    rules: [
      '`POST /imports` with `{ skus }` keeps its answer: a line for each SKU, in the order sent, `{ sku, price }` or, if its call failed, `{ sku, failed: true }`. A repeated SKU gets a line each time, and no line costs more than one call.',
      'The supplier never has more than 8 calls open, however many imports are running. A call is open until it is answered or aborted. There is one instance.',
      'No slot stands idle while a SKU waits. A slow call occupies only its own, and a failed call gives its slot back.',
      'Up to 3 imports may be in progress. Any more get 503 or 429 straight away, with `Retry-After`, and cause no calls.',
      'An import frees its place however it ends, even if its body was not JSON or held no list of SKUs.',
    ],
    setup: { upstreams: { supplier } },
    simulates: 'up to 15 ms more for some SKUs; slow uploads, in one check',
    checks,
    hints: [
      'There are two things to count, open calls and imports in progress. Both counts span requests, so neither can live inside the handler. Test a count and raise it with no `await` in between, not even for the body, or several requests can take the last place.',
      'A call that finds no free slot should wait, and an import that finds no free place should not. Give the limiter a function that makes the call: a promise is a call that has already been made.',
      'Wrap each `supplier.get` in a limiter like Good’s, with 8 slots, and keep `allSettled`, which preserves the order. In a middleware, refuse if 3 imports are running; otherwise add one, `await next()`, and subtract it in a `finally`.',
    ],
    sample: { method: 'POST', path: '/imports', body: '{ "skus": ["kettle", "old-toaster", "whisk"] }' },
  },
});
