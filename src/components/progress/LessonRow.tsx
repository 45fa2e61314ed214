import type { JSX } from 'preact';
import { formatValue } from '../../engine/metrics/describe.ts';
import { plural } from '../../kit/lab/words.ts';
import type { Lesson } from '../../progress/catalog.ts';
import { liveStore } from '../../progress/live.ts';
import { Mark } from '../../progress/Mark.tsx';
import type { Saved } from '../../progress/records.ts';
import { standingOf } from '../../progress/standing.ts';
import { SavedCode, SavedNotes } from '../../workbench/parts/SavedWork.tsx';
import { Text } from '../../workbench/parts/Text.tsx';
import { dayText } from '../../workbench/words.ts';

function Figures({ figures, isIncident }: { figures: Saved<'figures'>; isIncident: boolean }): JSX.Element {
  const [before, after] = isIncident ? ['First run', 'Latest run'] : ['Bad', 'Good'];
  return (
    <table>
      <caption>
        Measured on {dayText(figures.savedAt)}. {figures.under}
      </caption>
      <thead>
        <tr>
          <th scope="col">Figure</th>
          <th scope="col" data-variant={isIncident ? 'before' : 'bad'}>
            {before}
          </th>
          <th scope="col" data-variant={isIncident ? 'now' : 'good'}>
            {after}
          </th>
        </tr>
      </thead>
      <tbody>
        {figures.rows.map((row) => (
          <tr key={row.label}>
            <th scope="row">{row.label}</th>
            <td>{formatValue(row.before, row.unit)}</td>
            <td>{formatValue(row.after, row.unit)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** What a check said when it first failed, and what the same check said of the learner's fix. */
function Fix({ failed, passed }: Saved<'exercise'>): JSX.Element {
  const reasons = new Map(Object.entries(passed?.reasons ?? {}));
  const after = reasons.get(failed?.check ?? '') ?? [...reasons.values()].join(' ');
  return (
    <dl class="fix">
      {[
        ['Before your fix', failed?.reason],
        ['After your fix', after],
      ].map(
        ([label, reason]) =>
          reason && (
            <div key={label}>
              <dt class="eyebrow">{label}</dt>
              <dd>
                <Text of={reason} />
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** All that the learner has done in one lesson. */
export function LessonRow({ lesson: { id, title, url, kind } }: { lesson: Lesson }): JSX.Element {
  const store = liveStore();
  const [exercise, figures, guess] = [store.get('exercise', id), store.get('figures', id), store.get('prediction', id)];
  const wasChecked = exercise?.failed || exercise?.passed;
  const facts = [
    store.get('read', id)?.read && 'Read',
    guess && (guess.right === undefined ? 'Prediction made' : guess.right ? 'Prediction right' : 'Prediction missed'),
    wasChecked && (exercise.passed ? `Passed on ${dayText(exercise.passed.at)}` : 'Exercise tried'),
    exercise?.hints && plural(exercise.hints, 'hint'),
    exercise?.sawSolution && 'Solution seen',
  ].filter(Boolean);
  return (
    <li data-lesson={id}>
      <div class="row">
        <Mark standing={standingOf(store, id)} />
        <a href={url}>{title}</a>
        <span class="facts">{facts.join(' · ')}</span>
      </div>
      <SavedNotes lesson={id} />
      {(figures || wasChecked) && (
        <details>
          <summary>Your before and after</summary>
          <div class="pair">
            {figures && <Figures figures={figures} isIncident={kind === 'incident'} />}
            {wasChecked && <Fix {...exercise} />}
          </div>
        </details>
      )}
      <SavedCode folder={id} />
    </li>
  );
}
