import {
  type Check,
  callsOf,
  expectAtMost,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  plural,
  type Reply,
  sum,
} from 'loadbearing/lab';

interface Visit {
  id: number;
  day: string;
  fee: number;
}

interface List {
  reason: string;
  visits: Visit[];
}

const DEFAULT_SIZE = 20;
const MAX_SIZE = 100;
const REFUSALS = [400, 422];

/** Queries that the rules do not allow, each with the likely cause of a failure. */
const OUT_OF_RANGE = {
  'size=101': 'A size that the client chooses needs a maximum that the server chooses.',
  'size=1000000': 'A size that the client chooses needs a maximum that the server chooses.',
  'size=-1': 'SQLite reads a negative `LIMIT` as no limit, so a size needs a minimum as well as a maximum.',
  'size=0': 'A size starts at 1.',
  'size=all': '`Number` turns a word into `NaN`, which passes through `Math.min` and `Math.max` unchanged.',
  'size=2.5': '`LIMIT` takes only a whole number.',
  'page=0': 'Pages count from 1.',
  'page=-1': 'Pages count from 1.',
  'page=1.33': '`OFFSET` takes only a whole number, so a page must be one too.',
  'page=last': '`Number` turns a word into `NaN`, which passes through `Math.min` and `Math.max` unchanged.',
  'page=99999999999999999999': '`OFFSET` must fit in 64 bits. `Number.isSafeInteger` rejects a page as large as this.',
};

async function anyReason(probe: Probe): Promise<string> {
  return probe.random.pick(await probe.sql<{ reason: string }>('SELECT DISTINCT reason FROM visits ORDER BY 1')).reason;
}

async function listOf(probe: Probe, reason: string): Promise<List> {
  const visits = await probe.sql<Visit>('SELECT id, day, fee FROM visits WHERE reason = ? ORDER BY fee DESC', reason);
  return { reason, visits };
}

function pathOf({ reason }: List, query: string): string {
  return `/visits?reason=${encodeURIComponent(reason)}${query && `&${query}`}`;
}

function bodyOf(reply: Reply): { items: (Partial<Visit> | null)[]; total: unknown } {
  const { items, total } = (reply.json ?? {}) as { items?: unknown; total?: unknown };
  if (!Array.isArray(items)) fail(`\`GET ${reply.path}\` should answer with \`{ items: […], total }\`.`);
  return { items, total };
}

/** Asks for a page and insists that it is right, in whatever order it puts equal fees. Resolves to its visits. */
async function askFor(probe: Probe, list: List, asked: { page?: number; size?: number }): Promise<Visit[]> {
  const { page = 1, size = DEFAULT_SIZE } = asked;
  const query = Object.entries(asked).map(([name, value]) => `${name}=${value}`);
  const reply = await probe.get(pathOf(list, query.join('&')));
  expectStatus(reply, 200);
  const { items, total } = bodyOf(reply);
  const request = `\`GET ${reply.path}\``;
  const slice = list.visits.slice((page - 1) * size, page * size);

  if (items.length !== slice.length) {
    fail(
      `${request} returned ${plural(items.length, 'visit')}. At ${size} a page, page ${page} should hold ${slice.length} of the ${list.visits.length} matches.`,
    );
  }
  if (total !== list.visits.length) {
    const advice =
      slice.length === 0
        ? 'A page past the end has no row to carry the total, and still needs one.'
        : 'Count all that match the filter now, on every page.';
    fail(`${request} gave a total of ${JSON.stringify(total)}; it should be ${list.visits.length}. ${advice}`);
  }

  const unused = new Map(list.visits.map((visit) => [visit.id, visit]));
  const expected = slice.map(({ fee }, index) => {
    const visit = unused.get(items[index]?.id ?? 0);
    if (visit?.fee !== fee) {
      fail(
        `${request} has \`${JSON.stringify(items[index])}\` at \`items[${index}]\`, where the next matching visit with a fee of ${fee} belongs. The highest fee comes first, and page 1 skips nothing.`,
      );
    }
    unused.delete(visit.id);
    return visit;
  });
  expectJson({ ...reply, json: { items } }, { items: expected });
  return expected;
}

