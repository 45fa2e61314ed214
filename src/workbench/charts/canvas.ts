import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  type ChartDataset,
  type ChartOptions,
  LinearScale,
  type LinearScaleOptions,
  LineController,
  LineElement,
  PointElement,
  type Scale,
  Tooltip,
} from 'chart.js';
import { formatNumber, formatValue } from '../../engine/metrics/describe.ts';
import { drawMarkers, markerHeadroom } from './markers.ts';
import { CHART_FONT, type Palette, readPalette } from './palette.ts';
import { isDashed } from './side.ts';
import type { PlotSpec, Series } from './spec.ts';
import { Turns } from './turns.ts';

Chart.register(
  BarController,
  BarElement,
  CategoryScale,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
);
Object.assign(Chart.defaults.font, CHART_FONT);

function datasetOf({ name, side, look, points }: Series, x: PlotSpec['x'], palette: Palette): ChartDataset {
  const color = palette[side];
  const common = { label: name, data: points as ChartDataset['data'], borderColor: color, backgroundColor: color };
  if (look === 'bars') {
    return {
      ...common,
      data: points.map(({ y }) => y),
      borderWidth: 1.5,
      borderRadius: 2,
      backgroundColor: side === 'bad' ? palette['bad-wash'] : color,
    };
  }
  if (look === 'crosses')
    return {
      ...common,
      showLine: false,
      pointStyle: 'crossRot',
      pointRadius: x.kind === 'knob' ? 10 : 5,
      borderWidth: 1.5,
      clip: false,
    };
  return {
    ...common,
    clip: false,
    borderWidth: look === 'thin' ? 1 : 2.5,
    borderDash: !isDashed(side) ? [] : look === 'thin' ? [3, 3] : [7, 4],
    borderJoinStyle: 'round',
    // A value with a gap on both sides has no line to show it.
    pointRadius:
      look === 'dots'
        ? 2.5
        : points.map((_, index) => ((points[index - 1]?.y ?? points[index + 1]?.y ?? null) === null ? 2 : 0)),
  };
}

function labelAt(x: PlotSpec['x'], value: number): string {
  return x.kind === 'knob' ? (x.stops.find((stop) => stop.x === value)?.label ?? '') : `${formatNumber(value)} s`;
}

// A knob's stops can crowd one end of the axis, so a label is dropped where it would touch the one after it.
function ticksAtStops(scale: Scale, x: PlotSpec['x'] & { kind: 'knob' }): void {
  const pixelsEach = (scale.chart.width - 60) / (scale.max - scale.min || 1);
  let limit = Number.POSITIVE_INFINITY;
  const fitting = x.stops.toReversed().filter((stop) => {
    const [middle, half] = [stop.x * pixelsEach, stop.label.length * 3.25 + 4];
    if (middle + half > limit) return false;
    limit = middle - half;
    return true;
  });
  scale.ticks = fitting.reverse().map((stop) => ({ value: stop.x }));
}

function xAxisOf(x: PlotSpec['x'], axis: object, ticks: object): NonNullable<ChartOptions['scales']>[string] {
  const common = { ...axis, grid: { display: false } };
  if (x.kind === 'bars') return { ...common, type: 'category', labels: x.labels, ticks };
  const labelled = { ...ticks, callback: (value: number | string) => labelAt(x, Number(value)) };
  if (x.kind === 'time')
    return { ...common, type: 'linear', min: 0, max: x.max, ticks: { ...labelled, stepSize: 1, includeBounds: false } };
  return {
    ...common,
    type: 'linear',
    min: x.stops[0]?.x,
    max: x.stops.at(-1)?.x,
    afterBuildTicks: (scale) => ticksAtStops(scale, x),
    ticks: { ...labelled, autoSkip: false },
  };
}

function optionsOf({ x, unit, markers, series }: PlotSpec, palette: Palette): ChartOptions {
  const isEmpty = series.every(({ points }) => points.length === 0);
  const axis = { border: { color: palette.line }, grid: { color: palette.line, tickLength: 4 } };
  const ticks = { color: palette.muted, maxRotation: 0, autoSkipPadding: 12 };
  return {
    animation: false,
    maintainAspectRatio: false,
    layout: { padding: { top: markerHeadroom(markers) + 6 } },
    interaction: { mode: 'nearest', intersect: false },
    scales: {
      x: xAxisOf(x, axis, ticks),
      y: {
        ...axis,
        type: 'linear',
        min: 0,
        suggestedMax: 1,
        border: { display: false },
        // Left to itself, a short chart drops every other label, and may drop the top one.
        beforeBuildTicks: ({ chart, options }) =>
          Object.assign((options as LinearScaleOptions).ticks, { maxTicksLimit: chart.height < 170 ? 4 : 6 }),
        ticks: {
          ...ticks,
          autoSkip: false,
          callback: (value) => (isEmpty ? '' : formatNumber(Number(value), unit)),
        },
      },
    },
    plugins: {
      tooltip: {
        displayColors: false,
        backgroundColor: palette.ink,
        titleColor: palette.surface,
        bodyColor: palette.surface,
        callbacks: {
          title: ([item]) => (x.kind === 'bars' ? `${item?.label} ms` : `At ${labelAt(x, item?.parsed.x ?? 0)}`),
          label: ({ dataset, parsed }) => `${dataset.label}: ${formatValue(parsed.y, unit)}`,
        },
      },
    },
  };
}

// Each point changes every chart of a demo, and drawn together they would hold up a click.
const drawings = new Turns();

/** Keeps a Chart.js chart in step with a spec and with the site's theme. */
export class Canvas {
  readonly #chart: Chart;
  readonly #theme = new MutationObserver(() => {
    this.#palette = readPalette();
    drawings.add(this.#draw);
  });
  #palette = readPalette();
  #spec: PlotSpec;
  #drawn = '';

  constructor(element: HTMLCanvasElement, spec: PlotSpec) {
    this.#spec = spec;
    this.#chart = new Chart(element, {
      type: spec.x.kind === 'bars' ? 'bar' : 'line',
      data: { datasets: [] },
      options: optionsOf(spec, this.#palette),
      plugins: [
        { id: 'markers', beforeDatasetsDraw: (chart) => drawMarkers(chart, this.#spec.markers, this.#palette) },
      ],
    });
    this.#theme.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  }

  /** Draws the spec, unless it is what is on show. Drawing takes time from the very machine being measured. */
  show(spec: PlotSpec): void {
    const text = JSON.stringify(spec);
    if (text === this.#drawn) return;
    this.#drawn = text;
    this.#spec = spec;
    drawings.add(this.#draw);
  }

  destroy(): void {
    drawings.cancel(this.#draw);
    this.#theme.disconnect();
    this.#chart.destroy();
  }

  readonly #draw = (): void => {
    this.#chart.options = optionsOf(this.#spec, this.#palette);
    this.#chart.data.datasets = this.#spec.series.map((series) => datasetOf(series, this.#spec.x, this.#palette));
    this.#chart.update('none');
  };
}
