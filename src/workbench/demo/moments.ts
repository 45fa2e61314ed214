import type { Demo } from '../../kit/lab/definition.ts';
import { listOf } from '../../kit/lab/words.ts';
import type { Outcome } from '../../runtimes/outcome.ts';

/** Each instance has a probe of its own, so one cause reaches them this far apart at most. */
const TOGETHER_MS = 250;

/** Something that the balancer did, to one instance or to several together. */
export interface Moment {
  atMs: number;
  what: string;
}

/** A run's markers, without the faults that the lab schedules for every run. */
export function momentsOf({ faults = [] }: Pick<Demo, 'faults'>, markers: Outcome['markers']): Moment[] {
  const groups: { atMs: number; action: string; instances: Set<string> }[] = [];
  for (const { atMs, label } of markers) {
    if (faults.some((fault) => fault.label === label)) continue;
    // The balancer's labels all read "Instance <number> <action>".
    const [, instance = '', ...words] = label.split(' ');
    const action = words.join(' ');
    const last = groups.at(-1);
    if (last?.action === action && atMs - last.atMs <= TOGETHER_MS && !last.instances.has(instance))
      last.instances.add(instance);
    else groups.push({ atMs, action, instances: new Set([instance]) });
  }
  return groups.map(({ atMs, action, instances }) => ({
    atMs,
    what: `instance${instances.size > 1 ? 's' : ''} ${listOf([...instances].sort())} ${action}`,
  }));
}
