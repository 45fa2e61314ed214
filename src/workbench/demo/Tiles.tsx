import type { JSX } from 'preact';
import { formatNumber, type Metric, metricsOf } from '../../engine/metrics/describe.ts';
import type { Demo } from '../../kit/lab/definition.ts';
import type { Side, SideKey } from '../charts/side.ts';

/** A metric's label and unit. Bytes go without, since each value carries its own prefix. */
export function Title({ metric: { label, unit } }: { metric: Metric }): JSX.Element {
  return (
    <>
      {label}
      {unit && unit !== 'bytes' && <small>&nbsp;{unit}</small>}
    </>
  );
}

/** The figures of both runs. A tile's `data-value` is that of the one `shown`. */
export function Tiles({ demo, sides, shown }: { demo: Demo; sides: Side[]; shown: SideKey }): JSX.Element {
  return (
    <dl class="tiles">
      {metricsOf(demo, ...sides.map(({ outcome }) => outcome?.figures)).map(({ name, label, unit, hidden }) => {
        const figure = (of: SideKey): number | undefined =>
          sides.find(({ key }) => key === of)?.outcome?.figures?.[name] ?? undefined;
        return (
          <div
            key={name}
            hidden={hidden}
            data-metric={name}
            data-value={figure(shown) ?? ''}
            {...Object.fromEntries(sides.map(({ key }) => [`data-${key}`, figure(key)]))}
          >
            <dt>
              <Title metric={{ name, label, unit }} />
            </dt>
            <dd>
              {sides.map((side) => (
                <span key={side.key} data-variant={side.key}>
                  <small>{side.name}</small> <b>{formatNumber(figure(side.key), unit)}</b>
                </span>
              ))}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
