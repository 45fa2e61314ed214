import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Variant } from '../../engine/variants.ts';
import { CodePane } from '../editor/CodePane.tsx';
import { Diff } from '../editor/Diff.tsx';
import { Button } from '../parts/Button.tsx';
import type { DemoState } from './state.ts';

// Opening a file costs more than drawing the rest of the demo, so during a run it waits for a task of its own.
function useOpenVariant({ variant: { value: chosen }, activity }: DemoState): Variant {
  const lagging = useSignal(chosen);
  useEffect(() => {
    const timer = setTimeout(() => (lagging.value = chosen));
    return () => clearTimeout(timer);
  }, [chosen]);
  return activity.busy ? lagging.value : chosen;
}

/** The chosen variant's code, or how the two differ. */
export function DemoCode({ state }: { state: DemoState }): JSX.Element {
  const showDiff = useSignal(false);
  const { activity, workspaces } = state;
  const variant = useOpenVariant(state);
  return (
    <CodePane
      workspace={workspaces[variant]}
      variant={variant}
      counterpart={workspaces[variant === 'bad' ? 'good' : 'bad'].open.value.original}
      result={state.latest.value[variant]}
      onRun={() => activity.busy || state.run()}
      tools={
        <Button look="quiet" pressed={showDiff.value} onClick={() => (showDiff.value = !showDiff.value)}>
          Diff
        </Button>
      }
      cover={
        showDiff.value && (
          <Diff
            label="Changes from Bad to Good"
            from={workspaces.bad.code}
            to={workspaces.good.code}
            file={workspaces[variant].open.value.file}
          />
        )
      }
    />
  );
}
