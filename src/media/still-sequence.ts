import type { Cue } from '../scene/types.ts';
import type { CancelTimer } from '../shared/clock.ts';
import { asError } from './errors.ts';
import { type LoadContext, type MediaControls, type Medium, onRelease, type Surface } from './medium.ts';

/** The one that is seen, the next, and one that came too late to be seen on time. */
const FEWEST_KEPT = 3;

/** Stills that follow one another in time. */
export interface StillSequence {
  /** Rising, from 0. */
  readonly beginsMs: readonly number[];
  /** Of one play through them all. */
  readonly lengthMs: number;
  /** After so many plays the last leaf stays. */
  readonly plays: number;
  /** There is room to keep them all once they are drawn. */
  readonly fitsInMemory: boolean;
  /** Never called again before it has answered. */
  draw(index: number): Promise<ImageBitmap>;
}

interface DrawnStill {
  readonly surface: Surface;
  readonly lifetime: AbortController;
}

/**
 * Shows the leaf that the cue's time asks for, and draws the next one ahead. Between two leaves it does nothing: one
 * timer says when the picture is due to change.
 */
export class StillSequencePlayer implements Medium, MediaControls {
  readonly playback: MediaControls = this;
  surface!: Surface;
  readonly #leaves: StillSequence;
  readonly #context: LoadContext;
  /** By index, the oldest first. */
  readonly #drawn = new Map<number, DrawnStill>();
  /** Drawn while it was due. If time has moved on since, it is still better than what is shown. */
  #belated: Surface | undefined;
  #place: SequencePosition | undefined;
  #isDrawing = false;
  #cancelTimer: CancelTimer | undefined;

  /** Resolves once the leaf at the cue's time can be shown. */
  static async open(leaves: StillSequence, context: LoadContext): Promise<Medium> {
    const book = new StillSequencePlayer(leaves, context);
    book.surface = await book.#draw(positionOf(context.cue, leaves).index);
    return book;
  }

  private constructor(leaves: StillSequence, context: LoadContext) {
    this.#leaves = leaves;
    this.#context = context;
    onRelease(context.released, () => {
      this.hold();
      for (const { lifetime } of this.#drawn.values()) lifetime.abort();
    });
  }

  follow(cue: Cue): undefined {
    this.hold();
    const place = positionOf(cue, this.#leaves);
    this.#place = place;
    this.surface = this.#drawn.get(place.index)?.surface ?? this.#belated ?? this.surface;
    this.#belated = undefined;
    this.#cancelTimer = this.#context.clock.after(Math.ceil(place.leftMs), this.#context.onChange);
    void this.#drawWhatIsMissing();
  }

  hold(): void {
    this.#cancelTimer?.();
    this.#place = undefined;
  }

  async #drawWhatIsMissing(): Promise<void> {
    const index = [this.#place?.index, this.#place?.next].find((at) => at !== undefined && !this.#drawn.has(at));
    if (this.#isDrawing || index === undefined) return;

    this.#isDrawing = true;
    try {
      const surface = await this.#draw(index);
      this.#isDrawing = false;
      if (!this.#place) return;
      if (this.#drawn.get(this.#place.index)?.surface === this.surface) return void this.#drawWhatIsMissing();
      this.#belated = surface;
      this.#context.onChange();
    } catch (error) {
      this.#context.onError(asError(error));
    }
  }

  async #draw(index: number): Promise<Surface> {
    const source = await this.#leaves.draw(index);
    const lifetime = new AbortController();
    const surface = { source, isOpaque: false, released: lifetime.signal };
    onRelease(lifetime.signal, () => source.close());
    if (this.#context.released.aborted) lifetime.abort();

    for (const [oldIndex, old] of this.#leaves.fitsInMemory ? [] : this.#drawn) {
      if (this.#drawn.size < FEWEST_KEPT) break;
      if (old.surface === this.surface || old.surface === this.#belated) continue;
      old.lifetime.abort();
      this.#drawn.delete(oldIndex);
    }
    this.#drawn.set(index, { surface, lifetime });
    return surface;
  }
}

interface SequencePosition {
  readonly index: number;
  /** The leaf that is due after `leftMs` of real time, if any is. */
  readonly next: number | undefined;
  readonly leftMs: number;
}

function positionOf({ mediaTimeMs, rate }: Cue, { beginsMs, lengthMs, plays }: StillSequence): SequencePosition {
  const play = Math.min(plays - 1, Math.floor(mediaTimeMs / lengthMs));
  const atMs = play > 0 ? mediaTimeMs - play * lengthMs : mediaTimeMs;
  const count = beginsMs.length;
  const index = Math.max(
    0,
    beginsMs.findLastIndex((beginMs) => beginMs <= atMs),
  );

  const isAtEnd = rate > 0 ? index === count - 1 && play === plays - 1 : index === 0 && play === 0;
  if (rate === 0 || isAtEnd) return { index, next: undefined, leftMs: Infinity };
  const turnMs = beginsMs[rate > 0 ? index + 1 : index] ?? lengthMs;
  return { index, next: (index + Math.sign(rate) + count) % count, leftMs: (turnMs - atMs) / rate };
}
