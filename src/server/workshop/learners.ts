import type { Database } from 'better-sqlite3';
import { withEvent } from '../../workshop/changes.ts';
import { LIMITS } from '../../workshop/limits.ts';
import type { Attempt, Learner, LearnerEvent, Room } from '../../workshop/protocol.ts';
import { hashOf } from '../secrets.ts';
import { refuse } from './refusal.ts';
import { type Statements, statementsOf } from './statements.ts';

/** A learner, the code of their room, and how many events they have sent. */
export interface Seated {
  code: string;
  learner: Learner;
  events: number;
}

/** An event that has been checked, with its time on the server's clock. */
export interface Received {
  id: string;
  at: number;
  event: LearnerEvent;
}

type Row = { id: number; room: string; events: number; state: string };

const seatedOf = ({ id, room, events, state }: Row): Seated => ({
  code: room,
  events,
  learner: { ...JSON.parse(state), id },
});

/** The learners in a workshop's database. */
export class Learners {
  readonly #sql: Statements;
  readonly #roomSize: number;

  constructor(database: Database, roomSize: number) {
    this.#sql = statementsOf(database);
    this.#roomSize = roomSize;
  }

  /** In order of joining. */
  in(code: string): Learner[] {
    const rows = this.#sql('SELECT * FROM learners WHERE room = ? ORDER BY id').all(code) as Row[];
    return rows.map((row) => seatedOf(row).learner);
  }

  withToken(token: string | undefined): Seated | undefined {
    const row = this.#sql('SELECT * FROM learners WHERE token_hash = ?').get(hashOf(token ?? '')) as Row | undefined;
    return row && seatedOf(row);
  }

  /** One of this room's learners. */
  find(code: string, id: number): Learner | undefined {
    const row = this.#sql('SELECT * FROM learners WHERE room = ? AND id = ?').get(code, id) as Row | undefined;
    return row && seatedOf(row).learner;
  }

  /** Seats a learner, or finds the seat that this token already has. */
  join({ code, open }: Room, name: string, token: string): Learner {
    const seated = this.withToken(token);
    if (seated)
      return seated.code === code ? seated.learner : refuse(409, 'You are in another room. Leave that first.');
    if (!open) refuse(403, 'The instructor has closed this room to newcomers.');
    if ((this.#sql('SELECT COUNT(*) FROM learners WHERE room = ?').pluck().get(code) as number) >= this.#roomSize)
      refuse(409, `The room is full: it holds ${this.#roomSize}.`);
    const state = { name, joinedAt: Date.now(), lesson: null, handAt: null, votes: {}, tries: {}, shared: null };
    const insert = this.#sql('INSERT INTO learners (room, token_hash, state) VALUES (?, ?, ?)');
    return { ...state, id: Number(insert.run(code, hashOf(token), JSON.stringify(state)).lastInsertRowid) };
  }

  /** Applies each event that has not been seen before. Its id is stored in the same transaction as its effect. */
  record(seated: Seated, room: Room, received: Received[]): Learner {
    let { learner, events } = seated;
    for (const { id, at, event } of received) {
      if (this.#sql('INSERT OR IGNORE INTO events VALUES (?, ?)').run(learner.id, id).changes === 0) continue;
      if (++events > LIMITS.events)
        refuse(429, `A learner may send ${LIMITS.events.toLocaleString('en-US')} events. Leave, and join again.`);
      learner = withEvent(learner, event, at, room);
      if (event.type === 'unshare') this.#sql('DELETE FROM attempts WHERE learner = ?').run(learner.id);
      if (event.type === 'share') {
        const attempt: Attempt = { lesson: event.lesson, files: event.files };
        this.#sql('INSERT OR REPLACE INTO attempts VALUES (?, ?)').run(learner.id, JSON.stringify(attempt));
      }
    }
    this.#sql('UPDATE learners SET state = ?, events = ? WHERE id = ?').run(
      JSON.stringify(learner),
      events,
      learner.id,
    );
    return learner;
  }

  lowerHand(learner: Learner): Learner {
    const lowered = { ...learner, handAt: null };
    this.#sql('UPDATE learners SET state = ? WHERE id = ?').run(JSON.stringify(lowered), learner.id);
    return lowered;
  }

  attemptOf({ id }: Learner): Attempt | undefined {
    const text = this.#sql('SELECT attempt FROM attempts WHERE learner = ?').pluck().get(id) as string | undefined;
    return text === undefined ? undefined : JSON.parse(text);
  }

  /** Deletes a learner, with all that they sent. */
  remove({ id }: Learner): void {
    this.#sql('DELETE FROM learners WHERE id = ?').run(id);
  }
}
