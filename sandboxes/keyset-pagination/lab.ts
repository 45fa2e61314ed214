import { clinic, defineLab, type Reply, rateKnob, roundTripKnob, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';

const ORDERS = 250_000;

const MANY_ORDERS = `
  WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < ${ORDERS})
  INSERT INTO orders SELECT id, 1 + id * 37 % 200, 'paid', 499 + id * 13 % 40 * 250, '2025-12-31' FROM n`;

/** Six busy days, each with more visits than a page holds, or nearly. */
const ONE_WEEK = `
  UPDATE visits SET day = '2025-06-0' || (2 + strftime('%j', day) % 6);
  CREATE INDEX visits_by_day ON visits (day, id)`;

function pageOf(reply: Reply): { ids: number[]; next: unknown } {
  const { items, next } = (reply.json ?? {}) as { items?: unknown; next?: unknown };
  return { ids: Array.isArray(items) ? items.map((item) => item?.id) : [], next };
}

export default defineLab({
  demo: {
    knobs: {
      rate: { ...rateKnob(4, [2, 4, 10, 20, 50]), unit: 'readers/s' },
      depth: { label: 'Orders already read', unit: '', values: [0, 1000, 10_000, 50_000, 200_000], initial: 200_000 },
      newOrders: { label: 'Placed between pages', unit: '', values: [0, 1, 3, 10], initial: 1 },
      hopMs: roundTripKnob('Database round trip', 1),
    },
    setup: ({ hopMs }) => ({ database: { dataset: shop({ orders: 0 }), extraSql: MANY_ORDERS, hopMs } }),
    async visit({ get, post, record, knobs: { depth, newOrders } }) {
      const first = pageOf(await get(`/orders?offset=${depth}&before=${ORDERS - depth + 1}`));
      if (typeof first.next !== 'string') return;
      for (let placed = 0; placed < newOrders; placed++) await post('/orders', undefined, { unmeasured: true });
      const second = pageOf(await get(first.next));
      record('seenTwice', second.ids.filter((id) => first.ids.includes(id)).length);
    },
    timeoutMs: 4000,
    simulates: () => 'readers who join the list part of the way down',
    measures: [{ name: 'seenTwice', label: 'Orders seen twice', unit: '', combine: 'sum' }],
    claims: [
      { metric: 'seenTwice', bad: [5, 500], good: [0, 0] },
      { metric: 'queriesPerRequest', bad: [1, 1], good: [1, 1] },
    ],
    sweep: {
      knob: 'depth',
      metric: 'p50Ms',
      values: [0, 50000, 100000, 150000, 200000],
      seconds: 2,
      shows:
        'An offset steps over every row before the page, so Bad’s line climbs with the depth. A cursor starts where the last page ended, at any depth.',
      claims: [
        { at: 200000, metric: 'seenTwice', bad: [1, 100], good: [0, 0] },
        { at: 200000, metric: 'p50Ms', ratio: 1.3 },
      ],
    },
    sample: { method: 'GET', path: '/orders?offset=200000&before=50001' },
  },

  exercise: {
    task: 'The clinic’s activity feed scrolls through visits, latest day first. Staff enter and cancel visits all day, some of them days late, and the feed repeats and loses entries. Its `cursor` is only a count of rows. Make it say which visit came last.',
    rules: [
      '`GET /visits` answers `{ items: [{ id, day, reason }], next }`, 20 to a page: latest day first, and highest id first within a day.',
      '`next` is a string of your own design, which the client sends back as `?cursor=…`. It is `null` on the last page, which may be empty.',
      'Between pages, visits are added and deleted, and the server may restart. Each visit that is there for the whole walk appears exactly once, in order.',
      'With a cursor, the database seeks in the index on `(day, id)`: no plan scans the table or sorts a range of it. No page takes more than 50 rows from the database.',
      'A cursor that makes no sense gets 400 or 422.',
    ],
    setup: { database: { dataset: clinic({ patients: 70 }), extraSql: ONE_WEEK, hopMs: 1 } },
    checks,
    hints: [
      'Ids do not follow days here, and a page can end in the middle of a day. What must you know about the last visit on a page to say which comes next, even if that visit is then deleted?',
      'Put both its day and its id in `next`, for instance as `2025-06-05_131`. A regular expression can take that apart again, and refuse anything else.',
      'SQLite compares pairs from left to right, and can seek to one: `WHERE (day, id) < (?, ?) ORDER BY day DESC, id DESC`. For the first page, leave the `WHERE` out or start from a day later than any.',
    ],
    sample: { method: 'GET', path: '/visits' },
  },
});
