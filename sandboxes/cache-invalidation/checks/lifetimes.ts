import type { Probe } from 'loadbearing/lab';
import {
  doctorAfter,
  type Patient,
  patientView,
  read,
  readInTurn,
  readOn,
  save,
  searchView,
  settle,
  twoPatients,
  type View,
} from './views.ts';

// A step is shorter than any lifetime that the rules allow, and all of them together are longer.
export const STEP_MS = 50_500;
export const STEPS = 12;
/** Steps from one write to the next. Whatever lifetime a tag has, up to 10 minutes, one of these ends soon after it. */
const GAPS = [2, 4, 8, STEPS];
const YEAR_MS = 366 * 24 * 60 * 60 * 1000;
// Three of these fit in the shortest lifetime that the rules allow an entry.
const NEAR_MS = 15_000;
const TAG_ADVICE =
  'Did the tag expire before its entries? A set then forgets their keys, and a counter starts again and repeats a version. However long it lives, an entry can be stored just before its end. Give it no expiry, or renew it with every entry.';

/** Gives each of a few doctors a write, then a new search at every step, and after one of the `GAPS` a second write. */
export async function writesFarApart(probe: Probe, firstDoctor: number): Promise<void> {
  const lists: { gap: number; renamed: Patient; searches: View[] }[] = [];
  let doctor = firstDoctor;
  for (const gap of GAPS) {
    const [patient] = await twoPatients(probe, doctor);
    await save(probe, { ...patient, name: probe.random.token() });
    lists.push({ gap, renamed: { ...patient, name: probe.random.token().repeat(3) }, searches: [] });
    doctor = doctorAfter(doctor);
  }
  for (let step = 1; step <= STEPS; step++) {
    const added: View[] = [];
    for (const { renamed, searches } of lists.filter(({ gap }) => gap >= step)) {
      const search = searchView(renamed.doctorId, renamed.name.slice(0, 4 + step));
      searches.push(search);
      added.push(search);
    }
    await readOn(probe, 2, added);
    await probe.advanceClock(STEP_MS);
    for (const { renamed, searches } of lists.filter(({ gap }) => gap === step)) {
      await settle(probe);
      await save(probe, renamed);
      await readOn(
        probe,
        2,
        searches,
        `After ${Math.round((step * STEP_MS) / 1000)} seconds of searches and then a rename`,
        TAG_ADVICE,
      );
    }
  }
}

/**
 * Caches answers just before the longest-lived key expires, and writes just after. The count of keys only finds that
 * moment: a key may expire whenever it likes, so long as the answers stay right.
 */
export async function writeAcrossExpiry(probe: Probe, patient: Patient): Promise<void> {
  const views = [patientView(patient.id), searchView(patient.doctorId, '')];
  const rename = (): Promise<void> => save(probe, { ...patient, name: probe.random.token() });
  const writeAndIdle = async (ms: number): Promise<void> => {
    await rename();
    await readOn(probe, 1, views, 'After a long quiet spell and then a rename', TAG_ADVICE);
    await settle(probe);
    await probe.advanceClock(ms);
  };
  const expiresAfter = async (ms: number): Promise<boolean> => {
    await writeAndIdle(ms);
    const keys = await probe.gauge('cache', 'keys');
    await probe.advanceClock(YEAR_MS);
    return (await probe.gauge('cache', 'keys')) < keys;
  };

  await probe.advanceClock(YEAR_MS);
  let alive = STEPS * STEP_MS;
  let gone = YEAR_MS;
  if (!(await expiresAfter(alive))) return;
  while (gone - alive > NEAR_MS) {
    const middle = Math.round((alive + gone) / 2);
    if (await expiresAfter(middle)) alive = middle;
    else gone = middle;
  }

  await writeAndIdle(alive - NEAR_MS);
  await readInTurn(probe, views);
  await probe.advanceClock(3 * NEAR_MS);
  await rename();
  const minutes = Math.round(gone / 60_000).toLocaleString('en-US');
  await read(
    probe,
    views,
    `After two renames ${minutes} minutes apart, with a read just before the second`,
    TAG_ADVICE,
  );
}
