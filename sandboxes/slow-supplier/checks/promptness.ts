import { type Check, expectStatus, fail, plural } from 'loadbearing/lab';
import { CLIENT_TIMEOUT_MS } from '../world.ts';
import { askForQuote, expectQuote, GAVE_UP } from './customer.ts';

const SLOW_MS = 300;

export const promptness: Check = {
  id: 'promptness',
  title: 'No customer is left without an answer',
  needs: 'answers',
  hint: 'The p99 is the customer’s patience, and no number of yours. Open the slowest trace: what would have ended that request if the supplier had never come back?',
  setup: { instances: 1 },
  async run(probe) {
    await probe.inject({ kind: 'slow', service: 'supplier', extraMs: SLOW_MS });
    await expectQuote(probe, `With the supplier taking ${SLOW_MS} ms`);
    await probe.inject({ kind: 'restore', service: 'supplier' });

    // One of the two is refused first, so that it meets the silence on a retry.
    await probe.inject({ kind: 'cut', service: 'supplier', times: 1 });
    await probe.inject({ kind: 'hang', service: 'supplier' });
    const replies = await Promise.all([1, 2].map((id) => askForQuote(probe, id, { timeoutMs: CLIENT_TIMEOUT_MS })));
    for (const reply of replies) expectStatus(reply, GAVE_UP, 'With the supplier silent');

    const open = (): Promise<number> => probe.gauge('supplier', 'open');
    if (!(await probe.until(async () => (await open()) === 0, 1000)))
      fail(
        `Both customers had been answered, and a second later the supplier still had ${plural(await open(), 'call')} open.`,
      );
    return 'A slow supplier was waited for. A silent one was given up on in time, with no call left open.';
  },
};
