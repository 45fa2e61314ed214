import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { store } from '../../../progress/browser-store.ts';
import { pageUrl } from '../../../runtimes/site-url.ts';
import { download } from '../../../workbench/download.ts';
import { Button } from '../../../workbench/parts/Button.tsx';
import { Choice } from '../../../workbench/parts/Choice.tsx';
import { Confirm } from '../../../workbench/parts/Confirm.tsx';
import { useNow } from '../../../workbench/parts/use-now.ts';
import { titleOf } from '../../material.ts';
import { codeText } from '../../protocol.ts';
import { agendaUrl } from '../agenda-url.ts';
import { Connected } from '../Connected.tsx';
import type { AtDesk } from '../desk.ts';
import { roomUrl } from '../keys.ts';
import { SetUpForm } from '../SetUpForm.tsx';
import { Prompts, SpeakerNotes } from '../SpeakerNotes.tsx';
import { namesOf } from '../tally.ts';
import { Controls, type InRoom } from './Controls.tsx';
import { LearnerTable } from './LearnerTable.tsx';
import { Overview } from './Overview.tsx';

function Heading({ desk, room }: InRoom): JSX.Element {
  async function saveResults(): Promise<void> {
    const response = await desk.command('GET', '/results.csv');
    if (response) download(`results-${room.code}.csv`, await response.blob());
  }
  return (
    <section class="card lead">
      <div>
        <h2>
          <bdi>{room.name}</bdi>
        </h2>
        <p>
          {room.open ? (
            <>
              Join at <b>{desk.join.value?.address}</b> with <b>{codeText(room.code)}</b>
            </>
          ) : (
            'Joining is closed.'
          )}
        </p>
      </div>
      <div class="choices">
        <a class="button primary" href={roomUrl('projector', desk)} target="_blank" rel="noreferrer">
          Open the projector
        </a>
        <a class="button" href={agendaUrl(room)} target="_blank" rel="noreferrer">
          Agenda
        </a>
        <Button onClick={saveResults}>Results as CSV</Button>
        <Button onClick={() => desk.steer({ open: !room.open })}>{room.open ? 'Close joining' : 'Open joining'}</Button>
      </div>
    </section>
  );
}

function Live(props: InRoom): JSX.Element {
  const { desk, room, material } = props;
  // A choice of what to count lasts until the room is next moved.
  const chosen = useSignal({ lesson: '', moves: -1 });
  const lesson = chosen.value.moves === room.moves ? chosen.value.lesson : (room.lesson ?? room.lessons[0] ?? '');
  const learners = desk.learners.value;
  const lessons = new Set([...room.lessons, lesson, ...learners.flatMap(({ tries }) => Object.keys(tries))]);
  const counting = { ...props, lesson, names: namesOf(learners), now: useNow(10_000) + desk.line.aheadMs };
  return (
    <>
      <div class="choices counting">
        <Choice
          label="How they are doing on"
          options={Object.fromEntries([...lessons].map((id) => [id, titleOf(material, id)]))}
          value={lesson}
          onChange={(id) => (chosen.value = { lesson: id, moves: room.moves })}
        />
        {material.get(lesson)?.kind === 'page' && <span class="aside">It has no exercise.</span>}
      </div>
      <Overview {...counting} />
      <LearnerTable {...counting} />
    </>
  );
}

function Settings({ desk, room, catalog }: InRoom): JSX.Element {
  const isOpen = useSignal(false);
  async function deleteRoom(): Promise<void> {
    if (!(await desk.command('DELETE', ''))) return;
    store.remove('key', room.code);
    location.assign(pageUrl('workshop'));
  }
  return (
    <details class="card" open={isOpen.value} onToggle={({ currentTarget }) => (isOpen.value = currentTarget.open)}>
      <summary>
        <b>Name, agenda, roster and deleting</b>
      </summary>
      {isOpen.value && (
        <div class="narrow stack">
          <SetUpForm
            catalog={catalog}
            from={{ ...room, roster: desk.roster.value }}
            action="Save"
            onSubmit={(setUp) => desk.call('PATCH', '', setUp).then(() => (isOpen.value = false))}
          />
          <label class="field">
            <span>This room’s private link, for a second instructor. It opens no other room.</span>
            <input readOnly value={new URL(roomUrl('board', desk), desk.join.value?.address).href} />
          </label>
          <div class="choices">
            <Confirm
              label="Delete this room"
              yes="Delete it, with all its learners’ results"
              no="Keep the room"
              onYes={deleteRoom}
            />
          </div>
        </div>
      )}
    </details>
  );
}

function Board(props: InRoom): JSX.Element {
  const current = props.material.get(props.room.lesson ?? '');
  return (
    <>
      <Heading {...props} />
      <Controls {...props} />
      {current && (
        <details class="card">
          <summary>
            <b>Speaker notes for {current.title}</b>
          </summary>
          <div class="pair">
            <SpeakerNotes {...current} />
            <Prompts prompts={current.prompts} answered />
          </div>
        </details>
      )}
      <Live {...props} />
      <Settings {...props} />
    </>
  );
}

/** `/workshop/board/` */
export function BoardPage(props: AtDesk): JSX.Element {
  return <Connected desk={props.desk}>{(room) => <Board {...props} room={room} />}</Connected>;
}
