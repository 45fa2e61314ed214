import {
  type Call,
  type Check,
  callsOf,
  expectAtMost,
  expectJson,
  expectQueries,
  expectStatus,
  fail,
  isQuery,
  type Probe,
  plural,
  type Reply,
  sum,
} from 'loadbearing/lab';
import { CUSTOMERS } from './world.ts';

interface Order {
  id: number;
  status: string;
  total: number;
  lines: { product_id: number; quantity: number; price: number }[];
  notes: string[];
}

const CUSTOMER_WITHOUT_ORDERS = 999;

const pathOf = (customer: number): string => `/customers/${customer}/orders`;

async function ordersOf(probe: Probe, customer: number): Promise<Order[]> {
  const rows = await probe.sql<{ id: number; status: string; total: number; lines: string; notes: string }>(
    `SELECT id, status,
       (SELECT TOTAL(quantity * price) FROM order_lines WHERE order_id = o.id) AS total,
       (SELECT json_group_array(json_object('product_id', product_id, 'quantity', quantity, 'price', price) ORDER BY id)
        FROM order_lines WHERE order_id = o.id) AS lines,
       (SELECT json_group_array(body ORDER BY id) FROM order_notes WHERE order_id = o.id) AS notes
     FROM orders o WHERE customer_id = ? ORDER BY id DESC LIMIT 10`,
    customer,
  );
  return rows.map((row) => ({ ...row, lines: JSON.parse(row.lines), notes: JSON.parse(row.notes) }));
}

/** Places an order whose lines are all alike, as are its notes. Its own row goes last, so it appears whole. */
async function place(probe: Probe, customer: number, lines: number, notes: number): Promise<void> {
  const next = '(SELECT MAX(id) + 1 FROM orders)';
  const note = `Ring twice, and quote "${probe.random.token()}"`;
  for (let line = 0; line < lines; line++)
    await probe.sql(`INSERT INTO order_lines VALUES (NULL, ${next}, 7, 2, 1749)`);
  for (let left = notes; left > 0; left--) await probe.sql(`INSERT INTO order_notes VALUES (NULL, ${next}, ?)`, note);
  await probe.sql(`INSERT INTO orders VALUES (${next}, ?, 'paid')`, customer);
}

/** The likely cause of a wrong list, where its shape gives that away. */
function diagnose(given: Partial<Order>[], orders: Order[]): string | undefined {
  if (given.length < orders.length) {
    return `${plural(given.length, 'order')} came back, of ${orders.length}. A \`LIMIT\` on a join counts joined rows, and an inner join drops an order that has nothing to join to.`;
  }
  for (const { id, lines, notes, total } of orders) {
    const own = given.find((order) => order?.id === id);
    for (const [name, due, got] of [
      ['line', lines, own?.lines],
      ['note', notes, own?.notes],
    ] as const) {
      if (Array.isArray(got) && got.length > 0 && got.length < due.length) {
        return `Order ${id} has ${plural(due.length, name)}, and ${got.length} came back. If you remove repeats, remember that real ones differ only in their ids.`;
      }
    }
    if (total > 0 && notes.length > 1 && own?.total === total * notes.length) {
      return `Order ${id}’s total is ${own.total}, which is ${notes.length} times too much: each line was added once for each of its ${notes.length} notes.`;
    }
  }
  return undefined;
}

/** Asks for a customer's orders and insists that they are right. Resolves to them, and to what the request cost. */
async function askFor(probe: Probe, customer: number): Promise<{ orders: Order[]; calls: Call[] }> {
  const orders = await ordersOf(probe, customer);
  const reply = await probe.get(pathOf(customer));
  const cause = Array.isArray(reply.json) && diagnose(reply.json, orders);
  if (cause) fail(cause);
  expectJson(reply, orders);
  return { orders, calls: await callsOf(probe, reply, 'db') };
}

/** Steps under one parent are loops inside each other. A subquery, or an arm of a union, has a parent of its own. */
function joinsLinesToNotes(plan: string[]): boolean {
  const depths = plan.map((step) => step.search(/\S/));
  const parentsOf = (index: string): number[] =>
    plan.flatMap((step, at) =>
      step.includes(index) && !step.includes('EXISTS')
        ? depths.findLastIndex((depth, before) => before < at && depth < (depths[at] ?? 0))
        : [],
    );
  return parentsOf('lines_by_order').some((parent) => parentsOf('notes_by_order').includes(parent));
}

