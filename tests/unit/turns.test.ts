import { afterEach, expect, test, vi } from 'vitest';
import { Turns } from '../../src/workbench/charts/turns.ts';

afterEach(() => vi.useRealTimers());

test('the first piece of work is done at once, and each of the rest once, in a task of its own', () => {
  vi.useFakeTimers();
  const [turns, done] = [new Turns(), []];
  const [a, b, c, d] = [...'abcd'].map((name) => () => done.push(name));
  for (const work of [a, b, c, b, d]) turns.add(work);
  turns.cancel(c);
  expect(done.join('')).toBe('a');
  vi.advanceTimersToNextTimer();
  expect(done.join('')).toBe('ab');
  vi.runAllTimers();
  turns.add(a);
  expect(done.join('')).toBe('abda');
});

test('work that throws does not hold up the rest', () => {
  vi.useFakeTimers();
  const [turns, later] = [new Turns(), vi.fn()];
  expect(() => turns.add(() => JSON.parse('{'))).toThrow();
  turns.add(later);
  vi.runAllTimers();
  expect(later).toHaveBeenCalledOnce();
});
