import {
  type Call,
  type Check,
  callsOf,
  expectJson,
  expectStatus,
  fail,
  type Probe,
  plural,
  type Reply,
  untilIdle,
} from 'loadbearing/lab';
import {
  extraMsOf,
  FAILURES,
  failingOffice,
  failureOf,
  LAST_FIRST_ITEM,
  lingerMsOf,
  OFFICE_MS,
  OPERATIONS,
  quickOffice,
  resultOf,
  STEPS,
  type Step,
  slowStepOf,
} from './world.ts';

/** Less than half of the shortest call, so a span cannot cover a neighbouring step's call by accident. */
const SLACK_MS = 12;

/** How long a span that has ended may take to reach the record. */
const DELIVERY_MS = 1000;

interface Basket {
  order: number;
  items: number[];
}

const pathOf = (call: Call): string => call.label.replace('POST ', '');
const belongsTo = (call: Call, step: Step): boolean => OPERATIONS[step].includes(pathOf(call));
const isQuote = (step: Step): boolean => step === 'tax' || step === 'shipping';

function basketOf(probe: Probe, order: number): Basket {
  return { order, items: [probe.random.int(1, LAST_FIRST_ITEM), probe.random.int(LAST_FIRST_ITEM + 1, 100)] };
}

/** Sends `count` checkouts at once, for orders in a row. */
function checkOut(probe: Probe, count: number): Promise<{ basket: Basket; reply: Reply }[]> {
  const first = probe.random.int(1000, 9000);
  const baskets = Array.from({ length: count }, (_, index) => basketOf(probe, first + index));
  return Promise.all(baskets.map(async (basket) => ({ basket, reply: await probe.post('/checkout', basket) })));
}

function expectReceipt({ seed }: Probe, reply: Reply, { order, items }: Basket): void {
  const result = (code: number, args: object): number => resultOf(seed, `/op/${code}`, { order, ...args });
  const goods = items.reduce((sum, item) => sum + result(11, { item }), 0);
  const total = goods + result(24, { goods }) + result(31, { items });
  expectJson(reply, { total, receipt: result(41, { hold: result(40, { total }) }) });
}

/** A request's spans, once it has one for each of `steps` or it is clear that it will not. */
async function spansOf(probe: Probe, reply: Reply, steps: readonly Step[]): Promise<Call[]> {
  await probe.until(async () => {
    const spans = await callsOf(probe, reply, 'trace');
    return steps.every((step) => spans.some(({ label }) => label === step));
  }, DELIVERY_MS);
  return callsOf(probe, reply, 'trace');
}

function onlySpan(spans: Call[], step: Step): Call {
  const [span, ...more] = spans.filter(({ label }) => label === step);
  if (more.length > 0)
    fail(`One checkout has ${more.length + 1} spans called \`${step}\`. It should have one, round the whole step.`);
  if (span) return span;
  const similar = spans.find(({ label }) => label.includes(step));
  if (similar)
    fail(
      `There is a span called \`${similar.label}\` and none called \`${step}\`. Spans are grouped by name, so a step needs the same one in every request.`,
    );
  const names = spans.map(({ label }) => `\`${label}\``).join(', ') || 'none';
  return fail(
    `A checkout has no span called \`${step}\`. The spans that it ended: ${names}. Wrap the step in \`trace.span\`.`,
  );
}

/** Judges a span by the order of events on the server's own clock, so a slow machine changes nothing. */
function expectFit(
  span: Call,
  step: Step,
  calls: Call[],
  extraMs: (path: string, body: unknown) => number,
  ifEarly: string,
): void {
  const startsInTime = (call: Call): boolean => span.start <= call.start + SLACK_MS;
  const lastsOut = (call: Call): boolean =>
    span.end >= call.start + OFFICE_MS + extraMs(pathOf(call), call.body) - SLACK_MS;
  const own = calls.filter((call) => belongsTo(call, step));
  for (const call of own) {
    if (!startsInTime(call))
      fail(`The \`${step}\` span began after \`${call.label}\` had been sent. Start it before the step’s first call.`);
    if (!lastsOut(call))
      fail(
        `The \`${step}\` span ended before \`${call.label}\` was answered, so it would look quick however slow the step was. ${ifEarly}`,
      );
  }
  for (const other of STEPS) {
    if (other === step || (isQuote(step) && isQuote(other))) continue;
    if (calls.some((call) => belongsTo(call, other) && startsInTime(call) && lastsOut(call)))
      fail(`The \`${step}\` span takes in a call of \`${other}\`, and would be blamed for its time.`);
  }
}

