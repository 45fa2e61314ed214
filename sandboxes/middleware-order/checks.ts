import {
  type Call,
  type Check,
  callsOf,
  describeReply,
  expectJson,
  expectStatus,
  fail,
  isQuery,
  listOf,
  type Probe,
  plural,
  type Reply,
  sum,
  untilIdle,
} from 'loadbearing/lab';
import { feeOf } from './world.ts';

const DOCTORS = '/api/doctors';
const REFERRALS = '/api/referrals';
const NOTE = 'Please see this patient about their knee. '.repeat(20);
const PATIENCE_MS = 2000;

const newKey = (probe: Probe): string => `pk_${probe.random.token()}`;

async function addPartner(probe: Probe, mayRefer: boolean): Promise<string> {
  const key = newKey(probe);
  await probe.sql('INSERT INTO partners VALUES (NULL, ?, ?)', key, Number(mayRefer));
  return key;
}

function get(probe: Probe, path: string, key?: string): Promise<Reply> {
  return probe.get(path, { headers: key ? { 'x-api-key': key } : {} });
}

function post(probe: Probe, path: string, key?: string, note: string = NOTE): Promise<Reply> {
  return probe.post(path, note, { headers: key ? { 'x-api-key': key } : {} });
}

async function listDoctors(probe: Probe, key: string): Promise<Reply> {
  const reply = await get(probe, DOCTORS, key);
  expectJson(reply, await probe.sql('SELECT id, name FROM doctors ORDER BY id'));
  return reply;
}

async function refer(probe: Probe, key: string): Promise<Reply> {
  const note = `${NOTE}${probe.random.token()}`;
  const fee = feeOf(probe.seed);
  const reply = await post(probe, REFERRALS, key, note);
  expectStatus(reply, 201, 'From a partner who may refer');
  const [saved] = await probe.sql(
    'SELECT r.id, r.fee FROM referrals r JOIN partners p ON p.id = r.partner_id WHERE key = ? AND note = ? AND fee = ?',
    key,
    note,
    fee,
  );
  if (!saved) fail('A referral was answered with 201, but no row holds its partner, its note and billing’s fee.');
  expectJson(reply, saved, { status: 201 });
  return reply;
}

/** The calls made for a request, including any that the server did not wait for. */
async function callsFor(probe: Probe, reply: Reply): Promise<Call[]> {
  await untilIdle(probe, ['db', 'cache', 'billing', 'audit'], PATIENCE_MS);
  return callsOf(probe, reply);
}

type Allowance = Partial<Record<'queries' | 'cache' | 'billing' | 'audit' | 'bytes', number>>;

