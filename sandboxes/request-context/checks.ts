import { type Check, eventually, expectJson, expectStatus, fail, type Probe, plural, sleep } from 'loadbearing/lab';

interface Reading {
  user: string;
  patient: number;
}

interface Entry extends Reading {
  ward: string;
}

const PATIENCE_MS = 1500;
const CLOCK_STEP_MS = 5000;
const PACE = { stepMs: CLOCK_STEP_MS, ms: PATIENCE_MS };
const OUTAGE_STEPS = 12;
const CROWD = 6;

/** Each is of another patient by another user, so an entry's patient says whose entry it should be. */
function readings(probe: Probe, count: number): Reading[] {
  const first = probe.random.int(1, 50);
  return Array.from({ length: count }, (_, index) => ({
    user: `nurse-${probe.random.int(10, 99)}${index}`,
    patient: first + index,
  }));
}

/** Sends the request. Resolves to a function that insists on the right answer, so that a check chooses when to fail. */
async function send(probe: Probe, { user, patient }: Reading): Promise<(when?: string) => void> {
  const [record] = await probe.sql('SELECT id, name, born_on FROM patients WHERE id = ?', patient);
  const reply = await probe.get(`/patients/${patient}`, { headers: { 'X-User': user }, timeoutMs: 2 * PATIENCE_MS });
  return (when) => expectJson(reply, record, { when });
}

function trail(probe: Probe): Promise<Entry[]> {
  return probe.sql<Entry>('SELECT user, ward, patient_id AS patient FROM audit');
}

/** The wards that the directory has given for a user, oldest first. */
async function wardsGiven(probe: Probe, user: string): Promise<string[]> {
  const calls = (await probe.calls('directory')).filter(({ label, status }) => status === 200 && label.includes(user));
  return calls.map(({ answer }) => (answer as Pick<Entry, 'ward'>).ward);
}

/** The audit table comes to hold one right entry for each reading. None may have a ward that the user has `left`. */
async function expectEntries(probe: Probe, expected: Reading[], left: string[] = []): Promise<void> {
  let entries: Entry[] = [];
  const entriesOf = ({ patient }: Reading): Entry[] => entries.filter((entry) => entry.patient === patient);
  await eventually(
    probe,
    async () => {
      if ((await probe.calls('db')).some(({ error }) => error?.includes('already been released'))) {
        fail(
          'A statement was sent on a connection that its request had already given back, so it was refused. Work that outlives a request must borrow its own from the pool, `env.db`.',
        );
      }
      entries = await trail(probe);
      return expected.every((reading) => entriesOf(reading).some(({ ward }) => ward));
    },
    PACE,
  );

  const misnamed = expected.filter((reading) => entriesOf(reading).some(({ user }) => user !== reading.user));
  const [example] = misnamed;
  if (example) {
    fail(
      `The wrong user is on ${misnamed.length} of ${plural(expected.length, 'entry', 'entries')}: ${example.user} read patient ${example.patient}, and the trail says ${entriesOf(example)[0]?.user}. A shared variable can change at every \`await\`, the handler’s included.`,
    );
  }
  for (const reading of expected) {
    const own = entriesOf(reading);
    const what = `${reading.user} read patient ${reading.patient}`;
    if (own.length !== 1) fail(`${what} once, and the trail has ${plural(own.length, 'entry', 'entries')} for it.`);
    const ward = own[0]?.ward ?? '';
    if (left.includes(ward)) {
      fail(
        `${what} after moving, and the trail still says ${ward}. A ward is true for one reading, and was kept for longer. Ask the directory each time.`,
      );
    }
    if (!(await wardsGiven(probe, reading.user)).includes(ward)) {
      fail(`${what}, and the trail says \`${own[0]?.ward}\`, which is not the ward that the directory gave for them.`);
    }
  }
}

