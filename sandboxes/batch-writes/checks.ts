import {
  type Call,
  type Check,
  callsOf,
  describeReply,
  expectAtMost,
  expectQueries,
  expectStatus,
  fail,
  type Probe,
  plural,
  type Reply,
} from 'loadbearing/lab';
import { commitSpotter } from './world.ts';

interface Line {
  productId: number;
  quantity: number;
  lot: string;
}

interface Delivery {
  supplier: string;
  lines: Line[];
}

interface Books {
  deliveries: number;
  lines: number;
  /** By product id, from 1. */
  stock: number[];
}

const QUERIES = 25;
const MOST_LINES = 10_000;
const PRODUCTS = 100;
const UNKNOWN_PRODUCT = 9999;

/** The last product is never among the lines, so a check can save it for a line of its own. */
function newDelivery({ random }: Probe, length: number): Delivery {
  const line = (): Line => ({
    productId: random.int(1, PRODUCTS - 1),
    quantity: random.int(1, 50),
    lot: `L${random.int(1, 9999)}`,
  });
  return { supplier: random.token(), lines: Array.from({ length }, line) };
}

function endingIn({ supplier, lines }: Delivery, last: Partial<Line>): Delivery {
  return { supplier, lines: [...lines, { productId: PRODUCTS, quantity: 1, lot: 'last', ...last }] };
}

async function readBooks(probe: Probe): Promise<Books> {
  const [counts] = await probe.sql<Omit<Books, 'stock'>>(
    'SELECT (SELECT COUNT(*) FROM deliveries) AS deliveries, (SELECT COUNT(*) FROM delivery_lines) AS lines',
  );
  const products = await probe.sql<{ stock: number }>('SELECT stock FROM products ORDER BY id');
  return { deliveries: 0, lines: 0, ...counts, stock: products.map(({ stock }) => stock) };
}

function adviceOn(error: string): string {
  if (/too many SQL variables/.test(error))
    return 'One statement takes 32,766 parameters. Send chunks, or one of JSON.';
  if (/locked/.test(error)) return 'Inside a transaction, send every statement through `tx`.';
  if (/syntax|unrecognized|incomplete/.test(error)) return 'Is a list empty, or a value written into the SQL’s text?';
  return '';
}

async function expectSaved(probe: Probe, { supplier, lines }: Delivery, reply: Reply): Promise<void> {
  const when = `For a delivery of ${plural(lines.length, 'line')}`;
  const error =
    reply.status === 201 ? undefined : (await callsOf(probe, reply, 'db')).find((call) => call.error)?.error;
  if (error) fail(`${when}, ${describeReply(reply)}. The database said: “${error}”. ${adviceOn(error)}`.trim());
  expectStatus(reply, 201, when);

  const id = Number((reply.json as { id?: unknown } | undefined)?.id) || 0;
  const [header] = await probe.sql('SELECT supplier FROM deliveries WHERE id = ?', id);
  if (header?.supplier !== supplier) fail(`${when}, the answer’s \`id\` is not that of its row in \`deliveries\`.`);
  const saved = await probe.sql<Line>(
    'SELECT product_id AS productId, quantity, lot FROM delivery_lines WHERE delivery_id = ? ORDER BY id',
    id,
  );
  if (saved.length !== lines.length) fail(`${when}, ${plural(saved.length, 'line was', 'lines were')} saved.`);
  for (const [index, line] of lines.entries()) {
    const [sent, kept] = [JSON.stringify(line), JSON.stringify(saved[index])];
    if (sent !== kept) fail(`${when}, line ${index + 1} was sent as \`${sent}\` and saved as \`${kept}\`.`);
  }
}

async function expectStock(probe: Probe, before: Books, lines: Line[], advice: string): Promise<void> {
  const byProduct = Map.groupBy(lines, ({ productId }) => productId);
  for (const [index, stock] of (await readBooks(probe)).stock.entries()) {
    const own = byProduct.get(index + 1) ?? [];
    const arrived = own.reduce((total, { quantity }) => total + quantity, 0);
    const rise = stock - (before.stock[index] as number);
    if (rise === arrived) continue;
    const seen = `Product ${index + 1} had ${arrived} delivered on ${plural(own.length, 'line')}, and its stock changed by ${rise}.`;
    fail(own.length > 1 && rise > 0 && rise < arrived ? `${seen} ${advice}` : seen);
  }
}

/** Sends a valid delivery, insists that all of it is saved, and resolves to the calls that it took. */
async function deliver(probe: Probe, delivery: Delivery): Promise<Call[]> {
  const before = await readBooks(probe);
  const reply = await probe.post('/deliveries', delivery);
  await expectSaved(probe, delivery, reply);
  const advice = 'An `UPDATE` changes a row once, however many rows it joins to. Sum the quantities first.';
  await expectStock(probe, before, delivery.lines, advice);
  return callsOf(probe, reply, 'db');
}

