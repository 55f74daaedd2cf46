import { Estimate, type Reading } from './estimate.ts';
import { Slew } from './slew.ts';

const FIRST_READINGS = 8;
const LATER_READINGS = 3;
/** No further reading could better this by much. */
const GOOD_ENOUGH_MS = 2;
const ASK_EVERY_MS = 60_000;
const RETRY_MS = 10_000;
const ANSWER_TIMEOUT_MS = 5000;
/** A screen that has only just come on is better off with a jump than with minutes out of step. */
const STARTING_MS = 10_000;
const LOOK_EVERY_MS = 1000;
/** When the device's two clocks part by more, its wall clock was set or it has slept. */
const JUMP_MS = 400;

export interface TimekeeperOptions {
  /** Answers `{ "epochMs": … }`. */
  readonly url: string;
  /** A device's clock that is further from the source's is left as it is. */
  readonly maxOffsetMs: number;
  readonly signal: AbortSignal;
  /** Why the source cannot be used, or undefined once it can. */
  onTrouble(message: string | undefined): void;
  /** The clock may have jumped. */
  onChange(): void;
}

/** Keeps a clock by a time source. Without answers, that clock runs on from the last. */
export class Timekeeper {
  readonly #options: TimekeeperOptions;
  readonly #startedAtMs = performance.now();
  #estimate = new Estimate();
  #slew: Slew | undefined;
  #deviceOriginMs = deviceOriginMs();
  #dueAtMs = 0;

  constructor(options: TimekeeperOptions) {
    this.#options = options;
    const timer = setInterval(() => this.#look(), LOOK_EVERY_MS);
    options.signal.addEventListener('abort', () => clearInterval(timer));
    this.#look();
  }

  /** Undefined while the device's own clock is to be used. */
  get clock(): Pick<Slew, 'epochMs' | 'rate'> | undefined {
    return this.#slew;
  }

  /** How far the source's clock is ahead of the device's. Undefined until it has answered. */
  get offsetMs(): number | undefined {
    const offsetMs = this.#estimate.originEpochMs - deviceOriginMs();
    return Number.isNaN(offsetMs) ? undefined : Math.round(offsetMs) || 0;
  }

  #look(): void {
    if (this.#dueAtMs === Infinity) return;
    const hasJumped = Math.abs(deviceOriginMs() - this.#deviceOriginMs) > JUMP_MS;
    this.#deviceOriginMs = deviceOriginMs();
    if (hasJumped) this.#estimate = new Estimate();
    if (hasJumped || performance.now() >= this.#dueAtMs) void this.#consult();
  }

  async #consult(): Promise<void> {
    const { url, signal, onTrouble, onChange } = this.#options;
    const readings = this.offsetMs === undefined ? FIRST_READINGS : LATER_READINGS;
    let [waitMs, trouble]: [number, string?] = [ASK_EVERY_MS];
    this.#dueAtMs = Infinity;
    try {
      for (let count = 0; count < readings; count++) {
        this.#estimate.add(await read(url, signal));
        this.#follow();
        if (this.#estimate.errorMs <= GOOD_ENOUGH_MS) break;
      }
    } catch (error) {
      // The monotonic clock stands still in a sleep, so after a jump only the device's is left to go by.
      if (this.offsetMs === undefined) this.#slew = undefined;
      [waitMs, trouble] = [RETRY_MS, `The time source ${url} cannot be used: ${(error as Error).message}`];
    }
    this.#dueAtMs = performance.now() + waitMs;
    if (signal.aborted) return;
    onTrouble(trouble);
    onChange();
  }

  #follow(): void {
    const { originEpochMs } = this.#estimate;
    if (Math.abs(this.offsetMs ?? 0) > this.#options.maxOffsetMs) this.#slew = undefined;
    else if (performance.now() - this.#startedAtMs < STARTING_MS) this.#slew = new Slew(originEpochMs);
    else {
      this.#slew ??= new Slew(deviceOriginMs());
      this.#slew.aimAt(originEpochMs);
    }
  }
}

function deviceOriginMs(): number {
  return Date.now() - performance.now();
}

async function read(url: string, lifetime: AbortSignal): Promise<Reading> {
  lifetime.throwIfAborted();
  const askedAtMs = performance.now();
  const response = await fetch(url, { cache: 'no-store', signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS) }).catch(() => {
    throw new Error('it does not answer, or does not allow CORS');
  });
  const answeredAtMs = performance.now();
  if (!response.ok) throw new Error(`it answers ${response.status}`);
  const epochMs: unknown = (await response.json().catch(() => undefined))?.epochMs;
  // Any less would be seconds, or a clock that was never set.
  if (typeof epochMs !== 'number' || !(epochMs >= Date.UTC(2020, 0) && epochMs < Date.UTC(3000, 0))) {
    throw new Error('its answer is not JSON with the present time as "epochMs"');
  }
  return { askedAtMs, answeredAtMs, epochMs };
}
