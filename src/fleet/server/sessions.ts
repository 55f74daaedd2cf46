import { randomBytes, scrypt, scryptSync, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { newSecret } from './accounts.ts';
import { type Database, readSetting, writeSetting } from './database.ts';

const SETTING = 'operator password';
const HASH_BYTES = 32;
/** Counted from its last use, so that a page on a wall stays signed in. */
const SESSION_MS = 12 * 3_600_000;
const MAX_TRIES = 10;
const TRIES_FORGOTTEN_MS = 60_000;

export const hasPassword = (database: Database): boolean => readSetting(database, SETTING) !== undefined;

/** This ends every session. */
export function setPassword(database: Database, password: string): void {
  const salt = randomBytes(16).toString('hex');
  writeSetting(database, SETTING, `${salt}:${scryptSync(password, salt, HASH_BYTES).toString('hex')}`);
}

/** Who has signed in as the operator. A restart signs everyone out. */
export class Sessions {
  readonly #database: Database;
  readonly #sessions = new Map<string, { readonly stored: string; usedAtMs: number }>();
  readonly #tries = new Map<string, number>();
  #triesSinceMs = 0;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Counts a try from an address. False once it has had too many this minute. */
  mayTry(address: string): boolean {
    if (performance.now() - this.#triesSinceMs > TRIES_FORGOTTEN_MS) {
      this.#tries.clear();
      this.#triesSinceMs = performance.now();
    }
    const tries = (this.#tries.get(address) ?? 0) + 1;
    this.#tries.set(address, tries);
    return tries <= MAX_TRIES;
  }

  /** Returns a token if the password is right. */
  async open(password: string): Promise<string | undefined> {
    const stored = readSetting(this.#database, SETTING);
    const [salt, hash] = stored?.split(':') ?? [];
    if (!stored || !salt || !hash) return undefined;
    const given = (await promisify(scrypt)(password, salt, HASH_BYTES)) as Buffer;
    if (!timingSafeEqual(given, Buffer.from(hash, 'hex'))) return undefined;

    for (const token of this.#sessions.keys()) if (!this.#isOpen(token)) this.close(token);
    const token = newSecret();
    this.#sessions.set(token, { stored, usedAtMs: Date.now() });
    return token;
  }

  /** False unless the token is of an open session. */
  use(token: string): boolean {
    const session = this.#sessions.get(token);
    if (!session || !this.#isOpen(token)) return false;
    session.usedAtMs = Date.now();
    return true;
  }

  close(token: string): void {
    this.#sessions.delete(token);
  }

  #isOpen(token: string): boolean {
    const { stored, usedAtMs = 0 } = this.#sessions.get(token) ?? {};
    return Date.now() - usedAtMs < SESSION_MS && stored === readSetting(this.#database, SETTING);
  }
}
