import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatValue } from '../../engine/metrics/describe.ts';
import type { Trace, TraceStep } from '../../engine/protocol.ts';
import { plural } from '../../kit/lab/words.ts';
import { Button } from '../parts/Button.tsx';

function Row({ step, spanMs }: { step: TraceStep; spanMs: number }): JSX.Element {
  const share = (ms: number, of: number): string => `${(100 * ms) / (of || 1)}%`;
  const waited = step.waitMs >= 0.1 ? `waited ${formatValue(step.waitMs, 'ms')}` : '';
  return (
    <li class={step.failed ? 'failed' : undefined}>
      <span class="what" title={step.label}>
        <span class="tag">{step.service}</span> {step.label}
      </span>
      <span class="track">
        <span class="bar" style={{ left: share(step.startMs, spanMs), width: share(step.ms, spanMs) }}>
          <span class="waited" style={{ width: share(step.waitMs, step.ms) }} />
        </span>
      </span>
      <span class="took">{formatValue(step.ms, 'ms')}</span>
      <span class="outcome">{[step.outcome, waited].filter(Boolean).join(', ')}</span>
    </li>
  );
}

function Waterfall({ trace }: { trace: Trace }): JSX.Element {
  const { request, outcome, ms, steps, omitted } = trace;
  const spanMs = Math.max(ms, ...steps.map((step) => step.startMs + step.ms));
  return (
    <>
      <ol class="waterfall">
        <Row
          spanMs={spanMs}
          step={{ service: 'request', label: request, startMs: 0, ms, waitMs: 0, outcome, failed: false }}
        />
        {steps.map((step, index) => (
          <Row key={index} step={step} spanMs={spanMs} />
        ))}
      </ol>
      {steps.length === 0 && (
        <p class="empty">
          No call to a service was recorded for this request. Its time went on the server’s own code, on waiting for its
          turn, or on the wire.
        </p>
      )}
      {omitted > 0 && <p class="empty">And {plural(omitted, 'more step')}.</p>}
    </>
  );
}

/** Chosen requests, each as a waterfall of the calls that it made. */
export function TracePanel({ traces, empty }: { traces: Trace[]; empty: string }): JSX.Element {
  const chosen = useSignal('');
  const trace = traces.find(({ title }) => title === chosen.value) ?? traces[0];
  if (!trace) return <p class="empty">{empty}</p>;
  return (
    <>
      <div class="choices">
        {traces.map(({ title }) => (
          <Button key={title} look="quiet" pressed={title === trace.title} onClick={() => (chosen.value = title)}>
            {title}
          </Button>
        ))}
        <span>
          {plural(trace.steps.length + trace.omitted, 'step')}
          {trace.instance > 0 && ` on instance ${trace.instance}`}
        </span>
      </div>
      <Waterfall trace={trace} />
    </>
  );
}
