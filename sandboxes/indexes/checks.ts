import {
  type Call,
  type Check,
  callsOf,
  clinic,
  expectAtMost,
  expectJson,
  expectSimilarCost,
  fail,
  type Probe,
  plural,
  sum,
  type Timed,
} from 'loadbearing/lab';

/** What a request cost, and how many visits it was about. */
interface Asked {
  calls: Call[];
  matches: number;
}

/** Something that a seek must be narrowed by, and what to try if it is not. */
interface Bound {
  what: string;
  terms: RegExp;
  advice: string;
}

const REASONS = ['blood test', 'check-up', 'follow-up', 'injury', 'prescription', 'vaccination'];
/** Breaks a statement that has the reason written into it. */
const QUOTED_REASON = "driver's medical";
const EXISTING_INDEXES = ['patients_by_doctor', 'visits_by_patient'];
const MOST_INDEXES = 2;
const MOST_COLUMNS = 4;
const CROWD = 60_000;
/** Both ends of a range, or one value, of the day or of an indexed expression. */
const PERIOD = /(\bday|<expr>)(=\?|>\? AND (day|<expr>)<\?)/;
const EQUALITY_FIRST =
  'A seek uses an index’s columns from the left and stops at the first range, so the column compared with `=` goes first.';

const monthOf = (number: number): string => `2025-${String(number).padStart(2, '0')}`;

async function send(probe: Probe, path: string, expected: unknown, matches: number): Promise<Asked> {
  const reply = await probe.get(path);
  expectJson(reply, expected);
  return { calls: await callsOf(probe, reply, 'db'), matches };
}

async function askForDiary(probe: Probe, doctor: number, from: string, to: string): Promise<Asked> {
  const visits = await probe.sql(
    'SELECT id, day, reason FROM visits WHERE doctor_id = ? AND day BETWEEN ? AND ? ORDER BY day, id',
    doctor,
    from,
    to,
  );
  return send(probe, `/doctors/${doctor}/diary?from=${from}&to=${to}`, visits, visits.length);
}

async function askForTakings(probe: Probe, reason: string, month: string): Promise<Asked> {
  const [takings] = await probe.sql<{ visits: number }>(
    'SELECT COUNT(*) AS visits, TOTAL(fee) AS fees FROM visits WHERE reason = ? AND substr(day, 1, 7) = ?',
    reason,
    month,
  );
  return send(probe, `/takings?reason=${encodeURIComponent(reason)}&month=${month}`, takings, takings?.visits ?? 0);
}

/** The steps that read a table or an index, as opposed to a subquery's result or a list of values. */
function readsOf(plan: string[]): string[] {
  const steps = plan.map((line) => line.trim());
  const hasSubquery = steps.some((step) => /^(CO-ROUTINE|MATERIALIZE) /.test(step));
  return steps.filter((step) => {
    if (!/^(SCAN|SEARCH) /.test(step) || /CONSTANT ROW|VIRTUAL TABLE/.test(step)) return false;
    // A subquery is scanned under its alias, if it has one, and never through an index.
    return !hasSubquery || /^SEARCH|^SCAN visits\b|INDEX/.test(step);
  });
}

/** Every read is a seek within all of `bounds`, or a lookup by id, and nothing is sorted. Returns the reads. */
function expectSeeks({ calls, matches }: Asked, bounds: Bound[]): string[] {
  const reads = calls.flatMap(({ plan = [] }) => readsOf(plan));
  const seeks = reads.filter((step) => !step.includes('(rowid=?)'));
  if (seeks.length === 0) fail('No query of this request seeks in an index of `visits`.');

  for (const step of seeks) {
    if (step.startsWith('SCAN') || step.includes('AUTOMATIC')) {
      fail(
        `The plan has \`${step}\`, which goes through every visit. No index begins with a column that this query can seek by.`,
      );
    }
    const terms = /\(.*\)/.exec(step)?.[0] ?? '';
    if (terms.includes('ANY('))
      fail(`The plan has \`${step}\`: a seek for every value of the \`ANY\` column. ${EQUALITY_FIRST}`);
    const missing = bounds.find((bound) => !bound.terms.test(terms));
    if (missing) {
      fail(
        `The plan has \`${step}\`. Its brackets do not hold ${missing.what}, so it reads visits only to discard them. ${missing.advice}`,
      );
    }
  }

  const sort = calls.flatMap(({ plan = [] }) => plan).find((step) => step.includes('TEMP B-TREE'));
  if (sort) {
    fail(
      `The plan has \`${sort.trim()}\`: the index finds the visits, but not in the order asked for. Its entries are sorted by each of its columns in turn, in that column’s direction, and only then by id.`,
    );
  }
  expectAtMost(sum(calls, 'rows'), matches, 'rows left the database', 'That is how many visits match.');
  return reads;
}

