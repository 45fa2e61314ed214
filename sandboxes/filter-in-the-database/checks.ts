import {
  type Call,
  type Check,
  callsOf,
  expectAtMost,
  expectJson,
  expectQueries,
  fail,
  type Probe,
  plural,
  sum,
} from 'loadbearing/lab';

type Period = [from: string, to: string];

interface Totals {
  visits: number;
  patients: number;
  fees: number;
  averageFee: number;
}

const YEAR: Period = ['2025-01-01', '2025-12-31'];
const QUIET_WEEK: Period = ['2026-02-02', '2026-02-08'];
const IN_PERIOD = 'FROM visits WHERE doctor_id = ? AND day BETWEEN ? AND ?';

/** The likely cause of a wrong figure, where its value gives that away. */
function diagnose(given: Partial<Record<keyof Totals, unknown>>, due: Totals): string | undefined {
  if (due.visits === 0 && (given.fees === null || given.averageFee === null)) {
    return 'a figure is `null` where it should be 0. Over no rows, SQL’s `SUM` and `AVG` are `NULL`, and JavaScript’s `0 / 0` is sent as `null`';
  }
  if (typeof given.visits === 'number' && given.visits < due.visits) {
    return `\`visits\` is ${given.visits}; it should be ${due.visits}. Look for a \`LIMIT\` that applies before the counting, or a date that is left out`;
  }
  if (given.visits !== due.visits) return undefined;
  if (typeof given.patients === 'number' && given.patients > due.patients) {
    return `\`patients\` is ${given.patients}; it should be ${due.patients}. Someone who came twice, even for two reasons, is one patient`;
  }
  if (given.averageFee === due.averageFee - 1) {
    return `\`averageFee\` is ${given.averageFee}; it should be ${due.averageFee}. Dividing one integer by another in SQLite drops the fraction`;
  }
  return undefined;
}

/** Asks for a summary and insists that it is right. Resolves to how many visits it covers, and what it cost. */
async function askFor(probe: Probe, doctor: number, [from, to]: Period): Promise<{ visits: number; calls: Call[] }> {
  const [totals] = (await probe.sql<Totals>(
    `SELECT COUNT(*) AS visits, COUNT(DISTINCT patient_id) AS patients, TOTAL(fee) AS fees,
       COALESCE(ROUND(AVG(fee)), 0) AS averageFee ${IN_PERIOD}`,
    doctor,
    from,
    to,
  )) as [Totals];
  const topReasons = await probe.sql(
    `SELECT reason, COUNT(*) AS visits ${IN_PERIOD} GROUP BY reason ORDER BY visits DESC, reason LIMIT 3`,
    doctor,
    from,
    to,
  );
  const reply = await probe.get(`/doctors/${doctor}/activity?from=${from}&to=${to}`);
  const cause = reply.status === 200 && diagnose(reply.json ?? {}, totals);
  if (cause) fail(`For \`GET ${reply.path}\`, ${cause}.`);
  expectJson(reply, { ...totals, topReasons });
  return { visits: totals.visits, calls: await callsOf(probe, reply, 'db') };
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Every figure is as it was',
    async run(probe) {
      const doctor = probe.random.int(1, 4);
      const { visits } = await askFor(probe, doctor, YEAR);
      await askFor(probe, (doctor % 4) + 1, ['2025-03-10', `2025-04-${probe.random.int(10, 30)}`]);
      await askFor(probe, doctor, QUIET_WEEK);

      // Both ends of the week, a tie for third place, a new reason, and an average whose fraction rounds up.
      const [first, last] = QUIET_WEEK;
      const novel = `x-ray ${probe.random.token()}`;
      const week: [patient: number, day: string, reason: string, fee: number][] = [
        [1, first, 'vaccination', 2000],
        [1, first, novel, 2000],
        [2, first, 'blood test', 2000],
        [2, last, 'prescription', 0],
        [3, last, novel, 3000],
        [3, last, 'injury', 4000],
        [3, '2026-02-09', 'injury', 9000],
      ];
      for (const visit of week) {
        await probe.sql(
          'INSERT INTO visits (doctor_id, patient_id, day, reason, fee) VALUES (?, ?, ?, ?, ?)',
          doctor,
          ...visit,
        );
      }
      await askFor(probe, doctor, QUIET_WEEK);
      return `Right for a year of ${plural(visits, 'visit')}, for a few weeks, and for an empty week that then filled.`;
    },
  },
  {
    id: 'rows',
    title: 'Only the summary leaves the database',
    needs: 'answers',
    async run(probe) {
      const { visits, calls } = await askFor(probe, probe.random.int(1, 4), YEAR);
      const [rows, bytes] = [sum(calls, 'rows'), sum(calls, 'bytes')];
      const advice =
        rows > 2 * visits
          ? `Only ${plural(visits, 'visit')} are this doctor’s: begin with a \`WHERE\`.`
          : 'Rows are still fetched only to be counted or added up. SQL can do that too.';
      expectAtMost(rows, 20, 'rows left the database', advice);
      expectAtMost(bytes, 1000, 'bytes left the database', 'A list packed into one value still has to travel.');
      return `${plural(rows, 'row')} and ${plural(bytes, 'byte')} for ${plural(visits, 'visit')}.`;
    },
  },
  {
    id: 'queries',
    title: 'At most 5 queries a request',
    needs: 'answers',
    async run(probe) {
      const { calls } = await askFor(probe, probe.random.int(1, 4), YEAR);
      return `${plural(expectQueries(calls, 5), 'query', 'queries')}.`;
    },
  },
];
