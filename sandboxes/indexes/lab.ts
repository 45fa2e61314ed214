import { clinic, defineLab, rateKnob, roundTripKnob } from 'loadbearing/lab';
import { checks } from './checks.ts';
import { ordersAlone, shareOfPlans } from './world.ts';

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(15, [5, 15, 50, 100, 200]),
      orders: {
        label: 'Orders in the table',
        unit: '',
        values: [1000, 50_000, 100_000, 200_000, 300_000, 400_000],
        initial: 300_000,
      },
      hopMs: roundTripKnob('Database round trip', 1),
    },
    setup: ({ orders, hopMs }) => ({ database: { dataset: ordersAlone(orders), hopMs } }),
    visit: ({ get, random }) => get(`/orders/largest?status=${random.pick(['paid', 'shipped', 'delivered'])}`),
    timeoutMs: 4000,
    measures: [
      shareOfPlans('scans', 'Queries that scan', /^SCAN (?!CONSTANT ROW)/),
      shareOfPlans('sorts', 'Queries that sort', /TEMP B-TREE/),
    ],
    claims: [
      { metric: 'scans', bad: [100, 100], good: [0, 0] },
      { metric: 'sorts', bad: [100, 100], good: [0, 0] },
      { metric: 'queriesPerRequest', bad: [1, 1], good: [1, 1] },
    ],
    sweep: {
      knob: 'orders',
      metric: 'p50Ms',
      shows:
        'Bad climbs with the table, because it reads all of it. Good stays flat. If Bad’s line bends upwards, its scans have begun to queue behind each other.',
      claims: [{ at: 400_000, metric: 'p50Ms', ratio: 2 }],
    },
    sample: { method: 'GET', path: '/orders/largest?status=paid' },
  },

  exercise: {
    task: 'The clinic has about 40,000 visits, and two screens that read every one of them: a doctor’s diary, and a month’s takings for one kind of visit. Visits are written all day, so you may add only two indexes. Choose them, and change the SQL if it stands in their way.',
    rules: [
      '`GET /doctors/:id/diary?from=…&to=…` keeps its answer: `[{ id, day, reason }]`, by day and then id, with both dates included.',
      '`GET /takings?reason=…&month=2025-03` keeps its answer, `{ visits, fees }`, for any reason that a visit has. Both routes show a new visit at once.',
      'The diary’s plan seeks by the doctor and by both ends of the period.',
      'The takings’ plan seeks by the reason and by the month, or both ends of it, in a covering index.',
      'No plan scans or sorts, and no request takes more rows from the database than there are visits that match it.',
      'A seek is no wider than the period: 60,000 visits in the months either side make neither route take over twice as long, plus 1 ms.',
      '`startup` creates at most 2 new indexes, of at most 4 columns each, and no tables. Requests create none. The existing indexes stay.',
    ],
    setup: { database: { dataset: clinic({ patients: 15_000 }), hopMs: 1 } },
    checks,
    hints: [
      'Put each query into the SQL console, with values in place of the `?`, and press Explain. Which column is compared with `=`, and which with a range? Only what appears in the brackets of a `SEARCH` narrows the reading.',
      'Put the `=` column first and the range after it. For the takings that is not enough: an index on `day` is sorted by `day`, and SQLite does not work out what that means for `substr(day, 1, 7)`. Ask for the month as a range of days.',
      'The diary needs `(doctor_id, day)`; SQLite ends every index with the id. The takings need `(reason, day, fee)`, where `fee` is there only to cover the query, and `day BETWEEN ? AND ?` from the month’s `-01` to its `-31`.',
    ],
    sample: { method: 'GET', path: '/takings?reason=injury&month=2025-03' },
  },
});
