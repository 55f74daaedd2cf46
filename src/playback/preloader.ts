import type { MediaRequest } from '../media/load-plan.ts';
import type { Compositor } from '../render/compositor.ts';
import { needsOf, needsOfArrivals } from '../scene/scene.ts';
import type { Cue, MediaNeed, Size } from '../scene/types.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Presence } from '../timing/types.ts';
import { mediaRequestOf } from './media-requests.ts';

const LOOK_AHEAD_MS = 4000;
const LOOK_AGAIN_MS = 1000;
/** Memory bounds what is loaded ahead, and decoders are scarcer still. */
const MAX_STILLS_AHEAD = 12;
const MAX_PIXELS_AHEAD = 25e6;
const MAX_STREAMS_AHEAD = 4;

/** Chooses what to load before it is due: what the timeline foresees, and then what an input could bring up. */
export class Preloader {
  readonly #stage: Compositor;
  #scheduled: { readonly needs: readonly MediaNeed[]; readonly fromMs: number; readonly untilMs: number } | undefined;
  #possible: { readonly needs: readonly MediaNeed[]; readonly keys: string } | undefined;

  constructor(stage: Compositor) {
    this.#stage = stage;
  }

  /** Without `presences`, it is not on the screen, and so takes no input. */
  wantsOf(timeline: Timeline, layout: Size, presences?: readonly Presence[]): MediaRequest[] {
    const needs = [...this.#scheduledIn(timeline), ...(presences ? this.#possibleIn(timeline, presences) : [])];
    const stills = needs.filter(({ cue }) => isStill(cue));
    const streams = needs.filter(({ cue }) => !isStill(cue)).slice(0, MAX_STREAMS_AHEAD);
    return affordable([...stills, ...streams].map(({ cue, size }) => mediaRequestOf(cue, size, layout, this.#stage)));
  }

  /** Something that the timeline could not foresee has happened. */
  forget(): void {
    this.#scheduled = undefined;
    this.#possible = undefined;
  }

  #scheduledIn(timeline: Timeline): readonly MediaNeed[] {
    const { nowMs } = timeline;
    if (!this.#scheduled || nowMs < this.#scheduled.fromMs || nowMs >= this.#scheduled.untilMs) {
      const all = needsOf(timeline, this.#stage.screen, LOOK_AHEAD_MS);
      const stills = all.filter(({ cue }) => isStill(cue)).slice(0, MAX_STILLS_AHEAD);
      const untilMs = Math.min(timeline.nextChangeMs, nowMs + LOOK_AGAIN_MS);
      this.#scheduled = { needs: [...stills, ...all.filter(({ cue }) => !isStill(cue))], fromMs: nowMs, untilMs };
    }
    return this.#scheduled.needs;
  }

  #possibleIn(timeline: Timeline, presences: readonly Presence[]): readonly MediaNeed[] {
    const keys = presences.map(({ key, areas }) => `${key} ${areas.length}`).join();
    if (this.#possible?.keys !== keys) {
      // A web page that waited for a touch would run unseen for hours, and be stale when it came.
      const needs = needsOfArrivals(timeline.arrivalsOnInput(), timeline, this.#stage.screen).filter(
        ({ cue }) => traitsOf(cue).loadedAs !== 'page',
      );
      this.#possible = { needs, keys };
    }
    return this.#possible.needs;
  }
}

function isStill(cue: Cue): boolean {
  return traitsOf(cue).loadedAs === 'still';
}

/** Leaves out the later stills once the earlier ones fill the budget. The first is loaded whatever its size. */
function affordable(wants: readonly MediaRequest[]): MediaRequest[] {
  let pixels = 0;
  return wants.filter(({ cue, size }) => {
    if (!isStill(cue) || !size) return true;
    const isFirst = pixels === 0;
    pixels += size.width * size.height;
    return isFirst || pixels <= MAX_PIXELS_AHEAD;
  });
}
