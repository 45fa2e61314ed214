import { type Probe, type Reply, sleep } from 'loadbearing/lab';

// Two instances show all that three would, and start sooner. Only a crash needs the third, to leave two survivors.
export const PAIR = [1, 2];
export const CROWD = PAIR.flatMap((instance) => Array<number>(6).fill(instance));
const SLOW_REBUILD_MS = 1400;
export const CALLS_A_SECOND = 250;
const LONGEST_JUMP_MS = 25;
// Shorter than any lock that outlasts a slow rebuild, so waiting for a lock to expire never fits inside it.
export const PROMPT_MS = 1400;
export const LONGEST_PAUSE_MS = 500;

/** Requests on their way, one for each instance listed. */
export interface Crowd {
  replies: Promise<Reply[]>;
  answered(): boolean;
}

export function send(probe: Probe, category: string, instances: number[], timeoutMs: number = 4000): Crowd {
  let answered = false;
  const requests = instances.map((instance) => probe.get(`/categories/${category}/sales`, { instance, timeoutMs }));
  const replies = Promise.all(requests).finally(() => {
    answered = true;
  });
  return { replies, answered: () => answered };
}

/** Sends a crowd whose first cache calls all land at one moment. */
export async function rush(probe: Probe, category: string, instances: number[]): Promise<Crowd> {
  await probe.inject({ kind: 'hang', service: 'cache' });
  const crowd = send(probe, category, instances);
  const asking = new Set(instances).size;
  await probe.until(async () => crowd.answered() || (await probe.gauge('cache', 'open')) >= asking, 300);
  await probe.inject({ kind: 'restore', service: 'cache' });
  return crowd;
}

/** Ends a hang of the database, once everyone who means to query has had the chance. */
export async function letQueriesThrough(probe: Probe, crowd: Crowd): Promise<void> {
  await probe.until(async () => crowd.answered() || (await probe.gauge('db', 'open')) > 0, PROMPT_MS);
  await sleep(25);
  await probe.inject({ kind: 'restore', service: 'db' });
}

/** How many cache calls each request has made, by its id. */
export async function cacheCalls(probe: Probe): Promise<Map<number, number>> {
  const counts = new Map<number, number>();
  for (const { request } of await probe.calls('cache')) counts.set(request, (counts.get(request) ?? 0) + 1);
  return counts;
}

/**
 * Lets a slow rebuild's time pass, or stops at a second query. Resolves to how much of that time was skipped. One jump
 * of the clock would use up only one of a waiter's tries, so each is half the time between the busiest waiter's calls.
 */
export async function passSlowRebuild(probe: Probe): Promise<number> {
  const start = performance.now();
  let skippedMs = 0;
  const passedMs = (): number => performance.now() - start + skippedMs;
  while (passedMs() < SLOW_REBUILD_MS && (await probe.gauge('db', 'open')) <= 1) {
    const busiest = Math.max(1, ...(await cacheCalls(probe)).values());
    const gapMs = passedMs() / busiest;
    const stepMs = Math.max(0, Math.min(LONGEST_JUMP_MS, SLOW_REBUILD_MS - passedMs()));
    // Jumps thin out a waiter's calls, so one that has used half its budget is watched in real time.
    if (1000 / gapMs > CALLS_A_SECOND / 2) {
      await sleep(stepMs);
      continue;
    }
    const jumpMs = Math.floor(Math.min(stepMs, gapMs / 2));
    await probe.advanceClock(jumpMs);
    skippedMs += jumpMs;
    await sleep(1);
  }
  return skippedMs;
}
