import { ServiceError } from '../../kit/errors.ts';
import { Semaphore } from '../semaphore.ts';
import { awaitTurn, type CallContext, type Caller } from '../service.ts';

/** How long a call waits for a connection, or for another transaction's lock. */
export const WAIT_LIMIT_MS = 3000;

/** A connection that is out of its pool. */
export interface Lease {
  id: number;
  caller: Caller;
  inTransaction: boolean;
  /** Settles when the connection's latest statement has, since a connection runs one at a time. */
  idle: Promise<unknown>;
}

/** Waits for a slot and adds the wait to the call's record. */
export async function waitFor(slots: Semaphore, context: CallContext, complaint: string): Promise<void> {
  if (slots.tryAcquire() || (await awaitTurn(context, slots.acquire(WAIT_LIMIT_MS)))) return;
  throw new ServiceError('timeout', complaint);
}

/** One connection pool for each instance. */
export class Pools {
  readonly out = new Map<number, Lease>();
  readonly #size: number;
  readonly #slots = new WeakMap<Caller, Semaphore>();
  #lastId = 0;

  constructor(size: number) {
    this.#size = size;
  }

  async acquire(context: CallContext): Promise<Lease> {
    const { caller } = context;
    const slots = this.#slots.get(caller) ?? new Semaphore(this.#size);
    this.#slots.set(caller, slots);
    await waitFor(
      slots,
      context,
      `No connection came free in ${WAIT_LIMIT_MS / 1000} s: the pool of ${this.#size} is all in use`,
    );
    const lease: Lease = { id: ++this.#lastId, caller, inTransaction: false, idle: Promise.resolve() };
    this.out.set(lease.id, lease);
    return lease;
  }

  release(lease: Lease): void {
    if (this.out.delete(lease.id)) this.#slots.get(lease.caller)?.release();
  }
}
