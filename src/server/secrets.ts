import { hash, randomBytes, randomInt, timingSafeEqual } from 'node:crypto';

/** No vowels, so no words, and nothing that looks like something else from the back of a room. */
const CODE_LETTERS = 'BCDFGHJKMNPQRTVWXZ234679';

/** A room's code, one of 191 million. */
export function newCode(): string {
  return Array.from({ length: 6 }, () => CODE_LETTERS[randomInt(CODE_LETTERS.length)]).join('');
}

/** A key, an invitation, or Local Node's secret. */
export function newSecret(): string {
  return randomBytes(16).toString('hex');
}

/** What is stored of a learner's token. */
export function hashOf(token: string): string {
  return hash('sha256', token);
}

/** Whether `offered` is the secret, in a time that does not depend on how nearly. */
export function matches(offered: string | undefined, secret: string | undefined): boolean {
  return timingSafeEqual(Buffer.from(hashOf(offered ?? '')), Buffer.from(hashOf(secret ?? ''))) && Boolean(secret);
}
