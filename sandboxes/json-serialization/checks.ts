import {
  type Check,
  type Client,
  callsOf,
  expectAtMost,
  expectCost,
  expectJson,
  expectStatus,
  fail,
  isQuery,
  listOf,
  type Probe,
  plural,
  type Reply,
} from 'loadbearing/lab';

interface Visit {
  day?: number;
  patient?: string;
  reason: string;
  fee: number;
  note?: string | null;
}

interface Day {
  day: number;
  total: number;
  visits: Visit[];
}

/** What a caller asks for. */
interface View {
  rate?: number;
  names?: 'yes' | 'no';
}

const COST_BUDGET = 25;
const SPARE_BYTES = 1.05;

function readYear(probe: Probe): Promise<Visit[]> {
  return probe.sql(
    `SELECT nth_day AS day, name AS patient, reason, fee, note
     FROM visits v JOIN patients p ON p.id = patient_id
     ORDER BY nth_day, v.id`,
  );
}

/** The right answer, with nothing in it that may be left out. */
function reportOf(year: Visit[], { rate = 1, names }: View): Day[] {
  const byDay = Map.groupBy(year, ({ day }) => day);
  return Array.from({ length: 365 }, (_, index) => {
    const visits = (byDay.get(index + 1) ?? []).map(({ patient, reason, fee, note }) => ({
      patient: names === 'no' ? undefined : patient,
      reason,
      fee: Math.round(fee * rate),
      note: note ?? undefined,
    }));
    return { day: index + 1, total: visits.reduce((sum, { fee }) => sum + fee, 0), visits };
  });
}

function ask(client: Client, { rate, names }: View): Promise<Reply> {
  const query = [...(rate ? [`rate=${rate}`] : []), ...(names ? [`names=${names}`] : [])].join('&');
  return client.get(query ? `/report?${query}` : '/report');
}

/** An answer without the fields that it is free to send or not. Whatever has another shape is left to be reported. */
function withoutOptional(answer: unknown): unknown {
  if (!Array.isArray(answer)) return answer;
  const lean = (visit: Visit | null): object => ({ ...visit, day: undefined, note: visit?.note ?? undefined });
  return answer.map((day) => (Array.isArray(day?.visits) ? { ...day, visits: day.visits.map(lean) } : day));
}

function expectReport(reply: Reply, report: Day[], when?: string): void {
  expectStatus(reply, 200, when);
  const json = withoutOptional(reply.json);
  if (json === undefined) {
    fail(
      `The answer to \`GET ${reply.path}\` is not JSON. If you print it by hand, look at the notes: they hold quotes, backslashes, tabs and line breaks, and each needs escaping.`,
    );
  }
  if (!reply.headers['content-type']?.startsWith('application/json')) {
    fail(
      'The answer is JSON, but its `Content-Type` is not `application/json`. `c.json` sets that; `c.body` does not.',
    );
  }
  expectJson(Object.create(reply, { json: { value: json } }), report, { when });
}

const someRate = (probe: Probe): number => probe.random.int(1101, 1899) / 1000;

export const checks: Check[] = [
  {
    id: 'answers',
    title: 'The report is right',
    async run(probe) {
      const year = await readYear(probe);
      const view = { rate: someRate(probe) };
      expectReport(await ask(probe, view), reportOf(year, view));
      return `All ${plural(year.length, 'visit')} are in their days, at a rate of ${view.rate}.`;
    },
  },
  {
    id: 'isolated',
    title: 'One request leaves no mark on the next',
    needs: 'answers',
    async run(probe) {
      const year = await readYear(probe);
      const [rate, other] = [someRate(probe), someRate(probe) + 1];
      // A rate so close to another that a rounded cache key cannot tell them apart.
      const near = Number((rate + 0.0004).toFixed(4));
      const views: View[] = [{ rate }, { rate, names: 'no' }, { rate: near }, { rate: other, names: 'yes' }, {}];
      let when: string | undefined;
      for (const view of views) {
        const reply = await ask(probe, view);
        expectReport(reply, reportOf(year, view), when);
        when = `Coming after \`GET ${reply.path}\``;
      }
      const together: View[] = [{ rate: other, names: 'no' }, { rate }];
      await Promise.all(
        together.map(async (view) => expectReport(await ask(probe, view), reportOf(year, view), 'Sent beside another')),
      );
      return `${views.length} callers in turn, and ${together.length} at once, each got their own report.`;
    },
  },
  {
    id: 'bytes',
    title: 'Nothing is sent that clients do not read',
    needs: 'isolated',
    async run(probe) {
      const year = await readYear(probe);
      const sizes = [];
      for (const view of [{ rate: someRate(probe) }, { names: 'no' }] satisfies View[]) {
        const report = reportOf(year, view);
        const reply = await ask(probe, view);
        expectReport(reply, report);
        const least = new TextEncoder().encode(JSON.stringify(report)).length;
        const spare = Object.entries({
          indentation: /\n\s/,
          'notes that are `null`': /"note":\s*null/,
          'a `day` on every visit': /"visits":\s*\[\s*\{[^}]*"day"/,
        }).flatMap(([name, sign]) => (sign.test(reply.text) ? [name] : []));
        expectAtMost(
          reply.bytes,
          Math.floor(least * SPARE_BYTES),
          `bytes came back from \`GET ${reply.path}\``,
          spare.length > 0 ? `It can do without ${listOf(spare)}.` : '',
        );
        sizes.push(plural(reply.bytes, 'byte'));
      }
      return `${sizes[0]} with names, and ${sizes[1]} without.`;
    },
  },
  {
    id: 'cost',
    title: `A request costs at most ${COST_BUDGET} times the reference`,
    needs: 'isolated',
    timed: true,
    async run(probe) {
      const year = await readYear(probe);
      const expectFromMemory = async (reply: Reply, view: View): Promise<void> => {
        expectReport(reply, reportOf(year, view));
        if ((await callsOf(probe, reply, 'db')).some(isQuery)) {
          fail(
            `\`GET ${reply.path}\` went to the database, and was not the first request. The year is closed: read it once, and work from memory.`,
          );
        }
      };
      expectReport(await ask(probe, {}), reportOf(year, {}));
      await expectFromMemory(await ask(probe, { names: 'no' }), { names: 'no' });

      const firstRate = probe.random.int(1101, 1799);
      const send = async (client: Client, serial: number): Promise<Reply> => {
        const view = { rate: (firstRate + serial) / 1000 };
        const reply = await ask(client, view);
        if (client === probe) await expectFromMemory(reply, view);
        return reply;
      };
      return expectCost(
        probe,
        send,
        COST_BUDGET,
        `The report shows each of ${plural(year.length, 'visit')} once. How many times is each one copied, parsed or printed?`,
      );
    },
  },
];
