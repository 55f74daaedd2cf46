import type { FaultList } from '../shared/faults.ts';
import type { Timekeeper } from './timekeeper.ts';

/** A board without a battery wakes in 1970, or in the year of its making. */
const PLAUSIBLE_FROM_MS = Date.UTC(2020, 0);
const MAX_BEHIND_MS = 5 * 60_000;
/** A clock that is ahead has usually been set so, to see what will play then. */
const MAX_AHEAD_MS = 10 * 365 * 86_400_000;
/** A `Date` header has whole seconds, and takes a while to arrive. */
const PRECISION_MS = 2000;

/** The wall clock, held against the server's and the stored release's. One that cannot be right is corrected. */
export class CorrectedClock {
  readonly #faults: FaultList;
  /** The time at which the monotonic clock read 0: by the server, and at the earliest by what is stored. */
  #serverOriginMs: number | undefined;
  #storedOriginMs: number | undefined;
  #releasedAtMs = -Infinity;
  #correctionMs = 0;
  /** A time source outranks all else. */
  keeper: Timekeeper | undefined;

  constructor(faults: FaultList) {
    this.#faults = faults;
  }

  /** What schedules go by, in place of `Date.now()`. The correction ends the moment that the device's clock is set. */
  readonly now = (): number => {
    const nowMs = Date.now();
    return this.keeper?.clock?.epochMs ?? (nowMs < PLAUSIBLE_FROM_MS ? nowMs + this.#correctionMs : nowMs);
  };

  readonly rate = (): number => this.keeper?.clock?.rate ?? 1;

  /** How far the server's clock is ahead of the device's. Undefined until the server has said. */
  get offsetMs(): number | undefined {
    const measuredMs = this.keeper?.offsetMs;
    if (measuredMs !== undefined || this.#serverOriginMs === undefined) return measuredMs;
    const offsetMs = this.#serverOriginMs + performance.now() - Date.now();
    return Math.abs(offsetMs) < PRECISION_MS ? 0 : Math.round(offsetMs / 1000) * 1000;
  }

  /** The server's time, or else the device's if that can be right. */
  get trustedMs(): number | undefined {
    if (this.#serverOriginMs !== undefined) return Math.round(this.#serverOriginMs + performance.now());
    return Date.now() < PLAUSIBLE_FROM_MS ? undefined : Date.now();
  }

  /** Takes the headers of a reply that did not come from the browser's cache. */
  hearServer(headers: Headers): void {
    // A shared cache on the way keeps the original date, and adds its age.
    const serverMs = Date.parse(headers.get('Date') ?? '') + (Number(headers.get('Age')) || 0) * 1000 + 500;
    if (serverMs >= PLAUSIBLE_FROM_MS) this.#serverOriginMs = serverMs - performance.now();
    this.review();
  }

  /** It cannot be earlier than when the release was stored, and is probably later than when it was last played. */
  recall(releasedAtMs: number | undefined, playedAtMs: number | undefined): void {
    this.#releasedAtMs = releasedAtMs ?? -Infinity;
    const latestMs = Math.max(this.#releasedAtMs, playedAtMs ?? -Infinity);
    if (latestMs >= PLAUSIBLE_FROM_MS) this.#storedOriginMs = latestMs - performance.now();
    this.review();
  }

  /** Brings the correction and the fault up to date. */
  review(): void {
    const originMs = this.#serverOriginMs ?? this.#storedOriginMs;
    const correctionMs = originMs === undefined ? 0 : originMs + performance.now() - Date.now();
    if (Math.abs(correctionMs - this.#correctionMs) > PRECISION_MS) this.#correctionMs = Math.round(correctionMs);

    const message = this.#complaint();
    if (message) this.#faults.report({ code: 'clock/wrong', message });
    else this.#faults.withdraw('clock/wrong');
  }

  #complaint(): string | undefined {
    if (this.keeper?.clock) return undefined;
    const { offsetMs } = this;
    if (Date.now() < PLAUSIBLE_FROM_MS) {
      const says = `The clock says that it is ${new Date().getUTCFullYear()}`;
      if (offsetMs !== undefined) return `${says}, so schedules go by the server's`;
      if (this.#storedOriginMs !== undefined) return `${says}, so schedules go on from the last time that is known`;
      return `${says}, and no server has given the time`;
    }
    if (offsetMs === undefined) {
      const isEarlier = Date.now() < this.#releasedAtMs - MAX_BEHIND_MS;
      return isEarlier ? 'The clock is set to a time before the playlist was stored' : undefined;
    }
    if (offsetMs > MAX_BEHIND_MS) return `The clock is ${roughly(offsetMs)} behind the server's`;
    return -offsetMs > MAX_AHEAD_MS ? `The clock is ${roughly(-offsetMs)} ahead of the server's` : undefined;
  }
}

function roughly(ms: number): string {
  const minutes = ms / 60_000;
  if (minutes < 120) return `${Math.round(minutes)} minutes`;
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} hours` : `${Math.round(minutes / 1440)} days`;
}
