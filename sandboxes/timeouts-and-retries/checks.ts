import {
  type Call,
  type Check,
  callsOf,
  createRandom,
  expectAtMost,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  plural,
  type Reply,
  type UpstreamSetup,
  untilIdle,
} from 'loadbearing/lab';

const GAVE_UP = [502, 503, 504];
const UNKNOWN = 'nowhere';
const BROKEN = 'broken';
const FLAKY = 'flaky';
const PAUSE_MS = 10;
const MAX_CALLS = 3;

const rateFor = (seed: number, path: string): object => ({ cents: createRandom(seed, path).int(300, 2000) });

const stumbledOn = new Set<string>();

/** Quotes for any postcode but three: one is unknown, one always gets a 500, and one gets a 503 the first time. */
export const carrier: UpstreamSetup = {
  latencyMs: 2,
  respond({ seed, path }) {
    if (path.endsWith(UNKNOWN)) return { status: 400, body: { error: 'unknown postcode' } };
    if (path.endsWith(BROKEN)) return { status: 500, body: { error: 'internal error' } };
    if (path.endsWith(FLAKY) && !stumbledOn.delete(path)) {
      stumbledOn.add(path);
      return { status: 503, body: { error: 'busy' } };
    }
    return { body: rateFor(seed, path) };
  },
};

async function ask(
  probe: Probe,
  postcode: string = probe.random.token(),
  timeoutMs?: number,
): Promise<{ reply: Reply; calls: Call[] }> {
  const reply = await probe.get(`/rates/${postcode}`, { timeoutMs });
  return { reply, calls: await callsOf(probe, reply, 'carrier') };
}

async function expectRate(probe: Probe, when: string, postcode?: string): Promise<void> {
  const { reply } = await ask(probe, postcode);
  expectJson(reply, rateFor(probe.seed, reply.path), { when });
}

