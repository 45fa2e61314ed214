import {
  type Check,
  describeReply,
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
  reason: string;
}

interface Page {
  reply: Reply;
  items: Visit[];
  next: string | null;
}

const PAGE_SIZE = 20;
const FIRST_NEW_ID = 10_000;
const REFUSALS = [400, 422];
/** Each kind of write has had a turn by then, so a failure here is down to the restart. */
const RESTART_TURN = 3;
const OWN_VALUES = 'A cursor should hold the last visit’s own values: not its position, nor a way to look it up.';

function feedOf(probe: Probe): Promise<Visit[]> {
  return probe.sql('SELECT id, day, reason FROM visits ORDER BY day DESC, id DESC');
}

async function askFor(probe: Probe, cursor: string | undefined, when?: string): Promise<Page> {
  const reply = await probe.get(cursor === undefined ? '/visits' : `/visits?cursor=${encodeURIComponent(cursor)}`);
  if (when && reply.status !== 200) fail(`${when}, ${describeReply(reply)}; it should answer 200. ${OWN_VALUES}`);
  expectStatus(reply, 200);
  const { items, next } = (reply.json ?? {}) as { items?: unknown; next?: unknown };
  if (!Array.isArray(items) || (typeof next !== 'string' && next !== null)) {
    fail(`\`GET ${reply.path}\` should answer with \`{ items: […], next }\`, where \`next\` is a string or \`null\`.`);
  }
  return { reply, items, next };
}

/** Reads an unchanging feed to its end, and insists that every page is right. */
async function walk(probe: Probe): Promise<Page[]> {
  const feed = await feedOf(probe);
  const pages: Page[] = [];
  let cursor: string | undefined;
  for (let from = 0; ; from += PAGE_SIZE) {
    const page = await askFor(probe, cursor);
    const number = pages.push(page);
    const startsAt = feed.findIndex(({ id }) => id === page.items[0]?.id);
    const previous = feed[from - 1];
    if (previous && startsAt >= 0 && startsAt !== from) {
      const slip = startsAt > from ? 'skips' : 'goes back by';
      fail(
        `Page ${number - 1} ended with visit ${previous.id} of ${previous.day}, and page ${number} ${slip} ${plural(Math.abs(startsAt - from), 'visit')}. Days repeat, and ids do not follow them: the next visit has an earlier day, or the same day and a lower id.`,
      );
    }
    expectJson({ ...page.reply, json: { items: page.items } }, { items: feed.slice(from, from + PAGE_SIZE) });

    const left = feed.length - from - PAGE_SIZE;
    if (page.next === null) {
      if (left > 0) fail(`Page ${number} has \`next: null\`, with ${plural(left, 'visit')} still to come.`);
      return pages;
    }
    if (page.items.length === 0) fail(`Page ${number} is empty, so its \`next\` should be \`null\`.`);
    cursor = page.next;
  }
}

