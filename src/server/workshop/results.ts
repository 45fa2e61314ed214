import Papa from 'papaparse';
import { letterOf } from '../../progress/letter.ts';
import type { Learner, Room } from '../../workshop/protocol.ts';
import { attendance } from '../../workshop/roster.ts';

/** A spreadsheet runs a cell that begins with one of these, and some do so for their full-width forms too. */
const FORMULA = /^[=+\-@\t\r＝＋－＠]/;

/** A room's results: a row for each learner, then one for each name on the roster that never joined. */
export function resultsCsv(room: Room, roster: string[], learners: Learner[], titles: Map<string, string>): string {
  const touched = new Set(learners.flatMap(({ tries, votes }) => [...Object.keys(tries), ...Object.keys(votes)]));
  const lessons = [...new Set([...room.lessons, ...[...titles.keys()].filter((id) => touched.has(id))])];
  const { listed, absent } = attendance(roster, learners);
  const perLesson = ['result', 'checks', 'failing', 'prediction'];
  const fields = ['Name', 'Number', 'On the roster', 'Joined (UTC)', 'Exercises passed'];
  fields.push(...lessons.flatMap((id) => perLesson.map((column) => `${titles.get(id) ?? id}: ${column}`)));

  const rows = learners.map((learner) => [
    learner.name,
    learner.id,
    roster.length === 0 ? '' : listed.has(learner) ? 'yes' : 'no',
    new Date(learner.joinedAt).toISOString().slice(0, 19).replace('T', ' '),
    Object.values(learner.tries).filter(({ passedAt }) => passedAt).length,
    ...lessons.flatMap((id) => {
      const tries = learner.tries[id];
      const result = tries && (tries.passedAt ? 'passed' : 'tried');
      return [result, tries?.checks, tries?.passedAt ? '' : tries?.failing.join(' '), letterOf(learner.votes[id] ?? 0)];
    }),
  ]);
  const data = [...rows, ...absent.map((name) => [name, '', 'yes'])];
  // Excel reads a file with no byte-order mark in the machine's own code page. Every text is quoted, since where the
  // separator is a semicolon, one inside a name could otherwise begin a new cell with a formula.
  const quotes = (value: unknown): boolean => typeof value === 'string' && value !== '';
  return `\ufeff${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA, quotes })}\r\n`;
}
