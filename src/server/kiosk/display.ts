import { exec } from 'node:child_process';

const COMMAND_MS = 30_000;
const RETRY_MS = 30_000;

/** Lines for the shell. They come from the operator alone: a page decides only which of the two is due. */
export interface DisplayCommands {
  readonly off?: string | undefined;
  readonly on?: string | undefined;
}

/** Runs one command at a time, skips what a later wish has overtaken, and tries again what has failed. */
export class Display {
  readonly #commands: DisplayCommands;
  readonly #warn: (message: string) => void;
  /** Unknown at first, since the last run may have ended with the display off. */
  #state: keyof DisplayCommands | undefined;
  #wanted: keyof DisplayCommands | undefined;
  #switching = Promise.resolve();
  /** After a failure, the time from which the same wish counts as new. */
  #retryAtMs = Infinity;

  constructor(commands: DisplayCommands, warn: (message: string) => void) {
    this.#commands = commands;
    this.#warn = warn;
  }

  switchTo(wanted: keyof DisplayCommands): Promise<void> {
    const isDue = performance.now() >= this.#retryAtMs;
    if (isDue) [this.#state, this.#retryAtMs] = [undefined, Infinity];
    if (isDue || wanted !== this.#wanted) this.#switching = this.#switching.then(() => this.#catchUp());
    this.#wanted = wanted;
    return this.#switching;
  }

  /** Leaves it on for whoever comes next. */
  release(): Promise<void> {
    return this.#wanted ? this.switchTo('on') : this.#switching;
  }

  async #catchUp(): Promise<void> {
    const state = this.#wanted;
    if (!state || state === this.#state) return;
    this.#state = state;
    this.#retryAtMs = Infinity;
    const command = this.#commands[state];
    if (!command) return;
    await new Promise<void>((resolve) =>
      exec(command, { timeout: COMMAND_MS, killSignal: 'SIGKILL' }, (error) => {
        if (error) {
          this.#warn(`The display was not switched ${state}. ${error.message.trim()}`);
          this.#retryAtMs = performance.now() + RETRY_MS;
        }
        resolve();
      }),
    );
  }
}
