import { existsSync, readdirSync } from 'node:fs';
import { type Sandbox, SERVERS, sandboxPath } from '../build/sandboxes.ts';
import { shownMetricsOf } from '../engine/metrics/describe.ts';
import type { Code } from '../engine/protocol.ts';
import { sweepValues } from '../engine/sweep.ts';
import type { Demo } from '../kit/lab/definition.ts';

const COMMON = ['lab.ts', 'aspnet.cs', 'traps', 'alternatives'];
const OF_A_LAB = SERVERS.map((name) => `${name}.ts`);
const OF_AN_INCIDENT = ['start', 'solution', 'faults'];
const OPTIONAL = ['checks.ts', 'checks', 'world.ts'];

const unless = (holds: boolean, fault: string): string[] => (holds ? [] : [fault]);

function sweepFaults(demo: Demo): string[] {
  if (!demo.sweep) return [];
  const { knob, metric, claims } = demo.sweep;
  const values = sweepValues(demo, knob);
  return [
    ...unless(
      shownMetricsOf(demo).some(({ name }) => name === metric),
      `the sweep charts ${metric}, which has no tile`,
    ),
    ...unless(claims.length >= 1, 'its sweep claims nothing'),
    ...unless(
      claims.every(({ at }) => values.includes(at)),
      'its sweep makes a claim about a value that it does not run at',
    ),
  ];
}

function incidentFaults({ lab: { exercise }, servers, faults }: Sandbox): string[] {
  const filesOf = ({ files }: Code): string => Object.keys(files).join();
  return [
    ...unless(faults.length >= 2, 'it needs a patch in faults/ for each fault'),
    ...unless(filesOf(servers.start) === filesOf(servers.solution), 'its start and its solution have different files'),
    ...exercise.checks.flatMap(({ id, hint }) => unless(hint !== undefined, `the objective ${id} has no hint`)),
  ];
}

/** What is wrong with a sandbox that can be seen without running it. */
export function layoutFaults(sandbox: Sandbox): string[] {
  const { id, lab, traps, faults, alternatives } = sandbox;
  const { demo, exercise } = lab;
  const checks = exercise.checks.map((check) => check.id);
  const required = [...COMMON, ...(lab.incident ? OF_AN_INCIDENT : OF_A_LAB)];
  return [
    ...required.flatMap((name) => unless(existsSync(sandboxPath(id, name)), `${name} is missing`)),
    ...readdirSync(sandboxPath(id)).flatMap((name) =>
      unless([...required, ...OPTIONAL].includes(name), `${name} does not belong in a sandbox`),
    ),
    ...(lab.incident ? incidentFaults(sandbox) : []),
    ...sweepFaults(demo),
    ...unless(traps.length >= 2, 'it needs at least two traps'),
    ...unless(alternatives.length >= 1, 'it needs a second right answer, in alternatives/'),
    ...unless(exercise.hints.length >= 3, 'it needs at least three hints'),
    ...unless(demo.claims.length >= 1, 'its demo claims nothing'),
    ...unless(new Set(checks).size === checks.length, 'two checks have one id'),
    ...[...traps, ...faults].flatMap(({ code, caughtBy }) =>
      unless(
        checks.includes(caughtBy ?? ''),
        `${code.path} must start with "// Caught by: <check>", one of ${checks.join(', ')}`,
      ),
    ),
    ...exercise.checks.flatMap((check, index) =>
      unless(
        !check.needs || checks.slice(0, index).includes(check.needs),
        `the check ${check.id} needs one that does not come before it`,
      ),
    ),
    ...Object.entries(demo.knobs).flatMap(([name, knob]) =>
      unless(knob.values.includes(knob.initial), `the knob ${name} does not start on one of its values`),
    ),
  ];
}
