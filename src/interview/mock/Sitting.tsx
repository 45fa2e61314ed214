import type { ComponentChildren, JSX } from 'preact';
import { store } from '../../progress/browser-store.ts';
import { NOTE_LENGTH } from '../../progress/records.ts';
import { Button } from '../../workbench/parts/Button.tsx';
import { Confirm } from '../../workbench/parts/Confirm.tsx';
import { Later } from '../../workbench/parts/Later.tsx';
import { useNow } from '../../workbench/parts/use-now.ts';
import { clockText } from '../../workbench/words.ts';
import type { Bank } from '../bank.ts';
import { Asking } from '../card/Asking.tsx';
import { useArrival } from '../card/use-arrival.ts';
import { Marking } from './Marking.tsx';
import { markedOf } from './marks.ts';
import { changeAnswer, changeMock, type Mock, stageOf } from './mock.ts';

/** An interview, and the bank that it was drawn from. */
export interface MockProps {
  id: string;
  mock: Mock;
  bank: Bank;
}

const LAST_MINUTE_MS = 60_000;

function Bar({
  id,
  title,
  leftMs,
  children,
}: {
  id: string;
  title: string;
  leftMs?: number;
  children?: ComponentChildren;
}): JSX.Element {
  const isLate = leftMs !== undefined && leftMs <= LAST_MINUTE_MS;
  return (
    <div class="card bar">
      <h2>{title}</h2>
      {leftMs !== undefined && (
        <p role="timer" aria-label="Time left" data-late={isLate}>
          {clockText(leftMs)}
        </p>
      )}
      <span class="sr-only" role="status">
        {isLate && 'One minute is left.'}
      </span>
      <div class="choices">
        {children}
        <Confirm
          label="Give up"
          yes="Yes, give up"
          no="No, go on"
          onYes={() => changeMock(store, id, () => ({ stage: 'abandoned' }))}
        />
      </div>
    </div>
  );
}

function Answering({ id, mock, bank }: MockProps): JSX.Element {
  const current = markedOf(bank, mock).find(({ index }) => index === mock.at);
  const isLast = mock.at >= mock.answers.length - 1;
  return (
    <article class="card stack" data-question={current?.question.id} tabIndex={-1} ref={useArrival()}>
      {current ? (
        <Asking question={current.question} catalog={bank.catalog} />
      ) : (
        <p>This question has been withdrawn.</p>
      )}
      <label class="field">
        <span>
          Answer aloud, or type it to compare afterwards (up to {NOTE_LENGTH.toLocaleString('en-US')} characters)
        </span>
        <textarea
          rows={4}
          maxLength={NOTE_LENGTH}
          value={current?.said}
          onInput={({ currentTarget }) => changeAnswer(store, id, mock.at, { said: currentTarget.value })}
        />
      </label>
      <div class="choices">
        <Button
          look="primary"
          onClick={() => changeMock(store, id, () => (isLast ? { stage: 'pause' } : { at: mock.at + 1 }))}
        >
          {isLast ? 'Finish the questions' : 'Next question'}
        </Button>
      </div>
    </article>
  );
}

function Pause({ id, mock }: MockProps): JSX.Element {
  const { minutes } = mock.exercise;
  const begin = (): void =>
    changeMock(store, id, () => ({ stage: 'exercise', deadline: Date.now() + minutes * 60_000 }));
  return (
    <section class="card stack" tabIndex={-1} ref={useArrival()}>
      <p>
        {mock.stage === 'questions' && 'The time for questions is up. '}
        Next is a server to fix, in {minutes} minutes, with no hints. The clock starts when you do.
      </p>
      <div class="choices">
        <Button look="primary" onClick={begin}>
          Start the exercise
        </Button>
      </div>
    </section>
  );
}

/** An interview in progress. Every step is saved, and its clocks run on while the page is closed. */
export function Sitting(props: MockProps): JSX.Element {
  const { id, mock } = props;
  const now = useNow(1000);
  const stage = stageOf(mock, now);
  if (stage === 'exercise') {
    const isSolved = mock.exercise.solvedInMs !== undefined;
    return (
      <div class="stack full">
        <Bar id={id} title={isSolved ? 'Exercise: solved' : 'Exercise'} leftMs={mock.deadline - now}>
          <Button
            look={isSolved ? 'primary' : undefined}
            onClick={() => changeMock(store, id, () => ({ stage: 'marking' }))}
          >
            {isSolved ? 'Mark my answers' : 'Stop here, and mark my answers'}
          </Button>
        </Bar>
        <Later load={async () => (await import('./MockExercise.tsx')).exerciseFor(id, mock)} />
      </div>
    );
  }
  return (
    <div class="narrow stack">
      {stage === 'questions' ? (
        <>
          <Bar id={id} title={`Question ${mock.at + 1} of ${mock.answers.length}`} leftMs={mock.deadline - now} />
          <Answering key={mock.at} {...props} />
        </>
      ) : (
        <>
          <Bar id={id} title={stage === 'pause' ? 'Take a breath' : 'Mark your answers'} />
          {stage === 'pause' ? <Pause {...props} /> : <Marking {...props} />}
        </>
      )}
    </div>
  );
}
