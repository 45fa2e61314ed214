import {
  type Check,
  describeReply,
  expectJson,
  expectStatus,
  fail,
  isQuery,
  type Probe,
  plural,
  type Reply,
  untilIdle,
} from 'loadbearing/lab';

const FLEET = [1, 2, 3];
const PROBE_TIMEOUT_MS = 1000;
const SLOW_MS = 100;
/** More than the pool has connections, so a probe that keeps one each time runs out. */
const REPEATS = 12;

type ProbePath = '/livez' | '/readyz';

/** The checks probe as the platform would, but one round at a time, so that no count depends on a timer. */
function ask(probe: Probe, path: ProbePath, instance: number = 1): Promise<Reply> {
  return probe.get(path, { instance, timeoutMs: PROBE_TIMEOUT_MS });
}

function askFleet(probe: Probe, path: ProbePath): Promise<Reply[]> {
  return Promise.all(FLEET.map((instance) => ask(probe, path, instance)));
}

function askRepeatedly(probe: Probe, instance: number): Promise<Reply[]> {
  return Promise.all(Array.from({ length: REPEATS }, () => ask(probe, '/readyz', instance)));
}

function expectProbe(reply: Reply, status: number, when: string, advice: string): void {
  if (reply.status !== status) fail(`${when}, ${describeReply(reply)}; it should answer ${status}. ${advice}`);
}

/** Insists that a probe sends a query, fails when that query does, and gives its connection back. */
async function expectQueryDecides(probe: Probe, instance: number): Promise<void> {
  const earlier = (await probe.calls('db')).filter(isQuery).length;
  await ask(probe, '/readyz', instance);
  const query = (await probe.calls('db')).filter(isQuery)[earlier];
  if (!query) {
    fail('`GET /readyz` sent no query. A pool can hand out a connection that has died, and only using it shows that.');
  }
  await probe.inject({ kind: 'cut', service: 'db', instance, matching: query.label });
  for (const reply of await askRepeatedly(probe, instance)) {
    expectProbe(reply, 503, 'With the probe’s query failing', 'Wait for the query, and let it decide.');
  }
  await probe.inject({ kind: 'restore', service: 'db' });
  const advice = 'Is the pool empty? A connection must be released even when its query fails.';
  expectProbe(
    await ask(probe, '/readyz', instance),
    200,
    `After ${REPEATS} failed probes, with the database back`,
    advice,
  );
}

