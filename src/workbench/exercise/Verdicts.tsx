import type { JSX } from 'preact';
import type { Check } from '../../kit/lab/check.ts';
import type { Outcome } from '../../runtimes/outcome.ts';
import { Place, Text } from '../parts/Text.tsx';
import type { Workspace } from '../state/draft.ts';

const MARKS = {
  passed: ['✓', 'Passed'],
  failed: ['✕', 'Failed'],
  skipped: ['–', 'Skipped'],
  running: ['', 'In progress'],
  waiting: ['', 'Not tried yet'],
};

/** Each check, with its verdict and its reason once it has them. The first failure is read out after the status line's count. */
export function Verdicts({
  checks,
  outcome,
  workspace,
}: {
  checks: Check[];
  outcome: Outcome | undefined;
  workspace: Workspace;
}): JSX.Element {
  const failure = outcome?.ending && outcome.verdicts.find(({ status }) => status === 'failed');
  return (
    <>
      <p class="sr-only" aria-live="polite">
        {failure && `The first to fail: ${failure.title}. ${failure.reason}`.replaceAll('`', '')}
      </p>
      <ol class="verdicts">
        {checks.map(({ id, title, hint }, index) => {
          const verdict = outcome?.verdicts.find((each) => each.id === id);
          const status =
            verdict?.status ??
            (outcome && !outcome.ending && index === outcome.verdicts.length ? 'running' : 'waiting');
          const [mark, word] = MARKS[status];
          return (
            <li key={id} data-check={id} data-status={status}>
              <span class="mark" role="img" aria-label={word}>
                {mark}
              </span>
              <b>
                <Text of={title} />
              </b>
              {verdict && (
                <p>
                  <Text of={verdict.reason} />
                </p>
              )}
              {verdict?.error && (
                <p>
                  Seen during this check: <Text of={verdict.error.text} />{' '}
                  <Place location={verdict.error.location} workspace={workspace} />
                </p>
              )}
              {hint && status === 'failed' && (
                <details>
                  <summary>Where to look</summary>
                  <Text of={hint} />
                </details>
              )}
            </li>
          );
        })}
      </ol>
    </>
  );
}
