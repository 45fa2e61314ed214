import { expect, test } from 'vitest';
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
