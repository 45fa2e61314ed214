import {
  type Check,
  type Client,
  expectCost,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  plural,
  quickest,
  type Reply,
} from 'loadbearing/lab';
import { type Figures, figuresOf, type Ledger, ledgerOf, wholesaleLedgerOf } from './world.ts';

type Send = (client: Client) => Promise<Reply>;

const BUDGET = 10;
/**
 * An upload is mostly transport, which is the same for every server: many times that would have room for a scan. A busy
 * machine holds it up by tens of milliseconds.
 */
const UPLOAD_BUDGET = { times: 3, allowanceMs: 100 };
const LARGEST = 16_000;
/** Doubling finds a quadratic answer out at a size that it can still finish promptly. */
const SIZES = [500, 1000, 2000, 4000, 8000, LARGEST];
/** Copies become far dearer once an array is a large object, so a copying answer should be stopped before that. */
const WHOLESALE_SIZES = [8000, 11_000, LARGEST];
/** Below this, a request is cheap to repeat at twice the size, where the verdict is clearer. */
const SLOW_MS = 80;
/** To be stopped short of the largest size, an answer must be over its budget by this factor, which noise cannot be. */
const CLEARLY = 2.5;
const ADVICE = 'Look for a scan or a copy of one long list that runs for each item of another.';
// Chunked, so that the tab need not copy a large body to find its length.
const HEADERS = { 'content-type': 'application/json', 'transfer-encoding': 'chunked' };

const countOrders = (rows: Figures[]): number => rows.reduce((sum, row) => sum + row?.orders, 0);

function uploaderOf(id: number, ledger: Ledger): Send {
  const body = JSON.stringify(ledger);
  return async (client) => {
    const reply = await client.send('PUT', `/ledgers/${id}`, body, { headers: HEADERS });
    expectStatus(reply, 204);
    return reply;
  };
}

/** Asks for a ledger's figures and tests them. No order is below 100, so a new `min` each time has the same answer. */
function askerOf(probe: Probe, id: number, ledger: Ledger): Send {
  const figures = figuresOf(ledger);
  return async (client) => {
    const reply = await client.get(`/ledgers/${id}/figures?min=${probe.random.int(0, 9999) / 100}`);
    expectJson(reply, figures, { when: `With ${plural(ledger.orders.length, 'order')}` });
    return reply;
  };
}

/** Times an upload together with the first figures, since an index may be built at either and then kept. */
function starterOf(upload: Send, ask: Send): Send {
  return async (client) => {
    const { ms } = await upload(client);
    const reply = await ask(client);
    return { ...reply, ms: ms + reply.ms };
  };
}

async function expectFigures(probe: Probe, id: number, ledger: Ledger, min: number, when: string): Promise<void> {
  const expected = figuresOf(ledger, min);
  const reply = await probe.get(`/ledgers/${id}/figures?min=${min}`);
  const lastOfEach = [...new Map(ledger.orders.map((order) => [order.by, order])).values()];
  const buyers = countOrders(figuresOf({ ...ledger, orders: lastOfEach }));
  if (min === 0 && Array.isArray(reply.json) && countOrders(reply.json) === buyers && buyers < countOrders(expected)) {
    fail(
      `The figures count ${buyers} of ${countOrders(expected)} orders: one for each customer who bought anything. A Map holds one value for a key, so a second order replaces the first.`,
    );
  }
  expectJson(reply, expected, { when });
}

/** Sends a request once to each server, to see whether it is worth measuring properly. */
async function seemsSlow(send: Send, own: Client, reference: Client, slowMs: number = SLOW_MS): Promise<boolean> {
  const [{ ms }, theirs] = [await send(own), await send(reference)];
  return ms >= slowMs && ms >= 2 * theirs.ms;
}

function timesOf(send: Send, own: Client, reference: Client): Promise<number[]> {
  return quickest(
    () => send(own),
    () => send(reference),
  );
}

function comparison(what: string, ms: number, referenceMs: number): string {
  return `${what} took ${Math.round(ms)} ms at best, ${Math.round(ms / referenceMs)} times the ${referenceMs.toFixed(1)} ms of the reference solution`;
}

