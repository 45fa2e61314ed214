import type { Location } from '../protocol.ts';

/** Marks the learner's files in stack traces. */
const SOURCE_PREFIX = 'lab-source/';

const FRAME = new RegExp(`${SOURCE_PREFIX}([^\\s:]+):(\\d+)`);

/** The name under which a file appears in a stack trace, where spaces and colons are not safe. */
export function sourceUrl(file: string): string {
  return SOURCE_PREFIX + encodeURIComponent(file);
}

/** An error in the learner's terms: their own line, and no names that the compiler made up. */
export function describeError(error: unknown): { text: string; location?: Location | undefined } {
  if (!(error instanceof Error)) return { text: `Thrown: ${String(error)}` };
  const [, file, line] = FRAME.exec(error.stack ?? '') ?? [];
  const message = error.message.replace(/\(0 ?, _\w+\.(\w+)\)/g, '$1').replace(/\b_(?:hono|kit)\./g, '');
  return {
    text: `${error.name}: ${message}`,
    location: file ? { file: decodeURIComponent(file), line: Number(line) } : undefined,
  };
}
