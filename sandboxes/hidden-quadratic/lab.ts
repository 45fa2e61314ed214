import { defineLab, rateKnob, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';

const SAMPLE = `{
  "customers": [{ "email": "ada@shop.example", "region": "north" }, { "email": "bo@shop.example", "region": "east" }],
  "orders": [{ "by": "ada@shop.example", "sku": "lamp", "total": 999 }, { "by": "ada@shop.example", "sku": "lamp", "total": 499 }]
}`;

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(4, [2, 4, 10, 25, 50]),
      size: {
        label: 'Orders and customers',
        unit: '',
        values: [100, 2000, 4000, 6000, 8000, 10_000, 20_000],
        initial: 8000,
      },
      last: {
        label: 'Orders in the report',
        unit: '',
        values: [1, 10, 100, 1000, 20_000],
        names: ['1', '10', '100', '1,000', 'All'],
        initial: 20_000,
      },
    },
    setup: ({ size }) => ({ database: { dataset: shop({ customers: size, orders: size }), hopMs: 0 } }),
    async visit({ get, knobs, record }) {
      const orders = Math.min(knobs.last, knobs.size);
      const { ms } = await get(`/sales?last=${orders}`);
      record('msPerThousand', (ms * 1000) / orders);
    },
    measures: [{ name: 'msPerThousand', label: 'Time per 1,000 orders', unit: 'ms', combine: 'mean' }],
    claims: [
      { metric: 'queriesPerRequest', bad: [0, 0], good: [0, 0] },
      { metric: 'p50Ms', ratio: 3 },
    ],
    sweep: {
      knob: 'size',
      metric: 'p50Ms',
      values: [100, 2000, 4000, 6000, 8000, 10_000],
      shows:
        'Good is a line, so shallow that it looks flat. Bad is a parabola: from 4,000 to 8,000 it does four times the work. At 100 they start from the same place.',
      claims: [{ at: 10_000, metric: 'p50Ms', ratio: 3 }],
    },
    sample: { method: 'GET', path: '/sales?last=100' },
  },

  exercise: {
    task: 'Each franchise uploads its ledger of customers and orders, and then asks for figures by region. The small franchises are happy, and the largest has begun to time out. Make the time grow in step with the ledger.',
    rules: [
      '`PUT /ledgers/:id` stores or replaces a ledger, and answers 204. `GET /ledgers/:id/figures?min=…` keeps its answer for the orders of `min` or more: `[{ region, orders, revenue, products }]`, by region name, or 404 for an unknown ledger. `products` counts different SKUs.',
      'A customer may have no orders, identical ones, or every order in the ledger. A region that sold nothing is listed with zeros, and an order by a customer who is not in the ledger is left out.',
      'With up to 16,000 orders and as many customers, in a handful of regions, the figures take at most 10 times as long as the reference solution’s. An upload and its first figures together take at most 3 times as long, plus 100 ms. The best of several tries counts.',
    ],
    setup: {},
    checks,
    hints: [
      'For each line, ask how often it runs and how many items it touches each time. In two places both numbers grow with the ledger. The filter by region is not one of them.',
      'A customer has many orders, so an index by email needs a list under each key, and it must be built before any loop. Then look at what `indexOf` reads when it is given SKUs.',
      'Build `Map.groupBy(orders, (o) => o.by)` once, give `flatMap` each customer’s list or `[]`, and let `distinct` use a `Set`.',
    ],
    sample: { method: 'PUT', path: '/ledgers/1', headers: { 'Content-Type': 'application/json' }, body: SAMPLE },
  },
});
