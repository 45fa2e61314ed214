import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { renderSVG } from 'uqr';
import { plural } from '../../../kit/lab/words.ts';
import { letterOf } from '../../../progress/letter.ts';
import { COMPARED_EVENT } from '../../../workbench/events.ts';
import { Button } from '../../../workbench/parts/Button.tsx';
import { Later } from '../../../workbench/parts/Later.tsx';
import { Text } from '../../../workbench/parts/Text.tsx';
import { Countdown } from '../../client/Countdown.tsx';
import { type Teaching, titleOf } from '../../material.ts';
import { codeText } from '../../protocol.ts';
import type { InRoom } from '../board/Controls.tsx';
import { Connected } from '../Connected.tsx';
import type { AtDesk } from '../desk.ts';
import { StageButtons } from '../StageButtons.tsx';

const benches = (): Promise<typeof import('./benches.tsx')> => import('./benches.tsx');

function JoinScreen({ desk, room }: InRoom): JSX.Element {
  const { address = '', link = '' } = desk.join.value ?? {};
  const [origin, path] = address.replace(/\/$/, '').split(/(?=\/workshop$)/);
  if (!room.open) return <h2>Joining is closed</h2>;
  return (
    <div class="join-screen">
      <div>
        <p class="eyebrow">Go to</p>
        <p class="address">
          {origin}
          <wbr />
          {path}
        </p>
        <p class="eyebrow">And enter</p>
        <p class="code">{codeText(room.code)}</p>
        <p role="status">{plural(desk.learners.value.length, 'learner has', 'learners have')} joined.</p>
      </div>
      <img
        alt="A QR code of the link to join"
        src={`data:image/svg+xml,${encodeURIComponent(renderSVG(link, { border: 3 }))}`}
      />
    </div>
  );
}

function Poll({
  desk,
  room,
  lesson,
  prediction,
  hasLab,
}: InRoom & { lesson: string; prediction: NonNullable<Teaching['prediction']>; hasLab: boolean }): JSX.Element {
  const learners = desk.learners.value;
  const votes = learners.flatMap((learner) => learner.votes[lesson] ?? []);
  const isRevealed = Boolean(room.revealed[lesson]);
  useEffect(() => {
    const reveal = (): unknown => desk.steer({ reveal: true });
    document.addEventListener(COMPARED_EVENT, reveal);
    return () => document.removeEventListener(COMPARED_EVENT, reveal);
  }, []);
  return (
    <>
      <p class="question">
        <Text of={prediction.question} />
      </p>
      <ol class="tallies poll">
        {prediction.options.map((option, index) => {
          const count = votes.filter((vote) => vote === index + 1).length;
          const isRight = isRevealed && prediction.answer === index + 1;
          return (
            <li key={option} style={{ '--share': count / (votes.length || 1) }} data-right={isRight}>
              <b>{letterOf(index + 1)}</b>{' '}
              <span>
                <Text of={option} /> {isRight && <b>✓&nbsp;The&nbsp;answer</b>}
              </span>{' '}
              <b>{count}</b>
            </li>
          );
        })}
      </ol>
      <div class="choices">
        <p role="status">
          <Text of={isRevealed ? prediction.because : `${votes.length} of ${learners.length} have voted.`} />{' '}
          {hasLab && (
            <span class="aside">
              <Text of={prediction.toSee ?? (isRevealed ? '' : 'Run the lab below to find out.')} />
            </span>
          )}
        </p>
        <Button look="quiet" onClick={() => desk.steer({ reveal: !isRevealed })}>
          {isRevealed ? 'Reopen the poll' : 'Just reveal it'}
        </Button>
      </div>
    </>
  );
}

function Stage(props: InRoom): JSX.Element {
  const { desk, room, material } = props;
  const lesson = material.get(room.lesson ?? '');
  if (room.stage === 'attempt') {
    const { id, shared } = desk.learners.value.find((learner) => learner.id === room.spotlight?.learner) ?? {};
    if (!id || !shared || shared.at !== room.spotlight?.sharedAt) return <h2>That attempt is no longer shared</h2>;
    return (
      <>
        <h2>An attempt at {titleOf(material, shared.lesson)}</h2>
        <Later key={`${id}:${shared.at}`} load={async () => (await benches()).attemptInLab(await desk.attemptOf(id))} />
      </>
    );
  }
  if (room.stage === 'join' || !lesson) return <JoinScreen {...props} />;
  const { id, title, description, prediction, lab } = lesson;
  return (
    <>
      <h2>{title}</h2>
      {prediction ? (
        <Poll key={id} {...props} lesson={id} prediction={prediction} hasLab={Boolean(lab)} />
      ) : (
        <p class="question">{description}</p>
      )}
      {lab && <Later key={`lab:${id}`} load={async () => (await benches()).freshLab(lab)} />}
    </>
  );
}

/** `/workshop/projector/`. It shows no learner's name. */
export function ProjectorPage(props: AtDesk): JSX.Element {
  const { desk } = props;
  return (
    <Connected desk={desk}>
      {(room) => (
        <div class="projector stack">
          <div class="top">
            <p>
              <b>
                <bdi>{room.name}</bdi>
              </b>{' '}
              {room.open && room.stage !== 'join' && (
                <span>
                  {desk.join.value?.address} · {codeText(room.code)}
                </span>
              )}
            </p>
            {room.timerEndsAt && <Countdown endsAt={room.timerEndsAt} aheadMs={desk.line.aheadMs} />}
            <StageButtons desk={desk} room={room} />
          </div>
          <Stage {...props} room={room} />
        </div>
      )}
    </Connected>
  );
}
