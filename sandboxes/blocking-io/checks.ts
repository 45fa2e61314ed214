import {
  type Check,
  callsOf,
  createRandom,
  expectAtMost,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  peak,
  plural,
  type Reply,
  type UpstreamSetup,
} from 'loadbearing/lab';

/** Customer 1's key under every seed, for the "Send a request" form. */
export const SAMPLE_KEY = 'sample-key';

const LATENCY_MS = 20;
const CUSTOMERS = Array.from({ length: 8 }, (_, index) => index + 1);

function keyOf(seed: number, customer: number): string {
  return createRandom(seed, 'key', customer).token();
}

/** Says whose a key is, or answers 404. */
export const accounts: UpstreamSetup = {
  latencyMs: LATENCY_MS,
  respond({ path, seed }) {
    const customerId = path === `/keys/${SAMPLE_KEY}` ? 1 : CUSTOMERS.find((id) => path === `/keys/${keyOf(seed, id)}`);
    return customerId ? { body: { customerId } } : { status: 404, body: { error: 'unknown key' } };
  },
};

const OVERLOADED = 1;
const THROTTLED = 2;

/** The same service, except that it fails for those two customers' keys. */
const troubledAccounts: UpstreamSetup = {
  ...accounts,
  respond(request) {
    const { path, seed } = request;
    if (path === `/keys/${keyOf(seed, OVERLOADED)}`) return { status: 503, body: { error: 'unavailable' } };
    if (path === `/keys/${keyOf(seed, THROTTLED)}`) return { status: 429, body: { error: 'too many requests' } };
    return accounts.respond(request);
  },
};

function askFor(probe: Probe, customer: number, key?: string): Promise<Reply> {
  return probe.get(`/customers/${customer}/orders`, { headers: key ? { 'x-api-key': key } : {}, accept: [403] });
}

async function expectOrders(probe: Probe, reply: Reply, customer: number, when: string): Promise<void> {
  const orders = await probe.sql(
    'SELECT id, total FROM orders WHERE customer_id = ? ORDER BY id DESC LIMIT 5',
    customer,
  );
  expectJson(reply, orders, { when });
}

async function expectRefusal(probe: Probe, reply: Reply, when: string): Promise<void> {
  if (reply.status === 200) {
    fail(
      `${when}, \`GET ${reply.path}\` answered 200; it should answer 403. Is a promise being tested in place of its result? A promise is always truthy.`,
    );
  }
  expectStatus(reply, 403, when);
  if ((await callsOf(probe, reply, 'db')).length > 0) {
    fail(
      `${when}, the request was refused, but it had already queried the database. Wait for the verdict before calling \`next()\`.`,
    );
  }
}

function expectOutage(reply: Reply, when: string): void {
  if (reply.status === 403) {
    fail(
      `${when}, a good key got 403, which tells its owner that the key is bad. Only a 404 from the service means that; let other errors through.`,
    );
  }
  expectStatus(reply, [500, 502, 503, 504], when);
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Only the owner’s key gets in',
    async run(probe) {
      const customer = probe.random.pick(CUSTOMERS);
      const key = keyOf(probe.seed, customer);
      await expectOrders(probe, await askFor(probe, customer, key), customer, 'With the owner’s key');
      await expectRefusal(probe, await askFor(probe, customer + 1, key), 'With another customer’s key');
      await expectRefusal(probe, await askFor(probe, customer), 'With no key');

      const stranger = await askFor(probe, customer, probe.random.token());
      if (stranger.status === 500) {
        fail(
          'An unknown key got 500; it should get 403. The service’s 404 now arrives as a rejected promise, and a `catch` block sees that only if the promise is awaited inside the `try`.',
        );
      }
      await expectRefusal(probe, stranger, 'With an unknown key');
      if ((await askFor(probe, customer, `${key}?`)).status === 200) {
        fail(
          'An unknown key, the owner’s with `?` added, got in. A key goes into a URL, so keep `encodeURIComponent`.',
        );
      }
      return `Customer ${customer} got their orders. A borrowed key, a missing key and an unknown key each got 403.`;
    },
  },
  {
    id: 'overlap',
    title: `${CUSTOMERS.length} requests wait at the same time`,
    needs: 'answers',
    async run(probe) {
      await probe.inject({ kind: 'hang', service: 'accounts' });
      // Some ask for a neighbour's orders, so that a verdict which leaks between requests shows.
      const visits = CUSTOMERS.map((owner) => {
        const customer = owner % 2 === 0 ? owner : owner + 1;
        return { owner, customer, reply: askFor(probe, customer, keyOf(probe.seed, owner)) };
      });
      await probe.until(async () => (await probe.gauge('accounts', 'open')) >= visits.length, 3000);
      await probe.inject({ kind: 'restore', service: 'accounts' });
      await Promise.all(visits.map(({ reply }) => reply));

      // The gauge also counts blocking calls, whose reports hang after they end. The records have the true overlap.
      const calls = await probe.calls('accounts');
      const overlap = peak(calls);
      if (overlap < visits.length) {
        fail(
          `${visits.length} requests arrived together, but \`accounts\` never had more than ${plural(overlap, 'call')} open; it should have ${visits.length}. Something makes them take turns. \`getSync\` holds the thread even inside an \`async\` function or a \`new Promise\`.`,
        );
      }
      expectAtMost(
        calls.length,
        visits.length,
        `calls to \`accounts\` for ${visits.length} requests`,
        'Ask once for each request.',
      );
      for (const { owner, customer, reply } of visits) {
        const when = `With ${visits.length} requests at once and customer ${owner}’s key`;
        if (owner === customer) await expectOrders(probe, await reply, customer, when);
        else await expectRefusal(probe, await reply, when);
      }
      return `${plural(overlap, 'call')} to \`accounts\` were open at once, and each request got its own answer.`;
    },
  },
  {
    id: 'outage',
    title: 'An outage is reported as one',
    // A fault does not reach `getSync`, so this waits until that has gone.
    needs: 'overlap',
    setup: { upstreams: { accounts: troubledAccounts } },
    async run(probe) {
      const customer = probe.random.pick(CUSTOMERS.filter((id) => id !== OVERLOADED && id !== THROTTLED));
      const ask = (owner: number): Promise<Reply> => askFor(probe, owner, keyOf(probe.seed, owner));
      await expectOrders(probe, await ask(customer), customer, 'With `accounts` well');
      await probe.inject({ kind: 'cut', service: 'accounts' });
      const reply = await ask(customer);
      if (reply.status === 200) {
        fail(
          'With `accounts` unreachable, a key that had worked before still got in. A remembered answer also admits a key that has since been revoked, so ask every time.',
        );
      }
      expectOutage(reply, 'With `accounts` unreachable');

      await probe.inject({ kind: 'restore', service: 'accounts' });
      expectOutage(await ask(OVERLOADED), 'With `accounts` answering 503');
      expectOutage(await ask(THROTTLED), 'With `accounts` answering 429');
      return 'A refused connection, a 503 and a 429 were each reported as a server error.';
    },
  },
];
