import { expectJson, fail, isQuery, type Probe, sleep, untilIdle } from 'loadbearing/lab';
import { type Crowd, PROMPT_MS, send } from './crowd.ts';

export interface Sales {
  units: number;
  revenue: number;
}
export const MAX_AGE_S = 120;

export async function categories(probe: Probe): Promise<[string, string, string]> {
  const rows = await probe.sql<{ category: string }>('SELECT DISTINCT category FROM products ORDER BY category');
  const names = rows.map(({ category }) => category);
  const draw = (): string => names.splice(probe.random.int(0, names.length - 1), 1).join();
  return [draw(), draw(), draw()];
}

export async function salesOf(probe: Probe, category: string): Promise<Sales> {
  const [sales] = await probe.sql<Sales>(
    `SELECT SUM(quantity) AS units, SUM(quantity * price) AS revenue FROM order_lines
     WHERE product_id IN (SELECT id FROM products WHERE category = ?)`,
    category,
  );
  return sales as Sales;
}

export async function sell(probe: Probe, category: string): Promise<void> {
  await probe.sql(
    'INSERT INTO order_lines SELECT NULL, 1, id, ?, price FROM products WHERE category = ? LIMIT 1',
    probe.random.int(1, 9),
    category,
  );
}

/** Queries that have ended, other than those that died with their instance. */
export async function rebuilds(probe: Probe): Promise<number> {
  await untilIdle(probe, ['db'], PROMPT_MS);
  return (await probe.calls('db')).filter((call) => isQuery(call) && call.error !== 'cancelled').length;
}

/** Lets a refresh in the background store its answer, so that the clock does not jump in the middle of it. */
export async function settle(probe: Probe): Promise<void> {
  let seen = -1;
  await probe.until(async () => {
    await sleep(10);
    const calls = await probe.calls();
    const quiet = calls.length === seen;
    seen = calls.length;
    const queried = calls.findLast(isQuery)?.end ?? 0;
    return quiet && calls.some(({ op, start }) => op.endsWith('SET') && start >= queried);
  }, 500);
}

export async function expectSales(probe: Probe, category: string, crowd: Crowd, when?: string): Promise<void> {
  const sales = await salesOf(probe, category);
  for (const reply of await crowd.replies) expectJson(reply, sales, when ? { when } : {});
}

/** Holds one instance between its miss and its first write, while another rebuilds from start to finish. */
export async function expectSecondLook(probe: Probe, category: string): Promise<void> {
  const before = await rebuilds(probe);
  for (const matching of ['SET ', 'SADD ', 'INCRBY '])
    await probe.inject({ kind: 'hang', service: 'cache', instance: 2, matching });
  const late = send(probe, category, [2]);
  await sleep(25);
  const early = send(probe, category, [1]);
  await probe.until(early.answered, PROMPT_MS);
  await sleep(10);
  await probe.inject({ kind: 'restore', service: 'cache' });
  await expectSales(probe, category, early);
  await expectSales(probe, category, late);
  if ((await rebuilds(probe)) - before > 1) {
    fail(
      'Instance 2 missed, and before it could take the lock, instance 1 had rebuilt the entry and let go. Instance 2 then rebuilt it again. Read the entry once more after winning the lock.',
    );
  }
}
