import {
  type Check,
  callsOf,
  expectAtMost,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  plural,
  type Reply,
  sum,
} from 'loadbearing/lab';
import { catalogue, LINE_BYTES, type Route, reviews, type Upload } from './world.ts';

type Framing = 'with a Content-Length' | 'with no Content-Length';

const DECLARED: Framing = 'with a Content-Length';
const UNDECLARED: Framing = 'with no Content-Length';
const FRAMINGS = [DECLARED, UNDECLARED];
const ROUTES = [catalogue, reviews];
const FAR_TOO_LARGE = 240_000;
/** Three packets and a little: the one that crosses the limit, and what a pipe may read ahead. */
const OVERSHOOT = 25_000;
/** Packets of 1,000 bytes. On the usual link, a whole review fits in one. */
const SLOW_BYTES_PER_SECOND = 50_000;

const scene = (body: string, framing: Framing): string => `Sent ${plural(new Blob([body]).size, 'byte')} ${framing}`;

function send(probe: Probe, { path }: Route, body: string, framing: Framing): Promise<Reply> {
  return probe.post(path, body, { headers: framing === DECLARED ? {} : { 'transfer-encoding': 'chunked' } });
}

async function savedBy(probe: Probe, route: Route): Promise<string[]> {
  return (await probe.sql<{ row: string }>(route.savedSql)).map(({ row }) => row);
}

/** Sends the uploads at once, and insists that each is accepted and that exactly their rows are added. */
async function accept(probe: Probe, route: Route, ...uploads: [Upload, Framing][]): Promise<void> {
  const before = (await savedBy(probe, route)).length;
  const replies = await Promise.all(uploads.map(([{ body }, framing]) => send(probe, route, body, framing)));
  for (const [index, [{ body, rows }, framing]] of uploads.entries()) {
    const reply = replies[index] as Reply;
    const when = `${scene(body, framing)}${uploads.length > 1 ? ', beside other uploads' : ''}`;
    if (reply.status === 422)
      fail(`${when}, \`POST ${route.path}\` answered 422 to a valid file. A chunk can end in the middle of a line.`);
    expectJson(reply, { saved: rows.length }, { status: 201, when });
  }

  const saved = await savedBy(probe, route);
  if (saved.some((row) => row.includes('\uFFFD')))
    fail('A row was saved with “\uFFFD” in it. A chunk ended inside a character, and its halves were decoded apart.');
  const sent = uploads.flatMap(([{ rows }]) => rows);
  const present = new Set(saved);
  const missing = sent.filter((row) => !present.has(row)).length;
  if (missing > 0)
    fail(`Of ${plural(sent.length, 'row')} sent to \`${route.path}\`, ${missing} did not arrive intact.`);
  if (saved.length - before !== sent.length)
    fail(`${plural(sent.length, 'row')} went to \`${route.path}\`, and its table grew by ${saved.length - before}.`);
}

/** Insists on a 413, and resolves to the bytes that were read first. */
async function refuse(probe: Probe, route: Route, bytes: number, framing: Framing): Promise<number> {
  const { body } = route.make(probe.random, bytes);
  const reply = await send(probe, route, body, framing);
  expectStatus(reply, 413, `${scene(body, framing)} (the text is only ${plural(body.length, 'character')})`);
  return sum(await callsOf(probe, reply, 'upload'), 'bytes');
}