/** Holds a request at one of its statements, once `earlier` others have ended, and places an order meanwhile. */
async function interrupt(probe: Probe, customer: number, statement: string, earlier: number): Promise<Reply> {
  const ended = async (): Promise<number> => (await probe.calls('db')).filter(isQuery).length;
  const due = (await ended()) + earlier;
  await probe.inject({ kind: 'hang', service: 'db', matching: statement });
  // A statement with values written into it may not come again, and then nothing is held.
  let answered = false;
  const reply = probe.get(pathOf(customer)).finally(() => {
    answered = true;
  });
  await probe.until(async () => answered || ((await ended()) >= due && (await probe.gauge('db', 'open')) > 0), 2000);
  // The probe's own writes ignore the lock that a customer's would wait for.
  if (await probe.gauge('db', 'locked')) {
    fail(
      'The request holds the database’s write lock while it reads. The list stays whole, but nobody can place an order while the support desk reads one. Make the queries agree without a lock.',
    );
  }
  await place(probe, customer, 2, 2);
  await probe.inject({ kind: 'restore', service: 'db' });
  return reply;
}

/** Whether the reply is right for this state of the orders. */
function shows(reply: Reply, orders: Order[]): boolean {
  try {
    expectJson(reply, orders);
    return true;
  } catch {
    return false;
  }
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Every line, note and total is right',
    async run(probe) {
      const customer = probe.random.int(1, CUSTOMERS);
      await askFor(probe, customer);
      await askFor(probe, CUSTOMER_WITHOUT_ORDERS);
      for (const [lines, notes] of [
        [0, 0],
        [0, 2],
        [2, 0],
        [2, 3],
      ] as const)
        await place(probe, customer, lines, notes);
      await askFor(probe, customer);
      return `Customer ${customer}’s orders are right, with repeated lines and notes, and with none.`;
    },
  },
  {
    id: 'rows',
    title: 'Rows add up, and do not multiply',
    needs: 'answers',
    async run(probe) {
      const { orders, calls } = await askFor(probe, probe.random.int(1, CUSTOMERS));
      const lines = orders.flatMap((order) => order.lines).length;
      const notes = orders.flatMap((order) => order.notes).length;
      const rows = sum(calls, 'rows');
      const answer = `${orders.length} orders, ${lines} lines and ${notes} notes`;
      const multiplies = calls.some(({ plan = [] }) => joinsLinesToNotes(plan));
      const advice = multiplies ? 'A join pairs each line with each note.' : 'Fetch only what belongs to these orders.';
      expectAtMost(
        rows,
        2 * orders.length + lines + notes,
        'rows left the database',
        `The answer holds ${answer}. ${advice}`,
      );
      if (multiplies) {
        fail(
          'Few rows left the database, but a plan searches `lines_by_order` and `notes_by_order` in one join. Every pair is still built, and then thrown away.',
        );
      }
      return `${plural(rows, 'row')} for ${answer}.`;
    },
  },
  {
    id: 'queries',
    title: 'At most 4 queries a request',
    needs: 'answers',
    async run(probe) {
      const { orders, calls } = await askFor(probe, probe.random.int(1, CUSTOMERS));
      return `${plural(expectQueries(calls, 4), 'query', 'queries')} for ${orders.length} orders.`;
    },
  },
  {
    id: 'new-order',
    title: 'A new order neither waits nor tears the list',
    needs: 'queries',
    async run(probe) {
      const customer = probe.random.int(1, CUSTOMERS);
      // Whichever order is pushed off the list must have something to lose.
      for (let placed = 0; placed < 10; placed++) await place(probe, customer, 1, 1);
      const { calls } = await askFor(probe, customer);
      const queries = calls.filter(isQuery);
      for (const [index, { label }] of queries.entries()) {
        const before = await ordersOf(probe, customer);
        const reply = await interrupt(probe, customer, label, index);
        const when = `With an order placed just before query ${index + 1} of ${queries.length}`;
        expectStatus(reply, 200, when);
        if (!shows(reply, before) && !shows(reply, await ordersOf(probe, customer))) {
          fail(
            `${when}, the answer was neither the old list nor the new one. The queries disagreed about which ten orders are the latest. Decide that once, and pass the ids on.`,
          );
        }
      }
      return `The list stayed whole when an order was placed just before ${queries.length === 1 ? 'its query' : `each of its ${queries.length} queries`}.`;
    },
  },
];
