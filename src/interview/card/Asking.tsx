import type { JSX } from 'preact';
import type { Catalog } from '../../progress/catalog.ts';
import { liveStore } from '../../progress/live.ts';
import { Later } from '../../workbench/parts/Later.tsx';
import { Text } from '../../workbench/parts/Text.tsx';
import { LanguageChoice, languageOf } from '../LanguageChoice.tsx';
import { KIND_NAMES, LEVEL_NAMES, type Listing, type Question } from '../question.ts';

function Code({ listing }: { listing: Listing }): JSX.Element {
  return (
    <pre class="listing">
      {listing.map(([text, colour], index) =>
        colour ? (
          <span key={index} class={colour}>
            {text}
          </span>
        ) : (
          text
        ),
      )}
    </pre>
  );
}

/** A question's code, plan or chart, if it has one. */
export function Exhibit({ question }: { question: Question }): JSX.Element | null {
  switch (question.kind) {
    case 'bug':
      return (
        <div class="exhibit">
          <LanguageChoice />
          <Code listing={question.code[languageOf(liveStore())]} />
        </div>
      );
    case 'plan':
      return (
        <div class="exhibit">
          <Code listing={question.sql} />
          <p class="eyebrow">SQLite’s plan</p>
          <Code listing={[[question.plan.join('\n')]]} />
        </div>
      );
    case 'chart':
      return <Later key={question.id} load={async () => (await import('./LiveChart.tsx')).liveChartFor(question)} />;
    default:
      return null;
  }
}

/** The same for looking back, with a chart in words so that no lab is loaded. */
export function StillExhibit({ question }: { question: Question }): JSX.Element {
  if (question.kind !== 'chart') return <Exhibit question={question} />;
  return (
    <p class="aside">
      The chart: <Text of={question.shape} />
    </p>
  );
}

/** A question's kind, level and track, and its words. */
export function Wording({
  question,
  catalog,
  number,
}: {
  question: Question;
  catalog: Catalog;
  number?: number;
}): JSX.Element {
  const track = catalog.find(({ id }) => id === question.track)?.title;
  return (
    <span class="wording">
      <span class="eyebrow">
        {number && `Question ${number} · `}
        {[KIND_NAMES[question.kind], LEVEL_NAMES[question.level], track].join(' · ')}
      </span>
      <span class="question">
        <Text of={question.question} />
      </span>
    </span>
  );
}

/** A question as it is put. */
export function Asking({ question, catalog }: { question: Question; catalog: Catalog }): JSX.Element {
  return (
    <>
      <Wording question={question} catalog={catalog} />
      <Exhibit question={question} />
    </>
  );
}
