import { createRandom, defineLab, rateKnob, shop } from 'loadbearing/lab';
import { accounts, checks, SAMPLE_KEY } from './checks.ts';

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(40, [1, 10, 20, 40, 100, 200]),
      supplierMs: { label: 'Supplier latency', unit: 'ms', values: [0, 5, 20, 40, 100, 200], initial: 40 },
      instances: { label: 'Instances', unit: '', values: [1, 2, 3, 4], initial: 1 },
    },
    setup: ({ supplierMs, instances }) => ({
      instances,
      upstreams: {
        supplier: {
          latencyMs: supplierMs,
          respond: ({ path, seed }) => ({ body: { units: createRandom(seed, path).int(0, 9) } }),
        },
      },
    }),
    // One in five, so that round robin spreads the pings over any number of instances on the knob.
    visit: ({ get, index, random }) => get(index % 5 === 2 ? '/ping' : `/stock/${random.int(1, 500)}`),
    simulates: () => 'the wait in a blocking call, which in a browser may spin where a real one sleeps',
    measures: [
      {
        name: 'pingMs',
        label: '/ping latency',
        unit: 'ms',
        combine: 'mean',
        watch: (record) => ({
          reply(reply) {
            if (reply.path === '/ping') record(reply.ms);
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
    claims: [
      { metric: 'callsAtOnce', bad: [1, 1], good: [2, 160] },
      { metric: 'pingMs', ratio: 10 },
      { metric: 'p50Ms', ratio: 4 },
    ],
    sweep: {
      knob: 'rate',
      metric: 'p50Ms',
      values: [5, 10, 15, 20, 30, 40],
      shows:
        'The two stay close until Bad’s one thread is full. It can make 25 calls of 40 ms a second, which is just over 30 req/s with the pings. Past that knee, every extra request is a wait.',
      claims: [
        { at: 40, metric: 'callsAtOnce', bad: [1, 1], good: [2, 60] },
        { at: 40, metric: 'p50Ms', ratio: 2 },
      ],
    },
    sample: { method: 'GET', path: '/stock/7' },
  },

  exercise: {
    task: 'Customers fetch their latest orders with an API key. The route awaits its query and the middleware is marked `async`, yet the server gets through one request at a time. Find what holds the thread and free it, without letting anyone new in.',
    rules: [
      '`GET /customers/:id/orders` keeps its answer, the five latest orders as `[{ id, total }]`, when `X-API-Key` holds that customer’s key.',
      'A missing key, an unknown key or another customer’s key gets 403, and causes no query. The `accounts` service answers 404 for an unknown key.',
      'When `accounts` fails in any other way, the answer is 500, 502, 503 or 504, even for a key that worked a moment ago.',
      'When 8 requests with different keys arrive together, all 8 calls to `accounts` are open at once: one for each request.',
    ],
    setup: { database: { dataset: shop(), hopMs: 1 }, upstreams: { accounts } },
    checks,
    hints: [
      'The route is innocent. Start at the middleware and follow each function that it calls until you leave the process.',
      '`accounts.get` is the version that gives the thread back. It returns a promise, so `ownerOf` must return one too, and so must everything that needs its answer.',
      'Three places need `await`: the call itself, inside the `try` so that the 404 is still caught; `ownerOf` in `mayRead`; and `mayRead` in the middleware’s `if`.',
    ],
    sample: { method: 'GET', path: '/customers/1/orders', headers: { 'X-API-Key': SAMPLE_KEY } },
  },
});