export const checks: Check[] = [
  {
    id: 'saves',
    title: 'Uploads within the limit are saved intact',
    async run(probe) {
      const { random } = probe;
      for (const framing of FRAMINGS) {
        const { rows, body } = catalogue.make(random, random.int(70, 120) * LINE_BYTES);
        await accept(probe, catalogue, [{ rows, body: body.trimEnd() }, framing]);
        await accept(probe, catalogue, [{ rows: [], body: '' }, framing]);
        await accept(probe, reviews, [reviews.make(random, random.int(100, 900)), framing]);
      }
      const spaced = [' A-1, Oak shelf ', 'A-2,竹の籠 '];
      await accept(probe, catalogue, [{ rows: spaced, body: `${spaced.join('\n')}\n` }, DECLARED]);
      const large = (): [Upload, Framing] => [catalogue.make(random, 300 * LINE_BYTES), UNDECLARED];
      await accept(probe, catalogue, large(), large(), large());
      return 'Every row arrived, with and without a length, and from three uploads at once.';
    },
  },
  {
    id: 'limits',
    title: 'Each route’s limit is exact, in bytes',
    needs: 'saves',
    async run(probe) {
      for (const route of ROUTES) {
        await Promise.all(FRAMINGS.map((framing) => refuse(probe, route, route.limit + 1, framing)));
        const full = FRAMINGS.map((framing): [Upload, Framing] => [route.make(probe.random, route.limit), framing]);
        await accept(probe, route, ...full);
      }
      return '60,000 and 4,000 bytes were accepted, and one byte more was not.';
    },
  },
  {
    id: 'slow-link',
    title: 'A review may arrive in pieces too',
    needs: 'limits',
    setup: { uploadBytesPerSecond: SLOW_BYTES_PER_SECOND },
    async run(probe) {
      const full = (framing: Framing): [Upload, Framing] => [reviews.make(probe.random, reviews.limit), framing];
      await accept(probe, reviews, full(UNDECLARED), full(UNDECLARED), full(DECLARED));
      await refuse(probe, reviews, reviews.limit + 1, UNDECLARED);
      return 'In chunks of 1,000 bytes, three reviews at once were saved intact, and one too large was refused.';
    },
  },
  {
    id: 'declared',
    title: 'A body that says it is too large is not read',
    needs: 'limits',
    async run(probe) {
      for (const route of ROUTES) {
        expectAtMost(
          await refuse(probe, route, route.limit * 2, DECLARED),
          0,
          `bytes were read before \`${route.path}\` answered 413`,
          'The request’s Content-Length had already said that it was over the limit.',
        );
      }
      return 'Both routes answered 413 from the headers alone.';
    },
  },
  {
    id: 'undeclared',
    title: 'A body with no length is stopped at the limit',
    needs: 'limits',
    async run(probe) {
      const seen = [];
      for (const route of ROUTES) {
        const read = await refuse(probe, route, FAR_TOO_LARGE, UNDECLARED);
        expectAtMost(
          read,
          route.limit + OVERSHOOT,
          `bytes were read before \`${route.path}\` answered 413`,
          'Count the chunks’ bytes as they arrive, and answer as soon as the total passes this route’s limit.',
        );
        seen.push(`\`${route.path}\` read ${read.toLocaleString('en-US')}`);
      }
      return `Of ${plural(FAR_TOO_LARGE, 'byte')}, ${seen.join(' and ')}.`;
    },
  },
  {
    id: 'nothing-saved',
    title: 'A refused upload leaves nothing behind',
    needs: 'limits',
    async run(probe) {
      await probe.sql("INSERT INTO catalogue (sku, name) VALUES ('earlier', 'From another supplier')");
      await probe.sql("INSERT INTO reviews (text) VALUES ('From another customer')");
      const expectUnchanged = async (route: Route, status: number): Promise<void> => {
        const { length } = await savedBy(probe, route);
        if (length === 0)
          fail(`\`${route.path}\` answered ${status} and deleted a row that an earlier upload had saved.`);
        if (length > 1)
          fail(
            `\`${route.path}\` answered ${status} and kept ${plural(length - 1, 'row')}. Until a body has ended, you cannot know that you will accept it.`,
          );
      };
      for (const route of ROUTES) {
        await refuse(probe, route, route.limit + 1, UNDECLARED);
        await expectUnchanged(route, 413);
      }
      const { body } = catalogue.make(probe.random, 100 * LINE_BYTES);
      const broken: [ending: string, framing: Framing, when: string][] = [
        ['no comma here\n', DECLARED, 'With a last line that has no comma'],
        ['one,too,many', UNDECLARED, 'With a last line that has two commas and no newline'],
      ];
      for (const [ending, framing, when] of broken) {
        expectStatus(await send(probe, catalogue, body + ending, framing), 422, when);
        await expectUnchanged(catalogue, 422);
      }
      return 'The tables were unchanged after two 413s and two 422s.';
    },
  },
];