/** The step, if any, whose work grows with the table. Reading or sorting a subquery's few rows is not one. */
function costlyStep(plan: string[]): string | undefined {
  const steps = plan.map((line) => ({ text: line.trim(), depth: line.search(/\S/) }));
  const subqueries = steps.flatMap(({ text }) => /^(?:CO-ROUTINE|MATERIALIZE) (.+)/.exec(text)?.[1] ?? []);
  const parentOf = (index: number): number =>
    steps.findLastIndex(({ depth }, at) => at < index && depth < (steps[index]?.depth ?? 0));
  const readsRange = (parent: number): boolean =>
    steps.some(({ text }, at) => parentOf(at) === parent && /^MULTI-INDEX OR|^SEARCH .*[<>]/.test(text));

  return steps.find(({ text }, index) => {
    if (text.includes('TEMP B-TREE')) return readsRange(parentOf(index));
    if (!text.startsWith('SCAN') || /CONSTANT ROW|VIRTUAL TABLE/.test(text)) return false;
    // A subquery is scanned under its alias, if it has one, and never through an index.
    return subqueries.length === 0 || /^SCAN visits\b|INDEX/.test(text);
  })?.text;
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'The pages add up to the feed',
    async run(probe) {
      const pages = await walk(probe);
      // A feed that ends exactly at the end of a page, and then one with nothing in it.
      await probe.sql('DELETE FROM visits WHERE id > ?', 2 * PAGE_SIZE);
      await walk(probe);
      await probe.sql('DELETE FROM visits');
      await walk(probe);
      const visits = pages.flatMap(({ items }) => items).length;
      return `${visits} visits on ${pages.length} pages, in order. A full last page and an empty feed end properly too.`;
    },
  },
  {
    id: 'writes',
    title: 'No visit is repeated or lost after a write or a restart',
    needs: 'answers',
    async run(probe) {
      const feed = await feedOf(probe);
      let newId = FIRST_NEW_ID;
      const add = (day: string): Promise<unknown> =>
        probe.sql("INSERT INTO visits VALUES (?, 1, 1, ?, 'check-up', 2000)", newId++, day);
      const writes: [what: string, write: (last: Visit) => Promise<unknown>][] = [
        ['a visit was added at the top', () => add('2025-06-09')],
        ['the last visit shown was deleted', ({ id }) => probe.sql('DELETE FROM visits WHERE id = ?', id)],
        ['a visit was added to the day being read', ({ day }) => add(day)],
      ];

      let seen = 0;
      let page = await askFor(probe, undefined);
      let when = 'On the first page';
      for (let turn = 0; turn < feed.length; turn++) {
        for (const { id } of page.items.filter((item) => item.id < FIRST_NEW_ID)) {
          const due = feed[seen];
          if (id !== due?.id) {
            const repeated = feed.slice(0, seen).some((visit) => visit.id === id);
            fail(
              `${when}, ${repeated ? `visit ${id} came a second time` : `visit ${due?.id} was skipped`}. ${OWN_VALUES}`,
            );
          }
          seen++;
        }
        const last = page.items.at(-1);
        const [what, write] = writes[turn % writes.length] ?? [];
        if (page.next === null || !last) break;
        await write?.(last);
        when = `After ${what}`;
        if (turn === RESTART_TURN) {
          await probe.inject({ kind: 'restart', instance: 1 });
          when = 'After the server restarted and lost its memory';
        }
        page = await askFor(probe, page.next, when);
      }
      if (seen < feed.length) {
        fail(`${when}, the feed ended with ${plural(feed.length - seen, 'visit')} unseen. ${OWN_VALUES}`);
      }
      return `Each of ${seen} visits came once, with a write before every page after the first, and a restart on the way.`;
    },
  },
  {
    id: 'seek',
    title: 'A deep page starts at its cursor',
    needs: 'answers',
    async run(probe) {
      const pages = await walk(probe);
      const calls = await probe.calls('db');
      for (const [index, { reply }] of pages.entries()) {
        const own = calls.filter(({ request }) => request === reply.id);
        expectAtMost(sum(own, 'rows'), 50, `rows left the database for page ${index + 1}`, 'Cut the page in SQL.');
        const step = index > 0 && own.map(({ plan = [] }) => costlyStep(plan)).find(Boolean);
        if (step) {
          fail(
            `The plan for page ${index + 1} has \`${step}\`, so its work grows with the feed. The database needs a bound on \`day\` that it can seek to and read in order. \`OFFSET\` gives it none, and an \`OR\` can hide one.`,
          );
        }
      }
      return `All ${pages.length - 1} pages after the first were found by a seek.`;
    },
  },
  {
    id: 'nonsense',
    title: 'A broken cursor is refused',
    needs: 'answers',
    async run(probe) {
      const cursors = ['undefined', '%%%', btoa('{}'), btoa('null')];
      for (const cursor of cursors) {
        const reply = await probe.get(`/visits?cursor=${encodeURIComponent(cursor)}`, { accept: REFUSALS });
        if (!REFUSALS.includes(reply.status)) {
          fail(
            `${describeReply(reply)}; it should answer 400 or 422. A cursor comes from the client, so test what it holds. A page in reply would pass for the start of the feed, or its end.`,
          );
        }
      }
      const { next } = await askFor(probe, undefined);
      await askFor(probe, next ?? undefined);
      return `${cursors.length} broken cursors were refused, and a real one was accepted.`;
    },
  },
];
