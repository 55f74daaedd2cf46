import { randomBytes, scrypt, scryptSync, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import type { Clock } from '../../shared/clock.ts';
import { newSecret } from './accounts.ts';
import { type Database, readSetting, writeSetting } from './database.ts';

const PASSWORD_SETTING = 'operator password';
const HASH_BYTES = 32;
/** A session ends after this long without use, so a dashboard on a wall stays signed in. */
const SESSION_MS = 12 * 3_600_000;
const MAX_TRIES = 10;
const TRIES_WINDOW_MS = 60_000;

export const hasPassword = (database: Database): boolean => readSetting(database, PASSWORD_SETTING) !== undefined;

/** Stores a hash of the operator's password. This ends every session. */
export function setPassword(database: Database, password: string): void {
  const salt = randomBytes(16).toString('hex');
  writeSetting(database, PASSWORD_SETTING, `${salt}:${scryptSync(password, salt, HASH_BYTES).toString('hex')}`);
}

/** Who has signed in as the operator. A restart signs everyone out. */
export class Sessions {
  readonly #database: Database;
  readonly #clock: Clock;
  readonly #sessions = new Map<string, { readonly passwordHash: string; usedAtMs: number }>();
  readonly #tries = new Map<string, number>();
  #triesSinceMs = 0;

  constructor(database: Database, clock: Clock) {
    this.#clock = clock;
    this.#database = database;
  }

  /** Counts an attempt to sign in from an IP address. False once that address has made too many this minute. */
  mayTry(address: string): boolean {
    if (this.#clock.monotonicMs() - this.#triesSinceMs > TRIES_WINDOW_MS) {
      this.#tries.clear();
      this.#triesSinceMs = this.#clock.monotonicMs();
    }
    const tries = (this.#tries.get(address) ?? 0) + 1;
    this.#tries.set(address, tries);
    return tries <= MAX_TRIES;
  }

  /** Returns a token if the password is right. */
  async open(password: string): Promise<string | undefined> {
    const passwordHash = readSetting(this.#database, PASSWORD_SETTING);
    const [salt, hash] = passwordHash?.split(':') ?? [];
    if (!passwordHash || !salt || !hash) return undefined;
    const given = (await promisify(scrypt)(password, salt, HASH_BYTES)) as Buffer;
    if (!timingSafeEqual(given, Buffer.from(hash, 'hex'))) return undefined;

    for (const token of this.#sessions.keys()) if (!this.#isOpen(token)) this.close(token);
    const token = newSecret();
    this.#sessions.set(token, { passwordHash, usedAtMs: this.#clock.epochMs() });
    return token;
  }

  /** Keeps a session alive. False unless the token belongs to an open one. */
  use(token: string): boolean {
    const session = this.#sessions.get(token);
    if (!session || !this.#isOpen(token)) return false;
    session.usedAtMs = this.#clock.epochMs();
    return true;
  }

  close(token: string): void {
    this.#sessions.delete(token);
  }

  #isOpen(token: string): boolean {
    const { passwordHash, usedAtMs = 0 } = this.#sessions.get(token) ?? {};
    return (
      this.#clock.epochMs() - usedAtMs < SESSION_MS && passwordHash === readSetting(this.#database, PASSWORD_SETTING)
    );
  }
}
