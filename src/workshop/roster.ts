import Papa from 'papaparse';
import { safeParse } from 'valibot';
import { decodeUnicode } from '../progress/decode.ts';
import { LIMITS } from './limits.ts';
import { NAME } from './protocol.ts';

/** The code pages that a file which is not Unicode can be read in. Nothing in such a file says which is meant. */
export const CODE_PAGES = {
  'windows-1252': 'Western European (Windows)',
  macintosh: 'Western European (Mac)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  shift_jis: 'Japanese',
  gbk: 'Simplified Chinese',
};

/** One of them. */
export type CodePage = keyof typeof CODE_PAGES;

/** Why a file is not a roster. */
class RosterError extends Error {}

const HEADINGS = {
  whole: /^(full|student|learner|participant|attendee|display)?names?$|^(student|learner|participant|attendee)s?$/,
  first: /^(first|given|fore)names?$/,
  last: /^(last|family|sur)name$/,
};
// Tab comes first so that a single column of "Doe, Jane" is left whole.
const DELIMITERS = ['\t', ';', ','];
const ROWS_ABOVE_HEADING = 20;

/** A name or a heading without its case, accents and spacing, for matching. */
export function folded(text: string): string {
  return (
    text
      .normalize('NFKD')
      .replace(/[^\p{L}\p{N}]/gu, '')
      .toLowerCase() || text
  );
}

/** The columns that make up a name, if this row is the heading. */
function nameColumns(row: string[]): number[] {
  const [whole, first, last] = Object.values(HEADINGS).map((pattern) =>
    row.findIndex((cell) => pattern.test(folded(cell))),
  ) as [number, number, number];
  if (first >= 0 && last >= 0) return [first, last];
  // Beside a first name or a surname, a bare "Name" is the other half.
  if (whole >= 0 && folded(row[whole] ?? '') === 'name' && Math.max(first, last) >= 0)
    return first >= 0 ? [first, whole] : [whole, last];
  return [whole, first, last].filter((column) => column >= 0).slice(0, 1);
}

const cellsOf = (row: string[] = []): string[] => row.filter((cell) => cell.trim());

function tableOf(text: string): { rows: string[][]; errors: Papa.ParseError[]; heading: number } {
  const tables = DELIMITERS.map((delimiter) => {
    const { data: rows, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
    const candidates = rows
      .slice(0, ROWS_ABOVE_HEADING)
      .map((row) => (nameColumns(row).length > 0 ? cellsOf(row).length : 0));
    // A title such as "Participants" looks like a heading too. The real one is wider, or comes later.
    const heading = Math.max(...candidates) > 0 ? candidates.lastIndexOf(Math.max(...candidates)) : -1;
    return { rows, errors, heading };
  });
  const widthOf = ({ rows, heading }: (typeof tables)[number]): number => rows[heading]?.length ?? 0;
  const [best] = tables.toSorted((a, b) => widthOf(b) - widthOf(a) || a.errors.length - b.errors.length);
  if (best && best.heading >= 0) return best;
  const first = text.split('\n').findIndex((line) => /[^\s,;"]/.test(line));
  throw new RosterError(
    first < 0
      ? 'The file is empty.'
      : `Row ${first + 1}: no heading was found. Head a column “Name”, or two “First name” and “Last name”.`,
  );
}

/** The names in a CSV file. `isLegacy` says that it was not Unicode, and so was read in `codePage`. Throws a `RosterError`. */
export function readRoster(
  bytes: Uint8Array,
  codePage: CodePage = 'windows-1252',
): { names: string[]; isLegacy: boolean } {
  if (bytes.length > LIMITS.instructorBody)
    throw new RosterError(`The file is over the limit of ${LIMITS.instructorBody / 1e6} MB.`);
  if (['80,75,3,4', '208,207,17,224'].includes(bytes.subarray(0, 4).join()))
    throw new RosterError('This is a workbook. In your spreadsheet, save it as CSV.');
  const unicode = decodeUnicode(bytes);
  const text = (unicode ?? new TextDecoder(codePage).decode(bytes))
    .replace(/\r*\n|\r/g, '\n')
    .replace(/[\p{Cc}\s]+$/u, '');
  const { rows, errors, heading } = tableOf(text);
  const [error] = errors;
  if (error) throw new RosterError(`Row ${(error.row ?? 0) + 1}: a quotation mark is not closed, or is out of place.`);

  const headings = rows[heading] ?? [];
  const columns = nameColumns(headings);
  const names = rows.flatMap((row, index) => {
    if (index <= heading || cellsOf(row).length === 0) return [];
    if (cellsOf(row.slice(headings.length)).length > 0)
      throw new RosterError(
        `Row ${index + 1}: it has more cells than the heading. Put a name that holds a comma in quotation marks.`,
      );
    const name = safeParse(NAME, columns.map((column) => row[column] ?? '').join(' '));
    if (!name.success) throw new RosterError(`Row ${index + 1}: ${name.issues[0].message.replace(/^A/, 'a')}`);
    return name.output;
  });
  if (names.length === 0) throw new RosterError(`Row ${heading + 1} is the heading, and there are no names under it.`);
  if (names.length > LIMITS.largestRoom)
    throw new RosterError(`A roster may have ${LIMITS.largestRoom.toLocaleString('en-US')} names.`);
  return { names, isLegacy: unicode === undefined };
}

/** Pairs learners with a roster's names, one to one. Returns the learners who are on it, and the names that nobody has taken. */
export function attendance<Person extends { name: string }>(
  roster: string[],
  people: Person[],
): { listed: Set<Person>; absent: string[] } {
  // "Doe, Jane" is "jane doe".
  const keyOf = (name: string): string =>
    name
      .split(/[\s,]+/)
      .map(folded)
      .sort()
      .join(' ');
  const waiting = Map.groupBy(people, ({ name }) => keyOf(name));
  const listed = new Set<Person>();
  const absent = roster.filter((name) => {
    const person = waiting.get(keyOf(name))?.shift();
    if (person) listed.add(person);
    return !person;
  });
  return { listed, absent };
}
