import { createRandom, defineLab, rateKnob } from 'loadbearing/lab';
import { checks } from './checks.ts';
import { calendar } from './world.ts';

const BUDGET_MS = 250;
const SCRAPES_PER_SECOND = 10;

export default defineLab({
  demo: {
    knobs: {
      rate: rateKnob(100, [10, 25, 50, 100, 200]),
      supplierMs: { label: 'Supplier’s latency', unit: 'ms', values: [1, 5, 20, 100, 300], initial: 5 },
      closed: { label: 'Load generator', unit: '', values: [0, 1], names: ['Open loop', 'Closed loop'], initial: 0 },
    },
    setup: ({ supplierMs }) => ({
      upstreams: {
        supplier: {
          latencyMs: supplierMs,
          respond: ({ path, seed }) => ({ body: { price: createRandom(seed, path).int(1, 40) * 250 - 1 } }),
        },
      },
    }),
    closedLoop: ({ closed }) => closed === 1,
    async visit({ get, random, index, knobs, record }) {
      await get(`/prices/${random.int(1, 100)}`);
      if (index % Math.ceil(knobs.rate / SCRAPES_PER_SECOND) !== 0) return;
      // What the server says of itself is this lab's subject. The other measure is the client's own.
      const { json } = await get('/metrics', { unmeasured: true });
      const shown = (json as { latencyMs?: unknown } | null | undefined)?.latencyMs;
      if (typeof shown === 'number') record('dashboardMs', shown);
    },
    faults: [
      { at: 0.4, label: 'Supplier stalls', fault: { kind: 'hang', service: 'supplier' } },
      { at: 0.52, label: 'Resumes', fault: { kind: 'restore', service: 'supplier' } },
    ],
    measures: [
      { name: 'dashboardMs', label: 'Reported latency', headline: true, unit: 'ms', combine: 'last' },
      {
        name: 'overBudget',
        label: 'Requests over 250 ms',
        unit: '',
        combine: 'sum',
        watch: (record) => ({ reply: (reply) => record(Number(reply.ms > BUDGET_MS)) }),
      },
    ],
    claims: [
      { metric: 'dashboardMs', bad: [5, 200], good: [250, 2500] },
      { metric: 'overBudget', bad: [10, 250], good: [10, 250] },
    ],
    sample: { method: 'GET', path: '/metrics' },
  },

  exercise: {
    task: 'The clinic’s booking service runs on two instances. Each publishes its figures to the shared cache, and `/metrics` combines them into a mean that nobody believes. Make it report the p50 and p99 that patients really get.',
    rules: [
      '`GET /slots/:doctor` still asks the calendar each time, and keeps its answers: the calendar’s JSON, or 502 when that fails.',
      '`GET /metrics` answers `{ count, errors, p50Ms, p99Ms }` for all `/slots` requests so far, on all instances together, whichever one is asked. It may be up to 5 seconds behind.',
      'A request that fails is in `count` and in the percentiles, with the time that it took, as well as in `errors`.',
      'p99 is the shortest time that at least 99% of requests did not exceed, and p50 likewise. Each may be out by a factor of 3 at most, for requests that take from 10 ms to 30 seconds.',
      'The checks send at most 200 requests and restart nothing. Before the first request, `/metrics` may answer anything.',
    ],
    setup: { instances: 2, cache: { hopMs: 1 }, upstreams: { calendar } },
    checks,
    hints: [
      'Two instances’ counts can be added together, and so can their totals. Can their p99s? Decide what each must publish before you write `/metrics`.',
      'Publish a count for each bucket, with the same limits on every instance. Limits that double from 10 ms pass 30 seconds in 13 steps. Record the time in a `finally`, so that failures are timed too.',
      'In `/metrics`, add up the instances’ counts bucket by bucket. If a bucket counts every request at or under its limit, p99 is the limit of the first whose total reaches 99% of `count`.',
    ],
    sample: { method: 'GET', path: '/metrics' },
  },
});
