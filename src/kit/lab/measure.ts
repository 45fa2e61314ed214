import type { Call } from './call.ts';
import type { Reply } from './client.ts';

/** A figure of the lab's own. It gets a tile and a chart. */
export interface Measure {
  /** Its key in the figures, in camel case. */
  name: string;
  label: string;
  unit: '' | 'ms' | '%' | 'bytes';
  /** How recorded values become one figure. A `sum` is charted as a running total, and `last` is for a gauge. */
  combine: 'sum' | 'mean' | 'max' | 'last';
  /** Gives it the large chart in place of latency, for a lesson that is not about speed. */
  headline?: boolean;
  /** Called once a run, so it can keep state. Leave it out if the workload's `visit` does the recording. */
  watch?(record: (value: number) => void): { call?(call: Call): void; reply?(reply: Reply): void };
}

/** The mean size of the bodies of good answers. */
export function responseSize(name: string = 'responseBytes', label: string = 'Response size'): Measure {
  const watch: Measure['watch'] = (record) => ({ reply: (reply) => void (reply.failed || record(reply.bytes)) });
  return { name, label, unit: 'bytes', combine: 'mean', watch };
}
