import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { store } from '../../progress/browser-store.ts';
import { createLocalRuntime } from '../../runtimes/local/index.ts';
import type { Runtime } from '../../runtimes/runtime.ts';
import type { RuntimeName, Settings } from '../../runtimes/settings.ts';
import { siteUrl } from '../../runtimes/site-url.ts';
import { createTabRuntime } from '../../runtimes/tab/index.ts';

const choice = signal(store.get('runtime')?.name);
const awaitingTrust = signal<(() => void)[]>([]);
let loading: Promise<void> | undefined;
let active: { name: RuntimeName; runtime: Promise<Runtime> } | undefined;

/** Whether the page holds code from a link or a file, which must not reach Local Node without a warning. */
export const hasForeignCode: ReadonlySignal<boolean> = computed(() => awaitingTrust.value.length > 0);

/** The site's settings, once they are loaded. */
export const settings: Signal<Settings> = signal({});

/** The runtimes that this site can offer. */
export const offeredRuntimes: ReadonlySignal<RuntimeName[]> = computed(() =>
  settings.value.local ? ['tab', 'webcontainer', 'local'] : ['tab', 'webcontainer'],
);

/** Where the page's labs run: the learner's choice, or else the site's, as long as it is on offer. */
export const chosenRuntime: ReadonlySignal<RuntimeName> = computed(() => {
  const offered = (name: string | undefined): RuntimeName | undefined =>
    offeredRuntimes.value.find((each) => each === name);
  return offered(choice.value) ?? offered(settings.value.defaultRuntime) ?? 'tab';
});

/** Fetches the settings, once. Without them labs run in the tab. */
export function loadSettings(): Promise<void> {
  loading ??= fetch(siteUrl('settings.json'))
    .then(async (response) => {
      settings.value = { ...(await response.json()) };
    })
    .catch((error) => console.error('settings.json could not be read:', error));
  return loading;
}

/** Moves the page's labs to another runtime. That is remembered, unless it was for someone else's code. */
export function chooseRuntime(name: RuntimeName): void {
  // The page's other lab may be in the middle of a job.
  if (name !== chosenRuntime.value) runtime.dispose();
  choice.value = name;
  if (!hasForeignCode.value) store.put('runtime', '', { name });
}

/** Says that code has come from elsewhere, which brings the page's labs back to the tab. */
export function distrust(onTrusted: () => void = () => {}): void {
  if (awaitingTrust.peek().includes(onTrusted)) return;
  choice.value = 'tab';
  awaitingTrust.value = [...awaitingTrust.peek(), onTrusted];
}

/** Moves the page's labs to Local Node, once the learner has read the warning. */
export function trustWithLocalNode(): void {
  chooseRuntime('local');
  for (const onTrusted of awaitingTrust.value) onTrusted();
  awaitingTrust.value = [];
}

async function create(name: RuntimeName): Promise<Runtime> {
  if (name !== 'webcontainer') return name === 'tab' ? createTabRuntime() : createLocalRuntime();
  return (await import('../../runtimes/webcontainer/index.ts')).createWebContainerRuntime(
    settings.value.webcontainerApiKey,
  );
}

/** The chosen runtime. The page has one: two jobs at once would spoil each other's timings. */
export const runtime: Runtime = {
  async execute(job, emit, stop) {
    const name = chosenRuntime.value;
    if (active?.name !== name) runtime.dispose();
    active ??= { name, runtime: create(name) };
    const created = await active.runtime.catch(() => undefined);
    if (created) return created.execute(job, emit, stop);
    active = undefined;
    emit({
      type: 'end',
      outcome: 'failed',
      problem: { kind: 'runtime', message: 'The runtime could not be downloaded. Check your connection.' },
    });
  },
  dispose() {
    active?.runtime.then((created) => created.dispose()).catch(() => {});
    active = undefined;
  },
};
