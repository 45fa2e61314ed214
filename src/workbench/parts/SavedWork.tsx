import type { JSX } from 'preact';
import { liveStore } from '../../progress/live.ts';
import { Listings } from './Listings.tsx';

/** A lesson's notes, as text. */
export function SavedNotes({ lesson }: { lesson: string }): JSX.Element {
  return (
    <>
      {[...liveStore().all('note', `${lesson}/`)].map(
        ([id, { text }]) =>
          text.trim() && (
            <p key={id} class="note">
              {text}
            </p>
          ),
      )}
    </>
  );
}

/** The files that the learner has changed under a folder, as text. It includes any that the lab no longer has. */
export function SavedCode({ folder }: { folder: string }): JSX.Element | null {
  const files = [...liveStore().all('edit', `${folder}/`)].filter(([, { text }]) => text !== undefined);
  if (files.length === 0) return null;
  return (
    <details>
      <summary>Your code</summary>
      <Listings files={files.map(([id, { text }]) => [id.slice(folder.length + 1), text])} />
    </details>
  );
}
