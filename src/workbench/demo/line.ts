import { TICK_MS } from '../../engine/metrics/series.ts';
import type { Point } from '../../engine/protocol.ts';
import type { Series } from '../charts/spec.ts';

/** Under a light load a point or two can fall between requests, which is no outage. This many empty ones in a row are. */
const EMPTY_FOR_A_BREAK = 3;

/** One metric of a run's points, as a line over seconds. It breaks where `y` is null. */
export function lineOf(points: Point[], metric: string): Series['points'] {
  const [before, last] = points.slice(-2);
  // A run's last point can come a moment after the one before, and the line between the two would be a cliff.
  const spaced = before && last && last.atMs - before.atMs < TICK_MS / 2 ? points.toSpliced(-2, 1) : points;
  let empty = 0;
  return spaced
    .map((point) => ({ x: point.atMs / 1000, y: point[metric] ?? null }))
    .filter(({ y }) => {
      empty = y === null ? empty + 1 : 0;
      return empty === 0 || empty === EMPTY_FOR_A_BREAK;
    });
}

/** Where requests failed, on the p99 line. Crosses that would run together are thinned to one every `apartSeconds`. */
export function crossesOf(points: Point[], apartSeconds: number): Series['points'] {
  const crosses: Series['points'] = [];
  for (const { atMs, errors, p99Ms } of points) {
    const [x, last] = [atMs / 1000, crosses.at(-1)];
    if (errors > 0 && (!last || x - last.x >= apartSeconds)) crosses.push({ x, y: p99Ms });
  }
  return crosses;
}
