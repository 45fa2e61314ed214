import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Agent, sleep } from '../../src/kit/index.ts';
import { peak } from '../../src/kit/lab/index.ts';
import { Clock } from '../../src/services/clock.ts';
import { QueueService } from '../../src/services/queue.ts';
import { createUpstream } from '../../src/services/upstream.ts';
import { wire } from '../support/services.ts';

describe('the queue', () => {
  function open() {
    const clock = new Clock();
    const service = new QueueService({ hopMs: 0, leaseMs: 60_000, maxAttempts: 3 }, clock);
    return { ...wire([['queue', service]]), clock, service };
  }

  test('delivers in order, and forgets what is acknowledged', async () => {
    const { envOf, service } = open();
    const { queue } = envOf();
    const seen = [];
    for (const n of [1, 2, 3]) await queue.send('jobs', { n });
    await queue.send('other', {});
    queue.consume('jobs', async ({ body, ack }) => {
      seen.push(body.n);
      await ack();
    });
    await vi.waitFor(() => expect(service.gauges()).toEqual({ ready: 1, leased: 0, done: 3, dead: 0 }));
    expect(seen).toEqual([1, 2, 3]);
  });

  test('delivers again after a crash, then after a lapsed lease, then gives up', async () => {
    const { envOf, dispatcher, clock, service } = open();
    const seen = [];
    const consume = (instance) =>
      envOf(instance).queue.consume('jobs', async ({ attempt }) => void seen.push([instance, attempt]));
    await envOf(3).queue.send('jobs', 'a');
    const deliveredOn = async (step, deliveries) => {
      step();
      await vi.waitFor(() => expect(seen).toHaveLength(deliveries));
    };
    await deliveredOn(() => consume(1), 1);
    dispatcher.disconnect(1);
    await deliveredOn(() => consume(2), 2);
    await deliveredOn(() => clock.advance(60_000), 3);
    clock.advance(60_000);
    expect(seen).toEqual([
      [1, 1],
      [2, 2],
      [2, 3],
    ]);
    expect(service.gauges()).toEqual({ ready: 0, leased: 0, done: 0, dead: 1 });
  });

  test('a consumer that throws is reported, and tried again', async () => {
    const { envOf, errors, service } = open();
    const { queue } = envOf();
    queue.consume('jobs', ({ attempt, ack }) => (attempt === 1 ? Promise.reject(new Error('oops')) : ack()));
    await queue.send('jobs', 'a');
    await vi.waitFor(() => expect(service.gauges().done).toBe(1));
    expect(errors.map(({ message }) => message)).toEqual(['oops']);
  });
});

