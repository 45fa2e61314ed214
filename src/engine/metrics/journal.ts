import type { Call } from '../../kit/lab/call.ts';
import type { Reply } from '../../kit/lab/client.ts';
import { sqlShape } from '../../kit/lab/sql-shape.ts';
import { plural, shorten } from '../../kit/lab/words.ts';
import { outcomeOf } from '../exchange.ts';
import type { Details, Trace, TraceStep } from '../protocol.ts';
import { routeOf } from '../route.ts';
import { formatNumber } from './describe.ts';
import { SqlLog } from './sql-log.ts';

const STEPS_KEPT = 120;
const ROUTES_TRACED = 4;

type Sample = Pick<Reply, 'id' | 'method' | 'path' | 'instance' | 'status' | 'failure' | 'failed' | 'start' | 'ms'>;

function resultOf(call: Call): string {
  if (call.status !== undefined) return `${call.status}${call.handshake ? ', handshake' : ''}`;
  if (call.error) return shorten(call.error, 80);
  if (call.hit !== undefined) return call.hit ? 'hit' : 'miss';
  if (call.service === 'upload') return formatNumber(call.bytes, 'bytes');
  return call.rows ? plural(call.rows, 'row') : '';
}

function stepOf(call: Call, origin: number): TraceStep {
  return {
    service: call.service,
    label: shorten(call.service === 'db' ? sqlShape(call.label) : call.label, 200),
    startMs: Math.max(0, call.start - origin),
    ms: call.end - call.start,
    waitMs: call.waitMs ?? 0,
    outcome: resultOf(call),
    failed: call.error !== undefined,
  };
}

/** Keeps a job's requests and calls, and picks out the ones worth looking at. */
export class Journal {
  readonly #samples: Sample[] = [];
  readonly #calls = new Map<number, { kept: Call[]; omitted: number }>();
  readonly #sql = new SqlLog();

  addReply({ id, method, path, instance, status, failure, failed, start, ms }: Reply): void {
    this.#samples.push({ id, method, path, instance, status, failure, failed, start, ms });
  }

  addCalls(calls: Call[]): void {
    for (const call of calls) {
      this.#sql.add(call);
      this.#keep(call);
    }
  }

  /** Adds calls that the end of the job cut short. Without them, a request that timed out would seem to have done nothing. */
  addUnfinished(calls: Call[]): void {
    for (const call of calls) this.#keep({ ...call, status: undefined, error: 'unfinished' });
  }

  /**
   * The SQL log, and traces of each route's median request, the slowest request and the first to fail. A check provokes
   * refusals on purpose, so it asks with `typicalSucceeds` for the median of those that succeeded, if any did.
   */
  details({ typicalSucceeds = false }: { typicalSucceeds?: boolean } = {}): Omit<Details, 'distribution'> {
    const byTime = this.#samples.toSorted((a, b) => a.ms - b.ms);
    const routes = [...Map.groupBy(byTime, ({ method, path }) => routeOf(method, path))].sort(
      (a, b) => b[1].length - a[1].length || a[0].localeCompare(b[0]),
    );
    const picks = new Map<Sample | undefined, string>();
    const pick = (sample: Sample | undefined, title: string): unknown => picks.has(sample) || picks.set(sample, title);
    for (const [route, samples] of routes.slice(0, ROUTES_TRACED)) {
      const succeeded = samples.filter(({ status }) => status >= 200 && status < 400);
      const among = typicalSucceeds && succeeded.length > 0 ? succeeded : samples;
      pick(among[among.length >> 1], routes.length > 1 ? `Typical ${route}` : 'Typical');
    }
    pick(
      this.#samples.find((sample) => sample.failed),
      'First failure',
    );
    pick(byTime.at(-1), 'Slowest');
    return {
      sql: this.#sql.groups(),
      traces: [...picks].flatMap(([sample, title]) => (sample ? [this.#traceOf(sample, title)] : [])),
    };
  }

  #keep(call: Call): void {
    if (call.request <= 0) return;
    const entry = this.#calls.get(call.request) ?? { kept: [], omitted: 0 };
    this.#calls.set(call.request, entry);
    if (entry.kept.length < STEPS_KEPT) entry.kept.push(call);
    else entry.omitted++;
  }

  #traceOf(sample: Sample, title: string): Trace {
    const { kept, omitted } = this.#calls.get(sample.id) ?? { kept: [], omitted: 0 };
    return {
      title,
      request: shorten(`${sample.method} ${sample.path}`, 200),
      outcome: outcomeOf(sample),
      instance: sample.instance,
      ms: sample.ms,
      // A browser's coarse clock can start a span and its first call together. The span is the one that ends later.
      steps: kept.toSorted((a, b) => a.start - b.start || b.end - a.end).map((call) => stepOf(call, sample.start)),
      omitted,
    };
  }
}
