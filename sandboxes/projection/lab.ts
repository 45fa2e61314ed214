import { clinic, defineLab, rateKnob, responseSize, roundTripKnob, shop } from 'loadbearing/lab';
import { checks } from './checks.ts';

const COPY = 'Made to last, finished by hand and packed without plastic. ';

/** The columns that the products have gained since their list was written. */
function widerProducts(characters: number): string {
  return `
    ALTER TABLE products ADD COLUMN cost INTEGER;
    ALTER TABLE products ADD COLUMN description TEXT;
    UPDATE products SET cost = price * 6 / 10,
      description = substr(replace(hex(zeroblob(${Math.ceil(characters / COPY.length)})), '00', '${COPY}'), 1, ${characters})`;
}

const STAFF_RECORDS = `
  ALTER TABLE doctors ADD COLUMN bio TEXT;
  ALTER TABLE doctors ADD COLUMN photo TEXT;
  ALTER TABLE doctors ADD COLUMN home_address TEXT;
  ALTER TABLE doctors ADD COLUMN salary INTEGER;
  ALTER TABLE doctors ADD COLUMN password_hash TEXT;
  UPDATE doctors SET
    bio = name || ' has worked in ' || specialty || ' since ' || (1995 + id % 25) || '.'
      || replace(hex(zeroblob(8 + id % 5)), '00', ' Appointments can be booked at the front desk or by telephone.'),
    photo = CASE WHEN id % 3 THEN 'data:image/png;base64,' || hex(name) || hex(zeroblob(1000)) END,
    home_address = id || ' Orchard Lane, Millbrook',
    salary = 9000000 + id * 37 % 40 * 100000,
    password_hash = substr(lower(hex(id || name || specialty || name)), 1, 60)`;

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(20, [10, 20, 50, 100]),
      description: { label: 'Description', unit: 'characters', values: [0, 200, 1000, 4000, 16_000], initial: 4000 },
      link: { label: 'Client’s link', unit: 'MB/s', values: [1, 2, 10, 100], initial: 2 },
      hopMs: roundTripKnob('Database round trip', 1),
    },
    setup: ({ description, link, hopMs }) => ({
      database: { dataset: shop({ orders: 0 }), extraSql: widerProducts(description), hopMs },
      linkBytesPerSecond: link * 1_000_000,
    }),
    visit: ({ get }) => get('/products'),
    measures: [
      {
        name: 'databaseBytes',
        label: 'Bytes per query',
        unit: 'bytes',
        combine: 'mean',
        watch: (record) => ({
          call({ bytes }) {
            if (bytes !== undefined) record(bytes);
          },
        }),
      },
      responseSize(),
    ],
    claims: [
      { metric: 'databaseBytes', bad: [200_000, 205_000], good: [1000, 2000] },
      { metric: 'responseBytes', ratio: 50 },
    ],
    sweep: {
      knob: 'description',
      metric: 'p50Ms',
      values: [0, 1000, 4000, 8000, 16000],
      shows: 'Bad’s latency follows the size of a column that nobody asked for. Good never reads it out.',
      claims: [{ at: 8000, metric: 'p50Ms', ratio: 4 }],
    },
    sample: { method: 'GET', path: '/products' },
  },

  exercise: {
    task: 'The clinic’s public site has a directory of doctors, and a profile for each. Both are served from the staff table, and both send all of it, salaries included. Give each route the fields that its page uses, and read no more than that.',
    rules: [
      '`GET /doctors?specialty=…` answers `[{ id, name, summary, hasPhoto }]`, by id, for exactly that specialty. `summary` is the first 80 characters of `bio`, and `hasPhoto` is `true` or `false`.',
      '`GET /doctors/:id` answers `{ id, name, specialty, bio, photo }`, where `photo` may be `null`. An unknown id gets 404.',
      'Neither sends any other field, even after a column is added to the table.',
      'No more bytes leave the database than the right answer has as JSON, plus 20 for each doctor in it, however wide the other columns are.',
      'Each request makes at most 2 queries.',
    ],
    setup: { database: { dataset: clinic({ doctors: 48, patients: 0 }), extraSql: STAFF_RECORDS, hopMs: 1 } },
    checks,
    hints: [
      'Use Send a request to see what a visitor gets today. Then name the columns that each route wants. The two lists are different.',
      'The directory needs 80 characters of one wide column and a yes or no about another. A `SELECT` list can hold expressions, so the database can work out both.',
      'Select `substr(bio, 1, 80) AS summary` and `photo IS NOT NULL AS hasPhoto`. SQLite gives 1 or 0 for the second, so turn it into a boolean before you answer.',
    ],
    sample: { method: 'GET', path: '/doctors?specialty=cardiology' },
  },
});
