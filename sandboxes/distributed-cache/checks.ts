import {
  type Call,
  type Check,
  expectJson,
  expectStatus,
  fail,
  isQuery,
  type Probe,
  type Reply,
  untilIdle,
} from 'loadbearing/lab';

interface Card {
  name: string;
  specialty: string;
  patients: number;
}

/** Seconds since a check began, as the servers count them: real time and jumps together. */
interface Clock {
  now(): number;
  skipTo(second: number): Promise<void>;
}

export const DOCTORS = 12;

const INSTANCES = [1, 2];
const L1_SECONDS = 5;
const L2_SECONDS = 30;

/** Text in the calls by which a rename can change each service. */
const WRITES = { db: ['UPDATE'], cache: ['DEL ', 'DELEX ', 'SET ', 'INCRBY ', 'PEXPIRE '] };

const field = (reply: Reply, name: keyof Card): unknown => (reply.json as Partial<Card> | undefined)?.[name];

const placeOf = (service: string): string => (service === 'db' ? 'database' : 'shared cache');

async function cardOf(probe: Probe, id: number): Promise<Card> {
  const [card] = await probe.sql<Card>(
    'SELECT name, specialty, (SELECT COUNT(*) FROM patients WHERE doctor_id = d.id) AS patients FROM doctors d WHERE id = ?',
    id,
  );
  return card as Card;
}

function ask(probe: Probe, id: number, instance: number): Promise<Reply> {
  return probe.get(`/doctors/${id}?view=full`, { instance });
}

/** Lets work that a server did not wait for end, so that it neither races the next step nor spans a jump of the clock. */
async function settle(probe: Probe): Promise<void> {
  await untilIdle(probe, ['db', 'cache'], 2000);
}

function startClock(probe: Probe): Clock {
  let origin = Date.now();
  return {
    now: () => (Date.now() - origin) / 1000,
    async skipTo(second) {
      const ms = Math.max(0, Math.ceil(origin + second * 1000 - Date.now()));
      origin -= ms;
      await probe.advanceClock(ms);
      await settle(probe);
    },
  };
}

/** Asks one instance for some cards and insists that they are right. Resolves to the calls that those requests made. */
async function read(probe: Probe, ids: number[], instance: number): Promise<Call[]> {
  const requests = await Promise.all(
    ids.map(async (id) => {
      const [reply, card] = await Promise.all([ask(probe, id, instance), cardOf(probe, id)]);
      expectJson(reply, card, { when: `On instance ${instance}` });
      return reply.id;
    }),
  );
  await settle(probe);
  return (await probe.calls()).filter(({ request, service }) => requests.includes(request) && service !== 'trace');
}

async function rename(probe: Probe, id: number, instance: number): Promise<void> {
  const name = `Dr ${probe.random.token()}`;
  expectStatus(await probe.send('PUT', `/doctors/${id}`, { name }, { instance }), 204);
  if ((await cardOf(probe, id)).name !== name) fail('The `PUT` answered 204, but the database still has the old name.');
  await settle(probe);
}

