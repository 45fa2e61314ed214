import {
  type Check,
  callsOf,
  expectAtMost,
  expectJson,
  expectStatus,
  fail,
  isQuery,
  type Probe,
  type Reply,
  sum,
} from 'loadbearing/lab';

interface Filter {
  category: string;
  max: number;
  page: number;
}

interface Product {
  id: number;
  name: string;
  price: number;
}

const CATEGORIES = ['garden', 'kitchen', 'lighting', 'office', 'tools'];
const PAGE_SIZE = 10;
const MIN_HELD = 20;
const MAX_HELD = 50;
const MIN_LIFE_MS = 30_000;
const ANY_PRICE = 10_000;
const BELOW_EVERY_PRICE = 200;

const pathOf = ({ category, max, page }: Filter): string => `/products?category=${category}&max=${max}&page=${page}`;

/** Different listings, all of them full. */
function listings(count: number): Filter[] {
  const pages = Array.from({ length: count }, (_, index) => index + 1);
  return pages.flatMap((page) => CATEGORIES.map((category) => ({ category, max: ANY_PRICE, page }))).slice(0, count);
}

function productsOf(probe: Probe, { category, max, page }: Filter): Promise<Product[]> {
  return probe.sql<Product>(
    'SELECT id, name, price FROM products WHERE category = ? AND price <= ? ORDER BY id LIMIT ? OFFSET ?',
    category,
    max,
    PAGE_SIZE,
    (page - 1) * PAGE_SIZE,
  );
}

/** Whether a reply holds these products at these prices. */
function shows(reply: Reply, products: Product[]): boolean {
  const outline = (list: Product[]): string => list.map((product) => `${product?.id}:${product?.price}`).join();
  return Array.isArray(reply.json) && outline(reply.json) === outline(products);
}

/** Asks for each listing in turn and insists that it is right. Resolves to how many needed the database. */
async function missesFor(probe: Probe, filters: Filter[], path: (filter: Filter) => string = pathOf): Promise<number> {
  const asked = new Set<number>();
  for (const filter of filters) {
    const [reply, products] = await Promise.all([probe.get(path(filter)), productsOf(probe, filter)]);
    expectJson(reply, products);
    asked.add(reply.id);
  }
  const queried = new Set((await probe.calls('db')).filter(isQuery).map(({ request }) => request));
  return asked.intersection(queried).size;
}

/** The misspelt category may get any answer. What matters is that the next shopper does not inherit it. */
async function expectSpellingKeptApart(probe: Probe, filter: Filter): Promise<void> {
  for (const category of [filter.category.toUpperCase(), `${filter.category}%20`])
    await probe.get(pathOf({ ...filter, category }));
  const reply = await probe.get(pathOf(filter));
  if (shows(reply, [])) {
    fail(
      `\`${pathOf(filter)}\` was empty after requests that spelt the category in capitals and with a space, which match nothing. The key treats them as one and the query does not. Give both exactly the same values.`,
    );
  }
  expectJson(reply, await productsOf(probe, filter));
}

async function expectFailureForgotten(probe: Probe, filter: Filter): Promise<void> {
  await probe.inject({ kind: 'cut', service: 'db' });
  expectStatus(await probe.get(pathOf(filter)), [500, 503], 'With the database down and the listing not cached');
  await probe.inject({ kind: 'restore', service: 'db' });
  const reply = await probe.get(pathOf(filter));
  if (reply.status >= 500)
    fail('The database is back, and the listing still fails. Store only answers, and forget a promise that rejects.');
  expectJson(reply, await productsOf(probe, filter));
}

