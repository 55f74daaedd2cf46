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
/** Memory limits the stills that are loaded ahead. */
const MAX_STILLS_AHEAD = 12;
const MAX_PIXELS_AHEAD = 25e6;
/** Each video, sound or web page takes a decoder or a frame, and a device has few of those. */
const MAX_OTHERS_AHEAD = 4;

type PreloaderCompositor = Pick<Compositor, 'screen' | 'imageSizeOf'>;

/** Chooses what to load before it is due: first what is scheduled, and then what one input could bring up. */
export class Preloader {
  readonly #compositor: PreloaderCompositor;
  /** Both answers are costly, so each is kept for as long as it holds. */
  #scheduled: { readonly needs: readonly MediaNeed[]; readonly fromMs: number; readonly untilMs: number } | undefined;
  #possible: { readonly needs: readonly MediaNeed[]; readonly presenceKeys: string } | undefined;

  constructor(compositor: PreloaderCompositor) {
    this.#compositor = compositor;
  }

  /** Leave out `presences` for a timeline that is not on the screen yet, and so can have no input. */
  requestsFor(timeline: Timeline, layout: Size, presences?: readonly Presence[]): MediaRequest[] {
    const needs = [...this.#scheduledIn(timeline), ...(presences ? this.#possibleIn(timeline, presences) : [])];
    const stills = needs.filter(({ cue }) => isStill(cue));
    const others = needs.filter(({ cue }) => !isStill(cue)).slice(0, MAX_OTHERS_AHEAD);
    const requests = [...stills, ...others].map(({ cue, size }) => mediaRequestOf(cue, size, layout, this.#compositor));
    return withinPixelBudget(requests);
  }

  /** Forgets its answers, because something has happened that the timeline could not foresee. */
  invalidate(): void {
    this.#scheduled = undefined;
    this.#possible = undefined;
  }

  #scheduledIn(timeline: Timeline): readonly MediaNeed[] {
    const { nowMs } = timeline;
    if (!this.#scheduled || nowMs < this.#scheduled.fromMs || nowMs >= this.#scheduled.untilMs) {
      const all = needsOf(timeline, this.#compositor.screen, LOOK_AHEAD_MS);
      const stills = all.filter(({ cue }) => isStill(cue)).slice(0, MAX_STILLS_AHEAD);
      const untilMs = Math.min(timeline.nextChangeMs, nowMs + LOOK_AGAIN_MS);
      this.#scheduled = { needs: [...stills, ...all.filter(({ cue }) => !isStill(cue))], fromMs: nowMs, untilMs };
    }
    return this.#scheduled.needs;
  }

  #possibleIn(timeline: Timeline, presences: readonly Presence[]): readonly MediaNeed[] {
    const presenceKeys = presences.map(({ key, areas }) => `${key} ${areas.length}`).join();
    if (this.#possible?.presenceKeys !== presenceKeys) {
      const all = needsOfArrivals(timeline.arrivalsOnInput(), timeline, this.#compositor.screen);
      // A web page that waited for a touch would run unseen for hours, and be stale when it was shown.
      this.#possible = { needs: all.filter(({ cue }) => traitsOf(cue).loadedAs !== 'page'), presenceKeys };
    }
    return this.#possible.needs;
  }
}

function isStill(cue: Cue): boolean {
  return traitsOf(cue).loadedAs === 'still';
}

/** Leaves out the later stills once the earlier ones fill the budget. The first is loaded whatever its size. */
function withinPixelBudget(requests: readonly MediaRequest[]): MediaRequest[] {
  let pixels = 0;
  return requests.filter(({ cue, size }) => {
    if (!isStill(cue) || !size) return true;
    const isFirst = pixels === 0;
    pixels += size.width * size.height;
    return isFirst || pixels <= MAX_PIXELS_AHEAD;
  });
}
