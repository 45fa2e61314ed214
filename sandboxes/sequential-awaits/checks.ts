import {
  type Call,
  type Check,
  callsOf,
  createRandom,
  expectAtMost,
  expectJson,
  expectStatus,
  fail,
  listOf,
  type Probe,
  type Reply,
  type UpstreamSetup,
  untilIdle,
} from 'loadbearing/lab';
import { idIn } from './world.ts';

interface Facts {
  name: string;
  policy: number;
  granted: boolean;
  history: { allergies: string[]; lastPulse: number };
  nextVisit: { day: string; room: number };
}

/** A service that answers one patient's call with an error. */
interface Refusal {
  service: string;
  status: number;
  id: number;
}

const SERVICES = ['patients', 'insurer', 'consents', 'records', 'diary'];
const NEEDS: Record<string, string> = { insurer: 'patients', records: 'consents' };
const SERVER_ERRORS = [500, 502, 503, 504];

/** A policy number ends in its patient's id, which is below this. */
const ID_LIMIT = 10_000;

/** Every service with each kind of error, for consenting patients who are used for nothing else. */
const REFUSALS: Refusal[] = SERVICES.flatMap((service) =>
  [403, 404, 429, 503].map((status) => ({ service, status })),
).map((refusal, index) => ({ ...refusal, id: 1001 + 2 * index }));

/** How long a call that is free to start is given. Only a wrong answer uses it up. */
const PATIENCE_MS = 1500;

/** What the services know of a patient. Those with odd ids have consented. */
function factsOf(seed: number, id: number): Facts {
  const random = createRandom(seed, 'patient', id);
  return {
    name: `${random.pick(['Ada', 'Imran', 'Mei', 'Tom', 'Zoë'])} ${random.pick(['Clarke', 'Nowak', 'Okafor', 'Shah'])}`,
    policy: random.int(100, 999) * ID_LIMIT + id,
    granted: id % 2 === 1,
    history: { allergies: [random.pick(['penicillin', 'latex', 'pollen'])], lastPulse: random.int(55, 95) },
    nextVisit: { day: `2030-06-${random.int(10, 28)}`, room: random.int(1, 12) },
  };
}

function coverOf(seed: number, policy: number): { policy: number; excess: number } {
  return { policy, excess: createRandom(seed, 'policy', policy).int(0, 50) * 10 };
}

function clinic(refusals: Refusal[]): Record<string, UpstreamSetup> {
  const service = (name: string, latencyMs: number, answer: (seed: number, id: number) => unknown): UpstreamSetup => ({
    latencyMs,
    respond({ path, seed }) {
      const id = idIn(path);
      if (!Number.isInteger(id)) return { status: 404, body: { error: 'unknown' } };
      const refusal = refusals.find((each) => each.service === name && each.id === id % ID_LIMIT);
      return refusal ? { status: refusal.status, body: { error: 'refused' } } : { body: answer(seed, id) };
    },
  });
  return {
    patients: service('patients', 10, (seed, id) => ({
      name: factsOf(seed, id).name,
      policy: factsOf(seed, id).policy,
    })),
    insurer: service('insurer', 25, coverOf),
    consents: service('consents', 20, (seed, id) => ({ granted: factsOf(seed, id).granted })),
    records: service('records', 15, (seed, id) => factsOf(seed, id).history),
    diary: service('diary', 30, (seed, id) => factsOf(seed, id).nextVisit),
  };
}

/** The five services behind a summary. */
export const clinicServices: Record<string, UpstreamSetup> = clinic([]);

/** Hands out consenting patients, never one twice. The id after each belongs to a patient who has refused. */
function patients(probe: Probe): () => number {
  let id = probe.random.int(1, 400) * 2 + 1;
  return () => {
    id += 2;
    return id;
  };
}

function askFor(probe: Probe, id: number): Promise<Reply> {
  return probe.get(`/patients/${id}/summary`);
}

function expectSummary(probe: Probe, reply: Reply, id: number, when?: string): void {
  const { name, policy, granted, history, nextVisit } = factsOf(probe.seed, id);
  const summary = { name, cover: coverOf(probe.seed, policy), history: granted ? history : null, nextVisit };
  expectJson(reply, summary, { when });
}

/** The calls made for a reply, including any that it left running. */
async function callsFor(probe: Probe, reply: Reply, name: string): Promise<Call[]> {
  await untilIdle(probe, [name], PATIENCE_MS);
  return callsOf(probe, reply, name);
}

async function askWithout(probe: Probe, name: string, id: number): Promise<Reply> {
  await probe.inject({ kind: 'cut', service: name });
  const reply = await askFor(probe, id);
  await probe.inject({ kind: 'restore', service: name });
  return reply;
}

/** Insists that the failure of the call to `name` was passed on, and that the call was not made again. */
async function expectFailure(
  probe: Probe,
  reply: Reply,
  name: string,
  when: string,
  statuses: number[],
): Promise<void> {
  if (reply.status === 200) {
    fail(
      `${when}, the summary still answered 200, so the doctor cannot tell “none” from “unknown”. A \`catch\`, or \`Promise.allSettled\`, has turned the failure into a value: pass it on.`,
    );
  }
  expectStatus(reply, statuses, when);
  const { length } = await callsFor(probe, reply, name);
  if (length > 1) {
    fail(
      `${when}, one summary called it ${length} times; the budget is 1. A retry lengthens the chain, and adds load to a service that is already failing: pass the failure on.`,
    );
  }
}