/** Makes 10 requests to a carrier that is down, `gapMs` apart, and resolves to how many calls they made. */
async function tenFailures(probe: Probe, ending: string = '', gapMs: number = 0): Promise<number> {
  const before = (await probe.calls('carrier')).length;
  for (let request = 0; request < 10; request++) {
    if (gapMs > 0) await probe.advanceClock(gapMs);
    expectStatus(await probe.get(`/rates/${probe.random.token()}${ending}`), GAVE_UP, 'With the carrier down');
  }
  return (await probe.calls('carrier')).length - before;
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Rates are passed on, and so is a 400',
    async run(probe) {
      await expectRate(probe, 'With nothing wrong');
      for (let request = 1; request <= 12; request++) {
        const { reply, calls } = await ask(probe, UNKNOWN);
        if (calls.length > 1)
          fail(
            `The carrier said 400, and was asked ${calls.length} times. The same request will get the same answer: retry only what may change.`,
          );
        expectStatus(reply, 400, `On bad postcode number ${request}`);
      }
      await expectRate(probe, 'After 12 bad postcodes');
      return 'Right rates, and 12 bad postcodes cost one call each and shut nobody out.';
    },
  },
  {
    id: 'retries',
    title: 'A few retries, with a pause',
    needs: 'answers',
    async run(probe) {
      await probe.inject({ kind: 'cut', service: 'carrier', times: 1 });
      await expectRate(probe, 'With one call dropped');
      for (let request = 0; request < 3; request++) await expectRate(probe, 'With nothing wrong');
      await expectRate(probe, 'With one 503 from the carrier, which is worth a retry', probe.random.token() + FLAKY);

      await probe.inject({ kind: 'cut', service: 'carrier' });
      const { reply, calls } = await ask(probe);
      expectStatus(reply, GAVE_UP, 'With the carrier down');
      expectAtMost(
        calls.length,
        MAX_CALLS,
        'calls for one request',
        'Every retry is more load on a service that is already failing.',
      );
      // A millisecond is allowed for, since a timer can fire that much early.
      const hasty = calls.find((call, index) => call.start - (calls[index - 1]?.end ?? 0) < PAUSE_MS - 1);
      if (hasty)
        fail(
          `A retry left less than ${PAUSE_MS} ms after the failure before it. Give the carrier a moment, and a longer one each time.`,
        );
      return `A dropped call and a 503 were hidden. A lasting failure took ${plural(calls.length, 'call')}, with pauses.`;
    },
  },
  {
    id: 'deadline',
    title: 'A silent carrier is hung up on, and then left alone',
    needs: 'answers',
    async run(probe) {
      await probe.inject({ kind: 'slow', service: 'carrier', extraMs: 150 });
      await expectRate(probe, 'With the carrier taking 150 ms');
      await probe.inject({ kind: 'hang', service: 'carrier' });
      const silenced = await Promise.all(Array.from({ length: 10 }, () => ask(probe, undefined, 3000)));
      for (const { reply } of silenced) expectStatus(reply, GAVE_UP, 'With the carrier silent');
      if (!(await untilIdle(probe, ['carrier'], 1000))) {
        const open = plural(await probe.gauge('carrier', 'open'), 'call');
        fail(
          `The clients have their answers, but the carrier still has ${open} open. Ending the wait does not end the call: pass it a signal.`,
        );
      }

      // The ten failed together, so one request's calls are allowed for: a first trial that they would have used up.
      await probe.inject({ kind: 'restore', service: 'carrier' });
      await probe.inject({ kind: 'cut', service: 'carrier' });
      const calls = await tenFailures(probe);
      if (calls > MAX_CALLS)
        fail(
          `10 requests in a row met silence, and the next 10 still made ${calls} calls. A breaker must count timeouts too: they are the failures that cost most.`,
        );
      return 'A slow answer was waited for. Silence was given up on in time, left nothing open, and stopped the calls.';
    },
  },
  {
    id: 'breaker',
    title: 'An outage stops the calls, and its end restarts them',
    needs: 'answers',
    async run(probe) {
      await probe.inject({ kind: 'cut', service: 'carrier' });
      await tenFailures(probe);
      const calls = await tenFailures(probe, '', 300);
      expectAtMost(
        calls,
        2,
        'calls were made by 10 requests over 3 seconds, after 10 had failed in a row',
        'Remember the failures between requests, and stay away for at least 5 seconds.',
      );

      // Long enough for a wait that doubles without limit to pass 30 seconds.
      for (let minute = 1; minute <= 4; minute++) {
        await probe.advanceClock(60_000);
        await tenFailures(probe);
      }
      expectAtMost(
        await tenFailures(probe),
        2,
        'calls were made by 10 requests, 4 minutes into the outage and after 10 more had failed',
        'When a trial fails, the breaker must open again.',
      );

      await probe.inject({ kind: 'restore', service: 'carrier' });
      await probe.advanceClock(30_000);
      const { reply, calls: trials } = await ask(probe);
      if (trials.length === 0)
        fail(
          'The carrier had been well for 30 s, and was not even asked. An open breaker must let a trial call through, however long the outage was, or it never learns.',
        );
      expectJson(reply, rateFor(probe.seed, reply.path), { when: 'With the carrier well again' });
      for (let request = 0; request < 3; request++) await expectRate(probe, 'After a trial call had succeeded');

      await tenFailures(probe, BROKEN);
      expectAtMost(
        await tenFailures(probe, BROKEN),
        2,
        'calls were made by 10 requests, after the carrier had answered 10 in a row with a 500',
        'A 5xx is a failure too, and a breaker that has closed must be able to open again.',
      );
      await probe.advanceClock(30_000);
      expectStatus((await ask(probe, UNKNOWN)).reply, 400, 'With a bad postcode, 30 s after a second outage');
      await expectRate(probe, 'After a trial call got a 400, which shows that the carrier is well');
      return `Deep in the outage, 10 requests made ${plural(calls, 'call')}. Afterwards they succeeded again.`;
    },
  },
];
