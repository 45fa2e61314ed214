import { defineLab, rateKnob, roundTripKnob, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';
import { commitSpotter } from './world.ts';

const SCANS = 'CREATE TABLE scans (id INTEGER PRIMARY KEY, product_id INTEGER NOT NULL, shelf TEXT NOT NULL)';

const DELIVERIES = `
  CREATE TABLE deliveries (id INTEGER PRIMARY KEY, supplier TEXT NOT NULL);
  CREATE TABLE delivery_lines (id INTEGER PRIMARY KEY, delivery_id INTEGER NOT NULL REFERENCES deliveries, product_id INTEGER NOT NULL REFERENCES products, quantity INTEGER NOT NULL CHECK (quantity > 0), lot TEXT NOT NULL);
  CREATE INDEX lines_by_delivery ON delivery_lines (delivery_id)`;

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(10, [2, 5, 10, 20, 50]),
      rows: { label: 'Scans in an upload', unit: '', values: [1, 10, 25, 50, 100, 200], initial: 50 },
      hopMs: roundTripKnob('Database round trip', 2),
      inTransaction: { label: 'In a transaction', unit: '', values: [0, 1], names: ['no', 'yes'], initial: 0 },
    },
    setup: ({ hopMs, inTransaction }) => ({
      database: { dataset: shop({ orders: 0 }), extraSql: SCANS, hopMs },
      settings: { inTransaction },
    }),
    visit: ({ post, knobs, random }) =>
      post(
        '/scans',
        Array.from({ length: knobs.rows }, () => ({ productId: random.int(1, 100), shelf: `A${random.int(1, 40)}` })),
      ),
    timeoutMs: 4000,
    measures: [
      {
        name: 'commits',
        label: 'Commits',
        unit: '',
        combine: 'sum',
        watch(record) {
          const isCommit = commitSpotter();
          return { call: (call) => record(Number(isCommit(call))) };
        },
      },
    ],
    claims: [
      { metric: 'queriesPerRequest', bad: [50, 50], good: [1, 1] },
      { metric: 'commits', bad: [500, 2500], good: [10, 50] },
      { metric: 'p50Ms', ratio: 4 },
    ],
    sweep: {
      knob: 'rows',
      metric: 'p50Ms',
      shows: 'The two start level. Each extra scan costs Bad a round trip, and Good only the work of storing it.',
      claims: [
        { at: 1, metric: 'queriesPerRequest', bad: [1, 1], good: [1, 1] },
        { at: 100, metric: 'p50Ms', ratio: 4 },
      ],
    },
    sample: {
      method: 'POST',
      path: '/scans',
      body: '[{ "productId": 7, "shelf": "A1" }, { "productId": 12, "shelf": "A2" }]',
    },
  },

  exercise: {
    task: 'Suppliers upload delivery notes, and each line is saved and added to the product’s stock. A long note takes ages, and one that fails half way is half counted, so sending it again counts those lines twice. Save a delivery in a few trips, and all of it or none.',
    rules: [
      '`POST /deliveries` with `{ supplier, lines: [{ productId, quantity, lot }] }` saves the delivery and its lines in the order sent, adds each quantity to its product’s stock, and answers 201 with `{ id }`.',
      'There are from 0 to 10,000 lines. A product may be on several of them, and `lot` can be any text.',
      'An unknown product or a quantity below 1 gets 422, and a failure of the database gets 500. Either way, nothing is changed.',
      'A delivery takes at most 25 queries and one commit. `BEGIN` and `COMMIT` do not count as queries.',
      'Deliveries may arrive at the same time, and all of them count.',
    ],
    setup: { database: { dataset: shop({ orders: 0 }), extraSql: DELIVERIES, hopMs: 2 } },
    simulates: 'failing writes, which report “integer overflow”',
    checks,
    hints: [
      'There are two faults. Three tables change, so no single statement makes this all or nothing. And each of the two statements in the loop needs a form that handles every line at once.',
      'Call `save` inside `db.transaction`, and give it `tx`. Insert the lines as Good does. Once they are in `delivery_lines`, the stock can be updated from that table, with nothing sent again.',
      'Join to one row for each product: `UPDATE products SET stock = stock + a.n FROM (SELECT product_id, SUM(quantity) AS n FROM delivery_lines WHERE delivery_id = ? GROUP BY product_id) a WHERE products.id = a.product_id`.',
    ],
    sample: {
      method: 'POST',
      path: '/deliveries',
      body: '{ "supplier": "Northmill", "lines": [{ "productId": 7, "quantity": 20, "lot": "L1" }, { "productId": 7, "quantity": 5, "lot": "L2" }] }',
    },
  },
});
