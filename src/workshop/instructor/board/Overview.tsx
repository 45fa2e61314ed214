import type { JSX } from 'preact';
import { Button } from '../../../workbench/parts/Button.tsx';
import { Text } from '../../../workbench/parts/Text.tsx';
import { checkTitle, titleOf } from '../../material.ts';
import { counted, failingChecks, goingOf } from '../tally.ts';
import type { InRoom } from './Controls.tsx';

/** The same, with the lesson that the board is counting, the learners' names and the server's time. */
export type Counting = InRoom & { lesson: string; names: Map<number, string>; now: number };

const HANDS_SHOWN = 20;

/** "3 min", for how long something has lasted. */
export function waitText(ms: number): string {
  return ms < 60_000 ? 'under 1\u00a0min' : `${Math.floor(ms / 60_000)}\u00a0min`;
}

function Counts({ rows, empty, of }: { rows: [string, number][]; empty: string; of: number }): JSX.Element {
  if (rows.length === 0) return <p class="aside">{empty}</p>;
  return (
    <ol class="tallies">
      {rows.map(([label, count], index) => (
        <li key={index} style={{ '--share': count / of }}>
          <span>
            <Text of={label} />
          </span>{' '}
          <b>{count}</b>
        </li>
      ))}
    </ol>
  );
}

/** The room at a glance: its totals, the queue of hands, what is failing, and where everyone is. */
export function Overview({ desk, material, lesson, names, now }: Counting): JSX.Element {
  const learners = desk.learners.value;
  const hands = learners.filter(({ handAt }) => handAt).sort((a, b) => (a.handAt ?? 0) - (b.handAt ?? 0));
  const going = new Map(counted(learners.map((learner) => goingOf(learner, lesson, now))));
  const totals = {
    'Here now': learners.filter(({ isHere }) => isHere).length,
    Passed: going.get('passed') ?? 0,
    Working: going.get('working') ?? 0,
    Stuck: going.get('stuck') ?? 0,
  };
  const placeOf = (at: string | null): string => (at ? titleOf(material, at) : 'Another page');
  return (
    <>
      <dl class="totals">
        {Object.entries(totals).map(([label, count]) => (
          <div key={label} class="card" data-total={label}>
            <dt>{label}</dt>
            <dd>
              <b>{count}</b> of {learners.length}
            </dd>
          </div>
        ))}
      </dl>
      <div class="pair">
        <section class="card stack" aria-label="Hands">
          <h3>Hands {hands.length > 0 && `(${hands.length})`}</h3>
          {hands.length === 0 && <p class="aside">Nobody is waiting.</p>}
          <ol class="hands" aria-live="polite">
            {hands.slice(0, HANDS_SHOWN).map(({ id, handAt }) => (
              <li key={id}>
                <bdi>{names.get(id)}</bdi>{' '}
                <span class="facts" aria-hidden="true">
                  {waitText(now - (handAt ?? now))}
                </span>
                <Button onClick={() => desk.command('DELETE', `/learners/${id}/hand`)}>Mark as helped</Button>
              </li>
            ))}
          </ol>
        </section>
        <section class="card stack" aria-label="Failing checks">
          <h3>Failing most</h3>
          <Counts
            rows={failingChecks(learners, lesson)
              .slice(0, 8)
              .map(([check, count]) => [checkTitle(material, lesson, check), count])}
            empty="No check is failing."
            of={learners.length}
          />
        </section>
        <section class="card stack" aria-label="Where they are">
          <h3>Where they are</h3>
          <Counts
            rows={counted(learners.map(({ lesson: at, isHere }) => (isHere ? placeOf(at) : 'Away')))}
            empty="Nobody has joined yet."
            of={learners.length}
          />
        </section>
      </div>
    </>
  );
}
