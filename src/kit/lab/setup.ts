import type { SqlValue } from '../database.ts';
import type { Random } from './random.ts';

/** Tables and the rows that fill them. */
export interface Dataset {
  /** Equal names must mean equal rows for one seed: a filled database is reused by name. */
  name: string;
  schema: string;
  /** Yields a table's name and the values of one row, in column order. */
  rows(random: Random): Iterable<[table: string, ...values: SqlValue[]]>;
}

/** Real SQLite behind a pool and a simulated network hop. */
export interface DatabaseSetup {
  dataset: Dataset;
  /** SQL to run after the dataset is filled: more tables, or other indexes. */
  extraSql?: string;
  hopMs: number;
  /** Connections for each instance. 10 if left out. */
  poolSize?: number;
}

/** How many connections each instance has. */
export function poolSizeOf({ poolSize = 10 }: DatabaseSetup): number {
  return poolSize;
}

/** A call as an upstream sees it. */
export interface UpstreamRequest {
  method: string;
  /** Without the query string. */
  path: string;
  query: Record<string, string>;
  headers: Record<string, string>;
  body: unknown;
  /** The seed of this run or check, for answers that cannot be recorded. */
  seed: number;
}

/** A simulated outside service. */
export interface UpstreamSetup {
  latencyMs: number;
  /** Calls that it works on at once. Unlimited if left out. */
  capacity?: number;
  /** What happens to a call beyond its capacity: it waits its turn (the default), or gets a 503. */
  whenFull?: 'wait' | 'reject';
  /** The share of calls, from 0 to 1, that get a 503. */
  failureRate?: number;
  /** Makes connections count: opening one takes this long. */
  handshakeMs?: number;
  /** With `handshakeMs`, how many may be open before more are refused. Unlimited if left out. */
  maxConnections?: number;
  /** To be called with `getSync`, an answer must depend on the request alone. */
  respond(request: UpstreamRequest): { status?: number; body: unknown };
  /** More time for some calls, such as one path's. It is simulated too, so say so in the demo's `simulates`. */
  extraMs?(request: UpstreamRequest): number;
}

/** A simulated broker. */
export interface QueueSetup {
  hopMs: number;
  /** How long a consumer may hold a message before it is delivered again. 30 s if left out. */
  leaseMs?: number;
  /** Deliveries before a message is set aside as dead. 5 if left out. */
  maxAttempts?: number;
}

/** How the balancer asks an instance whether it is well. Any answer but a prompt 2xx is a failure. */
export interface HealthSetup {
  /** Failing here takes the instance out of rotation until it passes again. */
  readiness?: string;
  /** Failing here restarts the instance. */
  liveness?: string;
  everyMs: number;
  timeoutMs: number;
  /** Failures in a row before the balancer acts. */
  failures: number;
}

/** Everything around the server code. It cannot depend on the variant, which it is never told. */
export interface Setup {
  /** Copies of the server behind a round-robin balancer. 1 if left out. */
  instances?: number;
  health?: HealthSetup;
  /** Requests with one value of this header, named in lower case, stay with one instance for as long as it is up. */
  stickyHeader?: string;
  /** Each client reads responses at this speed, and a streamed body is asked for no faster. */
  linkBytesPerSecond?: number;
  /** Each client sends a request's body at this speed, after its headers. What the server reads is on record as `upload`. */
  uploadBytesPerSecond?: number;
  database?: DatabaseSetup;
  cache?: { hopMs: number };
  queue?: QueueSetup;
  upstreams?: Record<string, UpstreamSetup>;
  /** Becomes `c.env.settings`. */
  settings?: Record<string, number>;
}