/** Adds a doctor, who cannot be in any cache yet. */
async function newDoctor(probe: Probe): Promise<{ path: string; doctor: object }> {
  const doctor = { name: `Dr ${probe.random.token()}`, specialty: 'radiology' };
  const [row] = await probe.sql('INSERT INTO doctors VALUES (NULL, ?, ?) RETURNING id', doctor.name, doctor.specialty);
  return { path: `/doctors/${row?.id}`, doctor };
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'A healthy instance serves, and says so',
    async run(probe) {
      const { path, doctor } = await newDoctor(probe);
      expectJson(await probe.get(path), doctor);
      expectJson(await probe.get(path), doctor, { when: 'Asked again' });
      for (let round = 1; round <= REPEATS; round++) {
        const replies = await Promise.all([ask(probe, '/livez'), ask(probe, '/readyz')]);
        for (const reply of replies) expectStatus(reply, 200, `On probe ${round}, with nothing wrong`);
      }
      return `The doctor’s details are right, and each probe answered 200 all ${REPEATS} times.`;
    },
  },
  {
    id: 'routing',
    title: 'Traffic avoids an instance that has lost its database',
    needs: 'answers',
    setup: { instances: FLEET.length },
    async run(probe) {
      const victim = probe.random.pick(FLEET);
      const when = `With instance ${victim} cut off from the database`;
      for (const reply of await askFleet(probe, '/readyz')) expectStatus(reply, 200, 'With nothing wrong');

      await probe.inject({ kind: 'cut', service: 'db', instance: victim });
      const verdicts = await askFleet(probe, '/readyz');
      const served: Reply[] = [];
      for (const { instance } of verdicts.filter(({ failed }) => !failed)) {
        for (let turn = 0; turn < 3; turn++) served.push(await probe.get((await newDoctor(probe)).path, { instance }));
      }
      const failures = served.filter(({ failed }) => failed).length;
      if (failures > 0) {
        fail(
          `${when}, ${failures} of ${served.length} requests failed on instances that said they were ready. Ask the database on every probe: a remembered answer describes the past.`,
        );
      }
      for (const reply of verdicts) {
        if (reply.instance === victim) expectStatus(reply, 503, when);
        else
          expectProbe(reply, 200, `On instance ${reply.instance}, which is well`, 'Each instance speaks for itself.');
      }

      await probe.inject({ kind: 'restore', service: 'db' });
      const advice = 'An instance that remembers a failure stays out of rotation when the fault is over.';
      expectProbe(await ask(probe, '/readyz', victim), 200, 'With the database back', advice);
      await expectQueryDecides(probe, victim);
      return `Instance ${victim} left after one probe and returned after one. None of ${served.length} requests failed.`;
    },
  },
  {
    id: 'restarts',
    title: 'A database outage restarts nothing',
    needs: 'answers',
    setup: { instances: FLEET.length },
    async run(probe) {
      await probe.inject({ kind: 'cut', service: 'db' });
      for (let round = 0; round < 5; round++) {
        await askFleet(probe, '/readyz');
        const condemned = (await askFleet(probe, '/livez')).filter(({ failed }) => failed);
        if (condemned[0]) {
          fail(
            `With the database down, ${describeReply(condemned[0])}: ${plural(condemned.length, 'needless restart')} among ${FLEET.length} instances. A new process would find the same database, so keep it out of liveness.`,
          );
        }
        await probe.advanceClock(30_000);
      }
      return `All ${FLEET.length} instances stayed alive through the outage: 0 restarts.`;
    },
  },
  {
    id: 'cache',
    title: 'Losing the cache takes nobody out',
    needs: 'answers',
    async run(probe) {
      const outages = [
        { kind: 'cut', when: 'With the cache refusing calls' },
        { kind: 'hang', when: 'With the cache silent' },
      ] as const;
      for (const { kind, when } of outages) {
        await probe.inject({ kind, service: 'cache' });
        const { path, doctor } = await newDoctor(probe);
        expectJson(await probe.get(path, { timeoutMs: 3000 }), doctor, { when });
        const advice =
          'Requests still succeed, and the cache is shared, so this would take every instance out for nothing.';
        expectProbe(await ask(probe, '/readyz'), 200, when, advice);
        expectProbe(await ask(probe, '/livez'), 200, when, 'A restart does not bring a cache back.');
        await probe.inject({ kind: 'restore', service: 'cache' });
      }
      return 'Alive, ready and serving, with the cache refusing and with it silent.';
    },
  },
  {
    id: 'deadline',
    title: 'A silent database gets a 503, and a slow one does not',
    needs: 'answers',
    setup: { instances: 2 },
    async run(probe) {
      await probe.inject({ kind: 'slow', service: 'db', extraMs: SLOW_MS });
      const tooStrict = 'A deadline this tight takes working instances out just when the database is busiest.';
      expectProbe(await ask(probe, '/readyz'), 200, `With the database taking ${SLOW_MS} ms`, tooStrict);
      await probe.inject({ kind: 'restore', service: 'db' });

      await probe.inject({ kind: 'hang', service: 'db' });
      await probe.inject({ kind: 'hang', service: 'cache', instance: 2 });
      const when = 'With the database silent';
      const [verdicts, live, isolated] = await Promise.all([
        askRepeatedly(probe, 1),
        ask(probe, '/livez'),
        ask(probe, '/readyz', 2),
      ]);
      for (const ready of verdicts) {
        const advice = ready.failure
          ? 'A query that hangs throws nothing. Give it a deadline well short of the platform’s second, and count a miss as a failure.'
          : 'Only a fresh answer from the database counts as ready.';
        expectProbe(ready, 503, when, advice);
      }
      expectProbe(
        isolated,
        503,
        'With the database and the cache both silent',
        'Deadlines that run one after another add up.',
      );
      expectProbe(live, 200, when, 'Liveness must not wait for a dependency.');

      await probe.inject({ kind: 'restore', service: 'db' });
      await untilIdle(probe, ['db'], PROBE_TIMEOUT_MS);
      const leak =
        'Did the probes that gave up keep their connections? One that arrives after the deadline must be released too.';
      expectProbe(await ask(probe, '/readyz'), 200, 'With the database answering again', leak);
      return 'Ready while the database was slow, 503 in time while it was silent, and ready again afterwards.';
    },
  },
];
