import type { Demo } from '../../kit/lab/definition.ts';
import type { Knob } from '../../kit/lab/knob.ts';
import { type DatabaseSetup, poolSizeOf, type Setup } from '../../kit/lab/setup.ts';
import { plural } from '../../kit/lab/words.ts';
import { resolveKnobs } from '../knobs.ts';
import type { Figures } from '../protocol.ts';

/** A figure's name, and how to write it. */
export interface Metric {
  name: string;
  label: string;
  unit: string;
  /** Scripts can read it, but it is not shown: it is said elsewhere, or this lab gives it nothing to measure. */
  hidden?: boolean;
}

/** The figures that a demo's runs show: the standard five, the lab's own, and the heap if a run measured it. */
export function metricsOf(demo: Demo, ...runs: (Figures | undefined)[]): Metric[] {
  return [
    { name: 'p50Ms', label: 'p50 latency', unit: 'ms' },
    { name: 'p99Ms', label: 'p99 latency', unit: 'ms' },
    { name: 'throughput', label: 'Throughput', unit: 'req/s' },
    { name: 'errors', label: 'Errors', unit: '' },
    {
      name: 'queriesPerRequest',
      label: 'Queries per request',
      unit: '',
      hidden: !demo.setup(resolveKnobs(demo)).database,
    },
    { name: 'requests', label: 'Requests', unit: '', hidden: true },
    ...demo.measures,
    ...(runs.some((figures) => figures?.heapBytes) ? [{ name: 'heapBytes', label: 'Peak heap', unit: 'bytes' }] : []),
  ];
}

/** The same without those that only scripts read. */
export function shownMetricsOf(demo: Demo, ...runs: (Figures | undefined)[]): Metric[] {
  return metricsOf(demo, ...runs).filter(({ hidden }) => !hidden);
}

/** A number with no more digits than can be trusted: 0.005, 0.42, 4.6, 63, 1,250. Bytes get their prefix: 1.2 kB. */
export function formatNumber(value: number | null | undefined, unit: string = ''): string {
  if (value === null || value === undefined) return '–';
  if (unit === 'bytes') {
    const step = Math.min(3, Math.floor(Math.log10(Math.max(1, value)) / 3));
    return `${formatNumber(value / 1000 ** step)} ${['B', 'kB', 'MB', 'GB'][step]}`;
  }
  const decimals = value < 0.01 ? 3 : value < 1 ? 2 : value < 10 ? 1 : 0;
  return value.toLocaleString('en-US', { maximumFractionDigits: decimals });
}

/** A number with its unit. */
export function formatValue(value: number | null | undefined, unit: string): string {
  const number = formatNumber(value, unit);
  return typeof value !== 'number' || unit === 'bytes' || unit === ''
    ? number
    : `${number}${unit === '%' ? '' : ' '}${unit}`;
}

/** One of a knob's values, as its slider shows it. */
export function knobText({ values, names, unit }: Knob, value: number): string {
  return names?.[values.indexOf(value)] ?? formatValue(value, unit);
}

/** What a setup simulates, a phrase for each thing. It is read from the setup, so it cannot fall out of step. */
export function simulatedIn({
  database,
  cache,
  queue,
  upstreams = {},
  instances = 1,
  health,
  linkBytesPerSecond,
  uploadBytesPerSecond,
}: Setup): string[] {
  const trip = (hopMs: number, to: string): string => `a ${hopMs} ms round trip to ${to}`;
  return [
    ...(database
      ? [
          database.hopMs
            ? `${trip(database.hopMs, 'the database')}, through a pool of ${poolSizeOf(database)}`
            : `a pool of ${plural(poolSizeOf(database), 'database connection')}`,
        ]
      : []),
    ...(cache ? [trip(cache.hopMs, 'the shared cache')] : []),
    ...(queue ? [`a message broker, ${queue.hopMs} ms away`] : []),
    ...Object.entries(upstreams).map(([name, { latencyMs, capacity, failureRate, handshakeMs }]) =>
      [
        `the “${name}” service, which takes ${latencyMs} ms`,
        ...(handshakeMs ? [`needs ${handshakeMs} ms to open a connection`] : []),
        ...(capacity ? [`serves ${capacity} at once`] : []),
        ...(failureRate ? [`fails ${formatNumber(failureRate * 100)}% of calls`] : []),
      ].join(' and '),
    ),
    ...(linkBytesPerSecond ? [`a link of ${formatNumber(linkBytesPerSecond, 'bytes')}/s to each client`] : []),
    ...(uploadBytesPerSecond ? [`uploads at ${formatNumber(uploadBytesPerSecond, 'bytes')}/s`] : []),
    ...(instances > 1
      ? [`a balancer over ${instances} instances${health ? `, probing each every ${health.everyMs} ms` : ''}`]
      : []),
  ];
}

/** The same for a demo, whose faults and workload simulate things too. */
export function simulatedInDemo(demo: Demo, knobs: Record<string, number>): string[] {
  const faults = demo.faults?.length
    ? [`faults during the run (${demo.faults.map(({ label }) => label).join(', ')})`]
    : [];
  return [...simulatedIn(demo.setup(knobs)), ...faults, ...[demo.simulates?.(knobs) ?? []].flat()];
}

/** The SQL that makes a lab's tables and indexes, as a learner reads it. */
export function schemaOf({ dataset, extraSql = '' }: DatabaseSetup): string {
  return `${dataset.schema}\n${extraSql}`.replace(/^\s+/gm, '').trim();
}
