import type { JSX } from 'preact';
import { DEFAULT_SECONDS } from '../../engine/knobs.ts';
import { formatValue, type Metric, shownMetricsOf } from '../../engine/metrics/describe.ts';
import type { Demo } from '../../kit/lab/definition.ts';
import { Legend } from '../charts/Legend.tsx';
import { Plot } from '../charts/Plot.tsx';
import type { Side } from '../charts/side.ts';
import type { PlotSpec, Series } from '../charts/spec.ts';
import { crossesOf, lineOf } from './line.ts';
import { MomentList } from './MomentList.tsx';
import { momentsOf } from './moments.ts';
import { Title } from './Tiles.tsx';

const LATENCY: Metric = { name: 'p99Ms', label: 'p99 latency', unit: 'ms' };
/** A backlog that takes longer than this to drain could be taken for a recovery. */
const LONG_DRAIN_MS = 500;
const CROSSES_ON_A_SMALL_CHART = 10;

function seriesOf(sides: Side[], metric: string, look: Series['look']): Series[] {
  return sides.map(({ key, name, outcome }) => ({
    side: key,
    look,
    name: `${name}${metric.match(/^p\d\d/)?.map((percentile) => ` ${percentile}`) ?? ''}`,
    points: lineOf(outcome?.points ?? [], metric),
  }));
}

function failuresOf(sides: Side[], apartSeconds: number): Series[] {
  return sides.map(({ key, name, outcome }) => ({
    side: key,
    look: 'crosses',
    name: `${name} failures`,
    points: crossesOf(outcome?.points ?? [], apartSeconds),
  }));
}

// Some labs read their data once, at start-up. The tile says so, and a chart of it would be empty.
function makesNoQueries({ claims }: Demo): boolean {
  return claims.some(
    (claim) => claim.metric === 'queriesPerRequest' && 'bad' in claim && claim.bad[1] + claim.good[1] === 0,
  );
}

function summaryOf(sides: Side[], { name, label, unit }: Metric): string {
  const ranges = sides.flatMap((side) => {
    const values = side.outcome?.points.flatMap((point) => point[name] ?? []) ?? [];
    return values.length > 0
      ? `${side.name} from ${formatValue(Math.min(...values), unit)} to ${formatValue(Math.max(...values), unit)}`
      : [];
  });
  return `${label} over time: ${ranges.join('; ') || 'nothing has run yet'}.`;
}

interface Props {
  demo: Demo;
  sides: Side[];
  /** Fills an empty chart. */
  invitation: string;
  /** The measure for the large chart, if not the lab's own choice. */
  headline?: string | undefined;
  /** Whether there is a Chart data tab to send a screen reader to. */
  hasTable?: boolean;
}

/** Latency, queries and the lab's own measures over time, with both runs overlaid. */
export function Charts({ demo, sides, invitation, headline: chosen, hasTable = true }: Props): JSX.Element {
  const seconds = demo.seconds ?? DEFAULT_SECONDS;
  const lastMs = Math.max(0, ...sides.map(({ outcome }) => outcome?.points.at(-1)?.atMs ?? 0));
  // These come at the same moment of both runs, and are drawn once.
  const scheduled = [
    ...(demo.faults ?? []).map(({ at, label }) => ({ x: at * seconds, label })),
    ...(lastMs > seconds * 1000 + LONG_DRAIN_MS ? [{ x: seconds, label: 'Load ends' }] : []),
  ];
  const own = sides.map((side) => ({ side, moments: momentsOf(demo, side.outcome?.markers ?? []) }));
  const markers = [
    ...scheduled,
    ...own.flatMap(({ side, moments }) => moments.map(({ atMs }) => ({ x: atMs / 1000, side: side.key }))),
  ];
  // The axis grows while a backlog drains. A point beyond its end would be left out of the other axis's range.
  const x = { kind: 'time', max: Math.max(seconds, lastMs / 1000) } as const;
  const queries = makesNoQueries(demo) ? [] : shownMetricsOf(demo).filter(({ name }) => name === 'queriesPerRequest');
  const measures = demo.measures.map((measure) => ({
    ...measure,
    label: measure.combine === 'sum' ? `${measure.label}, so far` : measure.label,
  }));
  const headline = measures.find((measure) => (chosen ? measure.name === chosen : measure.headline)) ?? LATENCY;
  const others = [LATENCY, ...queries, ...measures].filter((metric) => metric !== headline);
  const failures = failuresOf(sides, headline === LATENCY ? 0 : x.max / CROSSES_ON_A_SMALL_CHART);
  const failuresKey = failures.some(({ points }) => points.length > 0) && <span>× failures</span>;
  const plotted = sides.flatMap(({ outcome }) => outcome?.points ?? []).filter((point) => point.p99Ms !== null);

  function plot(metric: Metric): JSX.Element {
    const spec: PlotSpec = {
      x,
      unit: metric.unit,
      markers: metric === headline ? markers : scheduled.map(({ x }) => ({ x })),
      series: [
        ...seriesOf(sides, metric.name, 'line'),
        ...(metric === LATENCY && metric === headline ? seriesOf(sides, 'p50Ms', 'thin') : []),
        ...(metric === LATENCY ? failures : []),
      ],
    };
    return (
      <Plot spec={spec} summary={summaryOf(sides, metric) + (hasTable ? ' The Chart data tab has the numbers.' : '')} />
    );
  }

  return (
    <div class="charts" data-points={plotted.length}>
      <figure class="main">
        <figcaption>
          <Title metric={headline} />
          <Legend sides={sides}>
            {headline === LATENCY && <span>thin lines: p50</span>}
            {headline === LATENCY && failuresKey}
          </Legend>
        </figcaption>
        {plot(headline)}
        {sides.every(({ outcome }) => !outcome) && <p class="invitation">{invitation}</p>}
      </figure>
      {own.map(({ side, moments }) => (
        <MomentList key={side.key} side={side} moments={moments} />
      ))}
      {others.map((metric) => (
        <figure key={metric.name}>
          <figcaption>
            <Title metric={metric} />
            {metric === LATENCY && failuresKey && <Legend sides={[]}>{failuresKey}</Legend>}
          </figcaption>
          {plot(metric)}
        </figure>
      ))}
    </div>
  );
}
