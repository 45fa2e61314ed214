import type { JSX } from 'preact';
import type { Side } from '../charts/side.ts';
import type { Moment } from './moments.ts';

const MOST = 5;

/** What a side's own marks on the chart stand for. They come too close together to be labelled there. */
export function MomentList({ side, moments }: { side: Side; moments: Moment[] }): JSX.Element | null {
  if (moments.length === 0) return null;
  const told = moments.slice(0, MOST).map(({ atMs, what }) => `at ${(atMs / 1000).toFixed(1)}\u00a0s, ${what}`);
  if (moments.length > MOST) told.push('the rest are under Chart data');
  return (
    <p class="moments" data-variant={side.key}>
      <b>Marks ({side.name}):</b> {told.join('; ')}.
    </p>
  );
}
