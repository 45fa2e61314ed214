import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { resolveKnobs } from '../../engine/knobs.ts';
import { simulatedInDemo } from '../../engine/metrics/describe.ts';
import type { Side } from '../../workbench/charts/side.ts';
import { Charts } from '../../workbench/demo/Charts.tsx';
import { Tiles } from '../../workbench/demo/Tiles.tsx';
import { type LabData, loadLabData } from '../../workbench/lab-data.ts';
import { Bench } from '../../workbench/parts/Bench.tsx';
import { Button } from '../../workbench/parts/Button.tsx';
import { errorOf, Note } from '../../workbench/parts/Notices.tsx';
import { Activity, type Result } from '../../workbench/state/activity.ts';
import type { Question } from '../question.ts';

type ChartQuestion = Question & { kind: 'chart' };

// What a lab says of its own workload can be the answer.
const WITHHELD = 'details that could give the answer away, which the lesson’s lab lists';

function LiveChart({ lab, question }: { lab: LabData; question: ChartQuestion }): JSX.Element {
  const { demo, program, servers } = lab;
  const activity = useMemo(() => new Activity(), []);
  const results = useSignal<Result[]>([]);
  useEffect(() => () => activity.stop(), []);
  const knobs = resolveKnobs(demo, question.knobs);
  // Bad's and Good's colours would answer the question.
  const names = question.variants.length > 1 ? ['A', 'B'] : ['Run'];
  const sides = names.map(
    (name, index): Side => ({
      key: index ? 'before' : 'now',
      name,
      outcome: results.value[index]?.outcome,
    }),
  );
  const failure = results.value.findLast(({ outcome }) => outcome.ending?.outcome === 'failed');

  async function run(): Promise<void> {
    for (const [index, variant] of question.variants.entries()) {
      const { ending } = await activity.start({ kind: 'run', program, code: servers[variant], knobs }, (result) => {
        results.value = [...results.value.slice(0, index), result];
      });
      if (ending?.outcome !== 'finished') return;
    }
  }

  return (
    <Bench
      label="Chart"
      controls={
        <Button icon="play" look="primary" off={activity.busy} onClick={run}>
          Draw the chart
        </Button>
      }
      status={activity.doing || (failure && errorOf(failure)?.message) || ''}
      busy={activity.busy}
      setup={demo.setup(knobs)}
      simulated={simulatedInDemo({ ...demo, simulates: demo.simulates && (() => WITHHELD) }, knobs)}
    >
      <Tiles demo={demo} sides={sides} shown="now" />
      <Charts
        demo={demo}
        sides={sides}
        headline={question.headline}
        hasTable={false}
        invitation="The chart is measured here and now, which takes a few seconds."
      />
      {sides.flatMap(({ name, outcome }) =>
        outcome?.notes.map((note) => <Note key={name + note} text={`${name}: ${note}`} />),
      )}
    </Bench>
  );
}

/** A chart question's run, with the lab's own code and none of it on show. */
export async function liveChartFor(question: ChartQuestion): Promise<JSX.Element> {
  return <LiveChart lab={await loadLabData(question.lab)} question={question} />;
}
