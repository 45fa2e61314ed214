import type { Chart } from 'chart.js';
import { CHART_FONT, type Palette } from './palette.ts';
import type { Marker } from './spec.ts';

const ROW_HEIGHT = 14;
const ROWS = 3;

/** The room that markers' labels need above a chart. */
export function markerHeadroom(markers: Marker[]): number {
  return Math.min(ROWS, markers.filter(({ label }) => label).length) * ROW_HEIGHT;
}

/** A marker in pixels. A label that finds no room has no `top`. */
interface Placed extends Marker {
  left: number;
  length: number;
  top: number | undefined;
}

// Each label takes the first row with room for it, to the right of its line unless that would leave the canvas.
function place({ ctx, scales, width }: Chart, markers: Marker[]): Placed[] {
  const rows = Array.from({ length: ROWS }, (): [from: number, to: number][] => []);
  return markers.map((marker) => {
    const x = Math.round(scales.x?.getPixelForValue(marker.x) ?? 0) + 0.5;
    const length = ctx.measureText(marker.label ?? '').width;
    const left = x + 4 + length > width ? x - 4 - length : x + 4;
    const row = length ? rows.findIndex((taken) => taken.every(([from, to]) => to < left || from > left + length)) : -1;
    rows[row]?.push([left - 8, left + length + 8]);
    return { ...marker, x, left, length, top: row < 0 ? undefined : row * ROW_HEIGHT };
  });
}

/** Draws each marker as a vertical line, with its label above the chart. */
export function drawMarkers(chart: Chart, markers: Marker[], palette: Palette): void {
  const { ctx, chartArea } = chart;
  ctx.save();
  ctx.font = `500 ${CHART_FONT.size}px ${CHART_FONT.family}`;
  ctx.textBaseline = 'top';
  ctx.lineWidth = 1;
  ctx.setLineDash([2, 3]);
  const placed = place(chart, markers);
  for (const { x, top = chartArea.top, side } of placed) {
    ctx.strokeStyle = side ? palette[side] : palette.muted;
    ctx.beginPath();
    ctx.moveTo(x, top);
    ctx.lineTo(x, chartArea.bottom);
    ctx.stroke();
  }
  for (const { label = '', left, length, top } of placed) {
    if (top === undefined) continue;
    ctx.fillStyle = palette.surface;
    ctx.fillRect(left, top - 1, length, ROW_HEIGHT);
    ctx.fillStyle = palette.ink;
    ctx.fillText(label, left, top);
  }
  ctx.restore();
}
