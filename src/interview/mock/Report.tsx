import type { JSX } from 'preact';
import { plural } from '../../kit/lab/words.ts';
import { liveStore } from '../../progress/live.ts';
import { pageUrl } from '../../runtimes/site-url.ts';
import { SavedCode } from '../../workbench/parts/SavedWork.tsx';
import { clockText, dayText } from '../../workbench/words.ts';
import { StillExhibit, Wording } from '../card/Asking.tsx';
import { ModelAnswer } from '../card/ModelAnswer.tsx';
import { useArrival } from '../card/use-arrival.ts';
import { markedOf, scoreOf, WEAK_BELOW, weaknessesOf } from './marks.ts';
import { folderOfMock, type Mock } from './mock.ts';
import type { MockProps } from './Sitting.tsx';

/** How the exercise went, in a few words. */
export function exerciseResult({ exercise: { solvedInMs, passed, of } }: Mock): string {
  if (solvedInMs !== undefined) return `Solved in ${clockText(solvedInMs)}`;
  return of > 0 ? `${passed} of ${of} checks` : 'Not checked';
}

/** A finished interview: the score by subject, the weak ones, and what to do about them. */
export function Report({ id, mock, bank }: MockProps): JSX.Element {
  const marked = markedOf(bank, mock);
  const reached = marked.filter(({ wasReached }) => wasReached);
  const [made, of] = scoreOf(reached);
  const weaknesses = weaknessesOf(bank, liveStore(), mock);
  const subjects = bank.catalog
    .map(({ id: track, title }) => ({
      title,
      score: scoreOf(reached.filter(({ question }) => question.track === track)),
    }))
    .filter(({ score }) => score[1] > 0)
    .sort(({ score: a }, { score: b }) => a[0] / a[1] - b[0] / b[1]);
  return (
    <div class="narrow stack report" tabIndex={-1} ref={useArrival<HTMLDivElement>()}>
      <h2>Your report of {dayText(mock.startedAt)}</h2>
      <dl class="totals">
        <div class="card">
          <dt>Points, self-marked</dt>
          <dd>
            <b>{made}</b> of {of}
          </dd>
        </div>
        <div class="card">
          <dt>Questions reached</dt>
          <dd>
            <b>{reached.length}</b> of {marked.length}
          </dd>
        </div>
        <div class="card">
          <dt>Exercise</dt>
          <dd>
            <b class="phrase">{exerciseResult(mock)}</b>
          </dd>
        </div>
      </dl>
      <section class="card stack">
        <h3>By subject</h3>
        {subjects.map(({ title, score: [got, possible] }) => (
          <label key={title} class="subject">
            <span>{title}</span>
            <progress value={got} max={possible} />
            <span>
              {got} of {possible}
              {got < WEAK_BELOW * possible && <b> weak</b>}
            </span>
          </label>
        ))}
      </section>
      <section class="card stack">
        <h3>What to do next</h3>
        <ol class="steps">
          {weaknesses.map(({ lesson, why, next }) => (
            <li key={lesson.id} data-lesson={lesson.id}>
              <b>{lesson.title}.</b> {why.join(' ')} <a href={next.url}>{next.text}</a>.
            </li>
          ))}
          {reached.length < marked.length && (
            <li>
              <b>Pace.</b> Time ran out with {plural(marked.length - reached.length, 'question')} to go. Give the
              thirty-second answer first, and detail only when asked.
            </li>
          )}
          {reached.some(({ isWeak }) => isWeak) && (
            <li>
              The questions that you missed have joined your <a href={pageUrl('interview/review')}>daily review</a>.
            </li>
          )}
          {weaknesses.length === 0 && (
            <li>
              Nothing here was weak. Try a higher level, or <a href={pageUrl('incidents')}>an incident</a>.
            </li>
          )}
        </ol>
      </section>
      <h3>What you were asked</h3>
      {marked.map(({ question, said, index }) => (
        <details key={question.id} class="card">
          <summary>
            <Wording number={index + 1} question={question} catalog={bank.catalog} />
          </summary>
          <div class="stack">
            <StillExhibit question={question} />
            {said && <p class="note">{said}</p>}
            <ModelAnswer question={question} catalog={bank.catalog} />
          </div>
        </details>
      ))}
      <SavedCode folder={folderOfMock(id, mock)} />
      <div class="choices">
        <a class="button primary" href={pageUrl('interview/mock')}>
          Another interview
        </a>
      </div>
    </div>
  );
}
