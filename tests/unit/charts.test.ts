import { expect, test } from 'vitest';
import { crossesOf, lineOf } from '../../src/workbench/demo/line.ts';
import { momentsOf } from '../../src/workbench/demo/moments.ts';

test('what happens to several instances together is told once, and no instance is left out', () => {
  const markers = [
    [800, 'Supplier silent'],
    [1900, 'Instance 3 taken out'],
    [1902, 'Instance 1 taken out'],
    [2010, 'Instance 2 taken out'],
    [2020, 'Instance 2 back in'],
    [4000, 'Instance 1 back in'],
    [5000, 'Instance 1 restarted'],
    [5200, 'Instance 1 restarted'],
  ].map(([atMs, label]) => ({ atMs, label }));
  expect(momentsOf({ faults: [{ label: 'Supplier silent' }] }, markers)).toEqual([
    { atMs: 1900, what: 'instances 1, 2 and 3 taken out' },
    { atMs: 2020, what: 'instance 2 back in' },
    { atMs: 4000, what: 'instance 1 back in' },
    { atMs: 5000, what: 'instance 1 restarted' },
    { atMs: 5200, what: 'instance 1 restarted' },
  ]);
});

test('a line bridges two empty points and breaks at three', () => {
  const points = [1, null, null, 2, null, null, null, null, 3].map((p99Ms, index) => ({ atMs: index * 125, p99Ms }));
  expect(lineOf(points, 'p99Ms').map(({ y }) => y)).toEqual([1, 2, null, 3]);
});

test('a last point that comes at once stands in for the one before', () => {
  const line = (...times) =>
    lineOf(
      times.map((atMs) => ({ atMs, p99Ms: 1 })),
      'p99Ms',
    ).map(({ x }) => x);
  expect(line(875, 1000, 1004)).toEqual([0.875, 1.004]);
  expect(line(875, 1000, 1100)).toEqual([0.875, 1, 1.1]);
});

test('crosses are thinned, but a failure that stands alone keeps its own', () => {
  const points = [1, 1, 1, 1, 0, 0, 0, 1].map((errors, index) => ({ atMs: index * 250, errors, p99Ms: 9 }));
  const crosses = (apart) => crossesOf(points, apart).map(({ x }) => x);
  expect(crosses(0)).toEqual([0, 0.25, 0.5, 0.75, 1.75]);
  expect(crosses(0.5)).toEqual([0, 0.5, 1.75]);
});
