import type { SqlValue } from '../../kit/database.ts';
import { ServiceError } from '../../kit/errors.ts';
import type { Call } from '../../kit/lab/call.ts';
import { type DatabaseSetup, poolSizeOf } from '../../kit/lab/setup.ts';
import type { CreateServices } from '../host.ts';
import { Semaphore } from '../semaphore.ts';
import { type CallContext, type Caller, delay, type Service } from '../service.ts';
import { type ConsoleArgs, runInConsole } from './console.ts';
import { Executor, type Mode } from './executor.ts';
import { type Lease, Pools, WAIT_LIMIT_MS, waitFor } from './pools.ts';
import { createSeeder } from './seed.ts';
import type { OpenSqlite, SqliteDatabase } from './sqlite.ts';

/** A statement, on a connection of its own unless it names one. */
export interface StatementArgs {
  mode: Mode;
  sql: string;
  params: SqlValue[];
  connection?: number | undefined;
}

/** A call to the database. */
export type DatabaseArgs = StatementArgs | { mode: 'connect' } | { mode: 'release'; connection: number };

const TRANSACTION_CONTROL = /^\s*(?:(begin)|(commit|end)|(rollback)(?!.*\bto\b))\b/is;
const LOCKS_AT_ONCE = /^\s*(begin\s+(immediate|exclusive)|savepoint)\b/i;
const LOCKED = `The database is locked: another connection's transaction has held it for over ${WAIT_LIMIT_MS / 1000} s`;

function opOf(sql: string): string {
  const [, begin, commit, rollback] = TRANSACTION_CONTROL.exec(sql) ?? [];
  return (begin && 'begin') || (commit && 'commit') || (rollback && 'rollback') || 'query';
}

/**
 * One SQLite database behind pools and a network hop. A transaction locks the database from its first write until it
 * ends, so nobody reads what may yet be rolled back. Until that write it locks nothing, and sees others' commits.
 */
export class DatabaseService implements Service<DatabaseArgs> {
  readonly #database: SqliteDatabase;
  readonly #executor: Executor;
  readonly #pools: Pools;
  readonly #hopMs: number;
  readonly #starting: (sql: string) => void;
  readonly #lock = new Semaphore(1);
  #writer: Lease | undefined;

  constructor(database: SqliteDatabase, setup: DatabaseSetup, starting: (sql: string) => void) {
    this.#database = database;
    this.#executor = new Executor(database);
    this.#pools = new Pools(poolSizeOf(setup));
    this.#hopMs = setup.hopMs;
    this.#starting = starting;
  }

  describe(args: DatabaseArgs): Pick<Call, 'op' | 'label'> {
    return 'sql' in args ? { op: opOf(args.sql), label: args.sql } : { op: args.mode, label: `${args.mode} (pool)` };
  }

  isRelease(args: DatabaseArgs): boolean {
    return args.mode === 'release';
  }

  async handle(args: DatabaseArgs, context: CallContext): Promise<unknown> {
    if (args.mode === 'connect') {
      const lease = await this.#pools.acquire(context);
      if (context.cancelled) this.#release(lease);
      return lease.id;
    }
    if (args.connection === undefined && args.mode !== 'release') return this.#borrow(args, context);

    const lease = this.#pools.out.get(args.connection as number);
    if (lease?.caller !== context.caller) {
      if (args.mode === 'release') return undefined;
      throw new ServiceError('invalid', 'This connection has already been released');
    }
    const result = lease.idle.then(() =>
      args.mode === 'release' ? this.#release(lease) : this.#send(args, lease, context),
    );
    lease.idle = result.catch(() => {});
    return result;
  }

  disconnect(caller: Caller): void {
    for (const lease of this.#pools.out.values()) if (lease.caller === caller) this.#release(lease);
  }

  gauges(): Record<string, number> {
    return { connectionsOut: this.#pools.out.size, locked: this.#writer ? 1 : 0 };
  }

  /** A check's statement comes with its values, and one from the SQL console without. */
  inspect(args: Pick<StatementArgs, 'sql' | 'params'> | ConsoleArgs): unknown {
    this.#starting(args.sql);
    return 'params' in args ? this.#executor.execute('all', args.sql, args.params) : runInConsole(this.#executor, args);
  }

  close(): void {
    this.#database.close();
  }

  async #borrow(args: StatementArgs, context: CallContext): Promise<unknown> {
    if (context.call.op !== 'query') {
      throw new ServiceError(
        'invalid',
        'Each statement may get a different connection from the pool. Use db.transaction(async (tx) => …)',
      );
    }
    const lease = await this.#pools.acquire(context);
    try {
      return await this.#send(args, lease, context);
    } finally {
      this.#release(lease);
    }
  }

  async #send({ mode, sql, params }: StatementArgs, lease: Lease, context: CallContext): Promise<unknown> {
    const { op } = context.call;
    if (!context.cancelled) await delay(this.#hopMs);
    if (context.cancelled) return undefined;
    if (!this.#pools.out.has(lease.id)) throw new ServiceError('invalid', 'This connection has already been released');
    if (op !== 'query' && lease.inTransaction === (op === 'begin')) {
      throw new ServiceError(
        'invalid',
        op === 'begin' ? 'A transaction is already open on this connection' : `There is no transaction to ${op}`,
      );
    }
    if (op === 'begin') lease.inTransaction = true;
    else if (op !== 'query') this.#endTransaction(lease, op);

    if (this.#writer !== lease && (op === 'query' || LOCKS_AT_ONCE.test(sql))) {
      const keepsLock = lease.inTransaction && (LOCKS_AT_ONCE.test(sql) || this.#executor.writes(sql));
      await waitFor(this.#lock, context, LOCKED);
      if (keepsLock && !context.cancelled) {
        this.#writer = lease;
        this.#database.exec('BEGIN');
      } else {
        try {
          return context.cancelled ? undefined : this.#execute({ mode, sql, params }, context);
        } finally {
          // A stray SAVEPOINT must not leave the shared database inside a transaction that nobody owns.
          if (!context.cancelled && this.#database.inTransaction()) this.#database.exec('ROLLBACK');
          this.#lock.release();
        }
      }
    }
    return op === 'query' ? this.#execute({ mode, sql, params }, context) : { changes: 0, lastId: 0 };
  }

  #execute({ mode, sql, params }: StatementArgs, { call }: CallContext): unknown {
    this.#starting(sql);
    return this.#executor.execute(mode, sql, params, call);
  }

  #endTransaction(lease: Lease, how: string): void {
    lease.inTransaction = false;
    if (this.#writer !== lease) return;
    try {
      if (how === 'commit') this.#database.exec('COMMIT');
    } finally {
      if (this.#database.inTransaction()) this.#database.exec('ROLLBACK');
      this.#writer = undefined;
      this.#lock.release();
    }
  }

  #release(lease: Lease): void {
    this.#endTransaction(lease, 'rollback');
    this.#pools.release(lease);
  }
}

/** The services of the database's thread. */
export function databaseServices(sqlite: Promise<OpenSqlite>): CreateServices {
  const seeder = sqlite.then(createSeeder);
  return async ({ setup, seed, starting }) => {
    const services = new Map<string, Service>();
    if (setup.database)
      services.set('db', new DatabaseService((await seeder)(setup.database, seed), setup.database, starting));
    return services;
  };
}
