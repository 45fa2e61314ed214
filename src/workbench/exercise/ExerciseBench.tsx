import type { JSX } from 'preact';
import { simulatedIn } from '../../engine/metrics/describe.ts';
import { CodePane } from '../editor/CodePane.tsx';
import { Diff } from '../editor/Diff.tsx';
import { inspectorTabs } from '../panels/inspector.tsx';
import { Bench } from '../parts/Bench.tsx';
import { Button } from '../parts/Button.tsx';
import { ProblemNotice } from '../parts/Notices.tsx';
import { Tabs } from '../parts/Tabs.tsx';
import { Hints, SolutionButton } from './Hints.tsx';
import type { ExerciseState } from './state.ts';
import { statusOf } from './status.ts';
import { Verdicts } from './Verdicts.tsx';

/** A lab's exercise: the learner's code beside its checks, or beside the solution. `unaided` offers no help. */
export function ExerciseBench({ state, unaided }: { state: ExerciseState; unaided?: boolean }): JSX.Element {
  const { lab, activity, workspace, solutionShown, solved } = state;
  const { setup, sample, checks, simulates = [] } = lab.exercise;
  const [checked, latest] = [state.checked.value, state.latest.value];
  const controls = (
    <div class="actions">
      <Button icon="check" look="primary" off={activity.busy} onClick={() => state.check()}>
        Check
      </Button>
      {activity.busy && (
        <Button icon="stop" onClick={() => activity.stop()}>
          Stop
        </Button>
      )}
    </div>
  );

  return (
    <Bench
      label="Exercise"
      controls={controls}
      status={statusOf(state)}
      busy={activity.busy}
      setup={setup}
      simulated={simulatedIn(setup).concat(simulates)}
      sharing={unaided ? undefined : state.sharing}
    >
      <ProblemNotice result={latest} workspace={workspace} onRetry={() => state.retry()} />
      <div class="split grows">
        <CodePane workspace={workspace} result={latest} onRun={() => activity.busy || state.check()} />
        <div class="checks-pane" data-solved={solved}>
          <div class="pane-head">
            <span class="file">{solutionShown.value ? 'One solution' : solved ? '✓ Solved' : 'What is checked'}</span>
            {!unaided && (
              <span class="tools">
                <SolutionButton state={state} />
              </span>
            )}
          </div>
          {solutionShown.value ? (
            <Diff label="Changes from your code to the solution" from={workspace.code} to={lab.servers.solution} />
          ) : (
            <div class="checks">
              <Verdicts checks={checks} outcome={checked?.outcome} workspace={workspace} />
              {!unaided && <Hints state={state} />}
            </div>
          )}
        </div>
      </div>
      <Tabs
        label="Look inside"
        tabs={inspectorTabs({
          result: latest,
          setup,
          workspace,
          sample,
          busy: activity.busy,
          onSend: (request) => state.send(request),
          action: 'Press Check',
          sql: state.sql,
          reach: 'sent requests, but not to Check',
        })}
      />
    </Bench>
  );
}
