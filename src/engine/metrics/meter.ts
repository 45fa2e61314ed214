import type { Call } from '../../kit/lab/call.ts';
import type { Reply } from '../../kit/lab/client.ts';
import { isQuery } from '../../kit/lab/expect.ts';
import type { Measure } from '../../kit/lab/measure.ts';
import type { Figures, Point } from '../protocol.ts';
import { Latencies, percentile } from './latencies.ts';
import { Series, WINDOW_TICKS } from './series.ts';

/** Each thread's clock is rounded by itself, to a millisecond in Firefox, so two can disagree about what came first. */
const CLOCK_SKEW_MS = 3;

type Watcher = ReturnType<NonNullable<Measure['watch']>>;

function rounded<Values extends Record<string, number | null>>(values: Values): Values {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, value === null ? null : Math.round(value * 100) / 100]),
  ) as Values;
}

/** Turns a run's replies and calls into its figures and its charts' points. */
export class Meter {
  readonly latencies = new Latencies();
  /** When the load began, on the shared clock. */
  start = 0;
  readonly #loadMs: number;
  readonly #measures: Map<string, Series>;
  readonly #watchers: Watcher[];
  readonly #queries = new Series('mean');
  readonly #queriesByRequest = new Map<number, number>();
  /** Replies whose queries the database may not have reported yet. */
  #unsettled: { id: number; end: number; answered: boolean }[] = [];
  #recent: [number[], ...number[][]] = [[]];
  #requests = 0;
  #errors = 0;
  #errorsCharted = 0;
  #goodInTime = 0;
  #peakHeap = 0;

  constructor(measures: Measure[], seconds: number) {
    this.#loadMs = seconds * 1000;
    this.#measures = new Map(measures.map(({ name, combine }) => [name, new Series(combine)]));
    this.#watchers = measures.flatMap((measure) => measure.watch?.((value) => this.record(measure.name, value)) ?? []);
  }

  record(measure: string, value: number): void {
    const series = this.#measures.get(measure);
    if (!series) throw new Error(`The lab has no measure called "${measure}"`);
    series.add(value);
  }

  /** The heap that all instances are using now. */
  addHeap(bytes: number): void {
    this.#peakHeap = Math.max(bytes, this.#peakHeap);
  }

  addReply(reply: Reply): void {
    const end = reply.start + reply.ms;
    this.#requests++;
    if (reply.failed) this.#errors++;
    else if (end <= this.start + this.#loadMs) this.#goodInTime++;
    this.latencies.add(reply.ms);
    this.#recent[0].push(reply.ms);
    this.#unsettled.push({ id: reply.id, end, answered: !reply.failure });
    for (const watcher of this.#watchers) watcher.reply?.(reply);
  }

  /** `upTo` is the time before which every finished query has now been added. */
  addCalls(calls: Call[], upTo: number): void {
    for (const call of calls) {
      if (call.request > 0 && isQuery(call))
        this.#queriesByRequest.set(call.request, (this.#queriesByRequest.get(call.request) ?? 0) + 1);
      for (const watcher of this.#watchers) watcher.call?.(call);
    }
    const firstUnsettled = this.#unsettled.findIndex(({ end }) => end > upTo - CLOCK_SKEW_MS);
    for (const { id, answered } of this.#unsettled.splice(
      0,
      firstUnsettled < 0 ? this.#unsettled.length : firstUnsettled,
    )) {
      // A request that was cut short had not made all its queries, and would flatter the mean.
      if (answered) this.#queries.add(this.#queriesByRequest.get(id) ?? 0);
      this.#queriesByRequest.delete(id);
    }
  }

  /** Ends a tick, `atMs` into the run. */
  tick(atMs: number): { point: Point; figures: Figures } {
    const recent = Float64Array.from(this.#recent.flat()).sort();
    this.#recent = [[], ...this.#recent.slice(0, WINDOW_TICKS - 1)];
    const errors = this.#errors - this.#errorsCharted;
    this.#errorsCharted = this.#errors;
    const measures = (read: (series: Series) => number | null): Record<string, number | null> =>
      Object.fromEntries([...this.#measures].map(([name, series]) => [name, read(series)]));

    return {
      point: rounded({
        atMs: Math.round(atMs),
        p50Ms: percentile(recent, 50),
        p99Ms: percentile(recent, 99),
        errors,
        queriesPerRequest: this.#queries.tick(),
        ...measures((series) => series.tick()),
      }),
      figures: rounded({
        p50Ms: this.latencies.percentile(50),
        p99Ms: this.latencies.percentile(99),
        throughput: (this.#goodInTime * 1000) / Math.max(1, Math.min(atMs, this.#loadMs)),
        errors: this.#errors,
        queriesPerRequest: this.#queries.total,
        requests: this.#requests,
        ...measures((series) => series.total),
        ...(this.#peakHeap > 0 && { heapBytes: this.#peakHeap }),
      }),
    };
  }
}