/** Leaves the visits with one index, which serves the sort and holds equal fees in the given order of id. */
async function replaceIndexes(probe: Probe, ties: 'ASC' | 'DESC'): Promise<void> {
  const indexes = await probe.sql<{ name: string }>("SELECT name FROM pragma_index_list('visits') WHERE origin = 'c'");
  for (const { name } of indexes) await probe.sql(`DROP INDEX "${name}"`);
  await probe.sql(`CREATE INDEX visits_by_fee ON visits (reason, fee, id ${ties})`);
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'The right page, with the right total',
    async run(probe) {
      const reason = await anyReason(probe);
      const before = await listOf(probe, reason);
      await askFor(probe, before, {});
      await askFor(probe, before, { page: 2 });
      await askFor(probe, before, { size: 1 });
      await askFor(probe, before, { page: 2, size: MAX_SIZE });
      const unheardOf = await listOf(probe, `${probe.random.token()}'s elbow`);
      if ((await probe.get(pathOf(unheardOf, ''))).status === 500) {
        fail(
          `The reason \`${unheardOf.reason}\`, which no visit has, made the server answer 500. Allow for no matches, and send the reason through a \`?\` in every query, or its apostrophe ends the SQL string.`,
        );
      }
      await askFor(probe, unheardOf, {});

      await probe.sql("INSERT INTO visits VALUES (NULL, 1, 1, '2025-12-31', ?, 99000)", reason);
      const list = await listOf(probe, reason);
      const size = probe.random.int(11, 40);
      const last = Math.ceil(list.visits.length / size);
      await askFor(probe, list, {});
      for (const page of [last, last + 1]) await askFor(probe, list, { page, size });
      return `The first, second and last pages of ${list.visits.length} visits are right, and so is the one past the end.`;
    },
  },
  {
    id: 'rows',
    title: 'Only a page leaves the database',
    needs: 'answers',
    async run(probe) {
      const list = await listOf(probe, await anyReason(probe));
      await askFor(probe, list, { page: probe.random.int(10, 20), size: 10 });
      const calls = await probe.calls('db');
      const rows = sum(calls, 'rows');
      const advice = 'Let the database cut the page, with `LIMIT` and `OFFSET`, and count the rest, with `COUNT(*)`.';
      expectAtMost(rows, 25, 'rows left the database for a page of 10', advice);
      expectAtMost(sum(calls, 'bytes'), 2000, 'bytes left the database for a page of 10', advice);
      return `${plural(rows, 'row')} for a page of 10, out of ${list.visits.length} matches.`;
    },
  },
  {
    id: 'bounds',
    title: 'No request gets more than 100 visits',
    needs: 'rows',
    async run(probe) {
      const list = await listOf(probe, await anyReason(probe));
      let refused = 0;
      for (const [query, advice] of Object.entries(OUT_OF_RANGE)) {
        const reply = await probe.get(pathOf(list, query), { accept: REFUSALS });
        if (reply.status >= 500) fail(`\`${query}\` made the server answer ${reply.status}. ${advice}`);
        expectStatus(reply, [200, ...REFUSALS]);
        if (reply.status === 200) {
          expectAtMost(bodyOf(reply).items.length, MAX_SIZE, `visits came back for \`${query}\``, advice);
        } else refused++;
        const calls = await callsOf(probe, reply, 'db');
        expectAtMost(sum(calls, 'rows'), 250, `rows left the database for \`${query}\``, advice);
      }
      const tried = Object.keys(OUT_OF_RANGE).length;
      return `Of ${tried} requests out of range, ${refused} were refused and ${tried - refused} kept within the limit.`;
    },
  },
  {
    id: 'once',
    title: 'Each visit is on exactly one page',
    needs: 'answers',
    async run(probe) {
      const reason = await anyReason(probe);
      // Each visit gets a twin that differs only by id, and an odd page size is sure to part some of the pairs.
      await probe.sql(
        'INSERT INTO visits SELECT NULL, patient_id, doctor_id, day, reason, fee FROM visits WHERE reason = ?',
        reason,
      );
      const size = 75;
      const list = await listOf(probe, reason);
      const pages = Math.ceil(list.visits.length / size);
      const seenOn = new Map<number, number>();
      for (let page = 1; page <= pages; page++) {
        await replaceIndexes(probe, page % 2 ? 'ASC' : 'DESC');
        for (const { id, fee } of await askFor(probe, list, { page, size })) {
          if (seenOn.has(id)) {
            fail(
              `Visit ${id} was on page ${seenOn.get(id)} and again on page ${page}, so another is on no page at all. An index changed between the two, and with it the order of the visits whose fee is ${fee}. End the \`ORDER BY\` with a column that is unique.`,
            );
          }
          seenOn.set(id, page);
        }
      }
      return `${plural(seenOn.size, 'visit')} on ${pages} pages, each seen once, with the index changed before every page.`;
    },
  },
];