/** Asks for some listings again, newest first, or each miss would push out one that has yet to be counted. */
async function heldOf(probe: Probe, asked: Filter[]): Promise<number> {
  return asked.length - (await missesFor(probe, asked.toReversed()));
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Each filter gets its own listing',
    async run(probe) {
      const category = probe.random.pick(CATEGORIES);
      const other = probe.random.pick(CATEGORIES.filter((name) => name !== category));
      const first = { category, max: 9991, page: 1 };
      const [{ price }] = (await productsOf(probe, first)) as [Product];
      const exactMax = 'The key must hold `max`, exactly as the query gets it.';
      const runTogether = 'Joined with nothing between them, their numbers make the same key.';
      const cases: [Filter, string][] = [
        [first, ''],
        [{ ...first, category: other }, 'The key must hold `category`.'],
        [{ ...first, page: 2 }, 'The key must hold `page`.'],
        [{ ...first, max: price }, exactMax],
        [{ ...first, max: price - 1 }, exactMax],
        [{ category, max: 999, page: 11 }, runTogether],
      ];

      const seen: { path: string; products: Product[] }[] = [];
      for (const [filter, advice] of [...cases, ...cases]) {
        const products = await productsOf(probe, filter);
        const reply = await probe.get(pathOf(filter));
        const owner = seen.find((earlier) => shows(reply, earlier.products));
        if (owner && !shows(reply, products))
          fail(`\`${pathOf(filter)}\` was given the listing for \`${owner.path}\`. ${advice}`.trim());
        expectJson(reply, products);
        seen.push({ path: pathOf(filter), products });

        const calls = await callsOf(probe, reply, 'db');
        const advised = 'Keep the filter in the query, and cache the page that it returns.';
        expectAtMost(sum(calls, 'rows'), PAGE_SIZE, 'rows left the database for one page', advised);
      }
      await expectSpellingKeptApart(probe, { category, max: 7000, page: 1 });
      await expectFailureForgotten(probe, { category: other, max: 5000, page: 3 });
      return `${cases.length} similar filters each got their own listing, and a failed query was not remembered.`;
    },
  },
  {
    id: 'reuse',
    title: 'A repeated listing costs no query',
    needs: 'answers',
    async run(probe) {
      const full = listings(MIN_HELD - 1);
      const empty = { category: probe.random.pick(CATEGORIES), max: BELOW_EVERY_PRICE, page: 1 };
      const start = Date.now();
      await missesFor(probe, [...full, empty]);

      const emptyMisses = await missesFor(probe, [empty]);
      const misses = emptyMisses + (await missesFor(probe, full));
      if (misses > emptyMisses) {
        fail(
          `${misses} of ${MIN_HELD} listings were queried again straight away. The cache must outlive the request, and have room for ${MIN_HELD} listings.`,
        );
      }
      if (emptyMisses > 0) {
        fail(
          'A listing with no products was queried again. “Nothing matches” is an answer, and took a query to find: cache it like any other.',
        );
      }
      const respelt = ({ category, max, page }: Filter): string =>
        `/products?page=${page}&utm_source=${probe.random.token()}&max=${max}&category=${category}`;
      if ((await missesFor(probe, full.slice(0, 3), respelt)) > 0) {
        fail(
          'A cached listing was queried again when its parameters came in another order, with a `utm_source`. Build the key from the three values that reach the query, not from the URL.',
        );
      }

      const skipped = Math.max(0, start + MIN_LIFE_MS - 500 - Date.now());
      await probe.advanceClock(skipped);
      for (const filter of [empty, ...full.slice(0, 4)]) {
        // Real time passes too, so on a slow machine the entry may have expired fairly.
        if ((await missesFor(probe, [filter])) > 0 && Date.now() + skipped < start + MIN_LIFE_MS) {
          fail(
            `\`${pathOf(filter)}\` was queried again after 29.5 seconds. Keep every listing, empty or not, for at least 30: a shorter life costs queries for freshness that nobody asked for.`,
          );
        }
      }
      return `${MIN_HELD} listings, one of them empty, were served again without a query, and lasted 29.5 seconds.`;
    },
  },
  {
    id: 'age',
    title: 'No answer is over 60 seconds old',
    needs: 'answers',
    async run(probe) {
      const category = probe.random.pick(CATEGORIES);
      const busy = { category, max: ANY_PRICE, page: 1 };
      const idle = { ...busy, page: 2 };
      const empty = { ...busy, max: BELOW_EVERY_PRICE };
      const spare = { ...busy, page: 3 };
      await missesFor(probe, [busy, idle, empty, spare]);
      const oldBusy = await productsOf(probe, busy);
      const oldIdle = await productsOf(probe, idle);
      const oldSpare = await productsOf(probe, spare);
      await probe.sql('UPDATE products SET price = price - ?', probe.random.int(1, 40));
      await probe.sql("INSERT INTO products VALUES (NULL, 'Oak peg', ?, 99, 1)", category);

      const newBusy = await productsOf(probe, busy);
      for (let step = 0; step < 3; step++) {
        await probe.advanceClock(15_000);
        const reply = await probe.get(pathOf(busy));
        expectJson(reply, shows(reply, oldBusy) ? oldBusy : newBusy);
      }
      await probe.advanceClock(16_000);

      const stale = 'Prices were cut 61 seconds ago, and';
      if (shows(await probe.get(pathOf(idle)), oldIdle))
        fail(
          `${stale} a listing still has the old ones. Nothing tells a cache that a row changed: give each entry an expiry.`,
        );
      if (shows(await probe.get(pathOf(busy)), oldBusy)) {
        fail(
          `${stale} a listing that was read every 15 seconds still has the old ones, though an idle one was renewed. An expiry that slides on each hit never comes for a popular entry. Count from the query.`,
        );
      }
      if (shows(await probe.get(pathOf(empty)), []))
        fail(
          'A matching product was added 61 seconds ago, and the listing is still empty. Empty answers must expire too.',
        );

      await probe.inject({ kind: 'cut', service: 'db' });
      const inOutage = await probe.get(pathOf(spare));
      if (shows(inOutage, oldSpare)) {
        fail(
          `${stale} with the database down a listing has the old ones. Falling back on an expired entry removes the limit on its age. Here the limit comes first: answer 500 or 503.`,
        );
      }
      if (!shows(inOutage, await productsOf(probe, spare)))
        expectStatus(inOutage, [500, 503], 'With the database down and the listing expired');
      await probe.inject({ kind: 'restore', service: 'db' });

      await missesFor(probe, [busy, idle, empty, spare]);
      return 'After 61 seconds a busy listing, an idle one and an empty one were new, and an outage brought no old one back.';
    },
  },
  {
    id: 'size',
    title: `At most ${MAX_HELD} listings are held`,
    needs: 'reuse',
    async run(probe) {
      const crawl = listings(MAX_HELD + 5);
      await missesFor(probe, crawl);
      const held = await heldOf(probe, crawl);
      expectAtMost(
        held,
        MAX_HELD,
        `listings were still in memory after a crawler asked for ${crawl.length}`,
        'Callers choose the keys, so there is no end to them. An expiry that is only tested on a read frees nothing: evict when you store.',
      );

      const empties = crawl.map((filter) => ({ ...filter, max: BELOW_EVERY_PRICE }));
      await missesFor(probe, empties);
      expectAtMost(
        await heldOf(probe, [...crawl.toReversed(), ...empties]),
        MAX_HELD,
        `listings were in memory after the crawler asked for ${empties.length} more that match nothing`,
        'Empty listings are the easiest for a caller to invent, and each takes an entry. Count them towards the same limit.',
      );

      await probe.advanceClock(61_000);
      const newcomer = { category: probe.random.pick(CATEGORIES), max: 5000, page: 1 };
      await missesFor(probe, [newcomer, newcomer]);
      if ((await missesFor(probe, [newcomer])) > 0)
        fail('A minute after the cache filled, it still takes no new listing. Make room by dropping an old one.');
      return `${held} of a crawler’s ${crawl.length} listings were held, empty ones kept to the same limit, and a new one still found room.`;
    },
  },
];
