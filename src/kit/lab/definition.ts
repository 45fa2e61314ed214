import type { Check } from './check.ts';
import type { Client } from './client.ts';
import type { Fault } from './fault.ts';
import type { Knob } from './knob.ts';
import type { Measure } from './measure.ts';
import type { Random } from './random.ts';
import type { Setup } from './setup.ts';

/** A request written out, as the "Send a request" form holds it. */
export interface SampleRequest {
  method: string;
  path: string;
  headers?: Record<string, string>;
  body?: string;
}

/** One arrival of the load: a user who sends a request, or a few. */
export interface Visit<KnobName extends string = string> extends Client {
  /** Counts arrivals from 0. */
  index: number;
  /** Seeded by the index, so both variants meet the same visitors. */
  random: Random;
  knobs: Record<KnobName, number>;
  /** Adds a value to one of the lab's measures. */
  record(measure: string, value: number): void;
}

/** What the lesson says that a run at the initial knobs will show. Tests hold the lab to it. */
export type Claim =
  /** Each variant's figure lies in its range, ends included. */
  | { metric: string; bad: [min: number, max: number]; good: [min: number, max: number] }
  /** Bad's figure is at least this many times Good's. Use it for timings, with a wide margin. */
  | { metric: string; ratio: number };

/** A knob that is worth turning through its range, and what that shows. */
export interface Sweep<KnobName extends string = string> {
  knob: KnobName;
  /** The figure to chart against it. */
  metric: string;
  /** The values to run at, ascending, if not all of the slider's. Five or six make a curve. */
  values?: number[];
  /** Length of each run. 1.5 if left out. */
  seconds?: number;
  /** What to look for in the chart, in a sentence or two. `backticks` mark code. */
  shows: string;
  /** What the runs at some of the values must bear out. */
  claims: (Claim & { at: number })[];
}

/** The Bad and Good pair, and the load that they share. */
export interface Demo<KnobName extends string = string> {
  knobs: Record<KnobName | 'rate', Knob>;
  setup(knobs: Record<KnobName | 'rate', number>): Setup;
  visit(visit: Visit<KnobName | 'rate'>): Promise<unknown>;
  /** Whether the load is one user who waits for each answer, as a closed-loop tool does. It is open loop if left out. */
  closedLoop?(knobs: Record<KnobName | 'rate', number>): boolean;
  /** Length of the load. 5 if left out. */
  seconds?: number;
  /** How long the client waits for an answer. 2,000 if left out. */
  timeoutMs?: number;
  /** `at` is a share of the run, from 0 to 1. The label is drawn on the time axis. */
  faults?: { at: number; label: string; fault: Fault }[];
  /** What the workload simulates beyond the setup, as a phrase: "a lost reply for one client in ten". */
  simulates?(knobs: Record<KnobName | 'rate', number>): string;
  measures: Measure[];
  claims: Claim[];
  sweep?: Sweep<NoInfer<KnobName> | 'rate'>;
  sample: SampleRequest;
}

/** The learner's task. In its texts, `backticks` mark code. */
export interface Exercise {
  task: string;
  /** Everything that the checks require. */
  rules: string[];
  setup: Setup;
  /** What the checks simulate beyond the setup, as a phrase. */
  simulates?: string;
  checks: Check[];
  /** Three or more, from a nudge to nearly the answer. */
  hints: string[];
  sample: SampleRequest;
}

/** The default export of a sandbox's `lab.ts`. */
export interface LabDefinition<KnobName extends string = string> {
  /** A service of several files with several faults. Its checks are objectives, and its start and solution are Bad and Good. */
  incident?: boolean;
  demo: Demo<KnobName>;
  exercise: Exercise;
}

/** Types a lab, inferring the names of its knobs. */
export function defineLab<KnobName extends string>(lab: LabDefinition<KnobName>): LabDefinition<KnobName> {
  return lab;
}