/** Holds a rename at its write to one service, and reads the card on both instances meanwhile. */
async function expectRenameOutlastsReads(probe: Probe, id: number, service: keyof typeof WRITES): Promise<void> {
  await read(probe, [id], 1);
  const old = await cardOf(probe, id);
  const isOpen = async (name: string): Promise<boolean> => (await probe.gauge(name, 'open')) > 0;

  for (const matching of WRITES[service]) await probe.inject({ kind: 'hang', service, instance: 1, matching });
  const put = probe.send('PUT', `/doctors/${id}`, { name: `Dr ${probe.random.token()}` }, { instance: 1 });
  await probe.until(() => isOpen(service), 1000);
  let answered = 0;
  const reads = INSTANCES.map((instance) => ask(probe, id, instance).then(() => answered++));
  const other = service === 'db' ? 'cache' : 'db';
  const ended = await probe.until(async () => answered === reads.length && !(await isOpen(other)), 1000);
  const held = await isOpen(service);
  await probe.inject({ kind: 'restore', service });
  expectStatus(await put, 204);
  await Promise.all(reads);
  await settle(probe);
  // A read that was still going when the rename went on may have stored its card late, which the rules excuse.
  if (!ended || !held) return;

  const after = await ask(probe, id, 1);
  if (field(after, 'name') === old.name) {
    fail(
      `A card was read while its \`PUT\` was waiting for the ${placeOf(service)}, and afterwards instance 1 still had the old name. A level that is cleared too soon is refilled from the one behind it. Write to the database, then clear L2, then L1, and await each step.`,
    );
  }
  expectJson(after, await cardOf(probe, id));
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Cards are right, and a writer sees its change',
    async run(probe) {
      const id = probe.random.int(1, DOCTORS);
      const card = await cardOf(probe, id);
      for (const instance of [...INSTANCES, ...INSTANCES]) {
        expectJson(await probe.get(`/doctors/${id}`, { instance }), { name: card.name, specialty: card.specialty });
        const full = await ask(probe, id, instance);
        if (field(full, 'name') === card.name && field(full, 'patients') === undefined) {
          fail(
            'After a request for the short card, `?view=full` has lost `patients`. The shared cache gave each request a copy to change. Memory gives them all one object: build the short card without altering it.',
          );
        }
        expectJson(full, card);
      }
      expectStatus(await ask(probe, DOCTORS + 1, 1), 404);

      await settle(probe);
      await rename(probe, id, 1);
      const after = await ask(probe, id, 1);
      if (field(after, 'name') === card.name)
        fail('Instance 1 renamed a doctor, and then answered with the old name. A write must clear both levels.');
      expectJson(after, await cardOf(probe, id));

      await expectRenameOutlastsReads(probe, (id % DOCTORS) + 1, 'db');
      await expectRenameOutlastsReads(probe, ((id + 1) % DOCTORS) + 1, 'cache');
      return 'Both views were right on both instances, and the one that took a rename showed it at once, even after reads during the write.';
    },
  },
  {
    id: 'levels',
    title: 'Memory first, then the shared cache',
    needs: 'answers',
    async run(probe) {
      const first = probe.random.int(1, DOCTORS - 2);
      const ids = [first, first + 1];
      const clock = startClock(probe);
      // Real time passes too, so a call counts against a lifetime only if the clock shows that it came too soon.
      const expectFromMemory = async (instance: number, fetched: number, when: string): Promise<void> => {
        const [call] = await read(probe, ids, instance);
        if (call && clock.now() < fetched + L1_SECONDS) {
          fail(
            `Instance ${instance} went to the ${placeOf(call.service)} for a card ${when}. Keep a copy in memory for at least ${L1_SECONDS} seconds, whichever level it came from.`,
          );
        }
      };
      const expectNoQuery = async (instance: number, reason: string): Promise<void> => {
        if ((await read(probe, ids, instance)).some(isQuery) && clock.now() < L2_SECONDS) fail(reason);
      };
      const tooSoon = (second: number): string =>
        `A card was queried again after ${second} seconds. When L1’s copy expires, L2 should still have one: keep it there for at least ${L2_SECONDS}.`;

      await read(probe, ids, 1);
      await clock.skipTo(4.8);
      await expectFromMemory(1, 0, 'that it had fetched 4.8 seconds before');

      const copied = clock.now();
      await expectNoQuery(
        2,
        'Instance 2 queried a card that instance 1 had just loaded. With memory alone, each instance loads everything for itself. On a miss in L1, try the shared cache before the database.',
      );
      await clock.skipTo(copied + 4.8);
      await expectFromMemory(2, copied, 'that it had found in L2 4.8 seconds before');

      await clock.skipTo(17);
      for (const instance of INSTANCES) {
        const renewed = clock.now();
        await expectNoQuery(instance, tooSoon(17));
        await expectFromMemory(instance, renewed, 'that it had only just renewed');
      }
      await clock.skipTo(29.5);
      await expectNoQuery(1, tooSoon(29.5));

      const bystander = [first + 2];
      const loaded = clock.now();
      await read(probe, bystander, 1);
      await rename(probe, first, 1);
      const lost = (level: string): string =>
        `After one doctor was renamed, another’s card was gone from ${level}. Emptying a level turns every write into a miss on every card. Remove only the one that changed.`;
      if ((await read(probe, bystander, 1)).length > 0 && clock.now() < loaded + L1_SECONDS) fail(lost('L1'));
      if ((await read(probe, bystander, 2)).some(isQuery)) fail(lost('L2'));
      return 'Memory answered repeats after 4.8 seconds and L2 after 29.5, and a rename left another doctor’s card in both.';
    },
  },
  {
    id: 'agreement',
    title: 'Instances agree within 10 seconds',
    needs: 'answers',
    async run(probe) {
      const idle = probe.random.int(1, DOCTORS - 1);
      const busy = idle + 1;
      for (const instance of INSTANCES) await read(probe, [idle, busy], instance);
      const [oldIdle, oldBusy] = await Promise.all([cardOf(probe, idle), cardOf(probe, busy)]);
      for (const id of [idle, busy]) await rename(probe, id, 1);

      const newBusy = await cardOf(probe, busy);
      const clock = startClock(probe);
      for (const second of [3, 6, 9]) {
        await clock.skipTo(second);
        const reply = await ask(probe, busy, 2);
        expectJson(reply, field(reply, 'name') === oldBusy.name ? oldBusy : newBusy);
        await settle(probe);
      }
      await clock.skipTo(10.2);

      const stale = 'Instance 1 renamed a doctor just over 10 seconds ago, and instance 2 still has the old name';
      if (field(await ask(probe, idle, 2), 'name') === oldIdle.name) {
        fail(
          `${stale}. A write must clear L2, and even then it does not reach another instance’s memory. L1’s lifetime is how long the instances can disagree.`,
        );
      }
      if (field(await ask(probe, busy, 2), 'name') === oldBusy.name)
        fail(`${stale}, on a card that it serves every 3 seconds. A hit must not extend a copy’s life.`);
      for (const instance of INSTANCES) await read(probe, [idle, busy], instance);
      return 'Just over 10 seconds after a rename on instance 1, instance 2 showed it too.';
    },
  },
  {
    id: 'age',
    title: 'No card is over 60 seconds old',
    needs: 'answers',
    async run(probe) {
      // Instance 2 copies each card at another age, so that one is copied just before L2 lets it go.
      const copies = [51, 52, 53, 54, 55, 56, 57, 58, 59].map((second, index) => ({ second, id: index + 1 }));
      const ids = copies.map(({ id }) => id);
      const renamed = DOCTORS;
      const newcomer = DOCTORS + 1;
      await read(probe, [...ids, renamed], 1);
      expectStatus(await ask(probe, newcomer, 1), 404);
      await settle(probe);
      const specialty = probe.random.token();
      await probe.sql('UPDATE doctors SET specialty = ?', specialty);
      await probe.sql("INSERT INTO doctors VALUES (?, 'Dr Newcomer', ?)", newcomer, specialty);

      const clock = startClock(probe);
      // The renames come often enough to find the card still in either level.
      for (let second = 3; second < 60; second += 4) {
        await clock.skipTo(second);
        await rename(probe, renamed, 1);
        for (const copy of copies.filter((each) => each.second >= second && each.second < second + 4)) {
          await clock.skipTo(copy.second);
          expectStatus(await ask(probe, copy.id, 2), 200);
          await settle(probe);
        }
      }
      await clock.skipTo(60.5);

      for (const { second, id } of copies) {
        const reply = await ask(probe, id, 2);
        if (reply.status === 200 && field(reply, 'specialty') !== specialty) {
          fail(
            `The database changed just over 60 seconds ago, and instance 2 still has the old card, which it first read at ${second} seconds. Lifetimes add up: a copy in L1 starts out as old as the entry in L2. Together they must fit in 60 seconds.`,
          );
        }
      }
      for (const instance of INSTANCES) {
        const reply = await ask(probe, renamed, instance);
        if (reply.status === 200 && field(reply, 'specialty') !== specialty) {
          fail(
            'A specialty changed just over 60 seconds ago, and a doctor who has been renamed since still has the old one. Patching the name into a cached card makes none of the rest newer, so it must not renew its life. Delete the card, or keep its deadline.',
          );
        }
        if ((await ask(probe, newcomer, instance)).status === 404)
          fail(
            'A doctor was added just over 60 seconds ago, and is still a 404. If you cache “not found”, it must expire too.',
          );
        await read(probe, [...ids, renamed, newcomer], instance);
      }
      return 'Just over 60 seconds after the database changed, every card was up to date, even those that instance 2 had only just copied.';
    },
  },
];
