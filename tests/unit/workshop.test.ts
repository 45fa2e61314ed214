import { readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { readCatalog } from '../../src/build/catalog.ts';
import { lessonIn, lessonsOf } from '../../src/progress/catalog.ts';
import { groupCommits, MIGRATIONS, openDatabase } from '../../src/server/workshop/database.ts';
import { Guesses } from '../../src/server/workshop/guesses.ts';
import { Workshop } from '../../src/server/workshop/workshop.ts';
import { AGENDAS, agendaAround, lessonsOfAgenda, minutesOf } from '../../src/workshop/agendas.ts';
import { readRoster } from '../../src/workshop/roster.ts';
import { scratchFile } from '../support/workshop.ts';

describe('the database', () => {
  function sample() {
    const path = scratchFile();
    new Sqlite(path).exec(readFileSync('tests/samples/workshop-v1.sql', 'utf8')).close();
    return path;
  }

  test('in version 1 opens whole', () => {
    const { rooms, learners } = new Workshop(openDatabase(sample()), { roomSize: 9 });
    const { learner, code } = learners.withToken('t'.repeat(32));
    expect(rooms.find(code).room).toMatchObject({ name: 'Spring course', lesson: 'n-plus-one', holding: true });
    expect(rooms.roster(code)).toEqual(['Zoë Müller']);
    expect(learner).toMatchObject({ name: 'Zoë', votes: { 'n-plus-one': 3 }, tries: { 'n-plus-one': { checks: 1 } } });
    expect(learners.attemptOf(learner).files).toEqual({ 'start.ts': '// mine' });
  });

  test('takes the steps that it lacks, all or none, and is then refused by an earlier release', () => {
    const path = sample();
    const next = [...MIGRATIONS, 'ALTER TABLE rooms ADD COLUMN colour TEXT'];
    expect(() => openDatabase(path, [...next, 'NONSENSE'])).toThrow('syntax error');
    const database = openDatabase(path, next);
    expect(database.pragma('user_version', { simple: true })).toBe(next.length);
    expect(database.prepare('SELECT colour FROM rooms').all()).toEqual([{ colour: null }]);
    expect(() => openDatabase(path)).toThrow('from a later release');
  });

  test('of another program is refused', () => {
    const path = scratchFile();
    new Sqlite(path).exec('CREATE TABLE theirs (a)').close();
    expect(() => openDatabase(path)).toThrow('another program’s database');
  });

  test('keeps the rest of a shared commit when one piece fails', async () => {
    const database = new Sqlite(':memory:').exec('CREATE TABLE t (a)');
    const commit = groupCommits(database);
    const scripts = ['INSERT INTO t VALUES (1)', 'INSERT INTO t VALUES (2); NONSENSE', 'INSERT INTO t VALUES (3)'];
    const settled = await Promise.allSettled(scripts.map((script) => commit(() => database.exec(script))));
    expect(settled.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    expect(database.prepare('SELECT a FROM t').pluck().all()).toEqual([1, 3]);
  });
});

test('an address gets thirty guesses and then two a second, and right codes cost nothing', () => {
  const guesses = new Guesses();
  for (let learner = 0; learner < 500; learner++) {
    expect(guesses.book('class', 0)).toBe(0);
    guesses.refund('class');
  }
  const waits = Array.from({ length: 42 }, () => guesses.book('class', 0));
  expect(waits.slice(29)).toEqual([0, 500, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 4500, 5000, undefined, undefined]);
  expect([guesses.book('other', 0), guesses.book('class', 5000), guesses.book('class', 60_000)]).toEqual([0, 500, 0]);
});

describe('an agenda', () => {
  const catalog = readCatalog();
  const { teaching } = JSON.parse(readFileSync('dist/workshop/material.json', 'utf8'));

  test('that is ready lasts as long as its name says, and has notes and prompts for each lesson', () => {
    expect(Object.values(AGENDAS).map(({ days }) => days.map(minutesOf))).toEqual([[90], [210], [425, 420]]);
    for (const id of Object.values(AGENDAS).flatMap(lessonsOfAgenda)) {
      expect(lessonIn(catalog, id), id).toBeDefined();
      expect(teaching[id], id).toSatisfy(({ notes, prompts, lab }) => notes.length >= 4 && prompts.length >= 2 && lab);
    }
  });

  test('around picked lessons keeps them all, with rests, in days of under eight hours', () => {
    const agenda = agendaAround(lessonsOf(catalog));
    expect(lessonsOfAgenda(agenda)).toEqual(lessonsOf(catalog).map(({ id }) => id));
    expect(Math.max(...agenda.days.map(minutesOf))).toBeLessThan(480);
    expect(agenda.days[0].flatMap(({ title }) => title ?? [])).toEqual(['Welcome', 'Break', 'Lunch']);
  });
});

describe('a roster', () => {
  const NAMES = ['Zoë Müller', 'Seán O’Neill', 'José'];
  const CLEAN = 'Name,Team\nZoë Müller,a\nSeán O’Neill,b\nJosé,c\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const windows = (text) => Buffer.from(text.replace('’', '\x92'), 'latin1');

  test.each([
    ['that is clean', CLEAN],
    ['with a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['in UTF-16 with tabs', utf16(`\ufeff${CLEAN.replaceAll(',', '\t')}`)],
    ['in big-endian UTF-16 with no mark', utf16(CLEAN).swap16()],
    ['in Windows-1252 with semicolons', windows(`sep=;\n${CLEAN.replaceAll(',', ';')}`)],
    ['in Windows-1252, ending on an accent', windows(`Name\r${NAMES.join('\r')}`)],
    ['with a title and blank rows', `Participants,\n,\n\n${CLEAN.replace('a\n', 'a\n,\n\n')},\n\x1a`],
    ['of one column under a title', `Students\n\nNAME\n${NAMES.join('\n')}`],
    [
      'with padded, quoted cells and combining accents',
      `" team "," FULL_NAME "\n${NAMES.map((name) => `"x, y"," ${name.normalize('NFD')}\u00a0"`).join('\n')}`,
    ],
    ['in two columns', 'Surname;First Name\nMüller;Zoë\nO’Neill;Seán\n;José'],
    ['where “Name” is the surname', 'Name,Given name\nMüller,Zoë\nO’Neill,Seán\n,José'],
  ])('%s gives the same names', (_, content) => expect(readRoster(Buffer.from(content)).names).toEqual(NAMES));

  test('of one column keeps its commas, and a legacy one says that it is and takes a code page', () => {
    expect(readRoster(Buffer.from('Name\nLee, Sam\n"Roe, Jo"'))).toEqual({
      names: ['Lee, Sam', 'Roe, Jo'],
      isLegacy: false,
    });
    expect(readRoster(Buffer.from('Name\n\xa3ucja', 'latin1'), 'windows-1250')).toEqual({
      names: ['Łucja'],
      isLegacy: true,
    });
  });

  test.each([
    ['', 'The file is empty.'],
    ['\nZoë,a\nJosé,b', 'Row 2: no heading'],
    ['Name,Team\n', 'no names under it'],
    ['Title\nName,Team\nZoë,a\n\n,b', 'Row 5: a name is needed.'],
    [`Name\n${'x'.repeat(61)}`, 'Row 2: a name may have 60 characters.'],
    ['Name,Team\nZoë,a\n"José,b\nSam,c', 'Row 3: a quotation mark'],
    ['Name,Team\nLee, Sam,a', 'Row 2: it has more cells'],
    ['PK\x03\x04', 'save it as CSV'],
    [`Name\n${'a\n'.repeat(5001)}`, '5,000 names'],
  ])('is refused with its cause (%#)', (content, cause) =>
    expect(() => readRoster(Buffer.from(content))).toThrow(cause),
  );
});
