import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { readBank, readLesson } from '../../src/build/bank.ts';
import { readCatalog } from '../../src/build/catalog.ts';
import { lessonSchema } from '../../src/build/lesson-schema.ts';
import { readTracks } from '../../src/build/lessons.ts';
import { readSandbox } from '../../src/build/sandboxes.ts';
import { resolveKnobs } from '../../src/engine/knobs.ts';
import { ankiDeck } from '../../src/interview/anki.ts';
import { dealable } from '../../src/interview/bank.ts';
import { dayStart } from '../../src/interview/days.ts';
import { weaknessesOf } from '../../src/interview/mock/marks.ts';
import { drawMock, stageOf } from '../../src/interview/mock/mock.ts';
import { daysOf, minutesOf, PLANS } from '../../src/interview/plans/plans.ts';
import { LEVELS } from '../../src/interview/question.ts';
import { addReview, loadScheduler, today } from '../../src/interview/review/schedule.ts';
import { lessonIn, lessonsOf, onThisSite } from '../../src/progress/catalog.ts';
import { memoryShelf, Store } from '../../src/progress/store.ts';

const [catalog, questions] = [onThisSite(readCatalog()), await readBank()];
const dueAt = await loadScheduler();
const bank = { catalog, questions };
const labs = lessonsOf(catalog).filter(({ kind }) => kind === 'lab');
const ofKind = (kind) => questions.filter((question) => question.kind === kind);
const ids = (list) => list.map(({ id }) => id);
const PASSED = { hints: 0, sawSolution: false, passed: { at: 1, reasons: {} } };
const NOON = new Date(2027, 0, 4, 12).getTime();

