import type { Call } from './call.ts';
import type { Probe } from './check.ts';
import type { Reply } from './client.ts';

/** The finished calls that were made for one request: all of them, or one service's. */
export async function callsOf(probe: Probe, reply: Reply, service?: string): Promise<Call[]> {
  return (await probe.calls(service)).filter(({ request }) => request === reply.id);
}

/** Waits, for at most `ms`, until these services have no call open. Resolves to whether that came about. */
export function untilIdle(probe: Probe, services: string[], ms: number): Promise<boolean> {
  return probe.until(async () => {
    const open = await Promise.all(services.map((service) => probe.gauge(service, 'open')));
    return open.every((count) => count === 0);
  }, ms);
}

/** Like `probe.until`, with the clock moved on after each look, so that a server which polls or backs off gets its turn. */
export function eventually(
  probe: Probe,
  condition: () => Promise<boolean>,
  { stepMs, ms }: { stepMs: number; ms: number },
): Promise<boolean> {
  return probe.until(async () => {
    if (await condition()) return true;
    await probe.advanceClock(stepMs);
    return false;
  }, ms);
}
