import { now } from '../time.ts';
import type { Probe } from './check.ts';
import type { Client, Reply } from './client.ts';
import { fail } from './expect.ts';

const LEAST_ROUNDS = 4;
const ENOUGH = { rounds: 12, ms: 500 };
const LIMIT = { rounds: 40, ms: 3000 };
/** A quick request is sent several times in its turn, so that the JIT warms to it even beside a slow one. */
const TURN = { tries: 4, ms: 25 };
const AGREEMENT = { tries: 3, within: 1.15 };

const rounded = (value: number): string => value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 1 : 0 });

// Undisturbed tries take much the same time, and disturbed ones seldom do.
function isSettled(times: number[]): boolean {
  const sorted = times.toSorted((a, b) => a - b);
  return (sorted[AGREEMENT.tries - 1] ?? Number.POSITIVE_INFINITY) <= (sorted[0] ?? 0) * AGREEMENT.within;
}

// The smallest of a few, since the thread may be paused between two readings.
function clockStep(): number {
  const step = (): number => {
    for (const from = now(); ; ) {
      const gap = now() - from;
      if (gap > 0) return gap;
    }
  };
  return Math.min(step(), step(), step());
}

/**
 * Sends these requests in turn, round after round, and resolves to the quickest time of each. Other work on the
 * machine can only add time, so the quickest is the nearest to the true cost. On a noisy machine it goes on for longer,
 * until each time has been borne out by two more. A sender is told how many times it has been called before.
 */
export async function quickest(...senders: ((serial: number) => Promise<Reply>)[]): Promise<number[]> {
  const samples = senders.map((send) => ({ send, times: [] as number[] }));
  const began = now();
  const isDone = (round: number): boolean => {
    const { rounds, ms } = samples.every(({ times }) => isSettled(times)) ? ENOUGH : LIMIT;
    return round >= LEAST_ROUNDS && (round >= rounds || now() - began >= ms);
  };
  for (let round = 0; !isDone(round); round++) {
    for (const { send, times } of samples) {
      for (let tries = 0, spent = 0; tries < TURN.tries && spent < TURN.ms; tries++) {
        const { ms } = await send(times.length);
        times.push(ms);
        spent += ms;
      }
    }
  }
  // Firefox's clock moves in whole milliseconds, so a quick request can read as 0, of which anything is too many times.
  const least = clockStep();
  return samples.map(({ times }) => Math.max(least, Math.min(...times)));
}

/**
 * A request takes at most `times` as long as the solution takes over it, on this machine and in this check. `send`
 * should test the answer, and ask something new for each `serial` so that remembering it is no help. Resolves to what was seen.
 */
export async function expectCost(
  probe: Probe,
  send: (client: Client, serial: number) => Promise<Reply>,
  times: number,
  advice: string = '',
): Promise<string> {
  const reference = await probe.reference();
  const [ms = 0, referenceMs = 0] = await quickest(
    (serial) => send(probe, serial),
    (serial) => send(reference, serial),
  );
  const seen = `At best it took ${rounded(ms)} ms, ${rounded(ms / referenceMs)} times the ${rounded(referenceMs)} ms of the reference solution`;
  if (ms > referenceMs * times) fail(`${seen}; the budget is ${times} times. ${advice}`.trim());
  return `${seen}.`;
}

/** A request to time, and how a sentence names it. */
export interface Timed {
  what: string;
  send(serial: number): Promise<Reply>;
}

/**
 * `dear` takes at most `times` as long as `cheap`, plus `allowanceMs`, since a ratio of two tiny timings is mostly noise.
 * Both go to the learner's server, so a fault that slows every route is not blamed here. Resolves to what was seen.
 */
export async function expectSimilarCost(
  dear: Timed,
  cheap: Timed,
  { times, allowanceMs, advice = '' }: { times: number; allowanceMs: number; advice?: string },
): Promise<string> {
  const [dearMs = 0, cheapMs = 0] = await quickest(dear.send, cheap.send);
  const budget = times * cheapMs + allowanceMs;
  const seen = `At best, ${dear.what} took ${rounded(dearMs)} ms, and ${cheap.what} ${rounded(cheapMs)} ms`;
  if (dearMs > budget) fail(`${seen}; the budget is ${rounded(budget)} ms. ${advice}`.trim());
  return `${seen}.`;
}
