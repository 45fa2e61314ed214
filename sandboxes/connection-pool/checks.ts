import {
  type Check,
  clinic,
  describeReply,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  plural,
  type Reply,
  type Setup,
  sleep,
} from 'loadbearing/lab';
import { coverOf } from './world.ts';

interface Booking {
  patientId: number;
  slotId: number;
}

const PATIENCE_MS = 2000;
const RELEASE_MS = 800;
const UNKNOWN = 9999;
const FAILURES = [500, 502, 503, 504];
const INSURER = { service: 'insurer' };
/** Leaves `connect` working, so that the read fails with a connection already out. */
const READS = { service: 'db', matching: 'SELECT' };

const SLOTS = `
  CREATE TABLE slots (id INTEGER PRIMARY KEY, doctor_id INTEGER NOT NULL, day TEXT NOT NULL, price INTEGER NOT NULL, taken INTEGER NOT NULL);
  INSERT INTO slots SELECT id, doctor_id, date('2027-01-01', id || ' days'), 2000 + doctor_id * 500, 0 FROM patients`;

/** The clinic, with a free slot for each of its patients, and each slot on a day of its own. */
export function database(poolSize: number): Setup {
  return { database: { dataset: clinic({ patients: 60 }), extraSql: SLOTS, hopMs: 2, poolSize } };
}

/** Each call gives a patient and a slot that this check has not used. */
function newBookings({ random }: Probe): () => Booking {
  let patientId = random.int(1, 30);
  let slotId = random.int(1, 30);
  return () => ({ patientId: patientId++, slotId: slotId++ });
}

const send = (probe: Probe, booking: Booking): Promise<Reply> => probe.post('/bookings', booking);

async function stateOf(probe: Probe, slotId: number): Promise<{ taken: boolean; price: number; visits: number[][] }> {
  const [slot] = await probe.sql<{ taken: number; price: number }>('SELECT * FROM slots WHERE id = ?', slotId);
  const visits = await probe.sql<Record<string, number>>(
    'SELECT v.id, v.patient_id, v.fee FROM visits v JOIN slots s USING (doctor_id, day) WHERE s.id = ?',
    slotId,
  );
  return { taken: Boolean(slot?.taken), price: slot?.price ?? 0, visits: visits.map(Object.values) };
}

async function expectBooked(
  probe: Probe,
  { patientId, slotId }: Booking,
  reply: Reply,
  when: string = 'For a free slot',
): Promise<void> {
  expectStatus(reply, 201, when);
  const { taken, price, visits } = await stateOf(probe, slotId);
  if (!taken || visits.length !== 1) {
    fail(`Slot ${slotId} was booked, but it is ${taken ? 'taken' : 'free'} and has ${plural(visits.length, 'visit')}.`);
  }
  const [id, savedPatient, savedFee] = visits[0] ?? [];
  const fee = price - coverOf(probe.seed, patientId);
  expectJson(reply, { id, fee }, { status: 201 });
  if (savedPatient !== patientId || savedFee !== fee) {
    fail(`The visit was saved for patient ${savedPatient} at ${savedFee}; it should be for ${patientId} at ${fee}.`);
  }
}

async function expectUntouched(probe: Probe, { slotId }: Booking, when: string, advice: string = ''): Promise<void> {
  const { taken, visits } = await stateOf(probe, slotId);
  if (!taken && visits.length === 0) return;
  const left = `slot ${slotId} was left ${taken ? 'taken' : 'free'}, with ${plural(visits.length, 'visit')}`;
  fail(`${when}, ${left}. ${advice}`.trim());
}

/** How many connections stay out. It looks twice, so as not to be fooled by the moment between two statements. */
async function connectionsKept(probe: Probe): Promise<number> {
  const out = (): Promise<number> => probe.gauge('db', 'connectionsOut');
  const idle = await probe.until(async () => {
    if ((await out()) > 0) return false;
    await sleep(20);
    return (await out()) === 0;
  }, RELEASE_MS);
  return idle ? 0 : out();
}

