import { messageOf, ServiceError } from '../kit/errors.ts';
import type { Call } from '../kit/lab/call.ts';
import { now } from '../kit/time.ts';
import { Faults } from './faults.ts';
import type { Channel } from './rpc.ts';
import {
  type CallContext,
  type Caller,
  type InstanceMessage,
  type Service,
  type ServiceRequest,
  type ServiceResponse,
  waitedMs,
} from './service.ts';

/** Passing a message between threads takes less than this, so a longer trip was a wait. */
const NOTICEABLE_MS = 2;

/** Takes instances' calls to their services, and records each one where lab code cannot reach. */
export class Dispatcher {
  readonly faults = new Faults();
  readonly services: Map<string, Service>;
  readonly #open = new Map<string, number>();
  readonly #lines = new Map<Caller, Map<number, CallContext>>();
  #finished: Call[] = [];

  constructor(services: Map<string, Service>) {
    this.services = services;
  }

  /** Serves one instance. */
  accept(channel: Channel): void {
    const caller: Caller = { instance: 0, gone: false };
    const pending = new Map<number, CallContext>();
    this.#lines.set(caller, pending);
    channel.listen(async (message: InstanceMessage) => {
      if (caller.gone) return;
      if ('instance' in message) caller.instance ||= message.instance;
      else if ('cancel' in message) this.#cancel(pending.get(message.cancel));
      else channel.post(await this.#serve(message, caller, pending));
    });
  }

  /** Cancels the calls of a crashed instance, or of all instances, and frees what they held. */
  disconnect(instance?: number): void {
    for (const [caller, pending] of this.#lines) {
      if ((instance ?? caller.instance) !== caller.instance) continue;
      caller.gone = true;
      this.#lines.delete(caller);
      for (const context of pending.values()) this.#cancel(context);
      for (const service of this.services.values()) service.disconnect?.(caller);
    }
  }

  /** How many calls to a service are unfinished. */
  open(service: string): number {
    return this.#open.get(service) ?? 0;
  }

  /** The calls that are open, as they stand at this moment. */
  unfinished(): Call[] {
    const open = [...this.#lines.values()].flatMap((pending) => [...pending.values()]);
    return open.flatMap((context) =>
      context.cancelled ? [] : { ...context.call, end: now(), waitMs: waitedMs(context) },
    );
  }

  /** Hands over the calls that have finished since the last time. */
  drain(): Call[] {
    const calls = this.#finished;
    this.#finished = [];
    return calls;
  }

  async #serve(
    { id, request, service: name, args, sentAt }: ServiceRequest,
    caller: Caller,
    pending: Map<number, CallContext>,
  ): Promise<ServiceResponse> {
    const service = this.services.get(name);
    if (!service) return { id, error: { code: 'invalid', message: `This lab has no service called "${name}"` } };

    const inFlight = this.open(name) + 1;
    const call: Call = {
      service: name,
      request,
      instance: caller.instance,
      start: Math.min(sentAt, now()),
      end: 0,
      inFlight,
      op: '',
      label: '',
    };
    const queuedMs = now() - call.start;
    if (queuedMs > NOTICEABLE_MS) call.waitMs = queuedMs;
    const context: CallContext = { call, caller, cancelled: false };
    this.#open.set(name, inFlight);
    pending.set(id, context);
    try {
      Object.assign(call, service.describe(args as never));
      if (this.faults.any && !service.isRelease?.(args as never)) await this.faults.pass(context);
      return context.cancelled ? { id } : { id, value: await service.handle(args as never, context) };
    } catch (thrown) {
      const { code, message, status } =
        thrown instanceof ServiceError ? thrown : new ServiceError('invalid', messageOf(thrown));
      call.error = message;
      return { id, error: { code, message, status } };
    } finally {
      pending.delete(id);
      if (!context.cancelled) this.#finish(call);
    }
  }

  #cancel(context: CallContext | undefined): void {
    if (!context || context.cancelled) return;
    context.cancelled = true;
    this.#finish({ ...context.call, waitMs: waitedMs(context), error: 'cancelled' });
  }

  #finish(call: Call): void {
    // A call that the server reports after its end kept nobody waiting, however long the report was held up.
    if (call.end) delete call.waitMs;
    call.end ||= now();
    this.#open.set(call.service, this.open(call.service) - 1);
    this.#finished.push(call);
  }
}
