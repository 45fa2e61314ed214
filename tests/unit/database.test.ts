import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import BetterSqlite from 'better-sqlite3';
import { describe, expect, test, vi } from 'vitest';
import { shop } from '../../src/kit/lab/index.ts';
import { nativeSqlite } from '../../src/services/database/native-sqlite.ts';
import { createSeeder } from '../../src/services/database/seed.ts';
import { DatabaseService } from '../../src/services/database/service.ts';
import { loadWasmSqlite } from '../../src/services/database/wasm-sqlite.ts';
import { wire } from '../support/services.ts';

const wasm = readFileSync(createRequire(import.meta.url).resolve('@sqlite.org/sqlite-wasm/sqlite3.wasm'));
const drivers = { wasm: await loadWasmSqlite(wasm), native: nativeSqlite(BetterSqlite) };
const dataset = shop({ customers: 5, products: 5, orders: 20 });

function open(driver, { seed = 1, ...more } = {}) {
  const setup = {
    dataset,
    hopMs: 0,
    extraSql: 'CREATE TABLE notes (id INTEGER PRIMARY KEY, text TEXT UNIQUE)',
    ...more,
  };
  const service = new DatabaseService(createSeeder(driver)(setup, seed), setup, () => {});
  const wired = wire([['db', service]]);
  return { ...wired, service, db: wired.envOf(1).db };
}

test('both drivers hold the same rows for one seed, and another seed gives other rows', async () => {
  const rows = (driver, seed) => open(driver, { seed }).db.all('SELECT * FROM orders');
  expect(await rows(drivers.wasm, 7)).toEqual(await rows(drivers.native, 7));
  expect(await rows(drivers.wasm, 7)).not.toEqual(await rows(drivers.wasm, 8));
});

test('a filling that is reused forgets what was done to its copy, and is not reused for other extra SQL', () => {
  const seeder = createSeeder(drivers.native);
  const withNote = (note) => seeder({ dataset, extraSql: `CREATE TABLE notes AS SELECT '${note}' AS text` }, 1);
  const notesIn = (database) => database.prepare('SELECT text FROM notes').rows([], 9);
  withNote('a').exec('DELETE FROM notes');
  expect([notesIn(withNote('a')), notesIn(withNote('b'))]).toEqual([[{ text: 'a' }], [{ text: 'b' }]]);
});

