import type { Chart } from 'chart.js';
import { CHART_FONT, type Palette } from './palette.ts';
import type { Marker } from './spec.ts';

const ROW_HEIGHT = 14;
const ROWS = 3;

/** The room that markers' labels need above a chart. */
export function markerHeadroom(markers: Marker[]): number {
  return Math.min(ROWS, markers.filter(({ label }) => label).length) * ROW_HEIGHT;
}

/**
 * Draws each marker as a vertical line, and its label above the chart on the first row with room for it. Scheduled faults
 * get their places first. The Chart data tab lists any that find none.
 */
export function drawMarkers({ ctx, chartArea, scales, width }: Chart, markers: Marker[], palette: Palette): void {
  const rows = Array.from({ length: markerHeadroom(markers) / ROW_HEIGHT }, (): [from: number, to: number][] => []);
  ctx.save();
  ctx.font = `500 ${CHART_FONT.size}px ${CHART_FONT.family}`;
  ctx.textBaseline = 'top';
  ctx.setLineDash([2, 3]);
  const placed = markers
    .toSorted((a, b) => Number(Boolean(a.side)) - Number(Boolean(b.side)) || a.x - b.x)
    .map(({ x, label, side }) => {
      const at = Math.round(scales.x?.getPixelForValue(x) ?? 0) + 0.5;
      const length = ctx.measureText(label).width;
      const left = at + 4 + length > width ? at - 4 - length : at + 4;
      const row = label
        ? rows.findIndex((taken) => taken.every(([from, to]) => to < left || from > left + length))
        : -1;
      rows[row]?.push([left - 8, left + length + 8]);
      return { at, label, side, left, length, top: row < 0 ? undefined : row * ROW_HEIGHT };
    });
  for (const { at, side, top = chartArea.top } of placed) {
    ctx.strokeStyle = side ? palette[side] : palette.muted;
    ctx.beginPath();
    ctx.moveTo(at, top);
    ctx.lineTo(at, chartArea.bottom);
    ctx.stroke();
  }
  for (const { label, side, left, length, top } of placed) {
    if (top === undefined) continue;
    ctx.fillStyle = palette.surface;
    ctx.fillRect(left, top - 1, length, ROW_HEIGHT);
    ctx.fillStyle = side ? palette[side] : palette.ink;
    ctx.fillText(label, left, top);
  }
  ctx.restore();
}
