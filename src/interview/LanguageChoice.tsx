import type { JSX } from 'preact';
import { liveStore } from '../progress/live.ts';
import type { Store } from '../progress/store.ts';
import { Choice } from '../workbench/parts/Choice.tsx';
import { LANGUAGE_NAMES, type Language } from './question.ts';

/** The language in which the learner likes to see code. */
export function languageOf(store: Store): Language {
  return store.get('language')?.name ?? 'ts';
}

/** Chooses that language, for every question. */
export function LanguageChoice(): JSX.Element {
  const store = liveStore();
  return (
    <Choice
      label="Show code in"
      options={LANGUAGE_NAMES}
      value={languageOf(store)}
      onChange={(name) => store.set('language', '', { name })}
    />
  );
}
