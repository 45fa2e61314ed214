import { existsSync, statSync, watch } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Sandbox, sandboxPath } from '../../build/sandboxes.ts';
import type { CheckJob } from '../../engine/protocol.ts';
import { messageOf } from '../../kit/errors.ts';
import { freshSeed } from '../../kit/lab/random.ts';
import type { NodeOptions } from '../../runtimes/node/index.ts';
import { hasPassed, type Outcome, passedIds, perform } from '../../runtimes/outcome.ts';
import type { Runtime } from '../../runtimes/runtime.ts';
import { findLab } from '../find-lab.ts';
import { onInterrupt } from '../interrupt.ts';
import { openLocalNode } from '../local-node.ts';
import { readCode } from '../read-code.ts';
import { at, describeProblem, mark, plain, showProgress } from '../terminal.ts';
import { userPath } from '../usage.ts';

const SETTLE_MS = 100;

interface Options extends NodeOptions {
  json?: boolean;
  watch?: boolean;
  seed?: number;
}

// Without a file: the one that `init` wrote, from beside its folder or inside it, or else the lab's own start.
function fileFor({ id, lab, servers }: Sandbox, given: string | undefined): string {
  const { entry, path } = servers.start;
  const own = lab.incident ? sandboxPath(id, path, entry) : sandboxPath(id, path);
  if (given === undefined) return [userPath(join(id, entry)), userPath(entry)].find((each) => existsSync(each)) ?? own;
  return statSync(userPath(given), { throwIfNoEntry: false })?.isDirectory()
    ? join(userPath(given), entry)
    : userPath(given);
}

function printVerdicts(outcome: Outcome, total: number): void {
  const { verdicts, logs, ending } = outcome;
  for (const { level, text, location } of logs)
    if (level !== 'error') console.error(plain(`log: ${text}${at(location)}`));
  for (const { status, title, reason, error } of verdicts) {
    console.log(
      `${mark(status)} ${title}\n    ${plain(reason)}${error ? `\n    Seen during this check: ${plain(error.text + at(error.location))}` : ''}`,
    );
  }
  if (ending?.outcome === 'failed') console.log(`${mark('failed')} ${describeProblem(ending.problem)}`);
  console.log(hasPassed(outcome) ? '\nSolved.' : `\nNot yet: ${passedIds(outcome).length} of ${total} checks passed.`);
}

async function checkOnce(
  runtime: Runtime,
  { id, program, lab, servers }: Sandbox,
  file: string,
  options: Options,
  signal: AbortSignal,
): Promise<boolean> {
  const { checks } = lab.exercise;
  const seed = options.seed ?? freshSeed();
  const code = readCode(file);
  if (!options.json) console.log(`Checking ${file} (seed ${seed})\n`);
  const onChange = ({ verdicts }: Outcome): void => showProgress(checks[verdicts.length]?.title ?? '');
  const job: CheckJob = { kind: 'check', program, code, seed, reference: servers.solution };
  const outcome = await perform(runtime, job, { signal, onChange });
  const { ending, verdicts } = outcome;
  showProgress('');
  if (ending?.outcome === 'stopped') return false;
  const passed = hasPassed(outcome);
  // One line, so that --watch prints a stream of them.
  if (options.json)
    console.log(
      JSON.stringify({
        id,
        file,
        seed,
        passed,
        checks: verdicts,
        problem: ending?.outcome === 'failed' ? ending.problem : null,
      }),
    );
  else printVerdicts(outcome, checks.length);
  return passed;
}

/** Checks a file against a lab's exercise: once, or each time that it is saved. */
export async function check(id: string, given: string | undefined, options: Options): Promise<void> {
  const sandbox = await findLab(id);
  const file = fileFor(sandbox, given);
  const runtime = await openLocalNode(options);
  const signal = onInterrupt();
  const attempt = async (): Promise<void> => {
    process.exitCode = (await checkOnce(runtime, sandbox, file, options, signal)) ? 0 : 1;
  };
  if (options.watch && existsSync(file)) {
    let settling: NodeJS.Timeout | undefined;
    // The folder is watched, since many editors save by replacing the file.
    watch(dirname(file), { signal }, (_, name) => {
      if (name && name !== basename(file) && !name.endsWith('.ts')) return;
      clearTimeout(settling);
      settling = setTimeout(() => attempt().catch((error) => console.error(messageOf(error))), SETTLE_MS);
    });
    console.error('Watching for changes. Ctrl+C stops.');
  }
  await attempt();
}
