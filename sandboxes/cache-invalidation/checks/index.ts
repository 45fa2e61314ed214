import { type Check, expectAtMost, expectStatus } from 'loadbearing/lab';
import { STEP_MS, STEPS, writeAcrossExpiry, writesFarApart } from './lifetimes.ts';
import { begin, moveDuringMove, readDuringWrite, writeDuringWrite } from './races.ts';
import {
  doctorAfter,
  expectSaved,
  PATIENCE_MS,
  patientView,
  queriesToRead,
  read,
  readInTurn,
  save,
  searchesFor,
  searchView,
  settle,
  twoPatients,
} from './views.ts';

export const checks: Check[] = [
  {
    id: 'fresh',
    title: 'A write shows everywhere at once',
    async run(probe) {
      const [patient] = await twoPatients(probe);
      const renamed = { ...patient, name: `Renamed-${probe.random.token()}` };
      const moved = { ...renamed, doctorId: doctorAfter(patient.doctorId) };
      const own = [patientView(patient.id)];
      const oldLists = searchesFor(patient.doctorId, patient, renamed.name);
      const newLists = searchesFor(moved.doctorId, patient, renamed.name);
      await read(probe, [...own, ...oldLists, ...newLists]);

      await probe.advanceClock(20_000);
      await save(probe, renamed);
      await expectSaved(probe, renamed);
      await read(probe, own, 'After a rename', 'The cache still holds the patient as they were.');
      await read(
        probe,
        oldLists,
        'After a rename',
        'A write can change any search of the doctor’s list, even one that did not find this patient before.',
      );

      await save(probe, moved);
      await expectSaved(probe, moved);
      await read(probe, own, 'After a move', 'The cache still holds the patient as they were.');
      await read(
        probe,
        newLists,
        'After a move to this doctor',
        'The patient has joined lists that were cached without them.',
      );
      await read(
        probe,
        oldLists,
        'After a move from this doctor',
        'The old doctor’s lists have changed too. Find out who that was before you overwrite it.',
      );
      return `A rename and a move showed in the patient and ${oldLists.length + newLists.length} searches, on both instances.`;
    },
  },
  {
    id: 'hits',
    title: 'Everything else stays cached, until it expires',
    needs: 'fresh',
    setup: { instances: 1 },
    async run(probe) {
      const [patient, neighbour] = await twoPatients(probe);
      const moved = { ...patient, doctorId: doctorAfter(patient.doctorId) };
      const bystander = doctorAfter(moved.doctorId);
      const touched = [patientView(patient.id), searchView(patient.doctorId, 'a')];
      const untouched = [patientView(neighbour.id), searchView(bystander, ''), searchView(bystander, 'a')];
      const all = [...touched, ...untouched];
      await readInTurn(probe, all);
      await probe.advanceClock(58_000);
      expectAtMost(
        await queriesToRead(probe, all),
        0,
        'of the reads repeated after 58 seconds ran a query',
        'Nothing had changed. Keep caching patients and searches.',
      );

      await save(probe, moved);
      expectAtMost(
        await queriesToRead(probe, untouched),
        0,
        'unrelated reads ran a query after one patient moved',
        'If each write empties the cache, a steady trickle of writes keeps it cold. Retire only this patient and the two doctors’ lists.',
      );
      await readInTurn(probe, touched);
      expectAtMost(
        await queriesToRead(probe, touched),
        0,
        'of the changed answers’ later reads ran a query',
        'Once it has been read again, an answer should be cached again.',
      );

      await probe.sql(
        'UPDATE patients SET name = ? WHERE id = ? OR doctor_id = ?',
        probe.random.token(),
        neighbour.id,
        bystander,
      );
      for (let step = 1; step <= STEPS; step++) {
        const traffic = [...untouched, searchView(bystander, probe.random.token())];
        await Promise.all(traffic.map(({ path }) => probe.get(path)));
        await probe.advanceClock(STEP_MS);
      }
      await readInTurn(
        probe,
        untouched,
        'Over 10 busy minutes after a change made directly in the database',
        'Keep an expiry, for the writes that your code never sees. It must count from when the answer was stored: one that hits or other searches renew never comes.',
      );
      return `All ${untouched.length} unrelated reads were still hits after a write, and expiry caught a change made behind the cache’s back.`;
    },
  },
  {
    id: 'together',
    title: 'Searches are retired, whenever they were cached',
    needs: 'fresh',
    async run(probe) {
      const [patient] = await twoPatients(probe);
      const renamed = { ...patient, name: probe.random.token() };
      const views = [3, 4, 5, 6, 7, 8].map((length) => searchView(patient.doctorId, renamed.name.slice(0, length)));
      await probe.inject({ kind: 'hang', service: 'db' });
      const reads = begin(Promise.all(views.map(({ path }, index) => probe.get(path, { instance: 1 + (index % 2) }))));
      await probe.until(async () => reads.ended() || (await probe.gauge('db', 'open')) >= views.length, PATIENCE_MS);
      // Widens the gap between any read of the cache and the write that depends on it.
      await probe.inject({ kind: 'slow', service: 'cache', extraMs: 25 });
      await probe.inject({ kind: 'restore', service: 'db' });
      for (const reply of await reads.result) expectStatus(reply, 200);
      await settle(probe);
      await probe.inject({ kind: 'restore', service: 'cache' });

      await save(probe, renamed);
      await read(
        probe,
        views,
        `After ${views.length} searches were cached at once and a patient was renamed`,
        'The write lost track of this key. Requests that read a list of keys, add theirs and write it back overwrite each other. Use one atomic command, such as `sAdd`.',
      );

      await writesFarApart(probe, doctorAfter(patient.doctorId));
      await writeAcrossExpiry(probe, patient);
      return `Writes retired ${views.length} searches that were cached at the same moment, others cached over 10 minutes, and more after a long quiet spell.`;
    },
  },
  {
    id: 'overlap',
    title: 'Overlapping requests leave nothing stale',
    needs: 'fresh',
    async run(probe) {
      const [one, another] = await twoPatients(probe);
      await readDuringWrite(probe, one);
      await writeDuringWrite(probe, another);
      await moveDuringMove(probe, one);
      return 'The cache agreed with the database after a read during a write, two renames that crossed, and two moves.';
    },
  },
];
