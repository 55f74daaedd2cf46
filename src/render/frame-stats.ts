/** Ten seconds of movement. */
const KEPT_FRAMES = 600;
/** Video textures are given up when they miss a tenth of this many frames. */
const JUDGED_FRAMES = 120;
const MAX_MISSED_FRAMES = 12;
/** One long hitch says little about the device. */
const MAX_MISSED_AT_ONCE = 3;

export interface FrameTimes {
  readonly medianMs: number;
  /** One frame in twenty took this long or longer. */
  readonly slowMs: number;
}

/** Watches how well the picture keeps up. */
export class FrameStats {
  readonly #intervalsMs = new Float32Array(KEPT_FRAMES);
  #intervals = 0;
  #lastFrameAtMs: number | undefined;
  #judgedFrames = 0;
  #missedLately = 0;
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

  /** For each picture shown. `isMoving` says that the next should follow in the very next frame. */
  noteFrame(atMs: number, isMoving: boolean): void {
    const lastMs = this.#lastFrameAtMs;
    if (lastMs !== undefined && atMs > lastMs) this.#intervalsMs[this.#intervals++ % KEPT_FRAMES] = atMs - lastMs;
    this.#lastFrameAtMs = isMoving ? atMs : undefined;
  }

  noteVideoFrame(missedFrames: number): void {
    this.#missedLately += Math.min(missedFrames, MAX_MISSED_AT_ONCE);
    this.#judgedFrames += missedFrames + 1;
    this.#haveTexturesFailed ||= this.#missedLately >= MAX_MISSED_FRAMES;
    if (this.#judgedFrames >= JUDGED_FRAMES) [this.#judgedFrames, this.#missedLately] = [0, 0];
  }
}