async function namesOf(probe: Probe, type: 'index' | 'table'): Promise<string[]> {
  const found = await probe.sql<{ name: string }>(
    `SELECT name FROM sqlite_schema WHERE type = ?1 AND name NOT LIKE 'sqlite_stat%'
     UNION SELECT name FROM sqlite_temp_schema WHERE type = ?1 AND name NOT LIKE 'sqlite_stat%'`,
    type,
  );
  return found.map(({ name }) => name);
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Both routes keep their answers',
    async run(probe) {
      const [doctor, reason] = [probe.random.int(1, 12), probe.random.pick(REASONS)];
      const askForAll = async (): Promise<void> => {
        await askForDiary(probe, doctor, '2025-11-30', '2025-12-31');
        for (const month of ['2025-02', '2025-09', '2025-12', '2026-02']) await askForTakings(probe, reason, month);
      };
      await askForDiary(probe, doctor, '2030-01-01', '2030-01-31');
      await askForAll();
      // Each side of a month's two ends, a short month's successor, and the same month of another year.
      for (const day of ['2025-11-30', '2025-12-01', '2025-12-31', '2026-01-01', '2025-03-01', '2024-12-15']) {
        await probe.sql('INSERT INTO visits VALUES (NULL, 1, ?, ?, ?, 2500)', doctor, day, reason);
      }
      await askForAll();
      await probe.sql('INSERT INTO visits VALUES (NULL, 1, ?, ?, ?, 9000)', doctor, '2025-12-10', QUOTED_REASON);
      await askForTakings(probe, QUOTED_REASON, '2025-12');
      return `Doctor ${doctor}’s diary and four months’ takings are right, before and after new visits.`;
    },
  },
  {
    id: 'diary',
    title: 'The diary seeks, and does not sort',
    needs: 'answers',
    async run(probe) {
      const month = monthOf(probe.random.int(1, 12));
      const asked = await askForDiary(probe, probe.random.int(1, 12), `${month}-08`, `${month}-14`);
      const [step] = expectSeeks(asked, [
        { what: 'the doctor', terms: /\bdoctor_id=\?/, advice: EQUALITY_FIRST },
        {
          what: 'both ends of the period',
          terms: PERIOD,
          advice: 'One index must hold `doctor_id` and then `day`, with nothing between them.',
        },
      ]);
      return `${plural(asked.matches, 'visit')}, found in order by \`${step}\`.`;
    },
  },
  {
    id: 'takings',
    title: 'The takings come from an index alone',
    needs: 'answers',
    async run(probe) {
      const asked = await askForTakings(probe, probe.random.pick(REASONS), monthOf(probe.random.int(1, 12)));
      const reads = expectSeeks(asked, [
        { what: 'the reason', terms: /\breason=\?/, advice: EQUALITY_FIRST },
        {
          what: 'the month, or both ends of it',
          terms: PERIOD,
          advice:
            '`day` must come straight after `reason` in the index. Wrapping it in a function, or matching it with `LIKE`, hides it from an ordinary index.',
        },
      ]);
      const uncovered = reads.find((step) => !step.includes('COVERING INDEX'));
      if (uncovered) {
        fail(
          `The plan has \`${uncovered}\`, without the word \`COVERING\`, so each of ${plural(asked.matches, 'visit')} is looked up in the table. Which column does the query use that the index lacks?`,
        );
      }
      return `${plural(asked.matches, 'visit')}, added up by \`${reads[0]}\`.`;
    },
  },
  {
    id: 'narrow',
    title: 'Visits outside the period are not read',
    needs: 'takings',
    timed: true,
    setup: { database: { dataset: clinic({ patients: 10 }), hopMs: 0 } },
    async run(probe) {
      // A plan names the columns that a seek is bounded by, and not the bounds. Only time shows a range that is too wide.
      await probe.sql(
        `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${CROWD})
         INSERT INTO visits SELECT NULL, 1, 1, iif(i < ${CROWD / 2}, '2028-05-20', '2028-07-10'), 'injury', 2500 FROM n`,
      );
      const routes = [
        {
          name: 'takings',
          pathOf: (month: string) => `/takings?reason=injury&month=${month}`,
          none: { visits: 0, fees: 0 },
        },
        { name: 'diary', pathOf: (month: string) => `/doctors/1/diary?from=${month}-08&to=${month}-14`, none: [] },
      ];
      for (const { name, pathOf, none } of routes) {
        const asking = (what: string, month: string): Timed => ({
          what,
          async send() {
            const reply = await probe.get(pathOf(month));
            expectJson(reply, none);
            return reply;
          },
        });
        await expectSimilarCost(
          asking(`the ${name} of an empty June between two crowded months`, '2028-06'),
          asking('the same in an empty year', '2040-06'),
          { times: 2, allowanceMs: 1, advice: 'The seek’s range is wider than the period that was asked for.' },
        );
      }
      return `${plural(CROWD, 'visit')} in May and July did not slow either route’s June.`;
    },
  },
  {
    id: 'budget',
    title: 'At most 2 new indexes',
    needs: 'answers',
    async run(probe) {
      const atStart = await namesOf(probe, 'index');
      await askForDiary(probe, 1, '2025-06-02', '2025-06-08');
      await askForTakings(probe, 'injury', '2025-06');
      const indexes = await namesOf(probe, 'index');

      const late = indexes.find((name) => !atStart.includes(name));
      if (late) fail(`A request created \`${late}\`, and its user waited for the build. Create it in \`startup\`.`);
      const dropped = EXISTING_INDEXES.find((name) => !indexes.includes(name));
      if (dropped) fail(`\`${dropped}\` is gone, and other screens depend on it.`);
      const table = (await namesOf(probe, 'table')).find((name) => !['doctors', 'patients', 'visits'].includes(name));
      if (table) fail(`\`${table}\` is a new table. Indexes are enough here, and the database keeps them up to date.`);

      const added = indexes.filter((name) => !EXISTING_INDEXES.includes(name));
      expectAtMost(
        added.length,
        MOST_INDEXES,
        'indexes were added',
        'Each new visit must be written into all of them.',
      );
      for (const name of added) {
        const columns = await probe.sql('SELECT name FROM pragma_index_info(?)', name);
        expectAtMost(
          columns.length,
          MOST_COLUMNS,
          `columns are in \`${name}\``,
          'That is nearly a second copy of the table.',
        );
      }
      return `${plural(added.length, 'new index', 'new indexes')}.`;
    },
  },
];
