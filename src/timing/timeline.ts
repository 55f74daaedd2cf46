import type { Document, Region, TimedElement } from '../smil/document.ts';
import { type Setting, TimeGraph } from './graph.ts';
import { planDocument } from './plan.ts';
import { effectsOf, presencesOf } from './presences.ts';
import { Scout } from './scout.ts';
import { snap } from './time.ts';
import type { Arrival, EffectPresence, Input, MediaLibrary, Presence, TimelineOptions } from './types.ts';
import { WallClock } from './wall/wall-clock.ts';

export { TooManyChangesError } from './graph.ts';

const LOOK_AGAIN_MS = 1000;
const ALL_READY: MediaLibrary = { factsOf: () => ({ state: 'ready' }), isComplete: () => true };

/**
 * What a playlist shows when, as a function of the time and the inputs so far. It owns no clock: it is told the
 * time, in milliseconds since its start.
 */
export class Timeline {
  readonly document: Document;
  readonly library: MediaLibrary;
  private readonly setting: Setting;
  private graph: TimeGraph;
  private scout: Scout | undefined;

  constructor(document: Document, options: TimelineOptions) {
    const { library = ALL_READY, once = false, seed = 0 } = options;
    this.document = document;
    this.library = library;
    this.setting = {
      plan: planDocument(document.body, once, seed),
      wall: new WallClock(options, library),
      library,
      seed,
    };
    this.graph = new TimeGraph(this.setting);
  }

  get nowMs(): number {
    return this.graph.nowMs;
  }

  /** Nothing begins, ends, pauses or freezes before this, unless an input comes. May be `Infinity`. */
  get nextChangeMs(): number {
    return this.graph.nextChangeMs;
  }

  /**
   * Moves to any time; the result does not depend on the steps taken to it. Going back plays again from the start
   * and forgets all inputs. After a `TooManyChangesError` the timeline is back at its start.
   */
  advanceTo(ms: number): void {
    if (!Number.isFinite(ms)) throw new RangeError(`A timeline cannot go to ${ms} ms.`);
    const targetMs = snap(Math.max(0, ms));
    if (targetMs < this.nowMs) this.rewind();
    try {
      this.graph.advanceTo(targetMs);
    } catch (error) {
      this.rewind();
      throw error;
    }
  }

  /** The media elements that are active or frozen now, in document order. */
  presences(): Presence[] {
    const presences = presencesOf(this.graph);
    const aheadMs = presences.reduce((longestMs, presence) => Math.max(longestMs, transitionsMs(presence)), 0);
    if (aheadMs === 0) return presences;

    const { leavingsMs } = this.survey(aheadMs + LOOK_AGAIN_MS);
    return presences.map((presence) => {
      const remainingMs = (leavingsMs.get(presence.key) ?? Infinity) - this.nowMs;
      if (remainingMs <= aheadMs + LOOK_AGAIN_MS) return { ...presence, remainingMs };
      return presence.element.transOut
        ? { ...presence, steadyForMs: Math.min(presence.steadyForMs, LOOK_AGAIN_MS) }
        : presence;
    });
  }

  /** The animations that are active or frozen now, in document order. */
  effects(): EffectPresence[] {
    return effectsOf(this.graph);
  }

  /** The regions that an item has left since the document last began. Kept only where a region `movesWindow`. */
  vacatedRegions(): (Region | undefined)[] {
    const { stage, documentBeginMs } = this.graph;
    return [...stage.departures].filter(([, { documentMs }]) => documentMs > documentBeginMs).map(([region]) => region);
  }

  /** What will appear within a while if no input comes, earliest first. */
  arrivals(withinMs: number): Arrival[] {
    return this.survey(withinMs).arrivals.filter(({ atMs }) => atMs <= this.nowMs + withinMs);
  }

  /** Lets something happen now. Only what is on screen, and not disabled, can be activated. */
  input(input: Input): void {
    const { byId, screenListeners } = this.setting.plan;
    if ('activate' in input) {
      const target = byId.get(input.activate);
      // An area is touched through the medium that holds it.
      const touched = target?.element.type === 'effect' ? target.parent : target;
      if (touched && this.isTouchable(touched.element)) this.graph.input(target?.listeners?.get('activateEvent'));
    } else {
      this.graph.input(screenListeners.get('key' in input ? `accesskey(${input.key})` : `notify(${input.notify})`));
    }
    this.scout = undefined;
  }

  /** Takes note that the library's answers have changed. */
  mediaChanged(): void {
    this.graph.mediaChanged();
    this.scout = undefined;
  }

  private survey(withinMs: number): ReturnType<Scout['survey']> {
    if (!this.scout || this.scout.reachMs <= this.nowMs) this.scout = new Scout(this.graph);
    return this.scout.survey(this.nowMs, this.nowMs + withinMs);
  }

  private isTouchable(target: TimedElement): boolean {
    const shown = new Set<TimedElement>();
    for (const { element, display } of this.presences()) if (display === 'show') shown.add(element);
    const isShown = (element: TimedElement): boolean => shown.has(element) || element.children.some(isShown);
    return isShown(target);
  }

  private rewind(): void {
    this.graph = new TimeGraph(this.setting);
    this.scout = undefined;
  }
}

/** How far ahead its end must be known, for its transitions to be timed and to be sure that they fit. */
function transitionsMs({ element: { transIn, transOut }, elapsedMs }: Presence): number {
  return Math.max(0, (transIn?.durMs ?? 0) - elapsedMs) + (transOut?.durMs ?? 0);
}
