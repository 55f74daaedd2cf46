import { CLOCK_JUMP_MS } from '../playback/playhead.ts';
import { type Clock, timeoutSignal } from '../shared/clock.ts';
import { Emitter } from '../shared/emitter.ts';
import { messageOf } from '../shared/faults.ts';
import { OriginEstimate, type TimeSample } from './origin-estimate.ts';
import { SlewedClock } from './slewed-clock.ts';

const FIRST_SAMPLES = 8;
const LATER_SAMPLES = 3;
/** Further samples could not improve much on an error this small. */
const GOOD_ENOUGH_MS = 2;
const POLL_EVERY_MS = 60_000;
const RETRY_MS = 10_000;
const RESPONSE_TIMEOUT_MS = 5000;
/** For this long after it starts, a screen jumps to the source's time rather than spend minutes slewing to it. */
const STARTING_MS = 10_000;
const CHECK_FOR_JUMP_EVERY_MS = 1000;

export interface TimeSourceOptions {
  /** Answers `{ "epochMs": … }`. */
  readonly url: string;
  /** If the device's clock is further than this from the source's, it is not corrected. */
  readonly maxOffsetMs: number;
  readonly device: Clock;
  readonly signal: AbortSignal;
}

/** Polls a time source, and keeps a clock set by it. That clock runs on when the source stops answering. */
export class TimeSourceClient {
  /** Emits after each poll, when the clock may have jumped: with why the source cannot be used, or undefined. */
  readonly polls = new Emitter<string | undefined>();
  readonly #options: TimeSourceOptions;
  readonly #startedAtMs: number;
  #estimate = new OriginEstimate();
  #clock: SlewedClock | undefined;
  #lastDeviceOriginMs: number;
  #nextPollAtMs = 0;
  #isPolling = false;

  constructor(options: TimeSourceOptions) {
    const { device, signal } = options;
    this.#options = options;
    this.#startedAtMs = device.monotonicMs();
    this.#lastDeviceOriginMs = this.#deviceOriginMs;
    const stop = device.every(CHECK_FOR_JUMP_EVERY_MS, () => this.#pollIfDue());
    signal.addEventListener('abort', stop);
    void this.#poll();
  }

  /** Undefined while the device's own clock is to be used. */
  get clock(): Pick<SlewedClock, 'epochMs' | 'rate'> | undefined {
    return this.#clock;
  }

  /** How far the source's clock is ahead of the device's. Undefined until it has answered. */
  get offsetMs(): number | undefined {
    const offsetMs = this.#estimate.originEpochMs - this.#deviceOriginMs;
    return Number.isNaN(offsetMs) ? undefined : Math.round(offsetMs) || 0;
  }

  /** It changes only when the device's wall clock is set, or the device sleeps. */
  get #deviceOriginMs(): number {
    return this.#options.device.epochMs() - this.#options.device.monotonicMs();
  }

  #pollIfDue(): void {
    if (this.#isPolling) return;
    const hasJumped = Math.abs(this.#deviceOriginMs - this.#lastDeviceOriginMs) > CLOCK_JUMP_MS;
    this.#lastDeviceOriginMs = this.#deviceOriginMs;
    if (hasJumped) this.#estimate = new OriginEstimate();
    if (hasJumped || this.#options.device.monotonicMs() >= this.#nextPollAtMs) void this.#poll();
  }

  async #poll(): Promise<void> {
    const { url, device, signal } = this.#options;
    const samples = this.offsetMs === undefined ? FIRST_SAMPLES : LATER_SAMPLES;
    let failure: string | undefined;
    this.#isPolling = true;
    try {
      for (let count = 0; count < samples; count++) {
        signal.throwIfAborted();
        this.#estimate.add(await takeSample(url, device));
        this.#correctClock();
        if (this.#estimate.errorMs <= GOOD_ENOUGH_MS) break;
      }
    } catch (error) {
      // The monotonic clock stands still during sleep, so after a jump only the device's wall clock is left to go by.
      if (this.offsetMs === undefined) this.#clock = undefined;
      failure = `The time source ${url} cannot be used: ${messageOf(error)}`;
    }
    this.#isPolling = false;
    this.#nextPollAtMs = device.monotonicMs() + (failure ? RETRY_MS : POLL_EVERY_MS);
    if (!signal.aborted) this.polls.emit(failure);
  }

  #correctClock(): void {
    const { device, maxOffsetMs } = this.#options;
    const { originEpochMs } = this.#estimate;
    if (Math.abs(this.offsetMs ?? 0) > maxOffsetMs) {
      this.#clock = undefined;
    } else if (device.monotonicMs() - this.#startedAtMs < STARTING_MS) {
      this.#clock = new SlewedClock(device, originEpochMs);
    } else {
      this.#clock ??= new SlewedClock(device, this.#deviceOriginMs);
      this.#clock.correctTo(originEpochMs);
    }
  }
}

async function takeSample(url: string, device: Clock): Promise<TimeSample> {
  const askedAtMs = device.monotonicMs();
  const signal = timeoutSignal(device, RESPONSE_TIMEOUT_MS);
  const response = await fetch(url, { cache: 'no-store', signal }).catch(() => {
    throw new Error('it does not answer, or does not allow CORS');
  });
  const answeredAtMs = device.monotonicMs();
  if (!response.ok) throw new Error(`it answers ${response.status}`);
  const epochMs: unknown = (await response.json().catch(() => undefined))?.epochMs;
  // A smaller number is in seconds, or comes from a clock that was never set.
  if (typeof epochMs !== 'number' || !(epochMs >= Date.UTC(2020, 0) && epochMs < Date.UTC(3000, 0))) {
    throw new Error('its answer is not JSON with the present time as "epochMs"');
  }
  return { askedAtMs, answeredAtMs, epochMs };
}
