import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { Code, Location } from '../../engine/protocol.ts';
import { hash } from '../../kit/lab/random.ts';
import type { Saved } from '../../progress/records.ts';
import type { Store } from '../../progress/store.ts';
import { distrust } from './runtimes.ts';

type Edit = Omit<Saved<'edit'>, 'savedAt'>;

/** One file as the learner has it. Every change is saved at once. */
export class Draft {
  readonly file: string;
  /** The file as the lab has it. */
  readonly original: string;
  readonly text: ReadonlySignal<string>;
  /** False while storage is blocked or full. */
  readonly saved: Signal<boolean>;
  readonly #store: Store;
  readonly #id: string;
  readonly #edit: Signal<Edit> = signal({});

  constructor(store: Store, folder: string, file: string, original: string) {
    this.file = file;
    this.original = original;
    this.#store = store;
    this.#id = `${folder}/${file}`;
    this.saved = signal(store.healthy);
    this.text = computed(() => this.#edit.value.text ?? original);
    this.#load();
    store.watch('edit', () => this.#load(), this.#id);
  }

  get edited(): boolean {
    return this.text.value !== this.original;
  }

  /** Whether a release has changed the lab's file since the learner began to edit it. */
  get outdated(): boolean {
    const { base } = this.#edit.value;
    return this.edited && base !== undefined && base !== hash(this.original);
  }

  get canUndoReset(): boolean {
    return this.#edit.value.beforeReset !== undefined;
  }

  type(text: string): void {
    if (text === this.text.value) return;
    const base = (this.edited ? this.#edit.value.base : undefined) ?? hash(this.original);
    this.#change({ text: text === this.original ? undefined : text, base, beforeReset: undefined });
  }

  reset(): void {
    if (this.edited) this.#change({ text: undefined, beforeReset: this.text.value });
  }

  undoReset(): void {
    if (this.canUndoReset) this.#change({ text: this.#edit.value.beforeReset, beforeReset: undefined });
  }

  /** Notes that the learner has seen the lab's new file, and stays with their own. */
  keep(): void {
    this.#change({ base: hash(this.original) });
  }

  #load(): void {
    this.#edit.value = this.#store.get('edit', this.#id) ?? {};
    if (this.#edit.value.imported) distrust(this.#trust);
  }

  // Trust is not work, so it must not make this copy the newer one in a merge.
  readonly #trust = (): void => {
    const saved = this.#store.get('edit', this.#id);
    if (saved) this.#store.put('edit', this.#id, { ...saved, imported: undefined });
  };

  #change(fields: Edit): void {
    this.saved.value = this.#store.set('edit', this.#id, { ...this.#edit.value, ...fields });
  }
}

/** A server's files as the learner has them, and the one that is open. */
export class Workspace {
  readonly drafts: Draft[];
  readonly open: Signal<Draft>;
  /** A line that the editor has been asked to go to. */
  readonly jump: Signal<Location | undefined> = signal();
  readonly #entry: string;

  constructor(store: Store, folder: string, { entry, files }: Code) {
    this.#entry = entry;
    this.drafts = Object.entries(files).map(([file, text]) => new Draft(store, folder, file, text));
    this.open = signal(this.drafts[0] as Draft);
  }

  get code(): Code {
    return {
      entry: this.#entry,
      files: Object.fromEntries(this.drafts.map((draft) => [draft.file, draft.text.value])),
    };
  }

  /** Whether the files are still exactly these. */
  holds({ files }: Code): boolean {
    return this.drafts.every((draft) => files[draft.file] === draft.text.value);
  }

  goTo(location: Location): void {
    this.open.value = this.drafts.find((draft) => draft.file === location.file) ?? this.open.value;
    this.jump.value = location;
  }
}
