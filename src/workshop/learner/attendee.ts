import { type Signal, signal } from '@preact/signals';
import { store } from '../../progress/browser-store.ts';
import { CHECKED_EVENT, type Checked } from '../../workbench/events.ts';
import { isSolutionHeld } from '../../workbench/state/held.ts';
import { withEvent } from '../changes.ts';
import type { ApiError } from '../client/api.ts';
import { Line } from '../client/line.ts';
import type { Material } from '../material.ts';
import { DID_NOT_RUN, type Learner, type LearnerEvent, type Room, type ToLearner } from '../protocol.ts';
import { enqueue, pending, sendBatch } from './outbox.ts';
import { changeSeat, loadSeat, type Seat } from './seat.ts';
import { warm } from './warm.ts';

const RESEND_MS = 3000;

/** One page of a learner who is in a room: it reports what they do, and acts on what the instructor does. */
export class Attendee {
  readonly material: Material;
  /** The lesson that this page is, if it is one. */
  readonly lesson: string | null = document.querySelector<HTMLElement>('lesson-record')?.dataset.lesson ?? null;
  readonly line: Line<ToLearner>;
  readonly heard: Signal<Seat['heard']>;
  /** Why the server will not take the learner's events, if it will not. */
  readonly refusal: Signal<string> = signal('');
  readonly #token: string;
  readonly #stopped = new AbortController();
  #isSending = false;
  #isWarming = false;
  #resend: number | undefined;

  constructor({ token, heard }: Seat, material: Material) {
    this.material = material;
    this.#token = token;
    this.heard = signal(heard);
    this.line = new Line({ token }, (message, isFirst) => this.#hear(message, isFirst));
    const { signal: until } = this.#stopped;
    document.addEventListener(CHECKED_EVENT, (event) => this.#reportCheck((event as CustomEvent<Checked>).detail), {
      signal: until,
    });
    for (const name of ['focus', 'online', 'pageshow']) addEventListener(name, () => this.#attend(), { signal: until });
    document.addEventListener('visibilitychange', () => this.#attend(), { signal: until });
    store.watch('prediction', () => document.hasFocus() && this.#reportGuess(), this.lesson ?? '');
    this.#hold();
    this.#attend();
  }

  get room(): Room {
    return this.heard.value.room;
  }

  /** The learner as the instructor will see them, once all that is waiting has been sent. */
  get me(): Learner {
    return pending().reduce(
      (me, { event, at }) => withEvent(me, event, at + this.line.aheadMs, this.room),
      this.heard.value.me,
    );
  }

  report(event: LearnerEvent): void {
    if (this.#stopped.signal.aborted) return;
    enqueue(event);
    void this.#send();
  }

  /** Follows the instructor, at once and from now on, or roams. */
  setFollowing(follows: boolean): void {
    changeSeat({ follows, move: 0 });
    this.#follow();
  }

  stop(): void {
    this.#stopped.abort();
    this.line.close();
    clearTimeout(this.#resend);
    this.#hold();
  }

  // A tab that is out of view holds no connection, so that the board shows where the learner is really looking.
  #attend(): void {
    if (document.hidden) {
      this.line.close();
      return;
    }
    this.line.open();
    if (this.me.lesson !== this.lesson) enqueue({ type: 'place', lesson: this.lesson });
    void this.#send();
  }

  #hear({ room, me }: ToLearner, isFirst: boolean): void {
    if (!room && !me) return;
    this.#remember({ ...(room && { room }), ...(me && { me }) });
    if (isFirst) {
      this.#attend();
      this.#reportGuess();
    }
    if (!room) return;
    this.#hold();
    this.#follow();
    if (this.#isWarming) return;
    this.#isWarming = true;
    // It is tried again at the next word from the server.
    void warm(this.material, room.lessons)
      .catch(() => {})
      .then(() => (this.#isWarming = false));
  }

  #remember(news: Partial<Seat['heard']>): void {
    this.heard.value = { ...this.heard.value, ...news };
    if (loadSeat()?.token === this.#token) changeSeat({ heard: this.heard.value });
  }

  async #send(): Promise<void> {
    if (this.#isSending) return;
    this.#isSending = true;
    clearTimeout(this.#resend);
    try {
      while (pending().length > 0 && !this.#stopped.signal.aborted)
        this.#remember({ me: await sendBatch(this.#token) });
    } catch (error) {
      const { status, message } = error as ApiError;
      if (status === 429) this.refusal.value = message;
      else if (status !== 401 && !document.hidden) this.#resend = window.setTimeout(() => this.#send(), RESEND_MS);
    }
    this.#isSending = false;
  }

  #reportCheck({ lab, failing }: Checked): void {
    this.report({ type: 'check', lesson: lab, failing: failing ?? [DID_NOT_RUN] });
  }

  // A guess whose answer the learner had already seen is still the guess that they made.
  #reportGuess(): void {
    const { lesson } = this;
    const option = lesson && (store.get('prediction', lesson)?.guess as 1 | 2 | 3 | 4 | undefined);
    if (lesson && option && this.me.votes[lesson] !== option && !this.room.revealed[lesson])
      this.report({ type: 'vote', lesson, option });
  }

  // Each move is followed once, so a learner can look something up without being pulled back.
  #follow(): void {
    const seat = loadSeat();
    const url = this.material.get(this.room.lesson ?? '')?.url;
    if (!seat?.follows || !url || seat.move === this.room.moves) return;
    changeSeat({ move: this.room.moves });
    if (this.lesson !== this.room.lesson) location.assign(url);
  }

  #hold(): void {
    const { holding, released } = this.room;
    isSolutionHeld.value = holding && !released.includes(this.lesson ?? '') && !this.#stopped.signal.aborted;
    for (const fold of document.querySelectorAll<HTMLDetailsElement>('.post-mortem')) {
      fold.inert = isSolutionHeld.value;
      fold.open &&= !isSolutionHeld.value;
    }
  }
}
