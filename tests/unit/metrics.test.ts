import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Balancer } from '../../src/engine/balancer.ts';
import { overLink, upLink } from '../../src/engine/instance/link.ts';
import { generateClosedLoad, generateLoad } from '../../src/engine/load.ts';
import { formatValue, simulatedIn } from '../../src/engine/metrics/describe.ts';
import { Journal } from '../../src/engine/metrics/journal.ts';
import { Latencies, percentile } from '../../src/engine/metrics/latencies.ts';
import { Meter } from '../../src/engine/metrics/meter.ts';
import { Sender } from '../../src/engine/sender.ts';
import { now, sleep } from '../../src/kit/time.ts';

test('a percentile is the value at its nearest rank', () => {
  const hundred = Array.from({ length: 100 }, (_, index) => index + 1);
  expect([percentile(hundred, 50), percentile(hundred, 99), percentile([7], 99), percentile([], 50)]).toEqual([
    50,
    99,
    7,
    null,
  ]);
});

test('the histogram agrees with sorting to three digits, and its buckets lose nothing', () => {
  const property = fc.property(
    fc.array(fc.double({ min: 0.05, max: 60_000, noNaN: true }), { minLength: 1, maxLength: 300 }),
    (values) => {
      const latencies = new Latencies();
      for (const ms of values) latencies.add(ms);
      const sorted = values.toSorted((a, b) => a - b);
      for (const percent of [50, 99]) {
        const exact = percentile(sorted, percent);
        expect(Math.abs(latencies.percentile(percent) - exact)).toBeLessThanOrEqual(exact / 1000 + 0.001);
      }
      expect(latencies.distribution().reduce((sum, { count }) => sum + count, 0)).toBe(values.length);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('the load is open loop: every visit starts, on schedule, though none has finished', async () => {
  const start = now();
  const dues = [];
  const { promise: allStarted, resolve } = Promise.withResolvers();
  await generateLoad({ start, rate: 200, seconds: 0.1, signal: new AbortController().signal }, (_, due) => {
    if (dues.push(Math.round((due - start) / 5)) === 20) resolve();
    return allStarted;
  });
  expect(dues).toEqual(Array.from({ length: 20 }, (_, index) => index));
});

test('a generator that is behind keeps the due times, and says how late it was', async () => {
  const start = now() - 1000;
  const dues = [];
  const { late, worstMs } = await generateLoad(
    { start, rate: 100, seconds: 0.05, signal: new AbortController().signal },
    async (_, due) => dues.push(due),
  );
  expect([dues[0], late, worstMs >= 1000]).toEqual([start, 5, true]);
});

test('failures stay in the latencies, and only timely good answers are throughput', () => {
  const meter = new Meter([], 1);
  meter.addReply({ id: 1, start: 0, ms: 10, failed: false });
  meter.addReply({ id: 2, start: 995, ms: 10, failed: false });
  meter.addReply({ id: 3, start: 0, ms: 2000, failed: true });
  const { figures, point } = meter.tick(2000);
  expect(figures).toMatchObject({ requests: 3, errors: 1, throughput: 1, p99Ms: expect.closeTo(2000, -1) });
  expect([point.errors, meter.tick(2125).point.errors]).toEqual([1, 0]);
});

test('a request’s queries are counted once the database has reported up to its end, and probes’ are not', () => {
  const meter = new Meter([], 1);
  const query = (request) => ({ service: 'db', op: 'query', request });
  meter.addReply({ id: 1, start: 0, ms: 50, failed: false });
  meter.addCalls([query(1), query(-1), { service: 'db', op: 'commit', request: 1 }], 30);
  expect(meter.tick(125).figures.queriesPerRequest).toBeNull();
  meter.addCalls([query(1)], 60);
  expect(meter.tick(250).figures.queriesPerRequest).toBe(2);
});

test('a report from about the moment of the reply may not have its last query yet', () => {
  const meter = new Meter([], 1);
  meter.addReply({ id: 1, start: 0, ms: 50, failed: false });
  meter.addCalls([], 51);
  meter.addCalls([{ service: 'db', op: 'query', request: 1 }], 76);
  expect(meter.tick(125).figures.queriesPerRequest).toBe(1);
});

test('a request that timed out before its queries ended does not lower the queries per request', () => {
  const meter = new Meter([], 1);
  meter.addReply({ id: 1, start: 0, ms: 50, failed: false });
  meter.addReply({ id: 2, start: 0, ms: 60, failed: true, failure: 'timeout' });
  meter.addCalls([{ service: 'db', op: 'query', request: 1 }], 100);
  expect(meter.tick(125).figures).toMatchObject({ queriesPerRequest: 1, errors: 1, requests: 2 });
});

test('a span is traced above a call inside it that starts at the same moment', () => {
  const journal = new Journal();
  journal.addReply({ id: 1, method: 'GET', path: '/', status: 200, start: 0, ms: 9 });
  journal.addCalls([
    { service: 'cache', label: 'inner', request: 1, start: 1, end: 3 },
    { service: 'trace', label: 'outer', request: 1, start: 1, end: 8 },
  ]);
  expect(journal.details().traces[0].steps.map(({ label }) => label)).toEqual(['outer', 'inner']);
});

test('a check’s typical trace is of a request that succeeded, and a run’s is of whatever most met', () => {
  const journal = new Journal();
  for (const [id, status] of [401, 401, 200].entries())
    journal.addReply({ id, method: 'GET', path: '/', status, start: 0, ms: id });
  expect(journal.details().traces[0]).toMatchObject({ title: 'Typical', outcome: '401' });
  expect(journal.details({ typicalSucceeds: true }).traces[0]).toMatchObject({ title: 'Typical', outcome: '200' });
});

test('a sum is charted as a running total, and a mean or a maximum over half a second', () => {
  const meter = new Meter(
    ['sum', 'mean', 'max', 'last'].map((combine) => ({ name: combine, combine })),
    1,
  );
  const record = (value) => ['sum', 'mean', 'max', 'last'].map((name) => meter.record(name, value));
  record(9);
  for (let tick = 0; tick < 4; tick++) meter.tick(0);
  record(1);
  expect(meter.tick(0)).toMatchObject({
    point: { sum: 10, mean: 1, max: 1 },
    figures: { sum: 10, mean: 5, max: 9, last: 1 },
  });
});

test('numbers and simulations are written for people', () => {
  const written = [
    [0.423, 'ms'],
    [4.56, 'ms'],
    [1250.4, ''],
    [1520, 'bytes'],
    [12, '%'],
    [null, 'ms'],
    [0.005, ''],
  ].map((args) => formatValue(...args));
  expect(written).toEqual(['0.42 ms', '4.6 ms', '1,250', '1.5 kB', '12%', '–', '0.005']);
  expect(simulatedIn({ cache: { hopMs: 1 }, instances: 2 })).toEqual([
    'a 1 ms round trip to the shared cache',
    'a balancer over 2 instances',
  ]);
});

test('a closed loop sends nothing while it waits', async () => {
  let [open, most] = [0, 0];
  const { arrivals } = await generateClosedLoad(
    { start: now(), rate: 1000, seconds: 0.1, signal: new AbortController().signal },
    async () => {
      most = Math.max(most, ++open);
      await sleep(20);
      open--;
    },
  );
  expect([most, arrivals <= 6]).toEqual([1, true]);
});

test('a slow link asks a stream for no more than it has sent', async () => {
  let pulls = 0;
  const endless = new ReadableStream(
    { pull: (controller) => controller.enqueue(new Uint8Array(100).fill(++pulls)) },
    { highWaterMark: 0 },
  );
  const reader = overLink(new Response(endless), 2500).body.getReader();
  const packets = [await reader.read(), await reader.read(), await reader.read()];
  expect([packets.map(({ value }) => `${value.length} of ${value[0]}`), pulls]).toEqual([
    ['50 of 1', '50 of 1', '50 of 2'],
    2,
  ]);
});

test('a slow upload keeps its headers, and comes a packet at a time', async () => {
  const upload = (body) => upLink(new Request('http://lab/', { method: 'POST', headers: { a: 'b' }, body }), 2500);
  const request = await upload('x'.repeat(70));
  const packets = await Array.fromAsync(request.body, (packet) => packet.length);
  expect([request.headers.get('a'), packets]).toEqual(['b', [50, 20]]);
  expect(await (await upload('[1]')).json()).toEqual([1]);
  expect((await upload()).body).toBeNull();
  const original = await upload('twice');
  const copy = original.clone();
  expect([copy.headers.get('a'), await copy.text(), await original.text()]).toEqual(['b', 'twice', 'twice']);
});

test('a sticky balancer keeps a client on one instance until that is gone', () => {
  const world = {
    size: 2,
    setup: { stickyHeader: 'user' },
    instances: new Map([
      [1, {}],
      [2, {}],
    ]),
  };
  const balancer = new Balancer(world);
  const picks = (users) => users.map((user) => balancer.pick({ user }));
  expect(picks(['a', 'a', 'b', 'a', 'b'])).toEqual([1, 1, 2, 1, 2]);
  world.instances.delete(1);
  expect(picks(['a', 'b'])).toEqual([2, 2]);
});

test('a request is timed from when it was due, to its first byte too, and an unmeasured one is left out', async () => {
  const due = now() - 1000;
  const send = (_, done) =>
    setTimeout(done, 0, { status: 200, headers: {}, body: new Uint8Array(), firstByteAt: due + 5 });
  const measured = [];
  const world = { instances: new Map([[1, { send }]]), signal: new AbortController().signal };
  const client = new Sender(world, { pick: () => 1 }, 60_000, (reply) => measured.push(reply)).client(due);
  await client.get('/metrics', { unmeasured: true });
  await client.get('/');
  expect(measured).toMatchObject([
    { path: '/', firstByteMs: expect.closeTo(5, 1), ms: expect.toSatisfy((ms) => ms >= 1000) },
  ]);
});
