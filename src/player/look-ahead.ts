import type { Want } from '../media/recipe.ts';
import type { Stage } from '../render/stage.ts';
import { needsOf } from '../scene/scene.ts';
import type { Cue, Need, Size } from '../scene/types.ts';
import type { Timeline } from '../timing/timeline.ts';

const LOOK_AHEAD_MS = 4000;
const LOOK_AGAIN_MS = 1000;
/** Memory bounds what is loaded ahead, and decoders are scarcer still. */
const MAX_STILLS_AHEAD = 12;
const MAX_PIXELS_AHEAD = 25e6;
const MAX_STREAMS_AHEAD = 4;

/** Chooses what to load before it is due. */
export class LookAhead {
  readonly #stage: Stage;
  #found: { readonly needs: readonly Need[]; readonly fromMs: number; readonly untilMs: number } | undefined;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  wantsOf(timeline: Timeline, layout: Size): Want[] {
    const wants = this.#needsOf(timeline).map(({ cue, size }) => ({
      cue,
      box: size,
      size: size && this.#stage.imageSizeOf(size, layout),
    }));
    return affordable(wants);
  }

  /** Something that the timeline could not foresee has happened. */
  forget(): void {
    this.#found = undefined;
  }

  #needsOf(timeline: Timeline): readonly Need[] {
    const { nowMs } = timeline;
    if (!this.#found || nowMs < this.#found.fromMs || nowMs >= this.#found.untilMs) {
      const all = needsOf(timeline, this.#stage.screen, LOOK_AHEAD_MS);
      const stills = all.filter(({ cue }) => isStill(cue)).slice(0, MAX_STILLS_AHEAD);
      const streams = all.filter(({ cue }) => !isStill(cue)).slice(0, MAX_STREAMS_AHEAD);
      const untilMs = Math.min(timeline.nextChangeMs, nowMs + LOOK_AGAIN_MS);
      this.#found = { needs: [...stills, ...streams], fromMs: nowMs, untilMs };
    }
    return this.#found.needs;
  }
}

function isStill({ kind }: Cue): boolean {
  return kind === 'image' || kind === 'text' || kind === 'ticker';
}

/** Leaves out the later stills once the earlier ones fill the budget. The first is loaded whatever its size. */
function affordable(wants: readonly Want[]): Want[] {
  let pixels = 0;
  return wants.filter(({ cue, size }) => {
    if (!isStill(cue) || !size) return true;
    const isFirst = pixels === 0;
    pixels += size.width * size.height;
    return isFirst || pixels <= MAX_PIXELS_AHEAD;
  });
}
