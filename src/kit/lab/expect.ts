import type { Call } from './call.ts';
import type { Reply } from './client.ts';
import { firstDifference } from './difference.ts';
import { sqlShape } from './sql-shape.ts';
import { listOf, plural, shorten } from './words.ts';

/** The `name` of the error that `fail` throws. A lab is bundled apart from the engine, so `instanceof` would not do. */
export const CHECK_FAILURE = 'CheckFailure';

/** Fails the check. Say what was seen, what was wanted, and what points to the cause. */
export function fail(reason: string): never {
  throw Object.assign(new Error(reason), { name: CHECK_FAILURE });
}

/** "`GET /orders` answered 500", or why it did not answer. */
export function describeReply(reply: Reply): string {
  const outcomes = {
    timeout: `had no answer after ${Math.round(reply.ms).toLocaleString('en-US')} ms`,
    reset: 'lost its connection',
    'no-instance': 'found no instance to serve it',
  };
  return `\`${reply.method} ${reply.path}\` ${reply.failure ? outcomes[reply.failure] : `answered ${reply.status}`}`;
}

/** The reply has one of these statuses. `when` sets the scene: "With the database down". */
export function expectStatus(reply: Reply, status: number | number[], when?: string): void {
  const wanted = [status].flat();
  if (wanted.includes(reply.status)) return;
  const either = listOf(wanted.map(String), 'or');
  fail(`${when ? `${when}, ` : ''}${describeReply(reply)}; it should answer ${either}.`);
}

/** The reply has this status (200 if left out) and exactly this JSON. */
export function expectJson(reply: Reply, expected: unknown, options: { status?: number; when?: string } = {}): void {
  const { status = 200, when } = options;
  expectStatus(reply, status, when);
  const difference =
    reply.json === undefined
      ? 'the body is not JSON'
      : firstDifference(reply.json, JSON.parse(JSON.stringify(expected)));
  if (difference)
    fail(`${when ? `${when}, ` : ''}\`${reply.method} ${reply.path}\` gave a wrong answer: ${difference}.`);
}

/** A count is within its budget. `what` follows the number: "rows left the database". */
export function expectAtMost(count: number, budget: number, what: string, advice: string = ''): void {
  if (count <= budget) return;
  fail(`${count.toLocaleString('en-US')} ${what}; the budget is ${budget.toLocaleString('en-US')}. ${advice}`.trim());
}

/** One request's calls hold at most `budget` queries. Returns how many they hold. */
export function expectQueries(calls: Call[], budget: number): number {
  const queries = calls.filter(isQuery);
  const [shape, repeats = []] =
    [...Map.groupBy(queries, (query) => sqlShape(query.label))].sort((a, b) => b[1].length - a[1].length)[0] ?? [];
  const advice =
    shape && repeats.length > 1 ? `This one ran ${plural(repeats.length, 'time')}: \`${shorten(shape, 160)}\`` : '';
  expectAtMost(queries.length, budget, 'queries for one request', advice);
  return queries.length;
}

/** Whether a call is a SQL statement, other than one that begins or ends a transaction. */
export function isQuery(call: Call): boolean {
  return call.service === 'db' && call.op === 'query';
}

/** Adds up the rows or the bytes of some calls. */
export function sum(calls: Call[], field: 'rows' | 'bytes'): number {
  return calls.reduce((total, call) => total + (call[field] ?? 0), 0);
}

/** The most calls that one service had open at once. */
export function peak(calls: Call[]): number {
  return calls.reduce((most, call) => Math.max(most, call.inFlight), 0);
}
