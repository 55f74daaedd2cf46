import { pbkdf2Sync, randomBytes, timingSafeEqual } from 'node:crypto';
import { isScreenName, isWord, NAME_RULE } from '../protocol/topics.ts';
import { type Database, FleetError, readSetting, writeSetting } from './database.ts';

/** The account with which the collector itself connects. */
export const COLLECTOR = 'placard-collector';
/** Its further connections have its secret, but names of their own, since a broker may allow one to a name. */
export const LANES = Array.from({ length: 16 }, (_, index) => `${COLLECTOR}.${index}`);

/** Mosquitto's own number. Secrets are 144 random bits, so guessing needs no slowing down. */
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

  /** Returns each one's key. It enrols all or none, and replaces a key only if told to. */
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

  /** With all that is known of it but its plays. False if it had no account. */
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

  /** The one secret that is kept as it is, since the collector has to say it. Made on first use. */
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
  if (name === COLLECTOR || LANES.includes(name)) throw new FleetError(`${name} is the collector's own name.`);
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
