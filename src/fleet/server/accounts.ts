import { pbkdf2Sync, randomBytes, timingSafeEqual } from 'node:crypto';
import { isScreenName, isWord, NAME_RULE } from '../protocol/topics.ts';
import { type Database, FleetError, readSetting, writeSetting } from './database.ts';

/** The account with which the collector itself connects. */
export const COLLECTOR = 'placard-collector';
/**
 * The collector's extra connections. They share its secret, but have their own names, since a broker may allow a name
 * only one connection.
 */
export const PUBLISHER_ACCOUNTS = Array.from({ length: 16 }, (_, index) => `${COLLECTOR}.${index}`);

/** The PBKDF2 iterations that Mosquitto uses. So few are safe, since a secret is 144 random bits. */
const ITERATIONS = 101;

export const newSecret = (): string => randomBytes(18).toString('base64url');

/** Who may connect to the broker: screens, and programs such as Node-RED. Only hashes of their secrets are kept. */
export class Accounts {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Each name with its hash, as Mosquitto's password file has it. */
  all(): Map<string, string> {
    return new Map(this.#database.prepare<[], [string, string]>('SELECT * FROM accounts ORDER BY name').raw().all());
  }

  /**
   * Makes an account for each name, and returns their keys. It enrols all or none, and replaces a key only if told to.
   */
  enrol(names: readonly string[], { asPrograms = false, replace = false } = {}): string[] {
    const insert = this.#database.prepare(`INSERT OR ${replace ? 'REPLACE' : 'IGNORE'} INTO accounts VALUES (?, ?)`);
    const enrolOne = (name: string) => {
      checkName(name, asPrograms);
      const secret = newSecret();
      if (insert.run(name, hashOf(secret)).changes === 0) throw new FleetError(`${name} is already enrolled.`);
      return `${name}:${secret}`;
    };
    return this.#database.transaction(() => [...new Set(names)].map(enrolOne))();
  }

  /** Removes an account with its screen's status and picture, but not its plays. False if there was no such account. */
  remove(name: string): boolean {
    this.#database.prepare('DELETE FROM screens WHERE name = ?').run(name);
    this.#database.prepare('DELETE FROM pictures WHERE screen = ?').run(name);
    return this.#database.prepare('DELETE FROM accounts WHERE name = ?').run(name).changes > 0;
  }

  /** The account's hash, if this is its secret. */
  verify(name: string, secret: string): string | undefined {
    const hash = this.#database.prepare<[string], string>('SELECT hash FROM accounts WHERE name = ?').pluck().get(name);
    if (!hash) return undefined;
    const salt = Buffer.from(hash.split('$')[3] ?? '', 'base64');
    return timingSafeEqual(Buffer.from(hashOf(secret, salt)), Buffer.from(hash)) ? hash : undefined;
  }

  /**
   * The collector's own secret, which is made on first use. It alone is stored unhashed, since the collector logs in
   * with it.
   */
  collectorSecret(): string {
    const create = () => {
      const secret = newSecret();
      writeSetting(this.#database, 'collector secret', secret);
      this.#database.prepare('REPLACE INTO accounts VALUES (?, ?)').run(COLLECTOR, hashOf(secret));
      return secret;
    };
    return this.#database.transaction(() => readSetting(this.#database, 'collector secret') ?? create()).immediate();
  }
}

function checkName(name: string, isProgram: boolean): void {
  if (name === COLLECTOR || PUBLISHER_ACCOUNTS.includes(name))
    throw new FleetError(`${name} is the collector's own name.`);
  if (isProgram ? isWord(name) : isScreenName(name)) return;
  const form = isProgram
    ? "a program's name, which is"
    : "a screen's name. Write group/screen, like shop-12/left, each";
  throw new FleetError(`${JSON.stringify(name)} is not ${form} ${NAME_RULE}.`);
}

function hashOf(secret: string, salt = randomBytes(12)): string {
  const hash = pbkdf2Sync(secret, salt, ITERATIONS, 64, 'sha512');
  return `$7$${ITERATIONS}$${salt.toString('base64')}$${hash.toString('base64')}`;
}
