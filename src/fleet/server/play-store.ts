import type { ReportedPlay } from '../protocol/messages.ts';
import { scopesOf } from '../protocol/topics.ts';
import type { Period, Total } from '../protocol/views.ts';
import type { Database } from './database.ts';

const BATCH_ROWS = 2000;

export interface DatedPlay extends ReportedPlay {
  readonly screen: string;
  readonly day: string;
}

type StoredPlay = Omit<DatedPlay, 'completed'> & { readonly rowid: number; readonly completed: number };

/**
 * Stores each play once. It keeps daily totals for each screen, each group and the fleet, so that no report has to add
 * up plays.
 */
export class PlayStore {
  readonly #database: Database;
  readonly #insert;
  readonly #count;

  constructor(database: Database) {
    this.#database = database;
    this.#insert = database.prepare(`INSERT INTO plays VALUES (@screen, @id, @day, @itemId, @src, @region, @contentId,
         @beganAtMs, @endedAtMs, @shownMs, @completed, @fault) ON CONFLICT DO NOTHING`);
    this.#count = database.prepare(
      `INSERT INTO totals VALUES (?, ?, ?, 1, ?, ?) ON CONFLICT DO UPDATE
       SET plays = plays + 1, completed = completed + excluded.completed, shown_ms = shown_ms + excluded.shown_ms`,
    );
  }

  /** To be called within a transaction. A play that is stored already is ignored. */
  add(play: DatedPlay): void {
    const { screen, day, contentId, src, itemId, shownMs } = play;
    const completed = Number(play.completed);
    if (this.#insert.run({ ...play, completed }).changes === 0) return;
    for (const scope of scopesOf(screen))
      this.#count.run(scope, day, contentId ?? src ?? itemId ?? '', completed, shownMs);
  }

  /** By day, and then by item. */
  totals({ scope, from, to }: Period): Total[] {
    const sql = `SELECT day, item, plays, completed, shown_ms AS shownMs FROM totals
                 WHERE scope = ? AND day BETWEEN ? AND ? ORDER BY day, item`;
    return this.#database.prepare<string[], Total>(sql).all(scope, from, to);
  }

  /** Yields batches, by day and then in order of arrival. No query stays open between batches. */
  *plays(period: Period): Generator<DatedPlay[]> {
    const read = this.#database.prepare<[string, number], StoredPlay>(
      `SELECT rowid, screen, id, day, item_id AS itemId, src, region, content_id AS contentId,
         began_ms AS beganAtMs, ended_ms AS endedAtMs, shown_ms AS shownMs, completed, fault
       FROM plays WHERE day = ? AND rowid > ? ORDER BY rowid LIMIT ${BATCH_ROWS}`,
    );
    for (const day of new Set(this.totals(period).map((total) => total.day))) {
      for (let rows = read.all(day, 0); rows.length > 0; rows = read.all(day, rows.at(-1)?.rowid ?? Infinity)) {
        yield rows
          .filter(({ screen }) => scopesOf(screen).includes(period.scope))
          .map((row) => ({ ...row, completed: row.completed === 1 }));
      }
    }
  }
}
