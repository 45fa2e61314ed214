import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTracks } from '../../src/build/lessons.ts';
import { sandboxIds } from '../../src/build/sandboxes.ts';
import { FIELDS, faultIn, planFor } from '../../src/components/reference/capacity.ts';
import { figuresOf, verdictOf } from '../../src/components/reference/capacity-words.ts';
import { chanceOfWaiting, meanWaitMs, p99WaitMs } from '../../src/components/reference/queueing.ts';
import { PLOT, waitCurve } from '../../src/components/reference/wait-curve.ts';

const textOf = (id) => readFileSync(`lessons/reference/${id}.mdx`, 'utf8');
const lessonsOf = (track) => readTracks().find(({ id }) => id === track).lessons;
const demand = { ratePerSecond: 400, serviceMs: 50, slots: 8, targetPercent: 70 };

describe('the M/M/c queue', () => {
  // Problems 23.14 and 24.6 of Bronson's Operations Research (1982), in their own units of time.
  test.each([
    { slots: 1, rate: 0.5, service: 1.5, queued: 2.25, wait: 4.5 },
    { slots: 3, rate: 300 / 365, service: 2, queued: 0.352, wait: 0.43 },
  ])('agrees with the textbook for c = $slots', ({ slots, rate, service, queued, wait }) => {
    const found = meanWaitMs({ slots, serviceMs: service, utilisation: (rate * service) / slots });
    expect(found).toBeCloseTo(wait, 2);
    expect(found * rate).toBeCloseTo(queued, 2);
  });

  test('agrees with the closed form of Erlang C', () => {
    const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));
    for (const slots of [1, 2, 5, 20, 100]) {
      for (const utilisation of [0.1, 0.5, 0.9, 0.99]) {
        const term = (n) => (slots * utilisation) ** n / factorial(n);
        const full = term(slots) / (1 - utilisation);
        const rest = Array.from({ length: slots }, (_, n) => term(n)).reduce((sum, value) => sum + value);
        expect(chanceOfWaiting({ slots, serviceMs: 1, utilisation })).toBeCloseTo(full / (rest + full), 10);
      }
    }
  });

  test('with 10,000 slots, nears the Halfin–Whitt limit of 0.2234 for one square root of spare capacity', () => {
    expect(chanceOfWaiting({ slots: 10_000, serviceMs: 1, utilisation: 0.99 })).toBeCloseTo(0.2234, 2);
  });

  test('has the p99 of an exponential tail, and none if under 1% wait', () => {
    expect(p99WaitMs({ slots: 1, serviceMs: 100, utilisation: 0.5 })).toBeCloseTo(200 * Math.log(50));
    expect(p99WaitMs({ slots: 64, serviceMs: 100, utilisation: 0.5 })).toBe(0);
  });

  test('has no finite wait when full', () => {
    for (const utilisation of [1, 1.25]) expect(meanWaitMs({ slots: 8, serviceMs: 1, utilisation })).toBe(Infinity);
  });

  test('gives the table of waits on the page', () => {
    const rows = [50, 70, 80, 90, 95, 99].map((percent) => {
      const waits = [1, 8, 64].map((slots) => meanWaitMs({ slots, serviceMs: 100, utilisation: percent / 100 }));
      return `| ${percent}% | ${waits.map((ms) => `${Math.round(ms).toLocaleString('en-GB')} ms`).join(' | ')} |`;
    });
    expect(textOf('capacity-planning')).toContain(rows.join('\n'));
  });
});

describe('a capacity plan', () => {
  test('follows Little’s law', () => {
    const plan = planFor(demand);
    expect(plan).toMatchObject({ inService: 20, instances: 4, queue: { utilisation: 0.625 }, loss: 'survivable' });
    expect(plan.queued).toBeCloseTo(0.4 * meanWaitMs(plan.queue));
  });

  test('buys no instance for a rounding error', () => {
    expect(planFor({ ratePerSecond: 42, serviceMs: 50, slots: 3, targetPercent: 70 }).instances).toBe(1);
    expect(planFor({ ratePerSecond: 42.01, serviceMs: 50, slots: 3, targetPercent: 70 }).instances).toBe(2);
  });

  test.each([
    [{ ratePerSecond: 159 }, 'survivable'],
    [{ ratePerSecond: 160 }, 'overloaded'],
    [{ targetPercent: 90 }, 'overloaded'],
    [{ ratePerSecond: 1 }, 'outage'],
  ])('with %o, finds the loss of an instance %s', (change, loss) => {
    expect(planFor({ ...demand, ...change }).loss).toBe(loss);
  });

  test('is the smallest fleet within the target, and can be shown, for any input within the limits', () => {
    const within = ({ min, max, whole }) => (whole ? fc.integer({ min, max }) : fc.double({ min, max, noNaN: true }));
    const demands = fc.record(Object.fromEntries(Object.entries(FIELDS).map(([name, field]) => [name, within(field)])));
    fc.assert(
      fc.property(demands, (input) => {
        const plan = planFor(input);
        expect(plan.queue.utilisation).toBeLessThan(input.targetPercent / 100 + 1e-9);
        expect(plan.afterLoss.utilisation).toBeGreaterThan(input.targetPercent / 100 - 1e-9);
        const curve = waitCurve(plan);
        expect(JSON.stringify([figuresOf(plan), verdictOf(plan), curve])).not.toMatch(/NaN|Infinity|∞|undefined/);
        for (const [, y] of curve.matchAll(/cy="(.*?)"/g)) expect(Number(y)).toBeGreaterThan(PLOT.top - 0.01);
      }),
      { numRuns: 300 },
    );
  });

  test('refuses what is outside a field’s limits, and says what they are', () => {
    for (const field of Object.values(FIELDS)) {
      for (const value of [field.min, field.initial, field.max]) expect(faultIn(field, value)).toBeUndefined();
      for (const value of [NaN, Infinity, -1, 0, field.max + 1]) expect(faultIn(field, value)).toMatch(/^Enter a/);
    }
    expect(faultIn(FIELDS.slots, 2.5)).toBe('Enter a whole number from 1 to 10,000.');
  });
});

describe('the reference pages', () => {
  test.each(lessonsOf('reference'))('$id ends with its sources, and has no pasted code', ({ id }) => {
    expect(textOf(id)).toMatch(/<Sources \/>\s*$/);
    expect(textOf(id)).not.toMatch(/^```/m);
  });

  const lines = textOf('review-checklist').match(/^- .*(\n {2}.*)*/gm);

  test('each line of the checklist ends with its one link', () => {
    expect(lines.filter((line) => !/^[^[]+\[[^\]]+\]\([^)]+\)$/.test(line))).toEqual([]);
  });

  test('the checklist links to every lab', () => {
    const incidents = lessonsOf('incidents').map(({ id }) => id);
    const labs = sandboxIds().filter((id) => !incidents.includes(id));
    expect(
      labs.filter((id) => !lines.some((line) => line.endsWith(`/${id}/)`))),
      'labs with no line in lessons/reference/review-checklist.mdx',
    ).toEqual([]);
  });
});
