import type { Clock } from '../shared/clock.ts';
import { Emitter } from '../shared/emitter.ts';
import type { FaultList } from '../shared/faults.ts';
import type { TimeSourceClient } from './time-source-client.ts';

/** A board without a battery starts in 1970, or in the year that it was made. */
const PLAUSIBLE_FROM_MS = Date.UTC(2020, 0);
const MAX_BEHIND_MS = 5 * 60_000;
/** This is generous, because a clock is often set ahead on purpose, to see what will play then. */
const MAX_AHEAD_MS = 10 * 365 * 86_400_000;
/** For the same reason, a time source that nobody asked for corrects no more than this. */
const MAX_UNASKED_CORRECTION_MS = 86_400_000;
/** A `Date` header has whole seconds, and takes a while to arrive. */
const DATE_HEADER_PRECISION_MS = 2000;

/**
 * The clock that schedules go by. Its wall time comes from a time source if there is one, and otherwise from the
 * device. If the device's cannot be right, it comes from the playlist's server, or runs on from the last known time.
 * It owns the faults `clock/wrong` and `clock/no-source`.
 */
export class CorrectedClock implements Clock {
  /** Emits when a time source may have made the time jump. */
  readonly adjustments = new Emitter();
  /** The device's own clock, uncorrected. */
  readonly device: Clock;
  readonly monotonicMs: Clock['monotonicMs'];
  readonly after: Clock['after'];
  readonly every: Clock['every'];
  readonly atNextFrame: Clock['atNextFrame'];

  readonly #faults: FaultList;
  /** The wall time at which the monotonic clock read 0, according to the server. */
  #serverOriginMs: number | undefined;
  /** The earliest that it can have been, according to what is stored. */
  #storedOriginMs: number | undefined;
  #releaseStoredAtMs = -Infinity;
  #correctionMs = 0;
  #anchorEpochMs = -Infinity;
  #hasTimeSource = false;
  #timeSource: TimeSourceClient | undefined;

  constructor(device: Clock, faults: FaultList) {
    this.device = device;
    this.#faults = faults;
    this.monotonicMs = device.monotonicMs;
    this.after = device.after;
    this.every = device.every;
    this.atNextFrame = device.atNextFrame;
  }

  /** The correction of an implausible clock ends the moment that the device's clock is set. */
  epochMs(): number {
    const deviceMs = this.device.epochMs();
    return (
      this.#timeSource?.clock?.epochMs ?? (this.#isImplausible(deviceMs) ? deviceMs + this.#correctionMs : deviceMs)
    );
  }

  /** How fast `epochMs()` runs against real time. It is 1 except while slewing to a time source. */
  get rate(): number {
    return this.#timeSource?.clock?.rate ?? 1;
  }

