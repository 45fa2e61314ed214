import {
  type Check,
  describeReply,
  expectAtMost,
  expectJson,
  expectStatus,
  fail,
  plural,
  sleep,
} from 'loadbearing/lab';
import {
  CALLS_A_SECOND,
  CROWD,
  cacheCalls,
  LONGEST_PAUSE_MS,
  letQueriesThrough,
  PAIR,
  PROMPT_MS,
  passSlowRebuild,
  rush,
  send,
} from './crowd.ts';
import {
  categories,
  expectSales,
  expectSecondLook,
  MAX_AGE_S,
  rebuilds,
  type Sales,
  salesOf,
  sell,
  settle,
} from './sales.ts';

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'The figures are right, reused and renewed',
    setup: { instances: PAIR.length },
    async run(probe) {
      const [category, other] = await categories(probe);
      await expectSales(probe, category, send(probe, category, [1]));
      await expectSales(probe, other, send(probe, other, [2]));
      const before = await rebuilds(probe);
      await probe.advanceClock(25_000);
      await expectSales(probe, category, send(probe, category, PAIR));
      if ((await rebuilds(probe)) > before)
        fail('Figures that were 25 seconds old were queried again. Every instance should find them in the cache.');

      // One category is left alone and the other is kept busy, since reading an entry must not make it younger.
      await sell(probe, category);
      await sell(probe, other);
      for (const [instance, seconds] of [
        [2, 25],
        [2, 25],
        [2, 25],
        [1, 21],
      ] as const) {
        for (const reply of await send(probe, other, [instance]).replies) expectStatus(reply, 200);
        await probe.advanceClock(seconds * 1000);
      }
      const when = 'Over 2 minutes after the figures were read, and with a sale since';
      await expectSales(probe, category, send(probe, category, PAIR), when);
      const busy = `${when} (a hit must not lengthen an entry’s life, and this one had a hit every 25 seconds)`;
      await expectSales(probe, other, send(probe, other, PAIR), busy);
      return 'Every instance reused the figures after 25 seconds, and had new ones after 2 minutes.';
    },
  },
  {
    id: 'once',
    title: 'One rebuild for each expiry',
    needs: 'answers',
    setup: { instances: PAIR.length },
    async run(probe) {
      const [category, other] = await categories(probe);
      const history: { second: number; sales: Sales }[] = [];
      // Visits at several ages, so that a refresh ahead of expiry meets a crowd too.
      for (const second of [0, 45, 80, 115, 240]) {
        const before = await rebuilds(probe);
        await sell(probe, category);
        await probe.inject({ kind: 'hang', service: 'db' });
        await probe.advanceClock((second - (history.at(-1)?.second ?? 0)) * 1000);
        const sales = await salesOf(probe, category);
        history.push({ second, sales });
        const crowd = await rush(probe, category, CROWD);
        await letQueriesThrough(probe, crowd);

        const recent = history.filter((past) => second - past.second <= MAX_AGE_S);
        let servedStale = false;
        for (const reply of await crowd.replies) {
          const served = recent.find((past) => past.sales.units === (reply.json as Sales | undefined)?.units);
          expectJson(reply, served?.sales ?? sales, { when: `With ${CROWD.length} requests at once` });
          servedStale ||= served?.second !== second;
        }
        await settle(probe);
        // Those who lost the race to refresh may still be polling in the background, against a deadline.
        if (servedStale && (await rebuilds(probe)) > before) await sleep(LONGEST_PAUSE_MS);
        const count = (await rebuilds(probe)) - before;
        expectAtMost(
          count,
          1,
          `queries ran for ${CROWD.length} requests that ${second === 0 ? 'met an empty cache' : 'met an ageing entry'} on ${PAIR.length} instances`,
          count === PAIR.length
            ? 'That is as many as there are instances. They share no memory: one atomic command in the cache must pick the winner.'
            : 'One atomic command in the cache must pick a winner, who checks that the entry is still missing. The rest wait.',
        );
      }
      const total = await rebuilds(probe);
      await expectSecondLook(probe, other);
      return `${plural(total, 'rebuild')} for ${history.length} crowds of ${CROWD.length}, and never two for one crowd.`;
    },
  },
  {
    id: 'keys',
    title: 'Categories do not wait for each other',
    needs: 'once',
    setup: { instances: 1 },
    async run(probe) {
      const names = await categories(probe);
      await probe.inject({ kind: 'hang', service: 'db' });
      const crowds = names.map((name) => ({ name, crowd: send(probe, name, [1]) }));
      if (!(await probe.until(async () => (await probe.gauge('db', 'open')) >= names.length, PROMPT_MS))) {
        fail(
          `${names.length} categories were missing, and only ${await probe.gauge('db', 'open')} began to rebuild. The rest queued for figures that they do not need: give each category its own lock.`,
        );
      }
      await probe.inject({ kind: 'restore', service: 'db' });
      for (const { name, crowd } of crowds) await expectSales(probe, name, crowd);
      return `${names.length} categories were rebuilt side by side.`;
    },
  },
  {
    id: 'slow',
    title: 'A slow rebuild is still the only one',
    needs: 'once',
    // With no hop to slow it, a loop that never pauses is far over budget even on a busy machine.
    setup: { instances: PAIR.length, cache: { hopMs: 0 } },
    async run(probe) {
      const [category] = await categories(probe);
      await probe.inject({ kind: 'hang', service: 'db' });
      const crowd = await rush(probe, category, CROWD);
      const skippedMs = await passSlowRebuild(probe);
      await letQueriesThrough(probe, crowd);
      await expectSales(probe, category, crowd, 'While one slow rebuild was under way');
      expectAtMost(
        await rebuilds(probe),
        1,
        'queries ran while the database was slow',
        'Either waiters gave up and queried for themselves, or the lock expired under its holder. Both add load just when the database can least take it.',
      );

      const calls = await cacheCalls(probe);
      const rates = (await crowd.replies).map(
        ({ id, ms }) => ((calls.get(id) ?? 0) * 1000) / Math.max(ms + skippedMs, 1000),
      );
      expectAtMost(
        Math.round(Math.max(...rates)),
        CALLS_A_SECOND,
        'cache calls a second came from one waiting request',
        'The stampede has moved to the cache. Pause between tries.',
      );
      return `${CROWD.length} requests shared one query that took over a second.`;
    },
  },
  {
    id: 'crash',
    title: 'Another instance takes over after a crash',
    needs: 'once',
    async run(probe) {
      const [category] = await categories(probe);
      const survivors = CROWD.map((instance) => instance + 1);
      await probe.inject({ kind: 'hang', service: 'db' });
      // An expiry that is sent after the lock is taken never arrives.
      await probe.inject({ kind: 'hang', service: 'cache', instance: 1, matching: 'PEXPIRE ' });
      send(probe, category, [1]);
      await probe.until(async () => (await probe.gauge('db', 'open')) > 0, 500);
      const waiters = send(probe, category, survivors, 8000);
      await sleep(50);
      await probe.inject({ kind: 'crash', instance: 1 });
      await probe.advanceClock(10_000);
      await letQueriesThrough(probe, waiters);
      await probe.until(waiters.answered, 500);

      const newcomers = send(probe, category, survivors, PROMPT_MS);
      const stuck = (await newcomers.replies).find(({ failed }) => failed);
      if (stuck) {
        fail(
          `Instance 1 died while rebuilding, and 10 seconds later ${describeReply(stuck)}. A dead holder releases nothing. The command that takes the lock must also set its expiry, and waiters must try the lock again.`,
        );
      }
      await expectSales(probe, category, newcomers, 'After the crash');
      const sales = await salesOf(probe, category);
      for (const reply of await waiters.replies) {
        expectStatus(reply, [200, 500, 503], 'Having waited for the instance that died');
        if (reply.status === 200) expectJson(reply, sales);
      }
      expectAtMost(
        await rebuilds(probe),
        1,
        'queries ran after the holder died',
        'Waiters should compete for the lock again, so that only one takes over.',
      );
      return 'Instance 1 died while rebuilding, and one other request took over.';
    },
  },
  {
    id: 'failure',
    title: 'A failed rebuild leaves nothing behind',
    needs: 'once',
    setup: { instances: PAIR.length },
    async run(probe) {
      const [category, other] = await categories(probe);
      await probe.inject({ kind: 'cut', service: 'db' });
      const during = await send(probe, category, [1], 3000).replies;
      await probe.inject({ kind: 'restore', service: 'db' });

      const sales = await salesOf(probe, category);
      for (const reply of await send(probe, category, [1], PROMPT_MS).replies) {
        if (reply.failure) {
          fail(
            `The database is back, but ${describeReply(reply)}. Is the failed rebuild’s lock still held? Release it in a \`finally\`.`,
          );
        }
        if (reply.failed || (reply.json as Sales | undefined)?.units !== sales.units) {
          fail(
            `The database is back, but ${describeReply(reply)}${reply.failed ? '' : ' with wrong figures'}. The failure has been cached. Store only real answers, and forget a promise that rejects.`,
          );
        }
      }
      await expectSales(probe, category, send(probe, category, PAIR), 'With the database back');

      await probe.inject({ kind: 'cut', service: 'db' });
      const together = await send(probe, other, [...PAIR, 2], 3000).replies;
      for (const reply of [...during, ...together])
        expectStatus(reply, [500, 503], 'With the database down and nothing cached');

      // An ageing entry may be served through the outage, and its refresh may fail, until it is too old.
      for (const second of [50, 100]) {
        await probe.advanceClock(50_000);
        for (const reply of await send(probe, category, [1], 3000).replies) {
          const when = `With the database down and figures ${second} seconds old`;
          expectStatus(reply, [200, 500, 503], when);
          if (reply.status === 200) expectJson(reply, sales, { when });
        }
      }
      await probe.advanceClock(21_000);
      for (const reply of await send(probe, category, PAIR, 3000).replies) {
        if (reply.status === 200)
          fail(
            `With the database down, ${describeReply(reply)} when the last figures were over 2 minutes old. A copy that is kept for emergencies needs an expiry too.`,
          );
        expectStatus(reply, [500, 503], 'With the database down and the entry expired');
      }
      return 'Requests failed while the database was down, and the first one afterwards succeeded.';
    },
  },
];
