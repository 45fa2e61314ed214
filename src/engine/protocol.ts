import type { SampleRequest } from '../kit/lab/definition.ts';
import type { ConsoleAnswer, ConsoleArgs } from '../services/database/console.ts';
import type { Part } from '../services/scene.ts';

/** A server's source files by name, and the one that exports the app. */
export interface Code {
  entry: string;
  files: Record<string, string>;
}

interface JobBase {
  /** The lab's `lab.ts`, bundled. */
  program: string;
  code: Code;
}

interface WithChanges {
  /** Statements from the SQL console, which are run once the server has started. */
  changes?: string[] | undefined;
}

/** Loads the server with the demo's workload. Knobs that are left out keep their initial values. */
export interface RunJob extends JobBase, WithChanges {
  kind: 'run';
  knobs?: Record<string, number> | undefined;
  seconds?: number | undefined;
}

/** Runs the exercise's checks. */
export interface CheckJob extends JobBase {
  kind: 'check';
  /** Drawn at random if left out. */
  seed?: number | undefined;
  /** The solution, for the checks that measure cost against it. */
  reference?: Code | undefined;
  /** Emits an `exchange` for each request that a check sends. */
  transcript?: boolean | undefined;
}

/** Sends one request. The server stays up for the next one, until its code or its knobs change. */
export interface SendJob extends JobBase, WithChanges {
  kind: 'send';
  part: Part;
  request: SampleRequest;
}

/** Runs one statement of the SQL console, on the database of the server that sent requests go to. */
export interface SqlJob extends JobBase, WithChanges, ConsoleArgs {
  kind: 'sql';
  part: Part;
}

/** A job that leaves its server up for the next. */
export type SessionJob = SendJob | SqlJob;

/** Keeps the server up on a port of loopback until it is stopped. Only a runtime with real sockets can. */
export interface ServeJob extends JobBase {
  kind: 'serve';
  knobs?: Record<string, number> | undefined;
  /** 0 takes any free port. */
  port: number;
}

/** What a runtime can be asked to do. It is plain JSON. */
export type Job = RunJob | CheckJob | SessionJob | ServeJob;

/** Whether a job leaves its server up. */
export function isSessionJob(job: Job): job is SessionJob {
  return job.kind === 'send' || job.kind === 'sql';
}

/** A line of the learner's code. */
export interface Location {
  file: string;
  line: number;
}

/** Why a job could not go on. */
export interface Problem {
  kind: 'syntax' | 'startup' | 'crash' | 'loop' | 'no-answer' | 'runaway-query' | 'flood' | 'limit' | 'runtime';
  /** `backticks` mark code. */
  message: string;
  location?: Location | undefined;
}

/** Figures by name: the standard ones below, and the lab's measures. `null` where there was nothing to measure. */
export interface Figures extends Record<string, number | null> {
  p50Ms: number | null;
  p99Ms: number | null;
  /** Good answers a second, while the load lasted. */
  throughput: number;
  errors: number;
  queriesPerRequest: number | null;
  requests: number;
}

/** One point of the charts: the latest half second, except that sums are running totals. */
export interface Point extends Record<string, number | null> {
  atMs: number;
  p50Ms: number | null;
  p99Ms: number | null;
  queriesPerRequest: number | null;
  /** Requests that failed since the point before. */
  errors: number;
}

/** One bar of a waterfall. Times count from when the request was due. */
export interface TraceStep {
  service: string;
  label: string;
  startMs: number;
  ms: number;
  waitMs: number;
  /** "25 rows", "miss", "503". */
  outcome: string;
  failed: boolean;
}

/** One request, and what the services did for it. */
export interface Trace {
  /** Why it was chosen: "Typical", "Slowest". */
  title: string;
  request: string;
  outcome: string;
  instance: number;
  ms: number;
  steps: TraceStep[];
  /** Steps beyond those listed. */
  omitted: number;
}

/** All runs of one statement. */
export interface SqlGroup {
  sql: string;
  count: number;
  rows: number;
  totalMs: number;
  errors: number;
  plan: string[];
}

/** How many requests took more than `fromMs`, and at most `toMs`. */
export interface Bucket {
  fromMs: number;
  toMs: number;
  count: number;
}

/** What there is to inspect after a job. */
export interface Details {
  traces: Trace[];
  sql: SqlGroup[];
  distribution: Bucket[];
}

/** A line that the server logged, or an error that it threw. */
export interface LogLine {
  level: 'log' | 'warn' | 'error';
  text: string;
  instance: number;
  location?: Location | undefined;
  /** The error is a service's failure, and no slip in the code. */
  outage?: boolean;
}

/** The result of one check. */
export interface Verdict {
  id: string;
  title: string;
  status: 'passed' | 'failed' | 'skipped';
  /** `backticks` mark code. */
  reason: string;
  /** The server's latest error during a failed check, or its latest slip if it made one. It need not be the cause. */
  error?: LogLine | undefined;
}

/** A request and its answer, as text. */
export interface Exchange {
  method: string;
  path: string;
  status: number;
  /** "200", or why no answer came. */
  outcome: string;
  headers: Record<string, string>;
  body: string;
  bytes: number;
  ms: number;
  instance: number;
}

/** How a job ended. A check that ran to its end is `finished`, whatever its verdicts. */
export type Ending = { outcome: 'finished' | 'stopped' } | { outcome: 'failed'; problem: Problem };

/** The one stream that every runtime emits. `end` comes last, always. */
export type LabEvent =
  /** A step of the runtime's boot. Without a text, the boot is over. */
  | { type: 'stage'; text?: string }
  | { type: 'started'; seconds: number }
  | { type: 'listening'; port: number }
  | { type: 'point'; point: Point; figures: Figures }
  | { type: 'marker'; atMs: number; label: string }
  | { type: 'note'; text: string }
  | { type: 'log'; line: LogLine }
  | { type: 'details'; details: Details }
  | { type: 'verdict'; verdict: Verdict }
  | { type: 'exchange'; exchange: Exchange }
  | { type: 'sql'; answer: ConsoleAnswer }
  | ({ type: 'end' } & Ending);

/** Takes a job's events. */
export type Emit = (event: LabEvent) => void;
