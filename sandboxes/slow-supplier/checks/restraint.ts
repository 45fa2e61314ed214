import { type Check, callsOf, expectAtMost, expectStatus, fail, type Probe, plural } from 'loadbearing/lab';
import { BROKEN, FLAKY, POOL_SIZE, services } from '../world.ts';
import { askForQuote, expectQuote, GAVE_UP } from './customer.ts';

const MOST_FOR_ONE = 3;
const PAUSE_MS = 10;
const QUOTES = 40;
const MOST_FOR_ALL = 60;
/** Quotes that succeed before each failure, so that the failure is a lone one. */
const CALM = 10;

/** Enough good quotes for a budget with no ceiling to save up a storm, at one retry for every five. */
const GOOD_SPELL = 120;
const TOGETHER = 4;

async function goodSpell(probe: Probe): Promise<void> {
  for (let sent = 0; sent < GOOD_SPELL; sent += TOGETHER) {
    const replies = await Promise.all(Array.from({ length: TOGETHER }, () => askForQuote(probe)));
    for (const reply of replies) expectStatus(reply, 201, 'With nothing wrong');
  }
  // A budget that is a share of recent traffic has a ceiling too: it forgets.
  await probe.advanceClock(120_000);
}

async function calm(probe: Probe, when: string): Promise<void> {
  for (let turn = 0; turn < CALM; turn++) expectStatus(await askForQuote(probe), 201, when);
}

/** Asks for quotes, one after another, from a supplier that fails them all. Resolves to how many calls they made. */
async function outage(probe: Probe, when: string, productId?: number): Promise<number> {
  let total = 0;
  for (let quote = 1; quote <= QUOTES; quote++) {
    const reply = await askForQuote(probe, productId);
    expectStatus(reply, GAVE_UP, when);
    const calls = await callsOf(probe, reply, 'supplier');
    expectAtMost(calls.length, MOST_FOR_ONE, 'calls were made for one quote, to a supplier that was already failing');
    total += calls.length;
    if (total > MOST_FOR_ALL)
      fail(
        `${when}, ${quote} quotes in a row had already made ${total} calls; the budget for ${QUOTES} is ${MOST_FOR_ALL}.`,
      );
  }
  return total;
}

/** Judged on the mean, since jitter makes some pauses short on purpose. */
async function expectPauses(probe: Probe): Promise<void> {
  const byQuote = Map.groupBy(await probe.calls('supplier'), ({ request }) => request);
  const pauses = [...byQuote].flatMap(([request, calls]) =>
    request > 0 ? calls.slice(1).map((call, index) => call.start - (calls[index]?.end ?? 0)) : [],
  );
  const mean = pauses.reduce((sum, pause) => sum + pause, 0) / pauses.length;
  // A millisecond is allowed for, since a timer can fire that much early.
  if (mean < PAUSE_MS - 1)
    fail(`A quote’s calls were ${mean.toFixed(1)} ms apart on average; they should be at least ${PAUSE_MS} ms apart.`);
}

async function expectRecovery(probe: Probe): Promise<void> {
  await probe.inject({ kind: 'restore', service: 'supplier' });
  await probe.advanceClock(30_000);
  await expectQuote(probe, 'With the supplier well for 30 seconds');
}

export const restraint: Check = {
  id: 'restraint',
  title: 'A struggling supplier is given room to recover',
  needs: 'answers',
  hint: 'Chart the calls for terms, once quotes are getting through. Customers ask at a steady rate, so what should the slope do when the supplier refuses calls, and what does it do?',
  // It counts calls over some 220 quotes, to which round trips would only add waiting.
  setup: { instances: 1, ...services(0, POOL_SIZE, 0) },
  async run(probe) {
    await goodSpell(probe);
    await calm(probe, 'With nothing wrong');
    await probe.inject({ kind: 'cut', service: 'supplier', times: 1 });
    await expectQuote(probe, 'With one call dropped');

    await probe.inject({ kind: 'cut', service: 'supplier' });
    const calls = await outage(probe, 'With the supplier refusing calls after a long good spell');
    await expectRecovery(probe);
    await calm(probe, 'After the outage');
    await expectQuote(probe, `With a lone 503, after an outage and ${CALM} good quotes`, FLAKY);

    await outage(probe, 'With the supplier answering 500', BROKEN);
    await expectRecovery(probe);
    await expectPauses(probe);
    return `Lone failures were hidden. In an outage ${QUOTES} quotes made ${plural(calls, 'call')}, and afterwards quotes worked again.`;
  },
};
