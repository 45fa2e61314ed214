import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { formatValue, simulatedInDemo } from '../../engine/metrics/describe.ts';
import { VARIANT_NAMES, VARIANTS } from '../../engine/variants.ts';
import { inspectorTabs } from '../panels/inspector.tsx';
import { Bench } from '../parts/Bench.tsx';
import { Button } from '../parts/Button.tsx';
import { ChangesNote, Note, ProblemNotice } from '../parts/Notices.tsx';
import { Tabs } from '../parts/Tabs.tsx';
import { SweepChart, SweepNotes, SweepTable } from '../sweep/SweepChart.tsx';
import { Charts } from './Charts.tsx';
import { ChartTable } from './ChartTable.tsx';
import { DemoCode } from './DemoCode.tsx';
import { Distribution } from './Distribution.tsx';
import { Knobs } from './Knobs.tsx';
import type { DemoState } from './state.ts';
import { Tiles } from './Tiles.tsx';

const STALE = 'The settings or the code have changed since this run.';

function statusOf({ activity, runs, variant, sweep, stale }: DemoState): string {
  const current = activity.current.value;
  if (current && current.job.kind !== 'run') return activity.doing;
  if (sweep?.shown.value && !current?.outcome.stage) return stale && !current ? STALE : sweep.status.value;
  if (current) {
    const running = VARIANTS.find((each) => runs.value[each]?.job === current.job) ?? variant.value;
    return current.outcome.seconds
      ? `Running ${VARIANT_NAMES[running]}…`
      : `${current.outcome.stage ?? 'Starting the server'}…`;
  }
  const { ending, figures } = runs.value[variant.value]?.outcome ?? {};
  const name = VARIANT_NAMES[variant.value];
  if (!ending) return '';
  if (stale) return STALE;
  if (ending.outcome !== 'finished')
    return ending.outcome === 'stopped' ? `${name} was stopped early.` : `${name} could not finish.`;
  return `${name} finished: ${figures?.requests.toLocaleString('en-US')} requests, p99 ${formatValue(figures?.p99Ms, 'ms')}.`;
}

function Controls({ state }: { state: DemoState }): JSX.Element {
  const group = useId();
  const { activity, variant } = state;
  return (
    <>
      <div class="variants" role="radiogroup" aria-label="Variant">
        {VARIANTS.map((each) => (
          <label key={each} data-variant={each}>
            <input
              type="radio"
              name={`${state.lab.id}-${group}`}
              checked={variant.value === each}
              onChange={() => (variant.value = each)}
            />
            <span class="swatch" />
            {VARIANT_NAMES[each]}
          </label>
        ))}
      </div>
      <div class="actions">
        <Button icon="play" off={activity.busy} onClick={() => state.run()}>
          Run
        </Button>
        <Button name="compare" icon="compare" look="primary" off={activity.busy} onClick={() => state.compare()}>
          Compare
        </Button>
        {state.sweep && (
          <Button icon="sweep" off={activity.busy} onClick={() => state.runSweep()}>
            Sweep
          </Button>
        )}
        <Button icon="stop" off={!activity.busy} onClick={() => activity.stop()}>
          Stop
        </Button>
      </div>
    </>
  );
}

/** A lab's demo: the Bad and Good pair, the load, and everything that was measured. */
export function DemoBench({ state }: { state: DemoState }): JSX.Element {
  const { lab, activity, workspaces, sides } = state;
  const sweep = state.sweep?.shown.value ? state.sweep : undefined;
  const [variant, knobs, runs] = [state.variant.value, state.knobs.value, state.runs.value];
  const workspace = workspaces[variant];
  const latest = state.latest.value[variant];
  const setup = lab.demo.setup(knobs);
  const [trace, sql, sqlConsole, send, logs] = inspectorTabs({
    result: latest,
    setup,
    workspace,
    sample: lab.demo.sample,
    busy: activity.busy,
    onSend: (request) => state.send(request),
    action: `Run ${VARIANT_NAMES[variant]}`,
    sql: state.consoles[variant],
    reach: `${VARIANT_NAMES[variant]}’s runs and sent requests`,
  });

  return (
    <Bench
      label="Demo"
      controls={<Controls state={state} />}
      status={statusOf(state)}
      busy={activity.busy}
      setup={setup}
      simulated={simulatedInDemo(lab.demo, knobs)}
      sharing={state.sharing}
    >
      <Knobs knobs={lab.demo.knobs} values={state.knobs} />
      <Tiles demo={lab.demo} sides={sides} shown={variant} />
      <ProblemNotice
        result={latest}
        workspace={workspace}
        onRetry={() => (latest?.job.kind === 'send' ? state.send(latest.job.request) : state.run())}
      />
      <div class="split">
        {sweep ? (
          <SweepChart state={sweep} busy={activity.busy} />
        ) : (
          <Charts
            demo={lab.demo}
            sides={sides}
            invitation="Press Compare to put Bad, then Good, under the same load."
          />
        )}
        <DemoCode state={state} />
      </div>
      {VARIANTS.map((each) => (
        <ChangesNote key={each} name={VARIANT_NAMES[each]} run={runs[each]} />
      ))}
      {sweep ? (
        <SweepNotes state={sweep} />
      ) : (
        VARIANTS.flatMap((each) =>
          runs[each]?.outcome.notes.map((note) => <Note key={each + note} text={`${VARIANT_NAMES[each]}: ${note}`} />),
        )
      )}
      <div data-variant={variant}>
        <Tabs
          label="Look inside"
          tabs={[
            trace,
            sql,
            sqlConsole,
            { name: 'Distribution', content: () => <Distribution sides={sides} /> },
            {
              name: 'Chart data',
              content: () => (sweep ? <SweepTable state={sweep} /> : <ChartTable demo={lab.demo} sides={sides} />),
            },
            send,
            logs,
          ]}
        />
      </div>
    </Bench>
  );
}
