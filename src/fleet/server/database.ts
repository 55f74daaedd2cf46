// Opens and migrates the collector's SQLite file.

import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';

export type { Database };

/** A problem that the operator can put right. Its message is shown without a stack. */
export class FleetError extends Error {}

/**
 * `PRAGMA user_version` counts how many of these a file has had. Add to the end, and never change one that has been
 * released: test/fleet/schema.test.js opens a file of each version.
 */
const MIGRATIONS = [
  `CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
   CREATE TABLE accounts (name TEXT PRIMARY KEY, hash TEXT NOT NULL) STRICT;
   CREATE TABLE screens (name TEXT PRIMARY KEY, seen_ms INTEGER, status TEXT, owed TEXT) STRICT;
   CREATE TABLE pictures (screen TEXT PRIMARY KEY, taken_ms INTEGER NOT NULL, jpeg BLOB NOT NULL) STRICT;
   CREATE TABLE plays (
     screen TEXT NOT NULL, id TEXT NOT NULL, day TEXT NOT NULL,
     item_id TEXT, src TEXT, region TEXT, content_id TEXT,
     began_ms INTEGER NOT NULL, ended_ms INTEGER NOT NULL, shown_ms INTEGER NOT NULL,
     completed INTEGER NOT NULL, fault TEXT,
     UNIQUE (screen, id)
   ) STRICT;
   CREATE INDEX plays_by_day ON plays (day);
   CREATE TABLE totals (
     scope TEXT NOT NULL, day TEXT NOT NULL, item TEXT NOT NULL,
     plays INTEGER NOT NULL, completed INTEGER NOT NULL, shown_ms INTEGER NOT NULL,
     PRIMARY KEY (scope, day, item)
   ) STRICT, WITHOUT ROWID;`,
];

/** Creates the folder and the file if need be, readable by their owner only. */
export async function openDatabase(folder: string): Promise<Database> {
  const Sqlite = await loadSqlite();
  const file = join(folder, 'fleet.sqlite');
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    closeSync(openSync(file, 'a', 0o600));
    const database = new Sqlite(file);
    migrate(database);
    database.pragma('journal_mode = WAL');
    // A receipt makes a screen forget its plays, so a commit has to outlast a power cut.
    database.pragma('synchronous = FULL');
    return database;
  } catch (error) {
    throw new FleetError(`Cannot open ${file}: ${(error as Error).message}.`);
  }
}

export function readSetting(database: Database, name: string): string | undefined {
  return database.prepare<[string], string>('SELECT value FROM settings WHERE name = ?').pluck().get(name);
}

export function writeSetting(database: Database, name: string, value: string): void {
  database.prepare('REPLACE INTO settings VALUES (?, ?)').run(name, value);
}

function migrate(database: Database): void {
  const versionOf = () => Number(database.pragma('user_version', { simple: true }));
  if (versionOf() > MIGRATIONS.length) throw new Error('a newer release of Placard wrote it, so update this one');
  if (versionOf() === MIGRATIONS.length) return;
  const upgrade = database.transaction(() => {
    for (const sql of MIGRATIONS.slice(versionOf())) database.exec(sql);
    database.pragma(`user_version = ${MIGRATIONS.length}`);
  });
  upgrade.immediate();
}

/** better-sqlite3 is native code and optional, since only the fleet server needs it. */
async function loadSqlite() {
  try {
    const { default: Sqlite } = await import('better-sqlite3');
    new Sqlite(':memory:').close();
    return Sqlite;
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    throw new FleetError(
      `placard fleet needs better-sqlite3, which cannot be loaded: ${reason}\n` +
        'Run `npm install better-sqlite3@12` where Placard is installed, or `npm rebuild better-sqlite3` after a ' +
        'change of Node. Where it has to be compiled, that takes python3, make and g++.',
    );
  }
}
