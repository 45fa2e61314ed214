import { messageOf } from '../../kit/errors.ts';
import type { Call } from '../../kit/lab/call.ts';
import type { Check } from '../../kit/lab/check.ts';
import { CHECK_FAILURE } from '../../kit/lab/expect.ts';
import { createRandom, freshSeed } from '../../kit/lab/random.ts';
import { Balancer } from '../balancer.ts';
import { transcribe } from '../exchange.ts';
import { LIMITS } from '../limits.ts';
import { Journal } from '../metrics/journal.ts';
import { ProblemError } from '../problem.ts';
import type { CheckJob, LogLine, Problem, Verdict } from '../protocol.ts';
import { Sender } from '../sender.ts';
import type { JobContext } from './context.ts';
import { createProbe } from './probe.ts';

// Longer than a stuck server takes to be noticed, so that the verdict names the cause and not just a timeout.
const REQUEST_TIMEOUT_MS = 3 * LIMITS.stuckMs;

interface Attempt {
  verdict: Verdict;
  journal: Journal;
  /** Set if the same thing would only happen again in the checks that remain. */
  fatal?: Problem | undefined;
}

function reasonOf(error: unknown): string {
  if (error instanceof ProblemError || (error as Error | undefined)?.name === CHECK_FAILURE) return messageOf(error);
  return `The check could not make sense of what the server did: ${messageOf(error)}`;
}

async function attempt(
  check: Check,
  seed: number,
  job: CheckJob,
  { emit, signal, createWorld }: JobContext,
): Promise<Attempt> {
  const { id, title } = check;
  const journal = new Journal();
  const calls: Call[] = [];
  let error: LogLine | undefined;
  const world = createWorld({ name: 'exercise', check: id }, seed, {
    signal,
    onLog(line) {
      // A check cuts services off on purpose, so their failures must not hide a slip in the code.
      if (line.level === 'error' && (!line.outage || !error || error.outage)) error = line;
      emit({ type: 'log', line });
    },
    onCalls(batch) {
      for (const call of batch) calls.push(call);
      journal.addCalls(batch);
    },
  });
  const limit = setTimeout(
    () => world.fail({ kind: 'limit', message: `The check was still going after ${LIMITS.checkMs / 1000} s.` }),
    LIMITS.checkMs,
  );

  try {
    await world.open();
    const sender = new Sender(world, new Balancer(world), REQUEST_TIMEOUT_MS, (reply) => {
      journal.addReply(reply);
      if (job.transcript) emit({ type: 'exchange', exchange: transcribe(reply, LIMITS.bodyLength) });
    });
    const reason = await world.guard(
      check.run(createProbe(world, sender.client(), calls, seed, createRandom(seed, id))),
    );
    await world.collect();
    // A crash that the check was too quick to notice still counts.
    world.signal.throwIfAborted();
    return { journal, verdict: { id, title, status: 'passed', reason } };
  } catch (thrown) {
    signal.throwIfAborted();
    if (!world.signal.aborted) {
      await world.collect();
      journal.addUnfinished(await world.unfinishedCalls());
    }
    const cause = world.signal.reason instanceof ProblemError ? world.signal.reason : thrown;
    const problem = cause instanceof ProblemError ? cause.problem : undefined;
    if (problem?.kind === 'crash')
      error = { level: 'error', text: problem.message, instance: 0, location: problem.location };
    const verdict: Verdict = {
      id,
      title,
      status: 'failed',
      reason: problem?.kind === 'crash' ? 'The server crashed.' : reasonOf(cause),
      error,
    };
    return { journal, verdict, fatal: problem?.kind === 'crash' ? undefined : problem };
  } finally {
    clearTimeout(limit);
    await world.close();
  }
}

/** Runs the exercise's checks in order, each in a world of its own. The details are those of the first to fail. */
export async function check(job: CheckJob, context: JobContext): Promise<void> {
  const { lab, emit } = context;
  const seed = job.seed ?? freshSeed();
  const passed = new Set<string>();
  let shown: Attempt | undefined;

  for (const each of lab.exercise.checks) {
    if (each.needs && !passed.has(each.needs)) {
      const needed = lab.exercise.checks.find(({ id }) => id === each.needs)?.title;
      emit({
        type: 'verdict',
        verdict: { id: each.id, title: each.title, status: 'skipped', reason: `Not tried until “${needed}” passes.` },
      });
      continue;
    }
    const result = await attempt(each, seed, job, context);
    if (result.verdict.status === 'passed') passed.add(each.id);
    if (!shown || (shown.verdict.status === 'passed' && result.verdict.status === 'failed')) {
      shown = result;
      emit({ type: 'details', details: { ...result.journal.details({ typicalSucceeds: true }), distribution: [] } });
    }
    if (result.fatal) throw new ProblemError(result.fatal);
    emit({ type: 'verdict', verdict: result.verdict });
  }
}
