import { defineLab, type LabDefinition, type Measure, rateKnob, sleep } from 'loadbearing/lab';
import { answers } from './checks/answers.ts';
import { baskets } from './checks/baskets.ts';
import { charges } from './checks/charges.ts';
import { crowd } from './checks/crowd.ts';
import { fairness } from './checks/fairness.ts';
import { from, PRODUCTS, services } from './world.ts';

type Visit = Parameters<LabDefinition['demo']['visit']>[0];

const PATIENCE_MS = 1500;
const SECOND_TAP_MS = 100;

/** One shopper's way from the sale page to an order. Resolves to whether they got there. */
async function buy({ get, send, post, random, index }: Visit): Promise<boolean> {
  const account = `buyer-${index}`;
  const product = random.int(1, PRODUCTS);
  if ((await get('/sale', from(account))).failed) return false;
  if ((await get(`/stock/${product}`, from(account))).failed) return false;
  if ((await send('PUT', `/basket/${product}`, { quantity: 1 }, from(account))).failed) return false;
  await sleep(random.int(20, 120));

  const options = from(account, { accept: [409] }, random.token());
  const taps = [post('/checkout', undefined, options)];
  if (index % 3 === 0) taps.push(sleep(SECOND_TAP_MS).then(() => post('/checkout', undefined, options)));
  return (await Promise.all(taps)).some(({ status }) => status === 201);
}

const doubleCharges: Measure = {
  name: 'doubleCharges',
  label: 'Double charges',
  unit: '',
  combine: 'sum',
  watch(record) {
    const charged = new Set<unknown>();
    return {
      call({ service, status, body }) {
        const account = (body as { account?: unknown } | undefined)?.account;
        const isCharge = service === 'payments' && status === 201;
        record(Number(isCharge && charged.has(account)));
        if (isCharge) charged.add(account);
      },
    };
  },
};

export default defineLab({
  incident: true,
  demo: {
    knobs: {
      rate: { ...rateKnob(80, [8, 20, 40, 80, 120]), unit: 'arrivals/s' },
      instances: { label: 'Instances', unit: '', values: [1, 2, 3, 4], initial: 3 },
      listMs: { label: 'Building the list', unit: 'ms', values: [75, 200, 400, 600], initial: 400 },
      chargeMs: { label: 'Taking a payment', unit: 'ms', values: [20, 50, 250, 500], initial: 250 },
    },
    setup: ({ instances, listMs, chargeMs }) => ({
      instances,
      ...services({ hopMs: 1, stockMs: 75, listMs, chargeMs }),
    }),
    seconds: 6,
    timeoutMs: PATIENCE_MS,
    async visit(visit) {
      const { get, index, random, record } = visit;
      const turn = index % 8;
      if (turn === 0) record('lostSales', (await buy(visit)) ? 0 : 100);
      else if (turn % 3 === 0) await get('/sale', from(`browser-${index}`));
      else await get(`/stock/${random.int(1, PRODUCTS)}`, from('account-4417', { accept: [429] }));
    },
    simulates: ({ listMs }) =>
      `${listMs} ms for the warehouse to build its list, and the sale’s visitors, who wait ${PATIENCE_MS / 1000} s for an answer`,
    measures: [
      { name: 'lostSales', label: 'Buyers left with nothing', unit: '%', combine: 'mean', headline: true },
      doubleCharges,
    ],
    claims: [
      { metric: 'lostSales', bad: [80, 100], good: [0, 15] },
      { metric: 'doubleCharges', bad: [0, 4], good: [0, 0] },
      { metric: 'p50Ms', ratio: 4 },
    ],
    sample: { method: 'GET', path: '/sale', headers: { 'X-Account': 'ada' } },
  },

  exercise: {
    task: 'The sale is open and almost nobody can buy. The warehouse system belongs to another team and will get no faster today, the balancer sends any request to any instance, and the payment provider charges for every call that reaches it. Make the service keep these promises.',
    rules: [
      'Every route keeps its answers, and every order is saved in `sale_orders`. `/stock/:id` is the warehouse’s count at that moment, and `/sale` is at most 5 seconds old.',
      'However many people open `/sale` together, they all get it and the warehouse builds it once. If a build fails, or its instance dies, the page works again within 10 seconds.',
      'An account may look up stock 20 times a minute, spread out or all at once. Beyond that it gets 429, with a `Retry-After` that is long enough, and the warehouse hears nothing. A burst may get at most 24 through, and another half a minute later at most 12.',
      'A basket keeps all that was put in it for at least an hour, through a restart, and when two tabs add to it at once. Checkout empties it.',
      'An account is charged once for each `Idempotency-Key`, even if the provider takes 10 seconds or the order then fails to save. A repeat gets the same order, or 409 while there is none yet. If the basket was empty or the provider could not be reached, the key can be used again.',
    ],
    setup: { instances: 3, ...services({ hopMs: 1, stockMs: 1, listMs: 1, chargeMs: 1 }) },
    checks: [answers, crowd, fairness, baskets, charges],
    hints: [
      'Follow a buyer: the sale page, the stock count, the basket, the checkout. Find the first step that fails, and ask of its trace whether the time is work or waiting. A step that few buyers reach has hardly been tested.',
      'Two things fill the warehouse’s queue, and either is enough to lose sales. For the rest, read each file as though three copies were running and every request had a twin a few milliseconds behind it.',
      'All four fixes need something that every instance can see, changed in one step. The shared cache has `incr` for counting, `hSet` for one field of many, and `set` with `NX` for choosing who goes first.',
    ],
    sample: { method: 'GET', path: '/sale', headers: { 'X-Account': 'ada' } },
  },
});
