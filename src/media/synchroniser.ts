import type { Cue } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import { FrameCorrection, PRECISION_MS, TOLERANT_CORRECTION } from './drift-correction.ts';
import { MediumError } from './errors.ts';
import type { MediaControls } from './medium.ts';
import { STALL_SECONDS, StallDetector } from './stall-detector.ts';

/** The range of playback rates that browsers support, apart from 0. */
const SLOWEST_RATE = 1 / 16;
const FASTEST_RATE = 16;
/** A smaller drift is not worth the visible jump of a seek. */
const MIN_SEEK_MS = 250;

export interface PlaySettings {
  readonly rate: number;
  readonly loops: boolean;
  /** From 0 to 1. */
  readonly volume: number;
  /** From -1 on the left to 1 on the right. */
  readonly pan: number;
}

/** The controls of something that plays in real time. */
export interface RealTimePlayer {
  /** `Infinity` for a live stream, which never seeks. */
  readonly durationMs: number;
  readonly positionMs: number;
  /** It is seeking or starting, during which only `pause` may be called. */
  readonly isBusy: boolean;
  readonly isPaused: boolean;
  /** The browser blocks its sound, so it cannot play yet. */
  readonly isBlocked?: boolean;
  seek(positionMs: number): void;
  /** Called repeatedly for as long as it should be playing. */
  play(settings: PlaySettings): void;
  pause(): void;
}

/** Keeps a video or sound in sync with the timeline, with as few seeks as its `syncBehavior` allows. */
export class MediaSynchroniser implements MediaControls {
  readonly #player: RealTimePlayer;
  readonly #clock: Clock;
  readonly #onError: (error: Error) => void;
  readonly #stallDetector = new StallDetector();
  #last: { readonly cue: Cue; readonly atMs: number } | undefined;
  readonly #frameCorrection = new FrameCorrection();

  constructor(player: RealTimePlayer, clock: Clock, onError: (error: Error) => void) {
    this.#clock = clock;
    this.#player = player;
    this.#onError = onError;
  }

  follow(cue: Cue): number | undefined {
    const player = this.#player;
    const rate = closestSupportedRate(cue.rate);
    if (this.#hasStalled(rate > 0 && (cue.loops || !this.#hasEnded))) return undefined;
    if (player.isBusy) {
      if (rate === 0) player.pause();
      return undefined;
    }

    const isLive = player.durationMs === Infinity;
    const targetMs = isLive ? player.positionMs : Math.min(cue.mediaTimeMs, player.durationMs);
    const aheadMs = this.#difference(player.positionMs, targetMs, cue);
    const isMaster = cue.syncMaster && rate > 0;
    const correction = cue.keepsFrame && rate > 0 ? this.#frameCorrection : TOLERANT_CORRECTION;
    const isOutOfSync = !isMaster && Math.abs(aheadMs) > correction.toleranceMsOf(cue);
    const isWorthSeeking = (isOutOfSync || this.#isDiscontinuous(cue)) && Math.abs(aheadMs) > MIN_SEEK_MS;
    const seeks = isWorthSeeking || (!isLive && this.#isStep(cue));
    this.#last = { cue, atMs: this.#clock.monotonicMs() };

    if (seeks) {
      player.seek(targetMs);
      this.#stallDetector.movedTo(player.positionMs);
    }

    // A medium that is told to play at its end starts again.
    if (rate === 0 || (this.#hasEnded && !cue.loops)) {
      player.pause();
      return undefined;
    }
    const rateFactor = seeks ? 1 : correction.rateFactorOf(aheadMs / rate, isOutOfSync);
    const volume = Math.min(1, Math.max(0, cue.soundLevel));
    player.play({ rate: closestSupportedRate(rate * rateFactor), loops: cue.loops, volume, pan: cue.pan });
    return isMaster && !seeks && Math.abs(aheadMs) > PRECISION_MS ? aheadMs / cue.rate : undefined;
  }

  hold(): void {
    this.#player.pause();
    this.#stallDetector.reset();
    this.#last = undefined;
  }

  /** A paused picture is moved to another time, as by a step of one frame. Such a seek interrupts nothing. */
  #isStep({ rate, mediaTimeMs }: Cue): boolean {
    return rate === 0 && this.#last?.cue.rate === 0 && this.#last.cue.mediaTimeMs !== mediaTimeMs;
  }

  #hasStalled(shouldPlay: boolean): boolean {
    // Browsers pause the silent videos of a hidden page.
    if (!shouldPlay || this.#player.isBlocked || globalThis.document?.hidden) {
      this.#stallDetector.reset();
      return false;
    }
    if (!this.#stallDetector.isStalledAt(this.#player.positionMs, this.#clock.monotonicMs())) return false;
    this.hold();
    this.#onError(new MediumError('media/stalled', `it has not moved for ${STALL_SECONDS} s`));
    return true;
  }

  /** Whether the cue has jumped since the last one. Then even a medium that may slip must seek. */
  #isDiscontinuous(cue: Cue): boolean {
    const last = this.#last;
    if (!last || Math.sign(last.cue.rate) !== Math.sign(cue.rate)) return true;
    // It should have been playing since the last cue, but the browser blocked or paused it.
    if (this.#player.isPaused && closestSupportedRate(cue.rate) > 0 && !this.#hasEnded) return true;
    const expectedMs =
      last.cue.mediaTimeMs + ((this.#clock.monotonicMs() - last.atMs) * (last.cue.rate + cue.rate)) / 2;
    return Math.abs(this.#difference(cue.mediaTimeMs, expectedMs, cue)) > MIN_SEEK_MS;
  }

  get #hasEnded(): boolean {
    return this.#player.positionMs >= this.#player.durationMs;
  }

  /** Returns `aMs - bMs`. In a loop, that is measured the shorter way round. */
  #difference(aMs: number, bMs: number, { loops }: Cue): number {
    const { durationMs } = this.#player;
    return loops && durationMs < Infinity ? aMs - bMs - Math.round((aMs - bMs) / durationMs) * durationMs : aMs - bMs;
  }
}

/** SMIL 2.0, "Media fallback semantics". No browser plays backwards, and the closest thing to it is to stand still. */
function closestSupportedRate(rate: number): number {
  return rate < SLOWEST_RATE / 2 ? 0 : Math.min(FASTEST_RATE, Math.max(SLOWEST_RATE, rate));
}
