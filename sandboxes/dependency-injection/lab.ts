import { defineLab, rateKnob, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';
import { carrier } from './world.ts';

const PRODUCTS = 20;
const VAT = { garden: 20, kitchen: 20, lighting: 5, office: 20, tools: 10 };

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(40, [10, 20, 40, 80, 160]),
      setUpMs: { label: 'Time to load the rates', unit: 'ms', values: [0, 10, 40, 80, 160], initial: 80 },
      cache: { label: 'Caching decorator', unit: '', values: [0, 1], names: ['Off', 'On'], initial: 0 },
      instances: { label: 'Instances', unit: '', values: [1, 2, 3], initial: 1 },
    },
    setup: ({ setUpMs, cache, instances }) => ({
      instances,
      database: { dataset: shop({ products: PRODUCTS, orders: 10 }), hopMs: 2 },
      upstreams: { tax: { latencyMs: setUpMs, respond: () => ({ body: VAT }) } },
      settings: { cache },
    }),
    visit: ({ get, index }) => get(`/prices/${(index % PRODUCTS) + 1}`),
    measures: [
      {
        name: 'rateLoads',
        label: 'Rate tables loaded',
        unit: '',
        combine: 'sum',
        watch: (record) => ({ call: ({ service }) => record(service === 'tax' ? 1 : 0) }),
      },
    ],
    claims: [
      { metric: 'rateLoads', bad: [200, 200], good: [1, 1] },
      { metric: 'queriesPerRequest', bad: [1, 1], good: [1, 1] },
      { metric: 'errors', bad: [0, 0], good: [0, 0] },
      { metric: 'p50Ms', ratio: 3 },
    ],
    sweep: {
      knob: 'setUpMs',
      metric: 'p50Ms',
      shows:
        'Bad pays for the set-up on every request. Good pays once, so its typical request never sees it. When set-up is free, the two tie.',
      claims: [{ at: 160, metric: 'p50Ms', ratio: 3 }],
    },
    sample: { method: 'GET', path: '/prices/7' },
  },

  exercise: {
    task: 'Two routes use a parcel carrier, and each request signs in and downloads the carrier’s zones before it asks its question. Do that set-up once. The carrier is sometimes down, and the rest of the shop must start without it.',
    rules: [
      '`GET /shipping/:country` and `GET /parcels/:id` keep their answers. `GET /ping` never waits for the carrier.',
      'Nothing calls the carrier until a request needs it.',
      'An instance signs in and loads the zones once, for both routes, even if many requests arrive before that has finished. Neither expires.',
      'After the set-up, requests make their own calls to the carrier, side by side.',
      'If a step of the set-up fails, requests that need it get 503, on either route. However often it has failed, a request 5 seconds later tries again, and that attempt is shared too. You may try sooner.',
      'A failed call for a quote or a parcel is no reason to set up again.',
    ],
    setup: { upstreams: { carrier } },
    checks,
    hints: [
      'The session has to live outside the handlers. While the first request is still awaiting `connect`, what does the second find there?',
      'Keep the promise, not what it resolves to. `shared ??= connect(carrier)` has no `await` between the test and the assignment, so nobody can slip in.',
      'Attach a `.catch` to `connect(carrier)` that sets `shared` back to `undefined` and throws the error on. Store the promise that `.catch` returns.',
    ],
    sample: { method: 'GET', path: '/shipping/GB' },
  },
});
