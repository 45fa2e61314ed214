import { createRandom } from '../../kit/lab/random.ts';
import { plural } from '../../kit/lab/words.ts';
import { now, sleepUntil } from '../../kit/time.ts';
import { Balancer } from '../balancer.ts';
import { DEFAULT_SECONDS, requireWithin, resolveKnobs } from '../knobs.ts';
import { LIMITS } from '../limits.ts';
import { generateClosedLoad, generateLoad, LATE_MS } from '../load.ts';
import { Journal } from '../metrics/journal.ts';
import { Meter } from '../metrics/meter.ts';
import { TICK_MS } from '../metrics/series.ts';
import type { RunJob } from '../protocol.ts';
import { Sender } from '../sender.ts';
import type { World } from '../world.ts';
import { DEMO_SEED, type JobContext } from './context.ts';
import { replayChanges } from './sql.ts';

const DEFAULT_TIMEOUT_MS = 2000;

interface Run {
  knobs: Record<string, number> & { rate: number };
  seconds: number;
  meter: Meter;
  journal: Journal;
}

async function sampleHeap(world: World, meter: Meter): Promise<void> {
  const readings = [...world.instances.values()].flatMap(({ thread }) => thread.heapBytes?.() ?? []);
  if (readings.length > 0) meter.addHeap((await Promise.all(readings)).reduce((sum, bytes) => sum + bytes));
}

async function applyLoad(
  world: World,
  { knobs, seconds, meter, journal }: Run,
  { lab: { demo }, emit }: JobContext,
): Promise<void> {
  const start = now();
  const timeoutMs = demo.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  const mark = (label: string): void => emit({ type: 'marker', atMs: now() - start, label });
  const tick = (): void => emit({ type: 'point', ...meter.tick(now() - start) });
  let timeouts = 0;
  const sender = new Sender(world, new Balancer(world, mark), timeoutMs, (reply) => {
    if (reply.failure === 'timeout') timeouts++;
    meter.addReply(reply);
    journal.addReply(reply);
  });

  meter.start = start;
  emit({ type: 'started', seconds });
  const ticker = setInterval(() => {
    tick();
    void sampleHeap(world, meter);
  }, TICK_MS);
  const faults = (demo.faults ?? []).map(({ at, label, fault }) =>
    setTimeout(
      () => {
        mark(label);
        world.schedule(fault);
      },
      at * seconds * 1000,
    ),
  );

  try {
    const record = meter.record.bind(meter);
    const generate = demo.closedLoop?.(knobs) ? generateClosedLoad : generateLoad;
    const load = generate({ start, rate: knobs.rate, seconds, signal: world.signal }, (index, due) =>
      demo.visit({ ...sender.client(due), index, knobs, record, random: createRandom(DEMO_SEED, 'visit', index) }),
    );
    const { arrivals, late, worstMs } = await world.guard(load);
    await world.guard(sleepUntil(start + seconds * 1000));
    if (late > arrivals / 100) {
      const lag = `${plural(late, 'request')} went out more than ${LATE_MS} ms late, by up to ${Math.round(worstMs)} ms`;
      emit({
        type: 'note',
        text: `The load generator fell behind: ${lag}. That wait counts as latency, so the figures partly measure this machine.`,
      });
    }
  } finally {
    clearInterval(ticker);
    for (const fault of faults) clearTimeout(fault);
    await world.collect();
    meter.addCalls([], Number.POSITIVE_INFINITY);
    tick();
    journal.addUnfinished(await world.unfinishedCalls());
    if (timeouts > 0)
      emit({
        type: 'note',
        text: `The client gave up waiting for ${plural(timeouts, 'request')}. Each counts as an error, and as having taken as long as the client waited.`,
      });
    emit({ type: 'details', details: { ...journal.details(), distribution: meter.latencies.distribution() } });
  }
}

/** Loads the server with the demo's workload, and reports what happens as it happens. */
export async function run(job: RunJob, context: JobContext): Promise<void> {
  const { demo } = context.lab;
  const knobs = resolveKnobs(demo, job.knobs);
  const seconds = job.seconds ?? demo.seconds ?? DEFAULT_SECONDS;
  requireWithin('seconds', seconds, 0.1, LIMITS.seconds);
  requireWithin('rate × seconds', knobs.rate * seconds, 0, LIMITS.visits);

  const meter = new Meter(demo.measures, seconds);
  const journal = new Journal();
  const world = context.createWorld({ name: 'demo', knobs }, DEMO_SEED, {
    signal: context.signal,
    onLog: (line) => context.emit({ type: 'log', line }),
    onCalls(calls, upTo) {
      meter.addCalls(calls, upTo);
      journal.addCalls(calls);
    },
  });
  try {
    await world.open();
    await replayChanges(world, job.changes);
    await applyLoad(world, { knobs, seconds, meter, journal }, context);
  } finally {
    await world.close();
  }
}
