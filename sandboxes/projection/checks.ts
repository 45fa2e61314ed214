import {
  type Check,
  callsOf,
  expectAtMost,
  expectJson,
  expectQueries,
  expectStatus,
  fail,
  type Probe,
  plural,
  type Reply,
  sum,
} from 'loadbearing/lab';

interface Profile {
  id: number;
  name: string;
  specialty: string;
  bio: string;
  photo: string | null;
}

/** A reply, what it should hold, and the fields that it has besides. */
interface Answer {
  reply: Reply;
  expected: object[];
  extra: string[];
}

const CARD_FIELDS = ['id', 'name', 'summary', 'hasPhoto'];
const PROFILE_FIELDS = ['id', 'name', 'specialty', 'bio', 'photo'];
const PRIVATE_COLUMNS = ['home_address', 'salary', 'password_hash', 'contract'];
const SPARE_BYTES = 20;

function doctorsWhere(probe: Probe, column: 'id' | 'specialty', value: number | string): Promise<Profile[]> {
  return probe.sql(`SELECT ${PROFILE_FIELDS.join()} FROM doctors WHERE ${column} = ? ORDER BY id`, value);
}

async function anyDoctor(probe: Probe): Promise<Profile> {
  return probe.random.pick(await probe.sql<Profile>(`SELECT ${PROFILE_FIELDS.join()} FROM doctors ORDER BY id`));
}

function fieldsOf(value: unknown): [name: string, value: unknown][] {
  return Object.entries(value ?? {});
}

function only(fields: string[], value: unknown): Record<string, unknown> {
  return Object.fromEntries(fieldsOf(value).filter(([name]) => fields.includes(name)));
}

function besides(fields: string[], values: unknown[]): string[] {
  const names = new Set(values.flatMap(fieldsOf).map(([name]) => name));
  return [...names].filter((name) => !fields.includes(name));
}

/** Asks for a directory, and insists that the fields its page uses are right. */
async function askForDirectory(probe: Probe, specialty: string): Promise<Answer> {
  const expected = (await doctorsWhere(probe, 'specialty', specialty)).map(({ id, name, bio, photo }) => ({
    id,
    name,
    summary: bio.slice(0, 80),
    hasPhoto: photo !== null,
  }));
  const reply = await probe.get(`/doctors?specialty=${encodeURIComponent(specialty)}`);
  expectStatus(reply, 200);
  if (!Array.isArray(reply.json)) fail(`\`GET ${reply.path}\` should answer with a JSON array.`);
  if (expected.length === 0 && reply.json.length > 0) {
    fail(
      `No doctor’s specialty is \`${specialty}\`, yet \`GET ${reply.path}\` listed ${plural(reply.json.length, 'doctor')}. Compare the whole value with \`=\`: \`LIKE\` takes a pattern.`,
    );
  }
  const cards = reply.json.map((card) => only(CARD_FIELDS, card));

  for (const { id, hasPhoto } of expected) {
    const given = cards.find((card) => card.id === id)?.hasPhoto;
    if (given === undefined || given === hasPhoto) continue;
    const advice =
      typeof given === 'number'
        ? 'SQLite has no booleans, so convert its 1 or 0.'
        : 'A column that was not selected reads as `undefined`, whatever the row’s type says.';
    fail(`Doctor ${id} has \`hasPhoto: ${JSON.stringify(given)}\`; it should be \`${hasPhoto}\`. ${advice}`);
  }
  expectJson({ ...reply, json: cards }, expected);
  return { reply, expected, extra: besides(CARD_FIELDS, reply.json) };
}

/** The same for a profile. */
async function askForProfile(probe: Probe, id: number): Promise<Answer> {
  const expected = await doctorsWhere(probe, 'id', id);
  const reply = await probe.get(`/doctors/${id}`);
  expectJson({ ...reply, json: reply.json && only(PROFILE_FIELDS, reply.json) }, expected[0]);
  return { reply, expected, extra: besides(PROFILE_FIELDS, [reply.json]) };
}

async function askForBoth(probe: Probe, { id, specialty }: Profile): Promise<[directory: Answer, profile: Answer]> {
  return [await askForDirectory(probe, specialty), await askForProfile(probe, id)];
}

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'Both pages get every field they use',
    async run(probe) {
      const doctor = await anyDoctor(probe);
      await askForBoth(probe, doctor);
      const photo = doctor.photo === null ? `data:image/png;base64,${probe.random.token()}` : null;
      await probe.sql('UPDATE doctors SET photo = ?, bio = ? WHERE id = ?', photo, probe.random.token(), doctor.id);
      await askForBoth(probe, doctor);
      const unknown = [probe.random.token(), doctor.specialty.slice(1), doctor.specialty.slice(0, -1), '%'];
      for (const specialty of unknown) await askForDirectory(probe, specialty);
      expectStatus(await probe.get('/doctors/9999', { accept: [404] }), 404);
      return `The ${doctor.specialty} directory and the profile of doctor ${doctor.id} are both right, before and after an edit.`;
    },
  },
  {
    id: 'private',
    title: 'Nothing else reaches the client',
    needs: 'answers',
    async run(probe) {
      const doctor = await anyDoctor(probe);
      const expectNoExtra = async (advice: string): Promise<void> => {
        for (const { reply, extra } of await askForBoth(probe, doctor)) {
          const names = extra.map((name) => `\`${name}\``).join(', ');
          if (extra.length > 0) fail(`\`GET ${reply.path}\` also sent ${names}. ${advice}`);
        }
      };
      await expectNoExtra('A type does not remove fields: whatever is on the object goes into the JSON.');
      const column = probe.random.pick(['bank_account', 'passport_number', 'reset_token', 'sick_leave']);
      await probe.sql(`ALTER TABLE doctors ADD COLUMN ${column} TEXT DEFAULT '${probe.random.token()}'`);
      await expectNoExtra(
        'That column was added a moment ago. List the fields that may go out, not those that may not.',
      );
      return `Only the named fields were sent, even after \`${column}\` was added.`;
    },
  },
  {
    id: 'bytes',
    title: 'Nothing else leaves the database',
    needs: 'answers',
    async run(probe) {
      const measure = async ({ reply, expected }: Answer, advice: string): Promise<string> => {
        const calls = await callsOf(probe, reply, 'db');
        const bytes = sum(calls, 'bytes');
        const budget = JSON.stringify(expected).length + SPARE_BYTES * expected.length;
        expectAtMost(bytes, budget, `bytes left the database for \`GET ${reply.path}\``, advice);
        expectQueries(calls, 2);
        return bytes.toLocaleString('en-US');
      };
      const doctor = await anyDoctor(probe);
      await probe.sql('ALTER TABLE doctors ADD COLUMN contract TEXT');
      // Each is wide enough that an answer cannot hide it in its spare bytes.
      for (const column of PRIVATE_COLUMNS) await probe.sql(`UPDATE doctors SET ${column} = ?`, 'private '.repeat(25));
      const [directory, profile] = await askForBoth(probe, doctor);
      const listed = await measure(
        directory,
        'What the server trims has already travelled. Have the query cut the biography and test for the photo, and select no private column.',
      );
      const shown = await measure(
        profile,
        'The private columns were made wide for this check. One that is read and then dropped has still travelled, so select just the profile’s five.',
      );
      return `${listed} bytes for a directory of ${directory.expected.length}, and ${shown} for a profile.`;
    },
  },
];