async function expectNothingSaved(probe: Probe, delivery: Delivery, status: number, when: string): Promise<void> {
  const before = await readBooks(probe);
  const reply = await probe.post('/deliveries', delivery);
  expectStatus(reply, status, when);
  await probe.until(async () => (await probe.gauge('db', 'connectionsOut')) === 0, 1000);
  const after = await readBooks(probe);
  const deliveries = after.deliveries - before.deliveries;
  const lines = after.lines - before.lines;
  const products = after.stock.filter((stock, index) => stock !== before.stock[index]).length;
  if (deliveries === 0 && lines === 0 && products === 0) return;
  fail(
    `${when}, the request failed and left behind ${plural(deliveries, 'delivery', 'deliveries')}, ${plural(lines, 'line')} and changed stock for ${plural(products, 'product')}. Put every write in one transaction, and let the error out of it so that it rolls back.`,
  );
}

/** Makes one write fail while `work` runs. An overflow is used because `RAISE` would pass for a broken constraint. */
async function withFailing(probe: Probe, write: string, work: () => Promise<void>): Promise<void> {
  await probe.sql(`CREATE TRIGGER outage BEFORE ${write} BEGIN SELECT abs(-9223372036854775807 - 1); END`);
  await work();
  await probe.sql('DROP TRIGGER outage');
}

function expectBudget(calls: Call[], lines: number): string {
  const queries = expectQueries(calls, QUERIES);
  const commits = calls.filter(commitSpotter()).length;
  expectAtMost(commits, 1, 'commits for one delivery', 'Others can see it half done, and a crash would leave it so.');
  return `${plural(lines, 'line')} took ${plural(queries, 'query', 'queries')} and one commit.`;
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Every line is saved, and the stock rises to match',
    async run(probe) {
      await deliver(probe, newDelivery(probe, 1));
      const delivery = newDelivery(probe, 5);
      const repeat = { productId: delivery.lines[0]?.productId ?? 1, quantity: 7, lot: 'O’Neill\'s "B" \\ 2' };
      const odd = ['', ' 007 '].map((lot) => ({ ...repeat, lot }));
      await deliver(probe, { ...delivery, lines: [...delivery.lines, ...odd, repeat, repeat] });
      await deliver(probe, newDelivery(probe, 0));
      return 'Deliveries of 1, 9 and 0 lines were saved as sent, with repeated lines, an empty lot, and quotes and spaces in others.';
    },
  },
  {
    id: 'all-or-nothing',
    title: 'A delivery that fails leaves nothing behind',
    needs: 'answers',
    async run(probe) {
      const attempt = (last: Partial<Line>, status: number, when: string): Promise<void> =>
        expectNothingSaved(probe, endingIn(newDelivery(probe, 4), last), status, when);
      await attempt({ productId: UNKNOWN_PRODUCT }, 422, 'With an unknown product on the last line');
      await attempt({ quantity: 0 }, 422, 'With a quantity of 0 on the last line');
      await attempt({ quantity: -3 }, 422, 'With a quantity of -3 on the last line');
      await withFailing(probe, `INSERT ON delivery_lines WHEN NEW.product_id = ${PRODUCTS}`, () =>
        attempt({}, 500, 'With the database failing to save the last line'),
      );
      await withFailing(probe, `UPDATE ON products WHEN NEW.id = ${PRODUCTS}`, () =>
        attempt({}, 500, 'With the database failing to update the last product'),
      );
      await deliver(probe, newDelivery(probe, 3));
      return 'Three invalid deliveries and two failed writes changed nothing, and the next delivery was saved.';
    },
  },
  {
    id: 'round-trips',
    title: `At most ${QUERIES} queries and one commit`,
    needs: 'answers',
    run: async (probe) => expectBudget(await deliver(probe, newDelivery(probe, 60)), 60),
  },
  {
    id: 'large',
    title: 'The same holds for 10,000 lines',
    needs: 'round-trips',
    async run(probe) {
      const seen = expectBudget(await deliver(probe, newDelivery(probe, MOST_LINES)), MOST_LINES);
      const spoilt = endingIn(newDelivery(probe, MOST_LINES - 1), { productId: UNKNOWN_PRODUCT });
      await expectNothingSaved(probe, spoilt, 422, 'With an unknown product on line 10,000');
      return `${seen} With a bad last line, none was kept.`;
    },
  },
  {
    id: 'together',
    title: 'Deliveries that arrive together all count',
    needs: 'answers',
    async run(probe) {
      const before = await readBooks(probe);
      const deliveries = Array.from({ length: 4 }, () => endingIn(newDelivery(probe, 0), { quantity: 5 }));
      await probe.inject({ kind: 'hang', service: 'db' });
      const sent = Promise.all(deliveries.map((delivery) => probe.post('/deliveries', delivery)));
      await probe.until(async () => (await probe.gauge('db', 'open')) >= deliveries.length, 1000);
      await probe.inject({ kind: 'restore', service: 'db' });
      for (const [index, reply] of (await sent).entries())
        await expectSaved(probe, deliveries[index] as Delivery, reply);
      await expectStock(
        probe,
        before,
        deliveries.flatMap(({ lines }) => lines),
        'The deliveries overlapped, and wrote totals made from the same old figure. Let the database add: `stock = stock + …`.',
      );
      return 'Four deliveries of one product overlapped, and its stock rose by all four.';
    },
  },
];