  /** How far the time source's clock, or else the server's, is ahead of the device's. Undefined until one has answered. */
  get offsetMs(): number | undefined {
    const measuredMs = this.#timeSource?.offsetMs;
    if (measuredMs !== undefined || this.#serverOriginMs === undefined) return measuredMs;
    const offsetMs = this.#offsetOf(this.#serverOriginMs);
    return Math.abs(offsetMs) < DATE_HEADER_PRECISION_MS ? 0 : Math.round(offsetMs / 1000) * 1000;
  }

  /** The server's time, or else the device's if that is plausible. */
  get trustedEpochMs(): number | undefined {
    if (this.#serverOriginMs !== undefined) return Math.round(this.#serverOriginMs + this.monotonicMs());
    const deviceMs = this.device.epochMs();
    return deviceMs < Math.max(PLAUSIBLE_FROM_MS, this.#anchorEpochMs) ? undefined : deviceMs;
  }

  /** A device's clock that is before the playlist's anchor is not believed, if a later time is known. */
  noteAnchor(anchorEpochMs: number | undefined): void {
    this.#anchorEpochMs = anchorEpochMs ?? -Infinity;
  }

  /**
   * Goes by a time source until the signal aborts. Only the first call counts. A source that `isDefault` was not asked
   * for, so its failure is no fault.
   */
  async followTimeSource(url: string, { isDefault }: { isDefault: boolean }, signal: AbortSignal): Promise<void> {
    if (this.#hasTimeSource) return;
    this.#hasTimeSource = true;
    const { TimeSourceClient } = await import('./time-source-client.ts');
    if (signal.aborted) return;
    const maxOffsetMs = isDefault ? MAX_UNASKED_CORRECTION_MS : Infinity;
    this.#timeSource = new TimeSourceClient({ url, maxOffsetMs, device: this.device, signal });
    this.#timeSource.polls.subscribe((failure) => {
      if (failure && !isDefault) this.#faults.report({ code: 'clock/no-source', message: failure });
      else this.#faults.withdraw('clock/no-source');
      this.updateCorrection();
      this.adjustments.emit();
    });
  }

  /** Learns the server's time from the headers of a response that did not come from the browser's cache. */
  noteServerDate(headers: Headers): void {
    // A shared cache on the way keeps the original date, and adds its age.
    const serverMs = Date.parse(headers.get('Date') ?? '') + (Number(headers.get('Age')) || 0) * 1000 + 500;
    if (serverMs >= PLAUSIBLE_FROM_MS) this.#serverOriginMs = serverMs - this.monotonicMs();
    this.updateCorrection();
  }

  /** The time cannot be earlier than when the release was stored, and is probably later than when it last played. */
  noteStoredTimes(storedAtMs: number | undefined, playedAtMs: number | undefined): void {
    this.#releaseStoredAtMs = storedAtMs ?? -Infinity;
    const latestMs = Math.max(this.#releaseStoredAtMs, playedAtMs ?? -Infinity);
    if (latestMs >= PLAUSIBLE_FROM_MS) this.#storedOriginMs = latestMs - this.monotonicMs();
    this.updateCorrection();
  }

  /** Brings the correction and the fault `clock/wrong` up to date. */
  updateCorrection(): void {
    const originMs = this.#serverOriginMs ?? this.#storedOriginMs;
    const correctionMs = originMs === undefined ? 0 : this.#offsetOf(originMs);
    const isNew = Math.abs(correctionMs - this.#correctionMs) > DATE_HEADER_PRECISION_MS;
    if (isNew) this.#correctionMs = Math.round(correctionMs);

    const message = this.#faultMessage();
    if (message) this.#faults.report({ code: 'clock/wrong', message });
    else this.#faults.withdraw('clock/wrong');
  }

  #isImplausible(deviceMs: number): boolean {
    const isBehind = this.#correctionMs > DATE_HEADER_PRECISION_MS;
    return deviceMs < PLAUSIBLE_FROM_MS || (deviceMs < this.#anchorEpochMs && isBehind);
  }

  /** How far a clock with this origin is ahead of the device's. */
  #offsetOf(originMs: number): number {
    return originMs + this.monotonicMs() - this.device.epochMs();
  }

  #faultMessage(): string | undefined {
    if (this.#timeSource?.clock) return undefined;
    const { offsetMs } = this;
    const deviceMs = this.device.epochMs();
    if (this.#isImplausible(deviceMs)) {
      const year = new Date(deviceMs).getUTCFullYear();
      const says = `The clock ${deviceMs < PLAUSIBLE_FROM_MS ? `says that it is ${year}` : 'is set to before the anchor'}`;
      if (offsetMs !== undefined) return `${says}, so schedules go by the server's`;
      if (this.#storedOriginMs !== undefined) return `${says}, so schedules go on from the last time that is known`;
      return `${says}, and no server has given the time`;
    }
    if (offsetMs === undefined) {
      const isEarlier = deviceMs < this.#releaseStoredAtMs - MAX_BEHIND_MS;
      return isEarlier ? 'The clock is set to a time before the playlist was stored' : undefined;
    }
    if (offsetMs > MAX_BEHIND_MS) return `The clock is ${roughDuration(offsetMs)} behind the server's`;
    return -offsetMs > MAX_AHEAD_MS ? `The clock is ${roughDuration(-offsetMs)} ahead of the server's` : undefined;
  }
}

function roughDuration(ms: number): string {
  const minutes = ms / 60_000;
  if (minutes < 120) return `${Math.round(minutes)} minutes`;
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} hours` : `${Math.round(minutes / 1440)} days`;
}
