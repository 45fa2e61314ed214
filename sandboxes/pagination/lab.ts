import { clinic, defineLab, rateKnob, responseSize, roundTripKnob, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(10, [5, 10, 20, 50]),
      orders: { label: 'Orders in the table', unit: '', values: [25, 500, 2000, 10_000, 100_000], initial: 2000 },
      hopMs: roundTripKnob('Database round trip', 1),
    },
    setup: ({ orders, hopMs }) => ({ database: { dataset: shop({ orders }), hopMs } }),
    visit: ({ get }) => get('/orders?page=1'),
    measures: [
      {
        name: 'rowsPerRequest',
        label: 'Rows per request',
        unit: '',
        combine: 'max',
        watch(record) {
          const rowsSoFar = new Map<number, number>();
          return {
            call(call) {
              const rows = (rowsSoFar.get(call.request) ?? 0) + (call.rows ?? 0);
              rowsSoFar.set(call.request, rows);
              record(rows);
            },
          };
        },
      },
      responseSize(),
    ],
    claims: [
      { metric: 'rowsPerRequest', bad: [1650, 1750], good: [26, 26] },
      { metric: 'responseBytes', ratio: 50 },
    ],
    sweep: {
      knob: 'orders',
      metric: 'p50Ms',
      values: [25, 2500, 5000, 7500, 10000],
      shows:
        'With 25 orders there is nothing to choose between them. Bad’s cost then grows with the table, while Good sends one page.',
      claims: [
        { at: 25, metric: 'rowsPerRequest', bad: [10, 25], good: [10, 26] },
        { at: 5000, metric: 'responseBytes', ratio: 100 },
      ],
    },
    sample: { method: 'GET', path: '/orders?page=2' },
  },

  exercise: {
    task: 'The clinic’s billing office lists the visits made for one reason, highest fee first, and gets hundreds at once. Serve them a page at a time. This time the client chooses the page’s size.',
    rules: [
      '`GET /visits?reason=…&page=…&size=…` answers `{ items: [{ id, day, fee }], total }`, highest fee first. `page` counts from 1 and is 1 if left out; `size` is 1 to 100, and 20 if left out.',
      '`total` is how many visits have that reason now. A page past the end has `items: []` and the same total.',
      'For a page of 10, however deep, at most 25 rows and 2,000 bytes leave the database.',
      'Refuse any other `page` or `size` with 400 or 422, or bring it into range. It never causes a 500, returns more than 100 visits, or takes more than 250 rows from the database.',
      'Reading the pages in turn shows each visit exactly once, even if the table’s indexes change on the way. The order of equal fees is yours to choose.',
    ],
    setup: { database: { dataset: clinic({ patients: 900 }), hopMs: 1 } },
    checks,
    hints: [
      'The answer has two parts, and the database can work out both: which rows are on this page, and how many match. Use the same `WHERE` for each.',
      'Use Send a request to try `size=1000000`, `size=-1` and `size=all`. Test that `page` and `size` are whole numbers in range before they reach the SQL; `Number.isSafeInteger` helps.',
      'Many visits share a fee, and some share a day too. Only the id tells them all apart: `ORDER BY fee DESC, id DESC LIMIT ? OFFSET ?`, where the offset is `(page - 1) * size`.',
    ],
    sample: { method: 'GET', path: '/visits?reason=injury&page=2&size=5' },
  },
});
