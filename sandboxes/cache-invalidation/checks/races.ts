import { type Probe, sleep } from 'loadbearing/lab';
import {
  doctorAfter,
  expectSaved,
  expectView,
  PATIENCE_MS,
  type Patient,
  patientView,
  read,
  readOn,
  save,
  searchView,
  settle,
} from './views.ts';

/** Starts some work without waiting for it. Its failure comes out of `result`. */
export function begin<Result>(work: Promise<Result>): { result: Promise<Result>; ended(): boolean } {
  let ended = false;
  const end = (): void => {
    ended = true;
  };
  work.then(end, end);
  return { result: work, ended: () => ended };
}

/** Waits until a request has stopped at a hanging service, or has answered without it. */
async function untilHeld(probe: Probe, service: string, ended: () => boolean): Promise<void> {
  await probe.until(async () => ended() || (await probe.gauge(service, 'open')) > 0, PATIENCE_MS);
  // The open call may be an earlier one that is only passing through.
  await sleep(40);
}

export async function readDuringWrite(probe: Probe, patient: Patient): Promise<void> {
  const renamed = { ...patient, name: probe.random.token() };
  const views = [patientView(patient.id), searchView(patient.doctorId, '')];
  await read(probe, views);
  await probe.inject({ kind: 'hang', service: 'db', instance: 1, matching: 'UPDATE' });
  const write = begin(save(probe, renamed));
  await untilHeld(probe, 'db', write.ended);
  const reads = begin(Promise.all(views.map(({ path }) => probe.get(path, { instance: 2 }))));
  await probe.until(reads.ended, PATIENCE_MS);
  await settle(probe);
  await probe.inject({ kind: 'restore', service: 'db' });
  await write.result;
  await reads.result;
  await expectSaved(probe, renamed);
  await read(
    probe,
    views,
    'After a read that ran while the update was on its way',
    'That read cached the old row, and nothing removed it afterwards. Invalidate after the write has committed.',
  );
}

export async function writeDuringWrite(probe: Probe, patient: Patient): Promise<void> {
  const earlier = { ...patient, name: probe.random.token() };
  const later = { ...patient, name: probe.random.token() };
  const views = [patientView(patient.id), searchView(patient.doctorId, '')];
  await read(probe, views);
  await probe.inject({ kind: 'hang', service: 'cache', instance: 1 });
  const first = begin(save(probe, earlier));
  await untilHeld(probe, 'cache', first.ended);
  if (first.ended()) {
    await first.result;
    for (const view of views) {
      const reply = await probe.get(view.path, { instance: 2 });
      await expectView(
        probe,
        view,
        reply,
        'With the writer’s cache calls delayed',
        'The write answered before it had invalidated. Await that too.',
      );
    }
  }
  const second = begin(save(probe, later, 2));
  await probe.until(second.ended, PATIENCE_MS);
  await probe.inject({ kind: 'restore', service: 'cache' });
  await first.result;
  await second.result;
  await expectSaved(probe, earlier, later);
  await read(
    probe,
    views,
    'After two writes that reached the database in one order and the cache in the other',
    'The earlier write stored its value last. Delete the entry or raise its version, which works in either order.',
  );
}

export async function moveDuringMove(probe: Probe, patient: Patient): Promise<void> {
  const quick = { ...patient, doctorId: doctorAfter(patient.doctorId) };
  const slow = { ...patient, doctorId: doctorAfter(quick.doctorId) };
  const views = [quick, slow].map(({ doctorId }) => searchView(doctorId, ''));
  await probe.inject({ kind: 'hang', service: 'db', instance: 1, matching: 'UPDATE' });
  const first = begin(save(probe, slow));
  await untilHeld(probe, 'db', first.ended);
  const second = begin(save(probe, quick, 2));
  // If the first move holds a lock, the second waits for it, and there is no moment between them to read in.
  if (await probe.until(second.ended, PATIENCE_MS)) await readOn(probe, 2, views);
  await settle(probe);
  await probe.inject({ kind: 'restore', service: 'db' });
  await first.result;
  await second.result;
  await expectSaved(probe, slow, quick);
  await read(
    probe,
    views,
    'After two moves of one patient that overlapped',
    'Both found the same old doctor, so nobody retired the one in between. A plain `SELECT` locks nothing, even in a transaction. Learn the old doctor from a statement that locks the row, or update only if the doctor is still the one that you read.',
  );
}
