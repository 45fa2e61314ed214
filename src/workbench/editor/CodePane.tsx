import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import type { Variant } from '../../engine/variants.ts';
import { Button } from '../parts/Button.tsx';
import { errorOf } from '../parts/Notices.tsx';
import type { Result } from '../state/activity.ts';
import type { Workspace } from '../state/draft.ts';
import { FileDiff } from './Diff.tsx';
import { Editor } from './Editor.tsx';
import { typingStatus } from './typing/status.ts';

interface Props {
  workspace: Workspace;
  variant?: Variant;
  /** The other variant's code, so that the editor can open where the two differ. */
  counterpart?: string | undefined;
  /** The latest job, whose error is marked for as long as the code is the same. */
  result: Result | undefined;
  onRun(): void;
  tools?: ComponentChildren;
  /** Shown in place of the editor. */
  cover?: ComponentChildren;
}

const TYPING = {
  loading: ['loading types…', 'Completion and type errors are on their way.'],
  ready: ['types on', 'Ctrl+Space completes, Ctrl+I describes a name, and F8 goes to the next type error.'],
  failed: ['no types', 'The type checker could not be loaded. The lab runs without it; reload the page to try again.'],
};

function TypingTag(): JSX.Element | null {
  const status = typingStatus.value;
  if (status === 'off') return null;
  const [label, title] = TYPING[status];
  return (
    <span class="tag typing" title={title}>
      {label}
    </span>
  );
}

function Files({ workspace: { drafts, open } }: { workspace: Workspace }): JSX.Element {
  return (
    <fieldset class="files" aria-label="Files">
      {drafts.map((draft) => (
        <Button key={draft.file} look="quiet" pressed={draft === open.value} onClick={() => (open.value = draft)}>
          {draft.file}
          {draft.edited && <i role="img" aria-label="edited" />}
        </Button>
      ))}
    </fieldset>
  );
}

/** The editor, with the file's name and Reset. */
export function CodePane({ workspace, variant, counterpart, result, onRun, tools, cover }: Props): JSX.Element {
  const draft = workspace.open.value;
  const comparing = useSignal(false);
  const error = result && workspace.holds(result.job.code) ? errorOf(result)?.location : undefined;
  return (
    <div class="code-pane" data-variant={variant}>
      {workspace.drafts.length > 1 && <Files workspace={workspace} />}
      <div class="pane-head">
        <span class="file">{draft.file}</span>
        {draft.edited && <span class="tag">edited</span>}
        <TypingTag />
        <span class="tools">
          {tools}
          <Button
            look="quiet"
            off={!draft.edited && !draft.canUndoReset}
            onClick={() => (draft.canUndoReset ? draft.undoReset() : draft.reset())}
          >
            {draft.canUndoReset ? 'Undo reset' : 'Reset'}
          </Button>
        </span>
      </div>
      {!draft.saved.value && (
        <p class="notice" role="alert">
          Your edits are not being saved, because this browser’s storage is blocked or full. The lab still runs; copy
          your code before you leave.
        </p>
      )}
      {draft.outdated && (
        <p class="notice" role="note">
          This file’s starting code has changed since you edited it. Your version is kept; Reset takes the new one.{' '}
          <span class="choices">
            <Button pressed={comparing.value} onClick={() => (comparing.value = !comparing.value)}>
              {comparing.value ? 'Back to my code' : 'See the difference'}
            </Button>
            <Button onClick={() => draft.keep()}>Keep mine</Button>
          </span>
        </p>
      )}
      {draft.outdated && comparing.value ? (
        <FileDiff
          label="Changes from your code to the new starting code"
          before={draft.text.value}
          after={draft.original}
        />
      ) : (
        cover || <Editor workspace={workspace} counterpart={counterpart} error={error} onRun={onRun} />
      )}
    </div>
  );
}
