/** Short work says nothing. A terminal gets one line that is rewritten; a log gets a new one now and then. */
const TERMINAL = { firstMs: 500, everyMs: 100 };
const LOG = { firstMs: 3000, everyMs: 5000 };

/** Says on standard error how far long work has come. It needs no timer, so work that never yields can use it. */
export class ProgressLine {
  readonly #label: string;
  readonly #stream: NodeJS.WriteStream;
  readonly #rewrites: boolean;
  #dueMs: number;
  #isOnScreen = false;

  constructor(label: string, stream: NodeJS.WriteStream = process.stderr) {
    this.#label = label;
    this.#stream = stream;
    this.#rewrites = stream.isTTY && process.env.TERM !== 'dumb';
    this.#dueMs = performance.now() + (this.#rewrites ? TERMINAL : LOG).firstMs;
  }

  /** Cheap enough to call for every step. */
  report(describe: () => string): void {
    const nowMs = performance.now();
    if (nowMs < this.#dueMs) return;
    this.#dueMs = nowMs + (this.#rewrites ? TERMINAL : LOG).everyMs;
    const line = `${this.#label}: ${describe()}`;
    // A line that wraps could not be rewritten.
    this.#stream.write(this.#rewrites ? `\r${line.slice(0, (this.#stream.columns || 80) - 1)}\x1b[K` : `${line}\n`);
    this.#isOnScreen = this.#rewrites;
  }

  /** Before anything else is printed. */
  clear(): void {
    if (this.#isOnScreen) this.#stream.write('\r\x1b[K');
    this.#isOnScreen = false;
  }
}
