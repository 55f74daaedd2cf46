import type { Cue } from '../scene/types.ts';
import type { CancelTimer } from '../shared/clock.ts';
import { asError } from './errors.ts';
import { type LoadContext, type MediaControls, type Medium, onRelease, type Surface } from './medium.ts';

/** Room for the still that is shown, the next one, and one that was drawn late. */
const MAX_KEPT_STILLS = 3;

/** Stills that are shown one after another, such as the frames of an animation. */
export interface StillSequence {
  /** When each still begins, in ascending order from 0. */
  readonly beginsMs: readonly number[];
  /** The length of one play through all the stills. */
  readonly lengthMs: number;
  /** How often the sequence plays. After that, the last still stays. */
  readonly plays: number;
  /** Whether all the stills can be kept once they are drawn. */
  readonly fitsInMemory: boolean;
  /** Draws one still. Calls never overlap. */
  draw(index: number): Promise<ImageBitmap>;
}

interface DrawnStill {
  readonly surface: Surface;
  readonly lifetime: AbortController;
}

/**
 * Shows the still for the cue's time, and draws the next one in advance. It needs no frame loop: one timer fires when
 * the picture is due to change.
 */
export class StillSequencePlayer implements Medium, MediaControls {
  readonly playback: MediaControls = this;
  surface!: Surface;
  readonly #sequence: StillSequence;
  readonly #context: LoadContext;
  /** By index, the oldest first. */
  readonly #drawn = new Map<number, DrawnStill>();
  /** A still that was finished after it fell due. Even if it is already out of date, it is newer than the one shown. */
  #late: Surface | undefined;
  #position: SequencePosition | undefined;
  #isDrawing = false;
  #cancelTimer: CancelTimer | undefined;

  /** Resolves once the still at the cue's time can be shown. */
  static async open(sequence: StillSequence, context: LoadContext): Promise<Medium> {
    const player = new StillSequencePlayer(sequence, context);
    player.surface = await player.#draw(positionOf(context.cue, sequence).index);
    return player;
  }

  private constructor(sequence: StillSequence, context: LoadContext) {
    this.#sequence = sequence;
    this.#context = context;
    onRelease(context.released, () => {
      this.hold();
      for (const { lifetime } of this.#drawn.values()) lifetime.abort();
    });
  }

  follow(cue: Cue): undefined {
    this.hold();
    const position = positionOf(cue, this.#sequence);
    this.#position = position;
    this.surface = this.#drawn.get(position.index)?.surface ?? this.#late ?? this.surface;
    this.#late = undefined;
    this.#cancelTimer = this.#context.clock.after(Math.ceil(position.leftMs), this.#context.onChange);
    void this.#drawWhatIsMissing();
  }

  hold(): void {
    this.#cancelTimer?.();
    this.#position = undefined;
  }

  async #drawWhatIsMissing(): Promise<void> {
    const index = [this.#position?.index, this.#position?.next].find((at) => at !== undefined && !this.#drawn.has(at));
    if (this.#isDrawing || index === undefined) return;

    this.#isDrawing = true;
    try {
      const surface = await this.#draw(index);
      this.#isDrawing = false;
      if (!this.#position) return;
      if (this.#drawn.get(this.#position.index)?.surface === this.surface) return void this.#drawWhatIsMissing();
      this.#late = surface;
      this.#context.onChange();
    } catch (error) {
      this.#context.onError(asError(error));
    }
  }

  async #draw(index: number): Promise<Surface> {
    const source = await this.#sequence.draw(index);
    const lifetime = new AbortController();
    const surface = { source, isOpaque: false, released: lifetime.signal };
    onRelease(lifetime.signal, () => source.close());
    if (this.#context.released.aborted) lifetime.abort();

    for (const [oldIndex, old] of this.#sequence.fitsInMemory ? [] : this.#drawn) {
      if (this.#drawn.size < MAX_KEPT_STILLS) break;
      if (old.surface === this.surface || old.surface === this.#late) continue;
      old.lifetime.abort();
      this.#drawn.delete(oldIndex);
    }
    this.#drawn.set(index, { surface, lifetime });
    return surface;
  }
}

interface SequencePosition {
  readonly index: number;
  /** The index of the still that is due after `leftMs` of real time, if there is one. */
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
  const changeMs = beginsMs[rate > 0 ? index + 1 : index] ?? lengthMs;
  return { index, next: (index + Math.sign(rate) + count) % count, leftMs: (changeMs - atMs) / rate };
}
