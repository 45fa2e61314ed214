import { afterAll, describe, expect, test } from 'vitest';
import { buildRunner, bundleLab } from '../../src/build/bundle.ts';
import { createNodeRuntime } from '../../src/runtimes/node/index.ts';
import { perform } from '../../src/runtimes/outcome.ts';
import { BROKEN, POOLED, POOLED_ANSWER, serverThat } from '../support/broken-servers.ts';

const program = await bundleLab('tests/support/test-lab.ts');
const runner = await buildRunner();
const runtime = createNodeRuntime(runner);
afterAll(() => runtime.dispose());

const jobOf = (kind, source, more) => ({
  kind,
  program,
  code: { entry: 'app.ts', files: { 'app.ts': source } },
  ...more,
});
const go = (kind, source, more, options) => perform(runtime, jobOf(kind, source, more), options);
const send = (source, request) =>
  go('send', source, { part: { name: 'exercise' }, request: { method: 'GET', path: '/', ...request } });
const OK = serverThat("return c.json('ok');");

describe('a run', () => {
  test('sends rate × seconds requests, counts their queries, and routes round a crash', async () => {
    const { ending, figures, markers, details } = await go(
      'run',
      serverThat("await c.env.db.get('SELECT 1');\nreturn c.json(await c.env.db.all('SELECT id FROM orders'));"),
    );
    expect(ending).toEqual({ outcome: 'finished' });
    expect(figures.requests).toBe(40);
    expect(figures.sentTo1).toBeGreaterThan(figures.sentTo2);
    expect(figures.sentTo2).toBeGreaterThan(0);
    expect(markers).toMatchObject([{ label: 'Instance 2 crashes' }]);
    expect(details.sql.find(({ sql }) => sql.includes('orders')).plan[0]).toMatch(/^SCAN orders/);
    expect(details.traces.some(({ steps }) => steps.map(({ outcome }) => outcome).join() === '1 row,10 rows')).toBe(
      true,
    );
  });

  test('traces the call that a timed-out request was still waiting for', async () => {
    const { details } = await go(
      'run',
      serverThat("for (let taken = 0; taken < 11; taken++) await c.env.db.connect();\nreturn c.text('never');"),
      { knobs: { rate: 1 }, seconds: 0.1 },
    );
    expect(details.traces[0].steps.map(({ outcome }) => outcome)).toEqual([...Array(10).fill(''), 'unfinished']);
  });

  test('counts a request that times out as an error, and as slow', async () => {
    const { figures, notes } = await go(
      'run',
      serverThat("await new Promise((resolve) => setTimeout(resolve, 3000));\nreturn c.text('late');"),
      { knobs: { rate: 1 } },
    );
    expect(figures).toMatchObject({ requests: 1, errors: 1, throughput: 0 });
    expect(figures.p50Ms).toBeGreaterThan(1990);
    expect(notes.join()).toContain('gave up waiting for 1 request');
  });

  test('takes an unready instance out, and restarts one that is not alive', async () => {
    const failing = (path) =>
      serverThat(`return c.text('', c.req.path === '${path}' && c.env.instance === 1 ? 503 : 200);`);
    const labels = async (path) =>
      (await go('run', failing(path), { knobs: { probed: 1 }, seconds: 2 })).markers.map(({ label }) => label);
    expect((await labels('/ready')).sort()).toEqual(['Instance 1 taken out', 'Instance 2 crashes']);
    expect(await labels('/live')).toContain('Instance 1 restarted');
  });

  test('keeps its figures when it is stopped', async () => {
    const stop = new AbortController();
    const { ending, figures, details } = await go(
      'run',
      OK,
      { seconds: 60 },
      { signal: stop.signal, onChange: (now) => now.figures?.requests > 0 && stop.abort() },
    );
    expect(ending).toEqual({ outcome: 'stopped' });
    expect(figures.requests).toSatisfy((requests) => requests > 0 && requests < 2400);
    expect(details.traces).not.toEqual([]);
  });

  test('is stopped by the next job', async () => {
    const [first, second] = await Promise.all([go('run', OK, { seconds: 60 }), send(OK)]);
    expect([first.ending.outcome, second.ending.outcome]).toEqual(['stopped', 'finished']);
  });

  test.each([
    [{ knobs: { rate: 0 } }, 'rate must be from 1 to 20,000, not 0.'],
    [{ knobs: { speed: 1 } }, 'This lab has no knob called "speed". It has: rate, probed.'],
    [{ seconds: 601 }, 'seconds must be from 0.1 to 600, not 601.'],
  ])('refuses %j', async (more, message) => {
    expect((await go('run', OK, more)).ending.problem).toEqual({ kind: 'limit', message });
  });
});