async function describeGrowth(probe: Probe, size: number, ms: number): Promise<string> {
  const tenth = ledgerOf(probe.random, size / 10);
  await uploaderOf(1, tenth)(probe);
  const ask = askerOf(probe, 1, tenth);
  const [tenthMs = 0] = await quickest(() => ask(probe));
  return `Your server took ${Math.round(ms / tenthMs)} times as long as it did for a tenth of the orders.`;
}

async function expectPromptWholesale(probe: Probe, reference: Client, size: number): Promise<void> {
  const ledger = wholesaleLedgerOf(probe.random, size);
  const upload = uploaderOf(1, ledger);
  await upload(probe);
  await upload(reference);
  const ask = askerOf(probe, 1, ledger);
  // Copying an array is much quicker than searching it, so suspicion starts sooner.
  if (!(await seemsSlow(ask, probe, reference, SLOW_MS / 2))) return;
  const [ms = 0, referenceMs = 0] = await timesOf(ask, probe, reference);
  if (ms <= referenceMs * BUDGET * CLEARLY) return;
  const what = `The figures for ${plural(size, 'order')} by one customer`;
  fail(
    `${comparison(what, ms, referenceMs)}; the budget is ${BUDGET} times. Is a customer’s list copied or searched for each order added to it?`,
  );
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Every region has the right figures',
    async run(probe) {
      const { random } = probe;
      const first = ledgerOf(random, 200);
      const { customers, orders } = ledgerOf(random, 100);
      await uploaderOf(1, first)(probe);
      await expectFigures(probe, 1, first, 0, 'With 200 orders');

      const islander = { email: 'islander@shop.example', region: 'islands' };
      const others: [when: string, ledger: Ledger][] = [
        ['With a region that sold nothing', { customers: [...customers, islander], orders }],
        ['After a ledger was replaced by one with repeated orders', { customers, orders: [...orders, ...orders] }],
        ['With orders by unlisted customers', { customers: customers.slice(20), orders }],
        ['With an empty ledger', { customers: [], orders: [] }],
      ];
      for (const [when, ledger] of others) {
        await uploaderOf(2, ledger)(probe);
        await expectFigures(probe, 2, ledger, 0, when);
      }
      await expectFigures(probe, 1, first, random.pick(first.orders).total, 'Back at the first ledger, with a `min`');
      expectStatus(await probe.get('/ledgers/3/figures?min=0'), 404);
      return 'Five ledgers came out right, with repeat buyers, unlisted customers and a region that sold nothing.';
    },
  },
  {
    id: 'cost',
    title: 'The time keeps in step, up to 16,000 orders',
    needs: 'answers',
    timed: true,
    async run(probe) {
      const reference = await probe.reference();
      let seen = '';
      for (const size of SIZES) {
        const ledger = ledgerOf(probe.random, size);
        const orders = plural(size, 'order');
        const ask = askerOf(probe, size, ledger);
        const start = starterOf(uploaderOf(size, ledger), ask);
        const startsSlowly = await seemsSlow(start, probe, reference);

        if (size === LARGEST) {
          seen = await expectCost(probe, ask, BUDGET, `That was for the figures of ${orders}. ${ADVICE}`);
        } else if (await seemsSlow(ask, probe, reference)) {
          const [ms = 0, referenceMs = 0] = await timesOf(ask, probe, reference);
          if (ms > referenceMs * BUDGET * CLEARLY) {
            const growth = await describeGrowth(probe, size, ms);
            fail(
              `${comparison(`The figures for ${orders}`, ms, referenceMs)}; the budget is ${BUDGET} times. ${growth} ${ADVICE}`,
            );
          }
        }

        // Judged after the figures, so that an answer which is slow every time is told so.
        if (!startsSlowly) continue;
        const [ms = 0, referenceMs = 0] = await timesOf(start, probe, reference);
        if (ms > referenceMs * UPLOAD_BUDGET.times + UPLOAD_BUDGET.allowanceMs) {
          fail(
            `${comparison(`Uploading ${orders} and getting their first figures`, ms, referenceMs)}; the budget is ${UPLOAD_BUDGET.times} times, plus ${UPLOAD_BUDGET.allowanceMs} ms. ${ADVICE}`,
          );
        }
      }
      for (const size of WHOLESALE_SIZES) await expectPromptWholesale(probe, reference, size);
      return seen;
    },
  },
];
