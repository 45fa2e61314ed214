import {
  type Call,
  type Check,
  clinic,
  expectAtMost,
  expectJson,
  expectQueries,
  fail,
  type Probe,
  plural,
  sum,
} from 'loadbearing/lab';

interface Patient {
  id: number;
  name: string;
  visits: { day: string; reason: string }[];
}

const DOCTOR_WITHOUT_PATIENTS = 999;

// SQLite leaves ties in the order of the index that it reads, which for the clinic's own indexes is that of id.
const INDEXES_OUT_OF_ID_ORDER = `
  DROP INDEX patients_by_doctor;
  CREATE INDEX patients_by_doctor ON patients (doctor_id, name);
  DROP INDEX visits_by_patient;
  CREATE INDEX visits_by_patient ON visits (patient_id, day, reason);`;

async function patientsOf(probe: Probe, doctor: number): Promise<Patient[]> {
  const patients = await probe.sql<Patient>('SELECT id, name FROM patients WHERE doctor_id = ? ORDER BY id', doctor);
  const visits = (id: number): Promise<Patient['visits']> =>
    probe.sql('SELECT day, reason FROM visits WHERE patient_id = ? ORDER BY day, id', id);
  return Promise.all(patients.map(async (patient) => ({ ...patient, visits: await visits(patient.id) })));
}

/** Whether two lists of visits differ only in their order within a day. */
function differInTies(seen: Patient['visits'] | undefined, visits: Patient['visits']): boolean {
  if (!Array.isArray(seen) || !visits.every(({ day }, index) => seen[index]?.day === day)) return false;
  const [got, wanted] = [seen, visits].map((list) => list.map((visit) => `${visit?.day} ${visit?.reason}`));
  return String(got) !== String(wanted) && String(got?.toSorted()) === String(wanted?.toSorted());
}

/** Asks for a doctor's list and insists that it is right. Resolves to the list, and to the server's calls so far. */
async function askFor(probe: Probe, doctor: number): Promise<{ patients: Patient[]; calls: Call[] }> {
  const patients = await patientsOf(probe, doctor);
  const reply = await probe.get(`/doctors/${doctor}/patients`);
  const visitors = patients.filter(({ visits }) => visits.length > 0).length;
  if (Array.isArray(reply.json) && reply.json.length === visitors && visitors < patients.length) {
    fail(
      `Doctor ${doctor} has ${patients.length} patients and ${visitors} came back: as many as have ever visited. An inner join drops the rest.`,
    );
  }
  const listed = (Array.isArray(reply.json) ? reply.json : []) as (Partial<Patient> | null)[];
  if (listed.some((patient, index) => Number(patient?.id) < Number(listed[index - 1]?.id)))
    fail(
      'The patients are not in order of id. Without an `ORDER BY`, rows come in the order of whichever index is read.',
    );
  const tied = patients.find(({ visits }, index) => differInTies(listed[index]?.visits, visits));
  if (tied) {
    fail(
      `Patient ${tied.id}’s visits on one day are not in order of id. Rows that tie in an \`ORDER BY\` come back in any order, which changes with the indexes. Sort by day and then id.`,
    );
  }
  expectJson(reply, patients);
  return { patients, calls: await probe.calls('db') };
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Every patient is listed, with their visits',
    setup: { database: { dataset: clinic(), extraSql: INDEXES_OUT_OF_ID_ORDER, hopMs: 1 } },
    async run(probe) {
      const doctor = probe.random.int(1, 12);
      await askFor(probe, doctor);
      await askFor(probe, DOCTOR_WITHOUT_PATIENTS);
      await probe.sql("INSERT INTO patients VALUES (NULL, ?, '1990-01-01', ?)", probe.random.token(), doctor);
      // Visits on one day, which no sort by reason puts in order of id.
      for (const reason of ['injury', 'check-up', 'vaccination']) {
        await probe.sql(
          "INSERT INTO visits SELECT NULL, MIN(id), doctor_id, '2025-06-01', ?, 2000 FROM patients WHERE doctor_id = ?",
          reason,
          doctor,
        );
      }
      const { patients } = await askFor(probe, doctor);
      const newcomers = patients.filter(({ visits }) => visits.length === 0).length;
      return `After a new patient joined, all ${patients.length} of doctor ${doctor}’s patients are there, ${newcomers} of them without a visit.`;
    },
  },
  {
    id: 'queries',
    title: 'At most 2 queries a request',
    needs: 'answers',
    async run(probe) {
      const { patients, calls } = await askFor(probe, probe.random.int(1, 12));
      return `${plural(expectQueries(calls, 2), 'query', 'queries')} for ${patients.length} patients.`;
    },
  },
  {
    id: 'rows',
    title: 'Only the rows that are needed',
    needs: 'answers',
    async run(probe) {
      const { patients, calls } = await askFor(probe, probe.random.int(1, 12));
      const visits = patients.flatMap((patient) => patient.visits).length;
      const rows = sum(calls, 'rows');
      const answer = `${patients.length} patients and ${visits} visits`;
      expectAtMost(
        rows,
        patients.length + visits,
        'rows left the database',
        `The answer holds only ${answer}: filter in the query, not after it.`,
      );
      return `${plural(rows, 'row')} for ${answer}.`;
    },
  },
];
