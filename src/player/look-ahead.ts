import type { Want } from '../media/recipe.ts';
import type { Stage } from '../render/stage.ts';
import { needsOf, needsOfArrivals } from '../scene/scene.ts';
import type { Cue, Need, Size } from '../scene/types.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Presence } from '../timing/types.ts';
import { wantOf } from './wants.ts';

const LOOK_AHEAD_MS = 4000;
const LOOK_AGAIN_MS = 1000;
/** Memory bounds what is loaded ahead, and decoders are scarcer still. */
const MAX_STILLS_AHEAD = 12;
const MAX_PIXELS_AHEAD = 25e6;
const MAX_STREAMS_AHEAD = 4;

/** Chooses what to load before it is due: what the timeline foresees, and then what an input could bring up. */
export class LookAhead {
  readonly #stage: Stage;
  #scheduled: { readonly needs: readonly Need[]; readonly fromMs: number; readonly untilMs: number } | undefined;
  #possible: { readonly needs: readonly Need[]; readonly keys: string } | undefined;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  /** Without `presences`, it is not on the screen, and so takes no input. */
  wantsOf(timeline: Timeline, layout: Size, presences?: readonly Presence[]): Want[] {
    const needs = [...this.#scheduledIn(timeline), ...(presences ? this.#possibleIn(timeline, presences) : [])];
    const stills = needs.filter(({ cue }) => isStill(cue));
    const streams = needs.filter(({ cue }) => !isStill(cue)).slice(0, MAX_STREAMS_AHEAD);
    return affordable([...stills, ...streams].map(({ cue, size }) => wantOf(cue, size, layout, this.#stage)));
  }

  /** Something that the timeline could not foresee has happened. */
  forget(): void {
    this.#scheduled = undefined;
    this.#possible = undefined;
  }

  #scheduledIn(timeline: Timeline): readonly Need[] {
    const { nowMs } = timeline;
    if (!this.#scheduled || nowMs < this.#scheduled.fromMs || nowMs >= this.#scheduled.untilMs) {
      const all = needsOf(timeline, this.#stage.screen, LOOK_AHEAD_MS);
      const stills = all.filter(({ cue }) => isStill(cue)).slice(0, MAX_STILLS_AHEAD);
      const untilMs = Math.min(timeline.nextChangeMs, nowMs + LOOK_AGAIN_MS);
      this.#scheduled = { needs: [...stills, ...all.filter(({ cue }) => !isStill(cue))], fromMs: nowMs, untilMs };
    }
    return this.#scheduled.needs;
  }

  #possibleIn(timeline: Timeline, presences: readonly Presence[]): readonly Need[] {
    const keys = presences.map(({ key, areas }) => `${key} ${areas.length}`).join();
    if (this.#possible?.keys !== keys) {
      // A web page that waited for a touch would run unseen for hours, and be stale when it came.
      const needs = needsOfArrivals(timeline.prospects(), timeline, this.#stage.screen).filter(
        ({ cue }) => cue.kind !== 'page',
      );
      this.#possible = { needs, keys };
    }
    return this.#possible.needs;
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
