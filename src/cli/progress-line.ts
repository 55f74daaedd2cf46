import type { Clock } from '../shared/clock.ts';

/**
 * Nothing is printed for short work. A terminal then gets one line that is rewritten, and a log a new one now and
 * then.
 */
const TERMINAL = { firstMs: 500, everyMs: 100 };
const LOG = { firstMs: 3000, everyMs: 5000 };

/** Says on standard error how far long work has come. It needs no timer, so work that never yields can use it. */
export class ProgressLine {
  readonly #label: string;
  readonly #clock: Clock;
  readonly #stream: NodeJS.WriteStream;
  readonly #rewrites: boolean;
  #dueMs: number;
  #isOnScreen = false;

  constructor(label: string, clock: Clock, stream: NodeJS.WriteStream = process.stderr) {
    this.#label = label;
    this.#clock = clock;
    this.#stream = stream;
    this.#rewrites = stream.isTTY && process.env.TERM !== 'dumb';
    this.#dueMs = this.#clock.monotonicMs() + (this.#rewrites ? TERMINAL : LOG).firstMs;
  }

  /** Cheap enough to call for every step. */
  report(describe: () => string): void {
    const nowMs = this.#clock.monotonicMs();
    if (nowMs < this.#dueMs) return;
    this.#dueMs = nowMs + (this.#rewrites ? TERMINAL : LOG).everyMs;
    const line = `${this.#label}: ${describe()}`;
    // A line that wraps could not be rewritten.
    this.#stream.write(this.#rewrites ? `\r${line.slice(0, (this.#stream.columns || 80) - 1)}\x1b[K` : `${line}\n`);
    this.#isOnScreen = this.#rewrites;
  }

  /** Removes the line. Call it before anything else is printed. */
  clear(): void {
    if (this.#isOnScreen) this.#stream.write('\r\x1b[K');
    this.#isOnScreen = false;
  }
}