describe.each(Object.entries(drivers))('%s', (_, driver) => {
  test('reads, writes, and binds whole numbers as integers', async () => {
    const { db } = open(driver);
    expect(await db.run('INSERT INTO notes (text) VALUES (?)', 25)).toEqual({ changes: 1, lastId: 1 });
    expect(await db.all('SELECT * FROM notes')).toEqual([{ id: 1, text: '25' }]);
    expect(await db.get("SELECT ? / 2 AS half, ? AS yes, x'0aff' AS blob, ? AS real", 5, true, 0.5)).toEqual({
      half: 2,
      yes: 1,
      blob: '0aff',
      real: 0.5,
    });
    expect(await db.get('SELECT ?2 AS a, ?1 AS b, ?2 AS c', 1, 2)).toEqual({ a: 2, b: 1, c: 2 });
    expect(await db.get('SELECT * FROM notes WHERE id = 9; -- none')).toBeUndefined();
    expect(await db.get("INSERT INTO notes (text) VALUES ('a'), ('b') RETURNING id")).toEqual({ id: 2 });
    expect(await db.get('SELECT count(*) AS n FROM notes')).toEqual({ n: 3 });
  });

  test('records rows, bytes and the plan, which follows a new index', async () => {
    const { db, dispatcher } = open(driver);
    const sql = "SELECT id, 'abc' AS word FROM orders WHERE total > ?";
    await db.all(sql, 0);
    await db.run('CREATE INDEX by_total ON orders (total)');
    await db.all(sql, 0);
    const [before, , after] = dispatcher.drain();
    expect(before).toMatchObject({ op: 'query', request: 1, rows: 20, bytes: 20 * 11, plan: ['SCAN orders'] });
    expect(after.plan).toEqual(['SEARCH orders USING COVERING INDEX by_total (total>?)']);
  });

  test.each([
    [['SELECT * FROM nowhere'], 'no such table: nowhere'],
    [['SELECT 1; SELECT 2'], 'Send one SQL statement at a time'],
    [['SELECT ?'], 'The number of values does not match'],
    [['SELECT ?', 1, 2], 'The number of values does not match'],
    [['SELECT ?', undefined], 'SQL value 1 is undefined'],
    [['SELECT ?', [1, 2]], 'SQL value 1 is an array'],
    [['BEGIN'], 'Use db.transaction'],
    [['WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n'], 'more than 500,000 rows'],
  ])('%j is refused', async (args, message) => {
    await expect(open(driver).db.all(...args)).rejects.toThrow(message);
  });

  test('a broken constraint has its own code, and the statement can be used again', async () => {
    const { db } = open(driver);
    const insert = (text) => db.run('INSERT INTO notes (text) VALUES (?)', text);
    await insert('a');
    await expect(insert('a')).rejects.toMatchObject({
      code: 'constraint',
      message: 'UNIQUE constraint failed: notes.text',
    });
    expect(await insert('b')).toEqual({ changes: 1, lastId: 2 });
  });

  test('nobody sees a write that is rolled back, and a write made meanwhile survives', async () => {
    const { db, dispatcher, service } = open(driver);
    let meanwhile = [];
    const failing = db.transaction(async (tx) => {
      await tx.run("INSERT INTO notes (text) VALUES ('doomed')");
      meanwhile = [db.all('SELECT text FROM notes'), db.run("INSERT INTO notes (text) VALUES ('kept')")];
      await vi.waitFor(() => expect(dispatcher.open('db')).toBe(2));
      throw new Error('no');
    });
    await expect(failing).rejects.toThrow('no');
    expect((await Promise.all(meanwhile))[0]).toEqual([]);
    expect(await db.all('SELECT text FROM notes')).toEqual([{ text: 'kept' }]);
    expect(service.gauges()).toEqual({ connectionsOut: 0, locked: 0 });
  });

  test('a transaction that has only read blocks nobody, and one that resolves commits', async () => {
    const { db } = open(driver);
    await db.transaction(async (tx) => {
      await tx.all('SELECT * FROM notes');
      await db.run("INSERT INTO notes (text) VALUES ('outside')");
      await tx.run("INSERT INTO notes (text) VALUES ('inside')");
    });
    expect(await db.get('SELECT count(*) AS n FROM notes')).toEqual({ n: 2 });
  });

  test('a query waits for its own instance’s pool, and no other', async () => {
    const { db, envOf, dispatcher } = open(driver, { poolSize: 1 });
    const held = await db.connect();
    const waiting = db.get('SELECT 1 AS one');
    expect(await envOf(2).db.get('SELECT 2 AS two')).toEqual({ two: 2 });
    expect(dispatcher.open('db')).toBe(1);
    await held.release();
    await waiting;
    expect(dispatcher.drain().find(({ label }) => label.includes('one')).waitMs).toBeGreaterThan(0);
    await expect(held.get('SELECT 1')).rejects.toThrow('already been released');
  });

  test('a crash rolls back and frees the connection', async () => {
    const { db, envOf, dispatcher, service } = open(driver);
    const held = await db.connect();
    await held.run('BEGIN');
    await held.run("INSERT INTO notes (text) VALUES ('lost')");
    dispatcher.disconnect(1);
    expect(await envOf(2).db.all('SELECT * FROM notes')).toEqual([]);
    expect(service.gauges()).toEqual({ connectionsOut: 0, locked: 0 });
  });
});

test('a pool that stays empty times out, and says why', async () => {
  const { db } = open(drivers.native, { poolSize: 1 });
  await db.connect();
  await expect(db.get('SELECT 1')).rejects.toMatchObject({
    code: 'timeout',
    message: expect.stringContaining('the pool of 1 is all in use'),
  });
});