describe('an upstream', () => {
  function open(more = {}) {
    const setup = {
      latencyMs: 1,
      respond: ({ path, query, body }) => ({ status: path === '/gone' ? 404 : 200, body: { query, body } }),
      ...more,
    };
    const wired = wire([['shop', createUpstream('shop', setup, 1)]], { upstreams: { shop: setup } });
    return { ...wired, shop: wired.envOf().upstream('shop') };
  }

  async function together({ dispatcher, shop }, count) {
    dispatcher.faults.apply({ kind: 'hang', service: 'shop' });
    const calls = Promise.allSettled(Array.from({ length: count }, () => shop.get('/')));
    await vi.waitFor(() => expect(dispatcher.open('shop')).toBe(count));
    dispatcher.faults.apply({ kind: 'restore', service: 'shop' });
    return (await calls).map(({ reason }) => reason?.status ?? 200);
  }

  test('answers, and throws its error statuses', async () => {
    const { shop, envOf } = open();
    expect(await shop.post('/a?x=1', { y: 2 })).toEqual({ query: { x: '1' }, body: { y: 2 } });
    await expect(shop.get('/gone')).rejects.toMatchObject({ code: 'http', status: 404 });
    expect(() => shop.getSync('/gone')).toThrow('answered 404');
    expect(() => envOf().upstream('bank')).toThrow('It has: shop');
  });

  test('beyond its capacity, a call waits its turn, and the wait is recorded', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] });
    onTestFinished(() => vi.useRealTimers());
    const { shop, dispatcher } = open({ capacity: 2, latencyMs: 30 });
    const calls = Promise.all([shop.get('/'), shop.get('/'), shop.get('/')]);
    while (dispatcher.open('shop') < 3) await new Promise(setImmediate);
    await vi.advanceTimersByTimeAsync(60);
    await calls;
    expect(dispatcher.drain().map(({ start, end, waitMs = 0 }) => [end - start, waitMs].map(Math.round))).toEqual([
      [30, 0],
      [30, 0],
      [60, 30],
    ]);
  });

  test('or is turned away', async () => {
    expect(await together(open({ capacity: 2, whenFull: 'reject' }), 3)).toEqual([200, 200, 503]);
  });

  test('fails at about its rate', async () => {
    const failures = (await together(open({ failureRate: 0.25 }), 400)).filter((status) => status === 503);
    expect(failures.length).toSatisfy((count) => count > 70 && count < 130);
  });

  test('a blocking call has not waited, though its report has', async () => {
    const lab = open({ latencyMs: 20 });
    for (let call = 0; call < 2; call++) lab.shop.getSync('/');
    await lab.shop.get('/');
    expect(lab.dispatcher.drain()[0].waitMs).toBeUndefined();
  });

  test('blocking calls never overlap, and awaited ones do', async () => {
    const lab = open();
    for (let call = 0; call < 3; call++) expect(lab.shop.getSync('/?x=1')).toEqual({ query: { x: '1' } });
    await lab.shop.get('/');
    expect(peak(lab.dispatcher.drain().slice(0, 3))).toBe(1);
    await together(lab, 3);
    expect(peak(lab.dispatcher.drain())).toBe(3);
  });

  test('an abort cancels the call', async () => {
    const { shop, dispatcher } = open();
    dispatcher.faults.apply({ kind: 'hang', service: 'shop' });
    await expect(shop.get('/', { signal: AbortSignal.timeout(5) })).rejects.toMatchObject({ name: 'TimeoutError' });
    await vi.waitFor(() => expect(dispatcher.drain()).toMatchObject([{ error: 'cancelled' }]));
    expect(dispatcher.open('shop')).toBe(0);
  });

  test('a cut touches only the instance, the calls and the number that it names', async () => {
    const { shop, envOf, dispatcher } = open();
    dispatcher.faults.apply({ kind: 'cut', service: 'shop', instance: 1, matching: 'post', times: 1 });
    await envOf(2).upstream('shop').post('/');
    await shop.get('/');
    await expect(shop.post('/')).rejects.toMatchObject({ code: 'unavailable' });
    await shop.post('/');
  });
});

test('an agent reuses its connections until it is closed, and the upstream limits them', async () => {
  const setup = { latencyMs: 0, handshakeMs: 0, maxConnections: 2, respond: () => ({ body: 1 }) };
  const service = createUpstream('shop', setup, 1);
  const { envOf, dispatcher } = wire([['shop', service]], { upstreams: { shop: setup } });
  const shop = envOf().upstream('shop');
  const agent = new Agent();
  for (const options of [{ agent }, { agent }, {}, {}]) await shop.get('/', options);
  expect(dispatcher.drain().map(({ handshake }) => handshake)).toEqual([true, false, true, false]);
  await expect(shop.get('/', { agent: new Agent() })).rejects.toThrow('all 2 that the service allows');
  agent.close();
  await vi.waitFor(() => expect(service.gauges()).toEqual({ connections: 1 }));
  await expect(shop.get('/', { agent })).rejects.toThrow('has been closed');
});

test('a call that is cancelled in the queue is recorded as having waited, and some paths can take longer', async () => {
  const setup = {
    latencyMs: 0,
    capacity: 1,
    extraMs: ({ path }) => (path === '/slow' ? 60_000 : 0),
    respond: () => ({ body: 1 }),
  };
  const { envOf, dispatcher } = wire([['shop', createUpstream('shop', setup, 1)]], { upstreams: { shop: setup } });
  const shop = envOf().upstream('shop');
  await shop.get('/');
  dispatcher.drain();
  const giveUp = new AbortController();
  const calls = Promise.allSettled(['/slow', '/queued'].map((path) => shop.get(path, { signal: giveUp.signal })));
  await vi.waitFor(() => expect(dispatcher.open('shop')).toBe(2));
  await sleep(50);
  giveUp.abort();
  await calls;
  await vi.waitFor(() => expect(dispatcher.open('shop')).toBe(0));
  const [slow, queued] = dispatcher.drain();
  expect([slow.error, queued.error]).toEqual(['cancelled', 'cancelled']);
  expect(queued.waitMs).toBeGreaterThan(45);
});
