import { type Check, expectStatus, fail, type Probe, plural, untilIdle } from 'loadbearing/lab';
import { CLIENT_TIMEOUT_MS } from '../world.ts';
import { askForQuote, expectQuote, GAVE_UP } from './customer.ts';

const SLOW_MS = 300;
// Both waits are real, so they are for different products and pass together.
const SLOW_PRODUCT = 3;
const SILENT = { products: [11, 12], path: '/terms/1' };

async function meetSilence(probe: Probe): Promise<void> {
  // One of the two is refused first, so that it meets the silence on a retry.
  await probe.inject({ kind: 'cut', service: 'supplier', matching: SILENT.path, times: 1 });
  await probe.inject({ kind: 'hang', service: 'supplier', matching: SILENT.path });
  const quotes = SILENT.products.map((id) => askForQuote(probe, id, { timeoutMs: CLIENT_TIMEOUT_MS }));
  for (const reply of await Promise.all(quotes)) expectStatus(reply, GAVE_UP, 'With the supplier silent');
}

export const promptness: Check = {
  id: 'promptness',
  title: 'No customer is left without an answer',
  needs: 'answers',
  hint: 'The p99 is the customer’s patience, and no number of yours. Open the slowest trace: what would have ended that request if the supplier had never come back?',
  setup: { instances: 1 },
  async run(probe) {
    const open = (): Promise<number> => probe.gauge('supplier', 'open');
    await probe.inject({ kind: 'slow', service: 'supplier', matching: `/terms/${SLOW_PRODUCT}`, extraMs: SLOW_MS });
    await Promise.all([
      expectQuote(probe, `With the supplier taking ${SLOW_MS} ms`, SLOW_PRODUCT),
      // The slow call goes out first, or a quick circuit breaker could rightly refuse it.
      probe.until(async () => (await open()) > 0, CLIENT_TIMEOUT_MS).then(() => meetSilence(probe)),
    ]);

    if (!(await untilIdle(probe, ['supplier'], 1000)))
      fail(
        `Every customer had been answered, and a second later the supplier still had ${plural(await open(), 'call')} open.`,
      );
    return 'A slow supplier was waited for. A silent one was given up on in time, with no call left open.';
  },
};
