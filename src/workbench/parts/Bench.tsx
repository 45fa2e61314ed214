import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Setup } from '../../kit/lab/setup.ts';
import { SharePanel } from '../share/SharePanel.tsx';
import type { Sharing } from '../share/sharing.ts';
import { chosenRuntime, settings } from '../state/runtimes.ts';
import { Button } from './Button.tsx';
import { LocalNodeWarning, RunsOn } from './RunsOn.tsx';

interface Props {
  label: string;
  controls: ComponentChildren;
  /** Read out by screen readers when it changes. */
  status: string;
  busy: boolean;
  setup: Setup;
  simulated: string[];
  /** Left out where there is nothing to share. */
  sharing?: Sharing | undefined;
  children: ComponentChildren;
}

/** The frame of a demo or an exercise: a toolbar above, and below, what is real and what is simulated. */
export function Bench({ label, controls, status, busy, setup, simulated, sharing, children }: Props): JSX.Element {
  const frame = useRef<HTMLElement>(null);
  const [warning, sharePanel] = [useSignal(false), useSignal(false)];
  const real = [
    'the server’s code',
    chosenRuntime.value !== 'tab' && 'HTTP between the load and the server',
    setup.database && 'SQLite',
    setup.cache && chosenRuntime.value === 'local' && settings.value.local?.redis && 'Redis',
    'the counts and the timings',
  ].filter(Boolean);
  return (
    <section class="bench" aria-label={label} data-busy={busy} ref={frame}>
      <div class="toolbar">
        {controls}
        <p class="status" role="status">
          {status}
        </p>
        <div class="settings">
          <RunsOn off={busy} warning={warning} />
          {sharing && (
            <Button look="quiet" pressed={sharePanel.value} onClick={() => (sharePanel.value = !sharePanel.value)}>
              Share
            </Button>
          )}
          {document.fullscreenEnabled && (
            <Button
              look="quiet"
              icon="expand"
              onClick={() =>
                document.fullscreenElement ? document.exitFullscreen() : frame.current?.requestFullscreen()
              }
            >
              <span class="sr-only">Full screen</span>
            </Button>
          )}
        </div>
      </div>
      {warning.value && <LocalNodeWarning onClose={() => (warning.value = false)} />}
      {sharing && sharePanel.value && <SharePanel sharing={sharing} busy={busy} frame={frame} />}
      {children}
      <p class="honesty">
        <b>Real:</b> {real.join(', ')}. <b>Simulated:</b>{' '}
        {simulated.join('; ').replace(/(\d) (ms|s|[kM]B)\b/g, '$1\u00a0$2') || 'nothing'}.
      </p>
    </section>
  );
}
