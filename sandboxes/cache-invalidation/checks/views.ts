import { expectJson, expectStatus, fail, isQuery, type Probe, type Reply, sleep, untilIdle } from 'loadbearing/lab';

export interface Patient {
  id: number;
  name: string;
  doctorId: number;
}

/** Something that can be read, and the query that says what it should hold. */
export interface View {
  path: string;
  truth(probe: Probe): Promise<unknown>;
}

const DOCTORS = 12;
const PATIENT = 'SELECT id, name, doctor_id AS doctorId FROM patients';
// Running out of this fails nobody: the check moves on, and lets the held calls through.
export const PATIENCE_MS = 1200;

export const patientView = (id: number): View => ({
  path: `/patients/${id}`,
  truth: async (probe) => (await probe.sql(`${PATIENT} WHERE id = ?`, id))[0],
});

export const searchView = (doctor: number, q: string): View => ({
  path: `/doctors/${doctor}/patients${q && `?q=${encodeURIComponent(q)}`}`,
  truth: (probe) =>
    probe.sql('SELECT id, name FROM patients WHERE doctor_id = ? AND instr(name, ?) ORDER BY id', doctor, q),
});

/** The whole list, a search that finds the patient, and one that will find them only under `newName`. */
export function searchesFor(doctor: number, patient: Patient, newName: string): View[] {
  return ['', patient.name.slice(0, 2), newName].map((q) => searchView(doctor, q));
}

export const doctorAfter = (doctor: number): number => (doctor % DOCTORS) + 1;

export async function twoPatients(
  probe: Probe,
  doctor: number = probe.random.int(1, DOCTORS),
): Promise<[Patient, Patient]> {
  return (await probe.sql<Patient>(`${PATIENT} WHERE doctor_id = ? LIMIT 2`, doctor)) as [Patient, Patient];
}

export async function save(probe: Probe, { id, name, doctorId }: Patient, instance: number = 1): Promise<void> {
  expectStatus(await probe.send('PUT', `/patients/${id}`, { name, doctorId }, { instance }), 204);
}

export async function expectSaved(probe: Probe, ...candidates: Patient[]): Promise<void> {
  const [row] = await probe.sql<Patient>(`${PATIENT} WHERE id = ?`, candidates[0]?.id ?? 0);
  if (!candidates.some(({ name, doctorId }) => row?.name === name && row.doctorId === doctorId))
    fail('`PUT /patients/:id` answered 204, but the database does not hold the new name and doctor.');
}

/** Lets a store that nobody awaited reach the cache. */
export async function settle(probe: Probe): Promise<void> {
  await sleep(5);
  await untilIdle(probe, ['cache'], PATIENCE_MS);
}

export async function expectView(
  probe: Probe,
  view: View,
  reply: Reply,
  when?: string,
  advice: string = '',
): Promise<void> {
  const truth = await view.truth(probe);
  expectStatus(reply, 200, when);
  try {
    expectJson(reply, truth, when ? { when } : {});
  } catch (error) {
    fail(`${(error as Error).message} ${advice}`.trim());
  }
}

/** Reads the views all at once on one instance, and insists on what the database now holds. */
export async function readOn(
  probe: Probe,
  instance: number,
  views: View[],
  when?: string,
  advice?: string,
): Promise<void> {
  const replies = await Promise.all(
    views.map(async (view) => ({ view, reply: await probe.get(view.path, { instance }) })),
  );
  for (const { view, reply } of replies) await expectView(probe, view, reply, when, advice);
}

/** Reads on instance 1 alone, one view at a time, so that no two stores race. */
export async function readInTurn(probe: Probe, views: View[], when?: string, advice?: string): Promise<void> {
  for (const view of views) await readOn(probe, 1, [view], when, advice);
  await settle(probe);
}

/** Reads each view on both instances. */
export async function read(probe: Probe, views: View[], when?: string, advice?: string): Promise<void> {
  await readInTurn(probe, views, when, advice);
  await readOn(
    probe,
    2,
    views,
    when,
    when && 'Instance 1 had it right. A copy in one’s memory is out of the other’s reach.',
  );
}

export async function queriesToRead(probe: Probe, views: View[]): Promise<number> {
  const before = (await probe.calls('db')).filter(isQuery).length;
  await readInTurn(probe, views);
  return (await probe.calls('db')).filter(isQuery).length - before;
}
