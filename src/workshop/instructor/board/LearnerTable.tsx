import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { plural, shorten } from '../../../kit/lab/words.ts';
import { Button } from '../../../workbench/parts/Button.tsx';
import { Confirm } from '../../../workbench/parts/Confirm.tsx';
import { Later } from '../../../workbench/parts/Later.tsx';
import { Listings } from '../../../workbench/parts/Listings.tsx';
import { Text } from '../../../workbench/parts/Text.tsx';
import { checkTitle, titleOf } from '../../material.ts';
import { DID_NOT_RUN } from '../../protocol.ts';
import { attendance, folded } from '../../roster.ts';
import type { Present } from '../desk.ts';
import { type Going, goingOf, STUCK } from '../tally.ts';
import { type Counting, waitText } from './Overview.tsx';

const ROWS_SHOWN = 100;
const ORDER: Going[] = ['stuck', 'working', 'not begun', 'passed'];

function Row({ learner, desk, material, lesson, names, now }: Counting & { learner: Present }): JSX.Element {
  const isReading = useSignal(false);
  const { id, isHere, shared, tries } = learner;
  const [going, own] = [goingOf(learner, lesson, now), tries[lesson]];

  async function attempt(): Promise<JSX.Element> {
    const { files } = await desk.attemptOf(id);
    return (
      <div class="stack">
        <Listings files={Object.entries(files)} />
        <div class="choices">
          <Button
            onClick={() => shared && desk.steer({ stage: 'attempt', spotlight: { learner: id, sharedAt: shared.at } })}
          >
            Show on the projector
          </Button>
          <span class="aside">Without the name, unless the code holds it.</span>
        </div>
      </div>
    );
  }

  return (
    <li data-going={going}>
      <div class="learner">
        <b>
          <bdi>{names.get(id)}</bdi>
        </b>
        <span class="facts">
          {isHere ? '' : 'Away, last on '}
          {learner.lesson ? titleOf(material, learner.lesson) : isHere ? 'Another page' : 'another page'}
        </span>
        <span>
          <span class="going">{going}</span>{' '}
          {own && !own.passedAt && (
            <span class="facts">
              {own.failing.some((check) => check !== DID_NOT_RUN) && 'Failing: '}
              <Text of={own.failing.map((check) => checkTitle(material, lesson, check)).join('; ')} /> ·{' '}
              {plural(own.checks, 'try', 'tries')} in {waitText(now - own.firstAt)}
            </span>
          )}
        </span>
        <span class="choices">
          {shared && (
            <Button pressed={isReading.value} onClick={() => (isReading.value = !isReading.value)}>
              Attempt at {titleOf(material, shared.lesson)}
            </Button>
          )}
          <Confirm
            label="Remove"
            yes="Remove, and delete their results"
            no="Keep"
            onYes={() => desk.command('DELETE', `/learners/${id}`)}
          />
        </span>
      </div>
      {shared && isReading.value && <Later key={shared.at} what="The attempt" load={attempt} />}
    </li>
  );
}

/** Every learner, those who need help first, and then the roster's names that nobody has joined under. */
export function LearnerTable(props: Counting): JSX.Element {
  const { desk, lesson, now } = props;
  const search = useSignal('');
  const learners = desk.learners.value;
  const wanted = search.value.trim() && folded(search.value);
  const found = (wanted ? learners.filter(({ name }) => folded(name).includes(wanted)) : learners)
    .map((learner) => ({ learner, rank: ORDER.indexOf(goingOf(learner, lesson, now)) - (learner.shared ? 0.5 : 0) }))
    .sort((a, b) => a.rank - b.rank);
  const absent = desk.roster.value.length > 0 ? attendance(desk.roster.value, learners).absent : [];
  return (
    <section class="stack" aria-label="Learners">
      <div class="choices">
        <label class="field">
          <span>Find a learner</span>
          <input
            type="search"
            value={search.value}
            onInput={({ currentTarget }) => (search.value = currentTarget.value)}
          />
        </label>
        <span class="aside">
          Stuck means {STUCK.checks} failed tries, or {STUCK.minutes} minutes since the first.
        </span>
      </div>
      {found.length > 0 && (
        <ul class="rows card">
          {found.slice(0, ROWS_SHOWN).map(({ learner }) => (
            <Row key={learner.id} learner={learner} {...props} />
          ))}
        </ul>
      )}
      {found.length > ROWS_SHOWN && (
        <p class="aside">And {plural(found.length - ROWS_SHOWN, 'other')}. Find one by name.</p>
      )}
      {absent.length > 0 && (
        <p class="aside">
          On the roster and not joined ({absent.length}): {shorten(absent.join('; '), 1000)}
        </p>
      )}
    </section>
  );
}
