import { exec } from 'node:child_process';
import type { Clock } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';

const COMMAND_TIMEOUT_MS = 30_000;
const RETRY_MS = 30_000;

/** Shell commands. They come from the operator alone: the page decides only which of the two is due. */
export interface DisplayCommands {
  readonly off?: string | undefined;
  readonly on?: string | undefined;
}

/**
 * Switches the display on and off. It runs one command at a time, skips those that are outdated, and retries failures.
 */
export class DisplayPower {
  readonly #commands: DisplayCommands;
  readonly #clock: Clock;
  readonly #log: Log;
  /** Unknown at first, since the last run may have ended with the display off. */
  #state: keyof DisplayCommands | undefined;
  #wanted: keyof DisplayCommands | undefined;
  #switching = Promise.resolve();
  /** After a command has failed, the time from which it is run again. */
  #retryAtMs = Infinity;

  constructor(commands: DisplayCommands, clock: Clock, log: Log) {
    this.#commands = commands;
    this.#clock = clock;
    this.#log = log;
  }

  switchTo(wanted: keyof DisplayCommands): Promise<void> {
    const isDue = this.#clock.monotonicMs() >= this.#retryAtMs;
    if (isDue) [this.#state, this.#retryAtMs] = [undefined, Infinity];
    if (isDue || wanted !== this.#wanted) this.#switching = this.#switching.then(() => this.#catchUp());
    this.#wanted = wanted;
    return this.#switching;
  }

  /** Switches the display on before the kiosk exits. */
  leaveOn(): Promise<void> {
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
      exec(command, { timeout: COMMAND_TIMEOUT_MS, killSignal: 'SIGKILL' }, (error) => {
        if (error) {
          this.#log.warn(`The display was not switched ${state}. ${error.message.trim()}`);
          this.#retryAtMs = this.#clock.monotonicMs() + RETRY_MS;
        }
        resolve();
      }),
    );
  }
}