/** The request has this status, and cost no more than is allowed. What is not named is not allowed. */
async function expectWork(probe: Probe, reply: Reply, status: number, when: string, allowed: Allowance): Promise<void> {
  expectStatus(reply, status, when);
  const calls = await callsFor(probe, reply);
  const to = (service: string): Call[] => calls.filter((call) => call.service === service);
  const work: [kind: keyof Allowance, count: number, one: string, many: string][] = [
    ['bytes', sum(to('upload'), 'bytes'), 'byte of its body read', 'bytes of its body read'],
    ['queries', calls.filter(isQuery).length, 'query', 'queries'],
    ['cache', to('cache').length, 'call to the cache', 'calls to the cache'],
    ['billing', to('billing').length, 'call to billing', 'calls to billing'],
    ['audit', to('audit').length, 'audit record', 'audit records'],
  ];
  const excess = work
    .filter(([kind, count]) => count > (allowed[kind] ?? 0))
    .map(([kind, count, one, many]) => `${plural(count, one, many)} (the budget is ${allowed[kind] ?? 0})`);
  if (excess.length > 0) fail(`${when}, ${describeReply(reply)} at a cost of ${listOf(excess)}.`);
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Every route keeps its answers',
    async run(probe) {
      const [surgery, pharmacy] = [await addPartner(probe, true), await addPartner(probe, false)];
      expectStatus(await get(probe, '/health'), 200, 'With no key');
      await listDoctors(probe, surgery);
      await listDoctors(probe, pharmacy);
      await refer(probe, surgery);
      await refer(probe, surgery);
      expectStatus(await post(probe, REFERRALS, pharmacy), 403, 'From a partner who may not refer');
      expectStatus(await post(probe, REFERRALS, newKey(probe)), 401, 'With an unknown key');
      expectStatus(await get(probe, '/api/nothing'), 401, 'With no key');
      expectStatus(await get(probe, '/api/nothing', surgery), 404, 'With a good key');
      const otherMethod = 'With a good key and a method that the path has no route for';
      expectStatus(await get(probe, REFERRALS, pharmacy), 404, otherMethod);
      expectStatus(await post(probe, DOCTORS, surgery), 404, otherMethod);
      const saved = await probe.sql('SELECT id FROM referrals');
      if (saved.length !== 2) fail(`Two referrals were accepted, and ${saved.length} were saved.`);
      return 'Partners were served, and the rest got 401, 403 or 404.';
    },
  },
  {
    id: 'access',
    title: 'No cache lets a stranger in',
    needs: 'answers',
    async run(probe) {
      const key = await addPartner(probe, true);
      await listDoctors(probe, key);
      await refer(probe, key);
      const expectRefusal = async (who: string, stranger?: string): Promise<void> => {
        const reply = await get(probe, DOCTORS, stranger);
        if (reply.status === 200)
          fail(
            `Once a partner had fetched the doctors, ${who} got them too. Look the key up before any cache answers.`,
          );
        expectStatus(reply, 401, `For ${who}`);
      };
      await expectRefusal('a request with no key');
      await expectRefusal('a request with an invented key', newKey(probe));
      await probe.sql('UPDATE partners SET may_refer = 0 WHERE key = ?', key);
      expectStatus(await post(probe, REFERRALS, key), 403, 'Just after a partner lost the right to refer');
      await probe.sql('DELETE FROM partners WHERE key = ?', key);
      await expectRefusal('a request with a revoked key', key);
      return 'With the cache warm, a missing, an invented and a revoked key were all refused.';
    },
  },
  {
    id: 'audit',
    title: 'Every API request is audited',
    needs: 'answers',
    async run(probe) {
      const [surgery, pharmacy] = [await addPartner(probe, true), await addPartner(probe, false)];
      const replies = [
        await listDoctors(probe, surgery),
        await listDoctors(probe, surgery),
        await get(probe, DOCTORS),
        await get(probe, DOCTORS, newKey(probe)),
        await get(probe, '/api/nothing', surgery),
        await post(probe, REFERRALS, pharmacy),
        await refer(probe, surgery),
      ];
      await probe.until(async () => (await probe.calls('audit')).length >= replies.length, PATIENCE_MS);
      for (const reply of replies) {
        const records = (await callsFor(probe, reply)).filter((call) => call.service === 'audit');
        if (records.length === 0)
          fail(`${describeReply(reply)} and left no audit record. The audit sees only what is answered inside it.`);
        if (records.length > 1) fail(`${describeReply(reply)} and left ${records.length} audit records, not one.`);
        const { path, status } = (records[0]?.body ?? {}) as { path?: unknown; status?: unknown };
        if (path !== reply.path || status !== reply.status)
          fail(
            `${describeReply(reply)}, but its record says \`${JSON.stringify({ path, status })}\`. The status is known only after \`next()\`.`,
          );
      }
      return `${replies.length} requests left ${replies.length} records, refusals and a cache hit among them.`;
    },
  },
  {
    id: 'outside',
    title: 'Nothing is spent outside the API',
    needs: 'answers',
    async run(probe) {
      const key = await addPartner(probe, true);
      await expectWork(probe, await get(probe, '/health'), 200, 'For the balancer', {});
      await expectWork(probe, await get(probe, '/health', key), 200, 'For a partner', {});
      await expectWork(probe, await post(probe, `/${probe.random.token()}.php`), 404, 'For a scanner', {});
      return 'Two health checks and a stray path made no calls, and had no body read.';
    },
  },
  {
    id: 'refusals',
    title: 'A refusal costs only what it takes to decide',
    needs: 'answers',
    async run(probe) {
      const strangers: [when: string, key: string | undefined, queries: number][] = [
        ['With no key', undefined, 0],
        ['With a key of the wrong shape', `pk_${probe.random.token().slice(1)}`, 0],
        ['With an unknown key', newKey(probe), 1],
      ];
      for (const [when, key, queries] of strangers) {
        await expectWork(probe, await post(probe, REFERRALS, key), 401, when, { audit: 1, queries });
        await expectWork(probe, await get(probe, DOCTORS, key), 401, when, { audit: 1, queries });
      }
      const forbidden = await post(probe, REFERRALS, await addPartner(probe, false));
      await expectWork(probe, forbidden, 403, 'From a partner who may not refer', { audit: 1, queries: 1 });
      return 'Seven refusals cost their audit records and at most three queries.';
    },
  },
  {
    id: 'accepted',
    title: 'Each route pays only for what it uses',
    needs: 'answers',
    async run(probe) {
      const key = await addPartner(probe, true);
      const any = Number.POSITIVE_INFINITY;
      const base = { audit: 1, cache: any, queries: 1 };
      await expectWork(probe, await listDoctors(probe, key), 200, 'The first time', { ...base, queries: any });
      await expectWork(probe, await listDoctors(probe, key), 200, 'The second time', base);
      for (const stray of [await post(probe, '/api/nothing', key), await get(probe, REFERRALS, key)]) {
        await expectWork(probe, stray, 404, 'With a good key', { ...base, queries: any });
      }
      await refer(probe, key);
      return 'The cached list cost one query, and only the referral had any use for billing or its body.';
    },
  },
];