/** Keeps one service from answering a request, and resolves to the others that were held up for no reason. */
async function heldUpBy(probe: Probe, slow: string, id: number): Promise<string[]> {
  const earlier = new Set(await probe.calls());
  const calls = async (): Promise<Call[]> => (await probe.calls()).filter((call) => !earlier.has(call));
  const free = SERVICES.filter((name) => name !== slow && NEEDS[name] !== slow);
  const absentFrom = (made: Call[]): string[] => free.filter((name) => !made.some((call) => call.service === name));

  await probe.inject({ kind: 'hang', service: slow });
  const reply = askFor(probe, id);
  await probe.until(async () => (await probe.gauge(slow, 'open')) > 0, PATIENCE_MS);
  await probe.until(async () => absentFrom(await calls()).length === 0, PATIENCE_MS);
  const meanwhile = await calls();
  await probe.inject({ kind: 'restore', service: slow });
  expectSummary(probe, await reply, id, `With \`${slow}\` slow`);

  // A hang does not stop a blocking call, so the records must also show that the others began before it ended.
  const end = (await callsFor(probe, await reply, slow))[0]?.end ?? 0;
  return absentFrom(meanwhile.filter((call) => call.start < end));
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'The summary is complete',
    async run(probe) {
      const id = patients(probe)();
      const reply = await askFor(probe, id);
      expectSummary(probe, reply, id);
      for (const name of SERVICES) {
        expectAtMost(
          (await callsFor(probe, reply, name)).length,
          1,
          `calls to \`${name}\` for one summary`,
          'To use an answer twice, keep its promise and await that again.',
        );
      }
      expectSummary(probe, await askFor(probe, id + 1), id + 1, 'For a patient who has not consented');
      return `Patient ${id} has a full summary, and patient ${id + 1}, who has not consented, has one without a history.`;
    },
  },
  {
    id: 'failures',
    title: 'Any failed call fails the request',
    needs: 'answers',
    setup: { upstreams: clinic(REFUSALS) },
    async run(probe) {
      const next = patients(probe);
      for (const name of SERVICES) {
        await expectFailure(probe, await askWithout(probe, name, next()), name, `With \`${name}\` down`, SERVER_ERRORS);
      }
      const refused = await Promise.all(
        REFUSALS.map(async (each) => ({ ...each, reply: await askFor(probe, each.id) })),
      );
      for (const { service, status, reply } of refused) {
        const statuses = service === 'patients' && status === 404 ? [404, ...SERVER_ERRORS] : SERVER_ERRORS;
        await expectFailure(probe, reply, service, `When \`${service}\` answered ${status}`, statuses);
      }
      const id = next();
      expectSummary(probe, await askFor(probe, id), id, 'With every service back');
      return `Each of the ${SERVICES.length} services was down in turn, and then answered with errors. Every failure was reported, no call was repeated, and the server stayed up.`;
    },
  },
  {
    id: 'consent',
    title: 'No records are read without consent',
    needs: 'failures',
    async run(probe) {
      const id = patients(probe)();
      const refused = await askFor(probe, id + 1);
      expectSummary(probe, refused, id + 1);
      if ((await callsFor(probe, refused, 'records')).length > 0) {
        fail(
          `Patient ${id + 1} has not consented, yet \`records\` was called. Leaving the history out of the answer does not undo the disclosure. This call takes no value from \`consents\`, but it must still wait for the yes.`,
        );
      }
      if ((await callsFor(probe, await askWithout(probe, 'consents', id), 'records')).length > 0) {
        fail('With `consents` down, `records` was called anyway. No answer is not a yes.');
      }

      expectSummary(probe, await askFor(probe, id), id, 'With `consents` back');
      for (const known of [id, id + 1]) {
        const again = await askWithout(probe, 'consents', known);
        if (again.status === 200 || (await callsFor(probe, again, 'records')).length > 0) {
          fail(
            `With \`consents\` down, a second summary of patient ${known} went ahead on the answer given for the first. Patients change their minds: ask every time, and wait for the answer.`,
          );
        }
      }
      return '`records` was left alone when consent was refused, and when `consents` was down, even after an earlier yes.';
    },
  },
  {
    id: 'path',
    title: 'Each call waits only for what it needs',
    needs: 'answers',
    async run(probe) {
      const next = patients(probe);
      for (const slow of SERVICES.filter((name) => !NEEDS[name])) {
        const held = await heldUpBy(probe, slow, next());
        if (held.length === 0) continue;
        const names = listOf(held.map((name) => `\`${name}\``));
        const advice = held.every((name) => NEEDS[name])
          ? 'A second round of calls waits for the slowest of the first. Let each dependent call follow only its own predecessor.'
          : 'Each `await` holds back every line below it: start the independent calls before awaiting any of them.';
        fail(`While \`${slow}\` was slow, ${names} waited for it, without needing its answer. ${advice}`);
      }
      return 'Whichever of `patients`, `consents` and `diary` was slow, the rest went ahead. The critical path is 2 calls deep.';
    },
  },
];
