import type { Cue } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import { MediumError } from './errors.ts';
import type { MediaControls } from './medium.ts';
import { STALL_SECONDS, StallDetector } from './stall-detector.ts';

/** The speeds that browsers play, besides standing still. */
const SLOWEST_RATE = 1 / 16;
const FASTEST_RATE = 16;
/** A smaller error is not worth the jolt of a seek. */
const WORTH_A_SEEK_MS = 250;
/** How much faster or slower locked media plays to make up a small error. */
const CATCH_UP = 0.1;
/** A position is only known to about a frame. */
const PRECISION_MS = 40;
/** Video that keeps to the frame is nudged from the first of these errors until it is within the second. */
const NUDGE_FROM_MS = 8;
const NUDGE_UNTIL_MS = 3;
/** A nudge would make up its error in this time. The next look comes sooner, so it never overshoots. */
const NUDGE_OVER_MS = 700;
const STRONGEST_NUDGE = 0.25;
/** Beyond this, nudging would take longer than a seek is seen for. */
const BEYOND_NUDGING_MS = 1000;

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
  /** `Infinity` for a live stream, which plays wherever it is. */
  readonly durationMs: number;
  readonly positionMs: number;
  /** It is seeking or starting, and can only be told to pause. */
  readonly isBusy: boolean;
  readonly isPaused: boolean;
  /** The browser will not let it play yet. */
  readonly isForbidden?: boolean;
  seek(positionMs: number): void;
  /** Called again and again while it should be playing. */
  play(settings: PlaySettings): void;
  pause(): void;
}

/** Keeps a video or a sound where the timeline wants it, with as few seeks as its sync behaviour allows. */
export class MediaSynchroniser implements MediaControls {
  readonly #player: RealTimePlayer;
  readonly #clock: Clock;
  readonly #onError: (error: Error) => void;
  readonly #stallDetector = new StallDetector();
  #last: { readonly cue: Cue; readonly atMs: number } | undefined;
  #isNudging = false;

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
    const leads = cue.syncMaster && rate > 0;
    const toleranceMs = leads
      ? Infinity
      : cue.keepsFrame && rate > 0
        ? BEYOND_NUDGING_MS
        : Math.max(cue.toleranceMs, PRECISION_MS);
    const isAstray = Math.abs(aheadMs) > toleranceMs;
    // Nothing jolts when a picture that stands still is moved to another time, as by a step of one frame.
    const isStepped = cue.rate === 0 && this.#last?.cue.rate === 0 && this.#last.cue.mediaTimeMs !== cue.mediaTimeMs;
    const seeks = (isStepped && !isLive) || ((isAstray || this.#isBreak(cue)) && Math.abs(aheadMs) > WORTH_A_SEEK_MS);
    this.#last = { cue, atMs: this.#clock.monotonicMs() };

    if (seeks) {
      player.seek(targetMs);
      this.#stallDetector.movedTo(player.positionMs);
    }

    // Told to play at its end, a medium would start again.
    if (rate === 0 || (this.#hasEnded && !cue.loops)) {
      player.pause();
      return undefined;
    }
    const hurry = isAstray ? 1 - Math.sign(aheadMs) * CATCH_UP : 1;
    const catchUp = seeks ? 1 : cue.keepsFrame ? this.#nudge(aheadMs / rate) : hurry;
    const volume = Math.min(1, Math.max(0, cue.soundLevel));
    player.play({ rate: closestSupportedRate(rate * catchUp), loops: cue.loops, volume, pan: cue.pan });
    return leads && !seeks && Math.abs(aheadMs) > PRECISION_MS ? aheadMs / cue.rate : undefined;
  }

  hold(): void {
    this.#player.pause();
    this.#stallDetector.excuse();
    this.#last = undefined;
  }

  /** The factor for its rate. Each change of rate can be heard, so a small error is left alone. */
  #nudge(aheadMs: number): number {
    this.#isNudging = Math.abs(aheadMs) > (this.#isNudging ? NUDGE_UNTIL_MS : NUDGE_FROM_MS);
    return this.#isNudging ? 1 - Math.max(-STRONGEST_NUDGE, Math.min(STRONGEST_NUDGE, aheadMs / NUDGE_OVER_MS)) : 1;
  }

  #hasStalled(shouldPlay: boolean): boolean {
    // Browsers pause the silent videos of a hidden page.
    if (!shouldPlay || this.#player.isForbidden || globalThis.document?.hidden) {
      this.#stallDetector.excuse();
      return false;
    }
    if (!this.#stallDetector.isStalledAt(this.#player.positionMs, this.#clock.monotonicMs())) return false;
    this.hold();
    this.#onError(new MediumError('media/stalled', `it has not moved for ${STALL_SECONDS} s`));
    return true;
  }

  /** The cue does not simply go on from the last one, so even media that can slip must move to it. */
  #isBreak(cue: Cue): boolean {
    const last = this.#last;
    if (!last || Math.sign(last.cue.rate) !== Math.sign(cue.rate)) return true;
    // It should have been playing all this while, but the browser would not have it.
    if (this.#player.isPaused && closestSupportedRate(cue.rate) > 0 && !this.#hasEnded) return true;
    const expectedMs =
      last.cue.mediaTimeMs + ((this.#clock.monotonicMs() - last.atMs) * (last.cue.rate + cue.rate)) / 2;
    return Math.abs(this.#difference(cue.mediaTimeMs, expectedMs, cue)) > WORTH_A_SEEK_MS;
  }

  get #hasEnded(): boolean {
    return this.#player.positionMs >= this.#player.durationMs;
  }

  /** In a loop, the shorter way round. */
  #difference(aMs: number, bMs: number, { loops }: Cue): number {
    const { durationMs } = this.#player;
    return loops && durationMs < Infinity ? aMs - bMs - Math.round((aMs - bMs) / durationMs) * durationMs : aMs - bMs;
  }
}

/** SMIL 2.0, "Media fallback semantics". No browser plays backwards, and the closest thing to it is to stand still. */
function closestSupportedRate(rate: number): number {
  return rate < SLOWEST_RATE / 2 ? 0 : Math.min(FASTEST_RATE, Math.max(SLOWEST_RATE, rate));
}
