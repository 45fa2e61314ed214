import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { plural } from '../../kit/lab/words.ts';
import { letterOf } from '../../progress/letter.ts';
import { liveStore } from '../../progress/live.ts';
import { Button } from '../../workbench/parts/Button.tsx';
import { Confirm } from '../../workbench/parts/Confirm.tsx';
import { Text } from '../../workbench/parts/Text.tsx';
import { Countdown } from '../client/Countdown.tsx';
import { LIMITS } from '../limits.ts';
import { titleOf } from '../material.ts';
import type { Attendee } from './attendee.ts';
import { Disclosure } from './Disclosure.tsx';
import { pending } from './outbox.ts';
import { leave, loadSeat } from './seat.ts';

type Props = { attendee: Attendee };

function Poll({ attendee, lesson }: Props & { lesson: string }): JSX.Element | null {
  const [store, isPutOff] = [liveStore(), useSignal(false)];
  if (isPutOff.value) return null;
  const { question = '', options = [] } = attendee.material.get(lesson)?.prediction ?? {};
  function vote(option: 1 | 2 | 3 | 4): void {
    attendee.report({ type: 'vote', lesson, option });
    if (store.get('prediction', lesson)?.right === undefined) store.set('prediction', lesson, { guess: option });
  }
  return (
    <fieldset class="poll">
      <legend>
        <Text of={question} />{' '}
        <Button look="quiet" onClick={() => (isPutOff.value = true)}>
          Not now
        </Button>
      </legend>
      {options.map((option, index) => (
        <Button key={option} onClick={() => vote((index + 1) as 1)}>
          <b>{letterOf(index + 1)}</b>
          <span>
            <Text of={option} />
          </span>
        </Button>
      ))}
    </fieldset>
  );
}

function Sharing({ attendee }: Props): JSX.Element {
  const { lesson, material, me } = attendee;
  const edits = (material.get(lesson ?? '')?.files ?? []).map((file) => [
    file,
    liveStore().get('edit', `${lesson}/${file}`)?.text,
  ]);
  const files = Object.fromEntries(edits.filter(([, text]) => text !== undefined));
  const length = Object.values(files).join('').length;
  const hindrance =
    Object.keys(files).length === 0
      ? 'Once you have changed a lesson’s exercise, you can share it from its page.'
      : length > LIMITS.attempt &&
        `Your attempt is over the limit of ${LIMITS.attempt.toLocaleString('en-US')} characters.`;
  return (
    <div class="choices">
      <Button off={Boolean(hindrance)} onClick={() => lesson && attendee.report({ type: 'share', lesson, files })}>
        Share my attempt
      </Button>
      {me.shared && <Button onClick={() => attendee.report({ type: 'unshare' })}>Take it back</Button>}
      <span class="aside" role="status">
        {me.shared
          ? `You have shared your attempt at ${titleOf(material, me.shared.lesson)}, as it was then.`
          : hindrance}
      </span>
    </div>
  );
}

function More({ attendee }: Props): JSX.Element {
  const unsent = pending().length;
  return (
    <div class="more">
      <label>
        <input
          type="checkbox"
          checked={loadSeat()?.follows}
          onChange={({ currentTarget }) => attendee.setFollowing(currentTarget.checked)}
        />{' '}
        Follow the instructor from lesson to lesson
      </label>
      <Sharing attendee={attendee} />
      <Disclosure />
      <div class="choices">
        <Confirm label="Leave the room" yes="Yes, leave" no="No, stay" onYes={leave}>
          <span class="aside">
            Your work stays in this browser, and the instructor keeps what was sent.
            {unsent > 0 && ` ${plural(unsent, 'update')} will never be.`}
          </span>
        </Confirm>
      </div>
    </div>
  );
}

/** The strip at the foot of every page while the learner is in a room. */
export function RoomBar({ attendee }: Props): JSX.Element {
  const isOpen = useSignal(false);
  liveStore();
  const { room, me, line, material, refusal } = attendee;
  if (line.state.value === 'unknown') {
    return (
      <div class="strip">
        <p role="alert">
          You are no longer in “{room.name}”: you were removed, or the room was deleted. Your work is still here.
        </p>
        <Button onClick={leave}>Close</Button>
      </div>
    );
  }
  const current = material.get(room.lesson ?? '');
  const isPolled = room.stage === 'poll' && current?.prediction && !room.revealed[current.id] && !me.votes[current.id];
  const unsent = pending().length;
  const trouble =
    line.state.value === 'lost' &&
    `Not connected. Keep working${unsent > 0 ? `: ${plural(unsent, 'update')} will be sent later` : ''}.`;
  return (
    <>
      {isOpen.value ? (
        <More attendee={attendee} />
      ) : (
        isPolled && <Poll key={current.id} attendee={attendee} lesson={current.id} />
      )}
      <div class="strip" data-line={line.state.value}>
        <p>
          <b>
            <bdi>{me.name}</bdi>
          </b>{' '}
          in <bdi>{room.name}</bdi>
          {current && current.id !== attendee.lesson && (
            <>
              {' · '}now on <a href={current.url}>{current.title}</a>
            </>
          )}{' '}
          <span class="failed" role="status">
            {refusal.value || trouble}
          </span>
        </p>
        {room.timerEndsAt && <Countdown endsAt={room.timerEndsAt} aheadMs={line.aheadMs} />}
        <Button
          look={me.handAt ? 'primary' : undefined}
          onClick={() => attendee.report({ type: 'hand', up: !me.handAt })}
        >
          {me.handAt ? 'Lower my hand' : 'Raise my hand'}
        </Button>
        <Button pressed={isOpen.value} onClick={() => (isOpen.value = !isOpen.value)}>
          Share and more
        </Button>
      </div>
    </>
  );
}
