import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { pageUrl } from '../runtimes/site-url.ts';
import { Button } from '../workbench/parts/Button.tsx';
import { Text } from '../workbench/parts/Text.tsx';
import { lengthText } from '../workbench/words.ts';
import { agendaAround, minutesOf, readyAgenda, type Slot } from './agendas.ts';
import { Prompts, SpeakerNotes } from './instructor/SpeakerNotes.tsx';
import type { Material, WithMaterial } from './material.ts';

const timeText = (minutes: number): string => new Date(minutes * 60_000).toISOString().slice(11, 16);

/** How a lesson's minutes are spent. The exercise gets what the rest leave. */
function pacing(minutes: number, hasExercise: boolean): string {
  if (!hasExercise) return '';
  const [predict, run, discuss] = [3, Math.round(minutes / 5), Math.round(minutes / 6)];
  return `Predict ${predict} min · run and explain ${run} · exercise ${minutes - predict - run - discuss} · discuss ${discuss}`;
}

function Content({ slot, material, forSpeaker }: { slot: Slot; material: Material; forSpeaker: boolean }): JSX.Element {
  const lesson = 'lesson' in slot ? material.get(slot.lesson) : undefined;
  if (!lesson) {
    const { title, note, prompt } = 'title' in slot ? slot : { title: slot.lesson, note: '', prompt: '' };
    return (
      <>
        <h3>{title}</h3>
        {forSpeaker && note && <p>{note}</p>}
        <Prompts prompts={prompt ? [{ question: prompt, answer: '' }] : []} answered={false} />
      </>
    );
  }
  const { prediction } = lesson;
  // An incident's questions give its faults away.
  const prompts = lesson.kind === 'incident' && !forSpeaker ? [] : lesson.prompts;
  return (
    <>
      <h3>
        <a href={lesson.url}>{lesson.title}</a>
      </h3>
      <p>{lesson.description}</p>
      {forSpeaker && <p class="aside">{pacing(slot.minutes, lesson.kind !== 'page')}</p>}
      {prediction && (
        <div>
          <p class="eyebrow">Predict</p>
          <p>
            <Text of={prediction.question} />
          </p>
          <ol type="A">
            {prediction.options.map((option) => (
              <li key={option}>
                <Text of={option} />
              </li>
            ))}
          </ol>
        </div>
      )}
      {forSpeaker && <SpeakerNotes {...lesson} />}
      <Prompts prompts={prompts} answered={forSpeaker} />
    </>
  );
}

/** `/workshop/agenda/?name=…`, or `?lessons=a,b`. Without the speaker's notes it is the learners' handout. */
export function AgendaPage({ material }: WithMaterial): JSX.Element {
  const [start, forSpeaker] = [useSignal('09:00'), useSignal(true)];
  const query = new URLSearchParams(location.search);
  const picked = [...new Set(query.get('lessons')?.split(','))].flatMap((id) => material.get(id) ?? []);
  const agenda = readyAgenda(query.get('name')) ?? (picked.length > 0 ? agendaAround(picked) : undefined);
  if (!agenda)
    return (
      <p>
        This address names no agenda. <a href={pageUrl('workshop')}>Choose one</a>.
      </p>
    );
  const [hour = 0, minute = 0] = (start.value || '09:00').split(':').map(Number);
  return (
    <>
      <div class="choices tools">
        <Button look="primary" onClick={() => print()}>
          Print
        </Button>
        <label class="field">
          <span>Starts at</span>
          <input type="time" value={start.value} onInput={({ currentTarget }) => (start.value = currentTarget.value)} />
        </label>
        <label>
          <input
            type="checkbox"
            checked={forSpeaker.value}
            onChange={({ currentTarget }) => (forSpeaker.value = currentTarget.checked)}
          />{' '}
          Speaker notes and answers
        </label>
        <span class="aside">Untick the notes to print the learners’ handout. Timings are estimates.</span>
      </div>
      {agenda.days.map((slots, day) => (
        <section key={day}>
          <h2>
            {agenda.title}
            {agenda.days.length > 1 && `: day ${day + 1}`} <span class="aside">{lengthText(minutesOf(slots))}</span>
          </h2>
          <ol class="agenda">
            {slots.map((slot, index) => (
              <li key={index}>
                <p>
                  <b>{timeText(hour * 60 + minute + minutesOf(slots.slice(0, index)))}</b>{' '}
                  <span class="aside">{slot.minutes} min</span>
                </p>
                <div class="stack">
                  <Content slot={slot} material={material} forSpeaker={forSpeaker.value} />
                </div>
              </li>
            ))}
          </ol>
        </section>
      ))}
    </>
  );
}