/** Sends a booking while these writes fail, with an overflow, since `RAISE` would pass for a broken constraint. */
async function sendWhileFailing(probe: Probe, booking: Booking, writes: string[]): Promise<Reply> {
  for (const [index, write] of writes.entries()) {
    await probe.sql(`CREATE TRIGGER outage${index} BEFORE ${write} BEGIN SELECT abs(-9223372036854775807 - 1); END`);
  }
  const reply = await send(probe, booking);
  for (const index of writes.keys()) await probe.sql(`DROP TRIGGER IF EXISTS outage${index}`);
  return reply;
}

async function sendWithout(
  probe: Probe,
  booking: Booking,
  target: { service: string; matching?: string },
): Promise<Reply> {
  await probe.inject({ kind: 'cut', ...target });
  const reply = await send(probe, booking);
  await probe.inject({ kind: 'restore', ...target });
  return reply;
}

/** Stalls the insurer until these bookings are all waiting for it. `replies` settles after a `restore`. */
async function stallAtInsurer(probe: Probe, bookings: Booking[]): Promise<{ replies: Promise<Reply[]>; open: number }> {
  const open = (): Promise<number> => probe.gauge('insurer', 'open');
  await probe.inject({ kind: 'hang', service: 'insurer' });
  const replies = Promise.all(bookings.map((booking) => send(probe, booking)));
  await probe.until(async () => (await open()) >= bookings.length, PATIENCE_MS);
  return { replies, open: await open() };
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Bookings are made, and refused, as before',
    async run(probe) {
      const next = newBookings(probe);
      const [first, second] = [next(), next()];
      await expectBooked(probe, first, await send(probe, first));
      expectStatus(await send(probe, { ...second, slotId: first.slotId }), 409, 'For a slot that is taken');
      expectStatus(await send(probe, { ...second, slotId: UNKNOWN }), 404, 'For an unknown slot');
      expectStatus(await send(probe, { ...second, patientId: UNKNOWN }), 404, 'For an unknown patient');
      await expectUntouched(probe, second, 'After a booking for an unknown patient');
      await expectBooked(probe, second, await send(probe, second));
      return 'Two bookings were made at the right fee, and three were refused.';
    },
  },
  {
    id: 'returned',
    title: 'Every connection goes back, however the request ends',
    needs: 'answers',
    async run(probe) {
      const next = newBookings(probe);
      const first = next();
      const endings: [what: string, status: number | number[], send: () => Promise<Reply>][] = [
        ['a booking', 201, () => send(probe, first)],
        ['a slot that was taken', 409, () => send(probe, { ...next(), slotId: first.slotId })],
        ['an unknown patient', 404, () => send(probe, { ...next(), patientId: UNKNOWN })],
        ['an unknown slot', 404, () => send(probe, { ...next(), slotId: UNKNOWN })],
        ['a failure of the insurer', FAILURES, () => sendWithout(probe, next(), INSURER)],
        ['a failed read', FAILURES, () => sendWithout(probe, next(), READS)],
        ['a failed write', FAILURES, () => sendWhileFailing(probe, next(), ['INSERT ON visits'])],
      ];
      for (const [what, status, request] of endings) {
        expectStatus(await request(), status, `After ${what}`);
        const kept = await connectionsKept(probe);
        if (kept > 0) {
          fail(
            `After ${what}, ${plural(kept, 'connection')} stayed out of the pool. Ten such requests would leave none. Look for a \`return\` or a throw between \`connect\` and \`release\`.`,
          );
        }
      }
      return `The pool was full again after each of ${endings.length} different endings.`;
    },
  },
  {
    id: 'insurer',
    title: 'No connection waits for the insurer',
    needs: 'answers',
    async run(probe) {
      const bookings = Array.from({ length: 6 }, newBookings(probe));
      const { replies, open } = await stallAtInsurer(probe, bookings);
      const kept = await connectionsKept(probe);
      if (kept > 0) {
        fail(
          `With the insurer stalled, ${bookings.length} bookings kept ${plural(kept, 'connection')} out of the pool, running nothing. Ask the insurer before taking a connection, or after giving it back.`,
        );
      }
      if (open < bookings.length) {
        fail(`Only ${open} of ${bookings.length} bookings reached the insurer. The rest were queueing in the server.`);
      }
      await probe.inject({ kind: 'restore', service: 'insurer' });
      for (const [index, reply] of (await replies).entries())
        await expectBooked(probe, bookings[index] as Booking, reply);
      return `${bookings.length} bookings waited for the insurer with no connection out.`;
    },
  },
  {
    id: 'one-connection',
    title: 'It works with a pool of one',
    needs: 'answers',
    setup: database(1),
    async run(probe) {
      const bookings = Array.from({ length: 3 }, newBookings(probe));
      const replies = await Promise.all(bookings.map((booking) => send(probe, booking)));
      const starved = (await probe.calls('db')).find(({ error }) => error?.includes('No connection came free'));
      const reply = replies.find(({ id }) => id === starved?.request);
      if (reply) {
        fail(
          `With a pool of one, ${describeReply(reply)} after waiting in vain for a connection. Does a request use \`db\` while it already holds one? A bigger pool only hides that until as many requests arrive together as it has connections.`,
        );
      }
      for (const [index, each] of replies.entries()) await expectBooked(probe, bookings[index] as Booking, each);
      return `${bookings.length} bookings at once shared one connection.`;
    },
  },
  {
    id: 'atomic',
    title: 'A failed booking changes nothing',
    needs: 'answers',
    async run(probe) {
      const next = newBookings(probe);
      // A database that has failed also refuses the write that would undo the first by hand.
      const outages: [when: string, writes: string[]][] = [
        [
          'With the database failing from the visit onwards',
          ['INSERT ON visits', 'UPDATE ON slots WHEN NOT NEW.taken'],
        ],
        ['With the database failing from the slot onwards', ['UPDATE ON slots', 'DELETE ON visits']],
      ];
      for (const [when, writes] of outages) {
        const booking = next();
        expectStatus(await sendWhileFailing(probe, booking, writes), FAILURES, when);
        await connectionsKept(probe);
        await expectUntouched(probe, booking, when, 'The two writes need one transaction. Keep it, and keep it short.');
        await expectBooked(probe, booking, await send(probe, booking), 'For a slot whose last booking failed');
      }
      const booking = next();
      expectStatus(await sendWithout(probe, booking, INSURER), FAILURES, 'With the insurer down');
      await expectUntouched(probe, booking, 'With the insurer down');
      await expectBooked(probe, booking, await send(probe, booking), 'For a slot whose last booking failed');
      return 'Whichever write failed, and with the insurer down, the slot stayed free and could be booked afterwards.';
    },
  },
  {
    id: 'one-patient',
    title: 'A slot goes to one patient',
    needs: 'answers',
    async run(probe) {
      const next = newBookings(probe);
      const { slotId } = next();
      const rivals = Array.from({ length: 4 }, () => ({ ...next(), slotId }));
      const stalled = await stallAtInsurer(probe, rivals);
      await probe.inject({ kind: 'restore', service: 'insurer' });
      const replies = await stalled.replies;
      for (const reply of replies) expectStatus(reply, [201, 409], 'With four patients after one slot');
      const winners = replies.filter(({ status }) => status === 201);
      const [winner] = winners;
      if (!winner || winners.length > 1) {
        fail(
          `Four patients asked for one slot together, and ${winners.length} got it. What was read earlier may no longer be true: let the \`UPDATE\` test that the slot is free, and look at \`changes\`.`,
        );
      }
      await expectBooked(probe, rivals[replies.indexOf(winner)] as Booking, winner);
      return 'Four patients asked for one slot together, and one got it.';
    },
  },
];
