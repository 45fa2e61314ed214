import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Catalog } from '../../progress/catalog.ts';
import { liveStore } from '../../progress/live.ts';
import { Mark } from '../../progress/Mark.tsx';
import { standingOf } from '../../progress/standing.ts';
import { pageUrl } from '../../runtimes/site-url.ts';
import { Button } from '../../workbench/parts/Button.tsx';
import { dayText, isoDay, lengthText } from '../../workbench/words.ts';
import { dayStart, daysBetween } from '../days.ts';
import { mocksOf } from '../mock/mock.ts';
import { daysOf, minutesOf, PLANS, type Plan } from './plans.ts';

const MOST_DAYS = 365;

function Days({
  plan,
  catalog,
  startedAt,
  days,
}: {
  plan: Plan;
  catalog: Catalog;
  startedAt: number;
  days: number;
}): JSX.Element {
  const store = liveStore();
  let mocksSat = mocksOf(store).filter(([, mock]) => mock.stage === 'done' && mock.startedAt >= startedAt).length;
  const today = daysBetween(startedAt, Date.now());
  return (
    <ol class="rows card days">
      {daysOf(plan, catalog, days).map(({ day, steps }) => (
        <li key={day} aria-current={day === today ? 'date' : undefined}>
          <p>
            <b>{day === today ? 'Today' : dayText(dayStart(startedAt, day), true)}</b>
            <span class="aside">about {lengthText(minutesOf(steps))}</span>
          </p>
          <ul>
            {steps.map((step, index) => {
              const isSat = step === 'mock' && mocksSat-- > 0;
              return (
                <li key={index} class="row">
                  {step === 'mock' ? (
                    <Mark standing={isSat ? 'passed' : 'new'} label={isSat ? 'Done' : 'Not begun'} />
                  ) : (
                    <Mark standing={standingOf(store, step.id)} />
                  )}
                  <a href={step === 'mock' ? pageUrl('interview/mock') : step.url}>
                    {step === 'mock' ? 'A mock interview' : step.title}
                  </a>
                </li>
              );
            })}
          </ul>
        </li>
      ))}
    </ol>
  );
}

function Chooser({ catalog }: { catalog: Catalog }): JSX.Element {
  const [name, date] = [useSignal('week'), useSignal('')];
  const [plan, now] = [PLANS[name.value] as Plan, Date.now()];
  const daysLeft = daysBetween(now, new Date(`${date.value}T00:00`).getTime());
  const isWrong = date.value !== '' && !(daysLeft >= 0 && daysLeft <= MOST_DAYS);
  const days = date.value === '' || isWrong ? plan.days : Math.max(1, daysLeft);
  return (
    <>
      <div class="ways" role="radiogroup" aria-label="Plan">
        {Object.entries(PLANS).map(([each, { title, summary }]) => (
          <label key={each} class="card option">
            <input type="radio" name="plan" checked={each === name.value} onChange={() => (name.value = each)} />
            <b>{title}</b> <span>{summary}</span>
          </label>
        ))}
      </div>
      <div class="choices">
        <label class="field">
          <span>Your interview’s date (optional), to fit the plan to</span>
          <input
            type="date"
            min={isoDay(now)}
            max={isoDay(dayStart(now, MOST_DAYS))}
            aria-invalid={isWrong}
            onInput={({ currentTarget }) => (date.value = currentTarget.value)}
          />
        </label>
        <Button
          look="primary"
          off={isWrong}
          onClick={() => liveStore().set('plan', '', { name: name.value, startedAt: Date.now(), days })}
        >
          Follow this plan
        </Button>
      </div>
      <p class="failed" role="status">
        {isWrong && `Choose a date from today to ${MOST_DAYS} days ahead, or none.`}
      </p>
      <Days plan={plan} catalog={catalog} startedAt={now} days={days} />
    </>
  );
}

/** `/interview/plans/` */
export function PlansPage({ catalog }: { catalog: Catalog }): JSX.Element {
  const store = liveStore();
  const chosen = store.get('plan');
  const plan = Object.entries(PLANS).find(([name]) => name === chosen?.name)?.[1];
  return (
    <div class="narrow stack">
      {chosen && plan ? (
        <>
          <section class="card lead">
            <div>
              <p class="eyebrow">
                Your plan, to {dayText(dayStart(chosen.startedAt, Math.min(chosen.days, MOST_DAYS) - 1))}
              </p>
              <h2>{plan.title}</h2>
            </div>
            <Button onClick={() => store.set('plan', '', { ...chosen, name: null })}>Choose another</Button>
          </section>
          <Days plan={plan} catalog={catalog} startedAt={chosen.startedAt} days={Math.min(chosen.days, MOST_DAYS)} />
        </>
      ) : (
        <Chooser catalog={catalog} />
      )}
      <p class="aside">
        Steps tick themselves as you do them. End each day with the{' '}
        <a href={pageUrl('interview/review')}>daily review</a>, and take the{' '}
        <a href={pageUrl('interview/cheat-sheet')}>cheat sheet</a> with you. The times are estimates.
      </p>
    </div>
  );
}
