import type { Chart } from 'chart.js';
import { CHART_FONT, type Palette } from './palette.ts';
import type { Marker } from './spec.ts';

const ROW_HEIGHT = 14;
const ROWS = 3;

/** The room that markers' labels need above a chart. */
export function markerHeadroom(markers: Marker[]): number {
  return Math.min(ROWS, markers.filter(({ label }) => label).length) * ROW_HEIGHT;
}

/** Where a label goes. One that finds no room has no `top`. */
interface Place {
  left: number;
  length: number;
  top: number | undefined;
}

// Each takes the first row with room for it, to the right of its line unless that would leave the canvas.
function placeLabels(labels: { at: number; length: number }[], width: number): Place[] {
  const rows = Array.from({ length: ROWS }, (): [from: number, to: number][] => []);
  return labels.map(({ at, length }) => {
    const left = at + 4 + length > width ? at - 4 - length : at + 4;
    const row = length ? rows.findIndex((taken) => taken.every(([from, to]) => to < left || from > left + length)) : -1;
    rows[row]?.push([left - 8, left + length + 8]);
    return { left, length, top: row < 0 ? undefined : row * ROW_HEIGHT };
  });
}

/** Draws each marker as a vertical line, with its label above the chart. */
export function drawMarkers({ ctx, chartArea, scales, width }: Chart, markers: Marker[], palette: Palette): void {
  ctx.save();
  ctx.font = `500 ${CHART_FONT.size}px ${CHART_FONT.family}`;
  ctx.textBaseline = 'top';
  ctx.lineWidth = 1;
  ctx.setLineDash([2, 3]);
  const lines = markers.map(({ x, label = '', side }) => ({
    at: Math.round(scales.x?.getPixelForValue(x) ?? 0) + 0.5,
    length: ctx.measureText(label).width,
    label,
    side,
  }));
  const places = placeLabels(lines, width);
  for (const [index, { at, side }] of lines.entries()) {
    ctx.strokeStyle = side ? palette[side] : palette.muted;
    ctx.beginPath();
    ctx.moveTo(at, places[index]?.top ?? chartArea.top);
    ctx.lineTo(at, chartArea.bottom);
    ctx.stroke();
  }
  for (const [index, { left, length, top }] of places.entries()) {
    if (top === undefined) continue;
    ctx.fillStyle = palette.surface;
    ctx.fillRect(left, top - 1, length, ROW_HEIGHT);
    ctx.fillStyle = palette.ink;
    ctx.fillText(lines[index]?.label ?? '', left, top);
  }
  ctx.restore();
}