/** Has a record read with the directory down, and keeps it down while any retries use up their attempts. */
async function readDuringOutage(probe: Probe, reading: Reading): Promise<void> {
  await probe.inject({ kind: 'cut', service: 'directory' });
  (await send(probe, reading))('With the directory down');
  await eventually(probe, async () => (await probe.calls('directory')).length > 0, PACE);
  for (let step = 0; step < OUTAGE_STEPS; step++) {
    await probe.advanceClock(CLOCK_STEP_MS);
    // Lets a retry that has come due fail and set its next timer.
    await sleep(2);
  }
  await probe.inject({ kind: 'restore', service: 'directory' });
  // A server that has stopped calling for a while gets as long again to resume.
  await probe.advanceClock(OUTAGE_STEPS * CLOCK_STEP_MS);
}

/** Has every request inside its query at the same moment, and then answered, with the directory left stalled. */
async function readTogether(probe: Probe, crowd: Reading[]): Promise<void> {
  await probe.inject({ kind: 'hang', service: 'directory' });
  await probe.inject({ kind: 'hang', service: 'db', matching: 'patients' });
  const sent = Promise.all(crowd.map((reading) => send(probe, reading)));
  // A check that fails below never awaits the requests.
  sent.catch(() => {});
  let open = 0;
  const overlapped = await probe.until(async () => {
    open = await probe.gauge('db', 'open');
    return open >= crowd.length;
  }, PATIENCE_MS);
  if (!overlapped) {
    fail(
      `${crowd.length} requests arrived together, and only ${open} had a query under way. Taking turns protects a shared variable by serving one user at a time. Give each request its own.`,
    );
  }
  await probe.inject({ kind: 'restore', service: 'db' });
  for (const expectRight of await sent) expectRight('With the directory stalled');
}

export const checks: Check[] = [
  {
    id: 'trail',
    title: 'One at a time, every reading is recorded',
    async run(probe) {
      expectStatus(await probe.get('/patients/1'), 401, 'Without `X-User`');
      expectStatus(await probe.get('/patients/9999', { headers: { 'X-User': 'nurse-1' } }), 404);

      const [unlucky, first, second] = readings(probe, 3) as [Reading, Reading, Reading];
      await readDuringOutage(probe, unlucky);

      for (const reading of [first, { ...second, user: first.user }]) {
        const left = await wardsGiven(probe, reading.user);
        (await send(probe, reading))();
        await expectEntries(probe, [reading], left);
      }
      const read = new Set([unlucky, first, second].map(({ patient }) => patient));
      const stray = (await trail(probe)).find(({ patient }) => !read.has(patient));
      if (stray) fail(`The trail has an entry for patient ${stray.patient}, whose record nobody was shown.`);
      return 'The server outlasted the directory’s outage, and each reading since has its entry, with the ward at the time.';
    },
  },
  {
    id: 'waiting',
    title: 'No request waits for another, or for its entry',
    needs: 'trail',
    async run(probe) {
      await readTogether(probe, readings(probe, CROWD));
      await eventually(probe, async () => (await probe.gauge('directory', 'open')) > 0, PACE);
      const out = (): Promise<number> => probe.gauge('db', 'connectionsOut');
      if (!(await probe.until(async () => (await out()) === 0, PATIENCE_MS))) {
        fail(
          `Every request has been answered, and the pool is still short of ${plural(await out(), 'connection')}. A slow directory would empty it. Release with the request, and borrow again to write.`,
        );
      }
      return `${CROWD} requests overlapped and were answered while the directory was stalled, with no connection held.`;
    },
  },
  {
    id: 'users',
    title: 'All at once, every entry names its own user',
    needs: 'waiting',
    async run(probe) {
      const crowd = readings(probe, CROWD);
      await readTogether(probe, crowd);
      await probe.inject({ kind: 'restore', service: 'directory' });
      await expectEntries(probe, crowd);
      return `${CROWD} users read at the same moment, and no entry names the wrong one.`;
    },
  },
];
