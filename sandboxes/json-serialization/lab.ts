import { clinic, defineLab, rateKnob, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';

// Most visits have no note. Those that do hold what people type: quotes, backslashes, tabs, line breaks or nothing.
const DAYS_AND_NOTES = String.raw`
  ALTER TABLE visits ADD COLUMN nth_day INTEGER;
  ALTER TABLE visits ADD COLUMN note TEXT;
  UPDATE visits SET nth_day = strftime('%j', day), note = CASE id % 24
    WHEN 0 THEN 'Feels "fine"' WHEN 3 THEN '' WHEN 6 THEN 'See S:\scans'
    WHEN 12 THEN 'Rest' || char(10) || 'Fluids' WHEN 18 THEN 'Pulse' || char(9) || '72' END;
  UPDATE visits SET fee = 0 WHERE id % 50 = 0`;

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(10, [5, 10, 25, 50, 100]),
      products: { label: 'Products', unit: '', values: [20, 2500, 5000, 10_000, 15_000, 20_000], initial: 10_000 },
      reads: { label: 'Reads for each price change', unit: '', values: [1, 2, 5, 20, 1000], initial: 1000 },
    },
    setup: ({ products }) => ({ database: { dataset: shop({ products, orders: 0 }), hopMs: 0 } }),
    async visit({ get, post, index, knobs, random, record }) {
      if (index % knobs.reads === 0) await post(`/sale/${random.int(5, 30)}`, undefined, { unmeasured: true });
      const [catalogue, ping] = await Promise.all([get('/catalogue'), get('/ping', { unmeasured: true })]);
      record('pingMs', ping.ms);
      if (!catalogue.failed) record('responseBytes', catalogue.bytes);
    },
    measures: [
      { name: 'pingMs', label: 'The ping behind it', unit: 'ms', combine: 'mean' },
      { name: 'responseBytes', label: 'Catalogue size', unit: 'bytes', combine: 'mean' },
    ],
    claims: [
      { metric: 'responseBytes', bad: [600_000, 720_000], good: [600_000, 720_000] },
      { metric: 'queriesPerRequest', bad: [0, 0], good: [0, 0] },
      { metric: 'p50Ms', ratio: 2 },
    ],
    sweep: {
      knob: 'products',
      metric: 'p50Ms',
      seconds: 2.5,
      shows:
        'The two start level. Bad then pays for every product three times over, while Good pays only to send its bytes.',
      claims: [{ at: 10_000, metric: 'p50Ms', ratio: 2 }],
    },
    sample: { method: 'GET', path: '/catalogue' },
  },

  exercise: {
    task: 'The clinic’s report on last year lists every visit, day by day. Insurers ask for it in their own currencies, and auditors without the names, so no one answer will do for all. It makes no queries and is still the slowest thing on the server. Make it cheap to build and smaller to send.',
    rules: [
      '`GET /report` keeps its answer, as `application/json`: 365 of `{ day, total, visits: [{ patient, reason, fee, note }] }`, in the same order. Notes are free text, and may be empty.',
      'With `?rate=`, each fee is `Math.round(fee * rate)`. With `names=no`, visits have no `patient`. No request changes the answer to another.',
      'Clients ignore the `day` on a visit, and take a missing `note` for `null`. The body is at most 5% larger than the least that they need.',
      'The year is closed. Once the first request has been answered, there are no more queries.',
      'For the year’s 1,200 or so visits, at a rate not asked for before, a request takes at most 25 times as long as the reference solution’s. The best of several tries counts.',
    ],
    setup: { database: { dataset: clinic({ patients: 460 }), extraSql: DAYS_AND_NOTES, hopMs: 1 } },
    checks,
    hints: [
      'Count how many visits are printed and parsed to make one day’s section, and how many of them it keeps. Then ask what the copy is protecting.',
      'The copy is needed only because the loop edits visits. `filter` and `[...year]` make new arrays of the same objects, so they protect nothing. Leave the originals alone and build what you want to send.',
      '`map` each of a day’s visits to a new `{ patient, reason, fee, note }`. `JSON.stringify` skips a field that is `undefined`, so use that for a hidden name or a missing note, and finish with `c.json`.',
    ],
    sample: { method: 'GET', path: '/report?rate=1.17&names=no' },
  },
});