describe('a check', () => {
  test('moves the server’s clocks and timers', async () => {
    const source = `import { sleep } from 'loadbearing/kit';\nlet [fired, slept] = [0, 0];\nsleep(1_000_000).then(() => { slept = 3_600_000; });\nconst signal = AbortSignal.timeout(1_000_000);\nsetTimeout(() => { fired = 3_600_000; }, 1_000_000);\n${serverThat("return c.json(c.req.path === '/' ? 'ok' : [Date.now(), +new Date(), performance.now(), fired, slept, signal.reason?.name === 'TimeoutError' ? 3_600_000 : 0]);")}`;
    expect((await go('check', source)).verdicts.map(({ reason }) => reason)).toEqual(['0 calls', '1,1,1,1,1,1']);
  });

  test('names the line of a failed query, and skips what depends on it', async () => {
    const { verdicts } = await go(
      'check',
      serverThat("const a: number = 1;\nawait c.env.db.all('SELECT * FROM nowhere');"),
    );
    expect(verdicts).toMatchObject([
      {
        status: 'failed',
        error: { text: 'ServiceError: no such table: nowhere', location: { file: 'app.ts', line: 5 } },
      },
      { status: 'skipped' },
    ]);
  });

  test('names a slip in the code, though a service failed after it', async () => {
    const source = serverThat(
      "console.error(new TypeError('slip'));\nthrow new ServiceError('unavailable', 'cut off');",
    );
    const { verdicts, logs } = await go('check', `import { ServiceError } from 'loadbearing/kit';\n${source}`);
    expect(logs.map(({ outage }) => outage)).toEqual([false, true]);
    expect(verdicts[0].error.text).toBe('TypeError: slip');
  });

  test('that fails shows the calls that were still open', async () => {
    const blocked = `await new Promise((locked) => c.env.db.transaction(async (tx) => { locked(await tx.run('DELETE FROM orders')); await new Promise(() => {}); }));
c.env.db.run('DELETE FROM customers');
await c.env.cache.ping();
return c.json('wrong');`;
    const { details } = await go('check', serverThat(blocked));
    expect(details.traces[0].steps).toContainEqual(
      expect.objectContaining({ label: 'DELETE FROM customers', outcome: 'unfinished' }),
    );
  });

  test('fails on a rejection that nothing awaits', async () => {
    const { verdicts } = await go('check', serverThat("Promise.reject(new Error('adrift'));\nreturn c.json('ok');"));
    expect(verdicts[0]).toMatchObject({
      status: 'failed',
      error: { text: expect.stringContaining('adrift'), location: { line: 4 } },
    });
  });
});

describe('a sent request', () => {
  test('finds what the last one left, on each instance in turn, until the code changes', async () => {
    const source = `let own = 0;\n${serverThat("return c.json([c.env.instance, ++own, await c.env.cache.incr('all')]);")}`;
    const bodies = [];
    for (const each of [source, source, source, `${source}\n`]) bodies.push((await send(each)).exchanges[0].body);
    expect(bodies).toEqual(['[1,1,1]', '[2,1,2]', '[1,2,3]', '[1,1,1]']);
  });

  test.each([
    [{ path: 'orders' }, 'must start with'],
    [{ headers: { 'two words': 'a' } }, 'not a valid header'],
    [{ headers: { a: 'b\r\nc: d' } }, 'not a valid header'],
    [{ method: 'POST', body: 'x'.repeat(50_001) }, 'limit of 50,000'],
  ])('is refused when it is malformed (%#)', async (request, message) => {
    expect((await send(OK, request)).ending.problem.message).toContain(message);
  });

  test('can import the server’s other files', async () => {
    const files = {
      'app.ts': `import { word } from './word.ts';\n${serverThat('return c.text(word);')}`,
      'word.ts': "export const word: string = 'hi';",
    };
    const { exchanges } = await go('send', '', {
      code: { entry: 'app.ts', files },
      part: { name: 'exercise' },
      request: { method: 'GET', path: '/' },
    });
    expect(exchanges[0].body).toBe('hi');
  });
});

test('a check can ask the solution too, and sees how much of an upload was read', async () => {
  const server = (name) => `import { Hono } from 'hono';
export default new Hono()
  .get('/', async (c) => c.text((await c.env.db.get("SELECT '${name}' AS name")).name))
  .post('/', async (c) => {
    const length = c.req.header('content-length');
    if (!length) await c.req.raw.body.getReader().read();
    return c.text(length ?? 'unknown');
  });`;
  const { verdicts } = await go('check', server('mine'), {
    program: await bundleLab('tests/support/probing-lab.ts'),
    reference: jobOf('check', server('theirs')).code,
  });
  expect(verdicts.map(({ reason }) => reason)).toEqual(['theirs,mine,mine; 2 queries', '5000,unknown; 0,1000 read']);
});

describe('a statement of the SQL console', () => {
  const ask = (source, sql, changes) => go('sql', source, { part: { name: 'exercise' }, sql, changes });
  const writer = serverThat("return c.json(await c.env.db.run('DELETE FROM orders WHERE id = 1'));");

  test('shares a database with sent requests, and its changes are made again on a new one', async () => {
    const purge = 'DELETE FROM orders WHERE id > 7';
    const left = async (source) => (await ask(source, 'SELECT id FROM orders', [purge])).sqlAnswer.total;
    await send(writer);
    expect((await ask(writer, purge)).sqlAnswer).toMatchObject({ kind: 'write', changes: 3 });
    expect([await left(writer), await left(OK)]).toEqual([6, 7]);
  });

  test('is refused beyond its length, and a change that no longer applies is named', async () => {
    expect((await ask(OK, ' '.repeat(10_001))).sqlAnswer.message).toContain('limit of 10,000');
    expect((await go('run', OK, { changes: ['DROP INDEX gone'] })).ending.problem.message).toMatch(
      /`DROP INDEX gone`.*no such index/,
    );
  });
});

test.each(BROKEN)('$name ends the job and names the cause', async ({ code, kind, says, line }) => {
  const { problem } = (await go('check', code)).ending;
  expect(problem).toMatchObject({ kind, message: expect.stringMatching(says) });
  expect(problem.location).toEqual(line && { file: 'app.ts', line });
});

test.each([
  ['the heap', 'new Array(2e6).fill(1.5)', 'ran out of memory'],
  ['buffers', 'Buffer.alloc(2e7, 1)', 'more than its 2048 MB'],
])('a server that fills %s is ended', async (_, garbage, says) => {
  const source = `const kept = [];\nsetInterval(() => kept.push(${garbage}), 1);\n${OK}`;
  expect((await go('run', source, { seconds: 50 })).ending.problem.message).toContain(says);
});

test('a worker pool runs a function on other threads', async () => {
  expect((await send(POOLED)).exchanges[0].body).toMatch(POOLED_ANSWER);
});
