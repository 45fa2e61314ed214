import type { Database } from 'better-sqlite3';
import { steered } from '../../workshop/changes.ts';
import { LIMITS } from '../../workshop/limits.ts';
import type { NewRoom, Room, Steering } from '../../workshop/protocol.ts';
import { matches, newCode, newSecret } from '../secrets.ts';
import { refuse } from './refusal.ts';
import { type Statements, statementsOf } from './statements.ts';

/** A room, with its instructor's key and the invitation in its link. */
export interface StoredRoom {
  room: Room;
  key: string;
  invite: string;
}

type Row = Record<'key' | 'invite' | 'state', string>;

const storedOf = ({ key, invite, state }: Row): StoredRoom => ({ key, invite, room: JSON.parse(state) });

/** The rooms in a workshop's database. */
export class Rooms {
  /** Whoever has it may list the rooms and make new ones. */
  readonly hostKey: string;
  readonly #sql: Statements;

  constructor(database: Database) {
    this.#sql = statementsOf(database);
    this.hostKey = (this.#sql('SELECT key FROM host').get() as Row).key;
  }

  /** Latest first. */
  all(): StoredRoom[] {
    return (this.#sql('SELECT * FROM rooms ORDER BY rowid DESC').all() as Row[]).map(storedOf);
  }

  find(code: string): StoredRoom | undefined {
    const row = this.#sql('SELECT * FROM rooms WHERE code = ?').get(code) as Row | undefined;
    return row && storedOf(row);
  }

  /** The room, if this is its instructor's key. */
  unlock(code: string, key: string | undefined): StoredRoom | undefined {
    const found = this.find(code);
    return matches(key, found?.key) ? found : undefined;
  }

  roster(code: string): string[] {
    return JSON.parse((this.#sql('SELECT names FROM rosters WHERE room = ?').pluck().get(code) as string) ?? '[]');
  }

  create({ roster, ...setUp }: NewRoom): StoredRoom {
    if (this.all().length >= LIMITS.rooms) refuse(409, `There may be ${LIMITS.rooms} rooms. Delete one first.`);
    let code = newCode();
    while (this.find(code)) code = newCode();
    const steering = { lesson: null, moves: 0, timerEndsAt: null, holding: false, released: [], revealed: {} };
    const room: Room = { code, ...setUp, ...steering, open: true, stage: 'join' };
    const [key, invite] = [newSecret(), newSecret()];
    this.#sql('INSERT INTO rooms VALUES (?, ?, ?, ?)').run(code, key, invite, JSON.stringify(room));
    this.#sql('INSERT INTO rosters VALUES (?, ?)').run(code, JSON.stringify(roster));
    return { room, key, invite };
  }

  steer(code: string, steering: Steering): Room {
    const room = steered(this.find(code)?.room ?? refuse(404, 'The room has been deleted.'), steering, Date.now());
    this.#sql('UPDATE rooms SET state = ? WHERE code = ?').run(JSON.stringify(room), code);
    if (steering.roster)
      this.#sql('UPDATE rosters SET names = ? WHERE room = ?').run(JSON.stringify(steering.roster), code);
    return room;
  }

  /** Deletes a room, with its roster, its learners and all that they sent. */
  delete(code: string): void {
    this.#sql('DELETE FROM rooms WHERE code = ?').run(code);
  }
}
