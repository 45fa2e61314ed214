import { safeParse } from 'valibot';
import { merged } from './merge.ts';
import { type Kind, nameOf, RECORDS, type Saved, splitName, VERSION } from './records.ts';

const PREFIX = 'loadbearing:';

/** Where records are kept. Any of its methods may throw. */
export interface Shelf {
  keys(): string[];
  get(key: string): string | undefined;
  set(key: string, text: string): unknown;
  delete(key: string): unknown;
}

/** A record, with its kind and its id. */
export type Entry = { [Of in Kind]: { kind: Of; id: string; value: Saved<Of> } }[Kind];

type Stamped = { [Of in Kind]: Saved<Of> extends { savedAt: number } ? Of : never }[Kind];

/** A shelf that lasts as long as the page. */
export function memoryShelf(): Shelf {
  const texts = new Map<string, string>();
  return {
    keys: () => [...texts.keys()],
    get: (key) => texts.get(key),
    set: (key, text) => texts.set(key, text),
    delete: (key) => texts.delete(key),
  };
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * All that a learner has done. Each record has a key of its own and is read afresh before it is changed, so two tabs
 * never write over each other. What cannot be saved is held until the page closes, and can still be exported.
 */
export class Store {
  readonly #shelf: Shelf;
  readonly #unsaved = new Map<string, string>();
  readonly #listeners = new Set<{ listener(): void; isConcerned(record: [Kind, string]): boolean }>();
  #isWritable: boolean | undefined;

  constructor(shelf: Shelf) {
    this.#shelf = shelf;
  }

  /** Whether storage takes writes, and all that was written has been saved. */
  get healthy(): boolean {
    const probe = (): boolean => {
      this.#shelf.set(`${PREFIX}probe`, '1');
      this.#shelf.delete(`${PREFIX}probe`);
      return true;
    };
    this.#isWritable ||= attempt(probe);
    return this.#unsaved.size === 0 && this.#isWritable === true;
  }

  /** A record, unless there is none that this release can read. */
  get<Of extends Kind>(kind: Of, id: string = ''): Saved<Of> | undefined {
    const key = PREFIX + nameOf(kind, id);
    const json = attempt(() => JSON.parse(this.#unsaved.get(key) ?? this.#shelf.get(key) ?? ''));
    const parsed = json?.version === VERSION ? safeParse(RECORDS[kind], json) : undefined;
    return parsed?.success ? (parsed.output as Saved<Of>) : undefined;
  }

  /** The records of a kind whose ids begin with `start`, by id. */
  all<Of extends Kind>(kind: Of, start: string = ''): Map<string, Saved<Of>> {
    return new Map(this.entries(`${kind}:${start}`).map(({ id, value }) => [id, value as Saved<Of>]));
  }

  /** The records whose names begin with `start`, in order of name. */
  entries(start: string = ''): Entry[] {
    const keys = new Set([...(attempt(() => this.#shelf.keys()) ?? []), ...this.#unsaved.keys()]);
    return [...keys].sort().flatMap((key) => {
      const [kind, id] = (key.startsWith(PREFIX + start) && splitName(key.slice(PREFIX.length))) || [];
      const value = kind && this.get(kind, id);
      return value ? ({ kind, id, value } as Entry) : [];
    });
  }

  /** Replaces a record, and says whether that was saved. It is dated after the old one, even if a clock was wrong. */
  set<Of extends Stamped>(kind: Of, id: string, fields: Omit<Saved<Of>, 'savedAt'>): boolean {
    const savedAt = Math.max(Date.now(), ((this.get(kind, id) as Saved<Stamped> | undefined)?.savedAt ?? 0) + 1);
    return this.put(kind, id, { ...fields, savedAt } as Saved<Of>);
  }

  /** Merges a value into a record. */
  add<Of extends Kind>(kind: Of, id: string, value: Saved<Of>): boolean {
    return this.put(kind, id, merged(kind, this.get(kind, id), value));
  }

  /** Writes a record just as it is given. */
  put<Of extends Kind>(kind: Of, id: string, value: Saved<Of>): boolean {
    const [key, text] = encode({ kind, id, value } as Entry);
    const saved = this.#save(key, text);
    if (saved) this.#unsaved.delete(key);
    else this.#unsaved.set(key, text);
    this.changed(key);
    return saved;
  }

  /** Deletes a record. A merge would bring it back, so this is only for the kinds that belong to a device. */
  remove(kind: Kind, id: string = ''): void {
    const key = PREFIX + nameOf(kind, id);
    this.#unsaved.delete(key);
    attempt(() => this.#shelf.delete(key));
    this.changed(key);
  }

  /** Saves all of these or none. If it saved them, returns a function that puts back those not changed since. */
  putAll(entries: Entry[]): (() => void) | undefined {
    const written: { key: string; text: string; before: string | undefined }[] = [];
    const undo = (): void => {
      for (const { key, text, before } of written.toReversed()) {
        if (this.#shelf.get(key) !== text) continue;
        if (before === undefined) this.#shelf.delete(key);
        else this.#save(key, before);
      }
      this.changed(null);
    };
    for (const [key, text] of entries.map(encode)) {
      const before = attempt(() => this.#shelf.get(key));
      if (!this.#save(key, text)) return void undo();
      written.push({ key, text, before });
    }
    for (const { key } of written) this.#unsaved.delete(key);
    this.changed(null);
    return undo;
  }

  /** Calls `listener` whenever a record may have changed, here or in another tab. */
  onChange(listener: () => void): void {
    this.#listeners.add({ listener, isConcerned: () => true });
  }

  /** The same for the records of one kind, or for just one of them. */
  watch(kind: Kind, listener: () => void, id?: string): void {
    this.#listeners.add({ listener, isConcerned: ([of, its]) => of === kind && (id ?? its) === its });
  }

  /** Tells the listeners about a key of the shelf, or about all of them. */
  changed(key: string | null): void {
    const record = key?.startsWith(PREFIX) && splitName(key.slice(PREFIX.length));
    for (const { listener, isConcerned } of this.#listeners)
      if (key === null || (record && isConcerned(record))) listener();
  }

  // What a later release wrote is never written over.
  #save(key: string, text: string): boolean {
    if (Number(attempt(() => JSON.parse(this.#shelf.get(key) ?? '').version)) > VERSION) return false;
    return (
      attempt(() => {
        this.#shelf.set(key, text);
        return true;
      }) ?? false
    );
  }
}

function encode({ kind, id, value }: Entry): [key: string, text: string] {
  return [PREFIX + nameOf(kind, id), JSON.stringify({ version: VERSION, ...value })];
}