export const checks: Check[] = [
  {
    id: 'steps',
    title: 'The trace names the slow step',
    async run(probe) {
      const checkouts = await checkOut(probe, STEPS.length);
      const extraMs = (path: string, body: unknown): number => extraMsOf(probe.seed, path, body);
      const ifEarly = 'End it after the last `await`, and not when the promise is made.';
      for (const { basket, reply } of checkouts) {
        expectReceipt(probe, reply, basket);
        const spans = await spansOf(probe, reply, STEPS);
        const calls = await callsOf(probe, reply, 'office');
        for (const step of STEPS) {
          if (!calls.some((call) => belongsTo(call, step))) fail(`The checkout made no call for \`${step}\`.`);
          expectFit(onlySpan(spans, step), step, calls, extraMs, ifEarly);
        }
      }
      const found = checkouts.map(({ basket: { order } }) => `\`${slowStepOf(probe.seed, order)}\` for order ${order}`);
      return `The delay falls inside the right span: ${found.join(', ')}.`;
    },
  },
  {
    id: 'parallel',
    title: 'Tax and shipping overlap, and are timed apart',
    needs: 'steps',
    setup: { upstreams: { office: quickOffice } },
    async run(probe) {
      const first = probe.random.int(1000, 9000);
      const turns = [
        ['tax', 'shipping'],
        ['shipping', 'tax'],
      ] as const;
      for (const [turn, [held, free]] of turns.entries()) {
        const basket = basketOf(probe, first + turn);
        const earlier = (await probe.calls('office')).at(-1)?.request ?? 0;
        const latest = async (service: string): Promise<Call[]> =>
          (await probe.calls(service)).filter(({ request }) => request > earlier);
        const answered = async (step: Step): Promise<number> =>
          (await latest('office')).filter((call) => belongsTo(call, step)).length;

        await probe.inject({ kind: 'hang', service: 'office', matching: OPERATIONS[held][0] });
        const reply = probe.post('/checkout', basket);
        await probe.until(async () => (await answered('stock')) >= basket.items.length, 5000);
        if (!(await probe.until(async () => (await answered(free)) > 0, 1200)))
          fail(
            `While ${held} was held up, ${free} was not asked for. Adding spans must not put parallel steps in a queue.`,
          );
        if (!(await probe.until(async () => (await latest('trace')).some(({ label }) => label === free), DELIVERY_MS)))
          fail(
            `While ${held} was held up, ${free} had its answer and its span stayed open. Both would look equally slow: give each call a span of its own, inside the \`Promise.all\`.`,
          );
        await probe.inject({ kind: 'restore', service: 'office' });
        expectReceipt(probe, await reply, basket);
      }
      return 'With either one held up, the other finished and its span ended.';
    },
  },
  {
    id: 'errors',
    title: 'A failure loses no span, and cuts none short',
    needs: 'steps',
    setup: { upstreams: { office: failingOffice } },
    async run(probe) {
      const checkouts = await checkOut(probe, FAILURES.length);
      // A checkout may answer 502 while one of its calls is still under way.
      await untilIdle(probe, ['office'], 5000);
      for (const { basket, reply } of checkouts) {
        const failed = `\`POST ${failureOf(basket.order)?.path}\``;
        expectStatus(reply, 502, `With ${failed} failing`);
        const calls = await callsOf(probe, reply, 'office');
        const begun = STEPS.filter((step) => calls.some((call) => belongsTo(call, step)));
        const spans = await spansOf(probe, reply, begun);
        const answered = calls.filter(({ error }) => error !== 'cancelled');
        for (const step of begun) {
          if (!spans.some(({ label }) => label === step))
            fail(
              `${failed} failed, and the trace has no \`${step}\` span. A span that never ends is never recorded, so the step is missing just when you need it. End it in a \`finally\`.`,
            );
          const remedy =
            step === 'stock'
              ? 'Inside the span, wait for them all with `Promise.allSettled`, or reserve one at a time.'
              : 'Let each span end when its own call settles.';
          const ifEarly = `A ${failed} had failed, and \`Promise.all\` rejects at once while its other calls carry on. ${remedy}`;
          expectFit(onlySpan(spans, step), step, answered, lingerMsOf, ifEarly);
        }
      }
      return `${plural(checkouts.length, 'checkout')} failed, each at a different call, and every step that had begun has its whole span.`;
    },
  },
];