describe('the bank', () => {
  test('takes the template that a new lab starts from', () => {
    const [, frontmatter] = readFileSync('docs/lesson-template.mdx', 'utf8').split('---\n');
    expect(lessonSchema.parse(parse(frontmatter)).drills).toHaveLength(1);
  });

  test('has 150 questions or more, no two alike, each with a lesson to link to', () => {
    expect(questions.length).toBeGreaterThanOrEqual(150);
    expect(new Set(ids(questions)).size).toBe(questions.length);
    expect(new Set(questions.map(({ question }) => question)).size).toBe(questions.length);
    expect(ids(questions.filter(({ lab }) => !lessonIn(catalog, lab)))).toEqual([]);
  });

  test('has a bug to spot, with no comments, and a row of the cheat sheet for every lab', () => {
    expect(ofKind('bug').map(({ lesson }) => lesson)).toEqual(ids(labs));
    const pages = readTracks().flatMap(({ lessons }) => lessons);
    expect(ids(pages.filter((page) => readLesson(page).cheat))).toEqual(ids(labs));
    for (const listing of ofKind('bug').flatMap(({ code }) => Object.values(code)))
      expect(listing.map(([text]) => text).join('')).toSatisfy(
        (code) => code && !/^\s*(\/\/|\/\*|import )/m.test(code),
      );
  });

  test('quotes only steps that SQLite’s plan really has', () => {
    const quoted = ofKind('plan').flatMap(({ id, answer, points, plan }) =>
      [...[answer, ...points].join(' ').matchAll(/`((?:SCAN|SEARCH|USE|USING|CORRELATED) [^`]+)`/g)].map(
        ([, step]) => ({ id, step, plan }),
      ),
    );
    expect(quoted.length).toBeGreaterThan(5);
    expect(quoted.filter(({ step, plan }) => !plan.join('\n').includes(step))).toEqual([]);
  });

  test.each(ofKind('chart'))('$id names knobs and a measure that its lab has', async ({ lab, knobs, headline }) => {
    const { demo } = (await readSandbox(lab)).lab;
    expect(resolveKnobs(demo, knobs)).toMatchObject(knobs);
    expect([undefined, ...demo.measures.map(({ name }) => name)]).toContain(headline);
  });

  test('deals an incident’s questions only once it is resolved', () => {
    const store = new Store(memoryShelf());
    const incidents = () => [
      ...new Set(
        dealable(bank, store)
          .filter(({ track }) => track === 'incidents')
          .map(({ lesson }) => lesson),
      ),
    ];
    expect(incidents()).toEqual([]);
    store.add('exercise', 'flash-sale', PASSED);
    expect(incidents()).toEqual(['flash-sale']);
  });

  test('makes an Anki note of four fields from each question, in which text stays text', () => {
    const odd = { ...questions[0], question: '#"<b>`a\tb`\nc' };
    const lines = ankiDeck({ catalog, questions: [odd, ...questions] }, 'csharp', 'https://site.test')
      .trimEnd()
      .split('\n');
    const notes = lines.filter((line) => !line.startsWith('#')).map((line) => line.split('\t'));
    expect(notes.map(({ length }) => length)).toEqual([odd, ...questions].map(() => 4));
    expect(notes[0][0]).toContain('<p>#&#34;&#60;b&#62;<code>a&#9;b</code><br>c</p>');
    expect(lines.find((line) => line.includes('SingleAsync(c =&#62; c.Id == order'))).toContain(
      'https://site.test/database/n-plus-one/#run-it',
    );
  });
});

describe('review', () => {
  test('begins ten a day, from the lessons that have been read', () => {
    const store = new Store(memoryShelf());
    store.set('read', 'indexes', { read: true });
    const { fresh } = today(questions, store, dueAt, NOON);
    const own = questions.filter(({ lesson }) => lesson === 'indexes');
    expect(fresh).toHaveLength(10);
    expect(fresh.slice(0, own.length)).toEqual(own.slice(0, 10));
    for (const { id } of fresh) addReview(store, id, 3, NOON);
    expect(today(questions, store, dueAt, NOON)).toMatchObject({ due: [], fresh: [], again: [] });
    expect(today(questions, store, dueAt, dayStart(NOON, 1)).fresh).toHaveLength(10);
  });

  test('brings back a miss on the same day, and the rest on FSRS-6’s days', () => {
    const store = new Store(memoryShelf());
    const [missed, good, easy] = questions;
    for (const [{ id }, grade] of [
      [missed, 1],
      [good, 3],
      [easy, 4],
    ])
      addReview(store, id, grade, NOON);
    const on = (day) => today(questions, store, dueAt, dayStart(NOON, day) + 1);
    expect(on(0)).toMatchObject({ due: [], again: [missed] });
    expect([1, 2, 7, 8].map((day) => on(day).due.length)).toEqual([1, 2, 2, 3]);
  });
});

describe('a mock interview', () => {
  const draw = (wishes, id = 'a', store = new Store(memoryShelf())) =>
    drawMock(bank, store, { length: 'full', level: '', track: '', ...wishes }, id, NOON);
  const asked = ({ answers }) => answers.map(({ id }) => questions.find((question) => question.id === id));

  test('ranges over the tracks, and differs each time', () => {
    expect(new Set(asked(draw({})).map(({ track }) => track)).size).toBe(new Set(labs.map(({ track }) => track)).size);
    expect(draw({}, 'b').answers).not.toEqual(draw({}).answers);
  });

  test('has questions for every level and track that can be chosen', () => {
    for (const track of new Set(labs.map((lab) => lab.track))) {
      for (const level of LEVELS) {
        const mock = draw({ length: 'short', track, level });
        expect(asked(mock)).toMatchObject(Array(4).fill({ track, level }));
        expect(lessonIn(catalog, mock.exercise.lab).track).toBe(track);
      }
    }
  });

  test('sets an exercise that has not been passed', () => {
    const store = new Store(memoryShelf());
    for (const { id } of labs) if (id !== 'tracing') store.add('exercise', id, PASSED);
    expect(draw({}, 'a', store).exercise.lab).toBe('tracing');
  });

  test('moves on at its deadline, and blames only the questions that were reached', () => {
    const mock = draw({});
    expect([0, 1].map((ms) => stageOf(mock, NOON + 20 * 60_000 - 1 + ms))).toEqual(['questions', 'pause']);
    mock.answers[0].hit = [0, 1, 2, 3, 4];
    const weak = weaknessesOf(bank, new Store(memoryShelf()), {
      ...mock,
      at: 1,
      exercise: { ...mock.exercise, solvedInMs: 0 },
    });
    expect(weak.map(({ lesson }) => lesson.id)).toEqual([asked(mock)[1].lesson]);
  });
});

describe('a study plan', () => {
  test.each(Object.entries(PLANS))('%s keeps all its steps, in order, over any number of days', (_, plan) => {
    for (const days of [1, 3, 14, 365]) {
      const spread = daysOf(plan, catalog, days);
      expect(spread.flatMap(({ steps }) => steps)).toEqual(plan.sittings(catalog).flat());
      expect(spread.at(-1).day).toBeLessThan(days);
    }
  });

  test('for a month covers every lesson at an hour a day', () => {
    const days = daysOf(PLANS.month, catalog, 30);
    expect(days.flatMap(({ steps }) => steps.filter((step) => step !== 'mock'))).toEqual(lessonsOf(catalog));
    expect(Math.max(...days.map(({ steps }) => minutesOf(steps)))).toBeLessThanOrEqual(60);
  });
});
