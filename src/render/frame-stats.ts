/** Frame times are kept for the last ten seconds of movement. */
const KEPT_FRAMES = 600;
/** Video textures are abandoned when they miss a tenth of the frames in a window of this many. */
const WINDOW_FRAMES = 120;
const MAX_MISSED_FRAMES = 12;
/** One long pause says little about the device, so it counts as this many frames at most. */
const MAX_MISSED_AT_ONCE = 3;

export interface FrameTimes {
  readonly medianMs: number;
  /** One frame in twenty took this long or longer. */
  readonly slowMs: number;
}

/** Measures frame times, and decides whether the device can keep up with video textures. */
export class FrameStats {
  readonly #intervalsMs = new Float32Array(KEPT_FRAMES);
  #intervals = 0;
  #lastFrameAtMs: number | undefined;
  #framesInWindow = 0;
  #missedInWindow = 0;
  #haveTexturesFailed = false;

  /** Null until something has moved. */
  get frameTimes(): FrameTimes | null {
    const sorted = this.#intervalsMs.slice(0, this.#intervals).sort();
    const at = (share: number) => sorted[Math.floor(sorted.length * share)] ?? 0;
    return sorted.length > 0 ? { medianMs: at(0.5), slowMs: at(0.95) } : null;
  }

  /** Video textures cannot keep up on this device. */
  get haveTexturesFailed(): boolean {
    return this.#haveTexturesFailed;
  }

  /** To be called for each frame shown. `isMoving` says that another is expected in the screen's next refresh. */
  noteFrame(atMs: number, isMoving: boolean): void {
    const lastMs = this.#lastFrameAtMs;
    if (lastMs !== undefined && atMs > lastMs) this.#intervalsMs[this.#intervals++ % KEPT_FRAMES] = atMs - lastMs;
    this.#lastFrameAtMs = isMoving ? atMs : undefined;
  }

  noteVideoFrame(missedFrames: number): void {
    this.#missedInWindow += Math.min(missedFrames, MAX_MISSED_AT_ONCE);
    this.#framesInWindow += missedFrames + 1;
    this.#haveTexturesFailed ||= this.#missedInWindow >= MAX_MISSED_FRAMES;
    if (this.#framesInWindow >= WINDOW_FRAMES) [this.#framesInWindow, this.#missedInWindow] = [0, 0];
  }
}
