import { traitsOf } from '../shared/media-kinds.ts';
import type { Media } from '../smil/document.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Presence } from '../timing/types.ts';
import { WallClock } from '../timing/wall/wall-clock.ts';
import type { LocalTime } from './wording.ts';

export interface AirTime {
  durationMs: number;
  /** Going on after a pause, or past midnight, is no new play. */
  plays: number;
}

export interface ItemAirTime extends AirTime {
  readonly element: Media;
  /** By the local date, such as `2027-03-01`, in order. Days on which it was never on air are left out. */
  readonly days: Map<string, AirTime>;
}

/**
 * Adds up each item's air time while a timeline is played through. An item is on air while it plays or its picture is
 * held, unless it is paused or hidden.
 */
export class AirTimeCounter {
  /** How long each local day of the period is, by its date. Daylight saving and the period's ends make them differ. */
  readonly dayLengthsMs = new Map<string, number>();
  private readonly timeline: Timeline;
  private readonly local: LocalTime;
  private readonly wall: WallClock;
  private readonly items = new Map<string, ItemAirTime>();
  /** The showings under way that have been counted as a play, by their keys. */
  private counted = new Map<number, ItemAirTime>();
  private onAir: ItemAirTime[] = [];
  private day = { date: '', endMs: -Infinity };
  private nowMs: number | undefined;

  constructor(timeline: Timeline, local: LocalTime) {
    this.timeline = timeline;
    this.local = local;
    this.wall = new WallClock(local, timeline.mediaFacts);
  }

  /** Call it at the period's begin and at each change, once the timeline has come to that time. */
  record(ms: number): void {
    this.countUntil(ms);
    const before = this.counted;
    this.counted = new Map();
    this.onAir = [];
    for (const presence of this.timeline.showing()) {
      let item = before.get(presence.key);
      if (this.isOnAir(presence)) {
        item ??= this.countPlay(presence.element, ms);
        this.onAir.push(item);
      }
      if (item) this.counted.set(presence.key, item);
    }
  }

  /** Ends the period. The item with the most air time is first. */
  finish(untilMs: number): ItemAirTime[] {
    this.countUntil(untilMs);
    return [...this.items.values()].sort((a, b) => b.durationMs - a.durationMs);
  }

  private isOnAir({ element, state, display, exclLevels }: Presence): boolean {
    if (display === 'hide' || state === 'paused') return false;
    if (state === 'playing') return true;
    // A held picture keeps the state `frozen` while a container around it is paused.
    const isPaused = exclLevels.length > 0 && this.timeline.statesOf(element).some((each) => each.state === 'paused');
    return traitsOf(element).isVisual === true && !isPaused;
  }

  private countPlay(element: Media, ms: number): ItemAirTime {
    // A dialect's copies of one element are one item.
    const key = `${element.order} ${element.source?.url}`;
    const item = this.items.get(key) ?? { element, durationMs: 0, plays: 0, days: new Map() };
    this.items.set(key, item);
    item.plays++;
    airTimeOn(this.dayAt(ms).date, item).plays++;
    return item;
  }

  private countUntil(untilMs: number): void {
    for (let ms = this.nowMs ?? untilMs; ms < untilMs; ) {
      const { date, endMs } = this.dayAt(ms);
      const lengthMs = Math.min(endMs, untilMs) - ms;
      this.dayLengthsMs.set(date, (this.dayLengthsMs.get(date) ?? 0) + lengthMs);
      for (const item of this.onAir) {
        item.durationMs += lengthMs;
        airTimeOn(date, item).durationMs += lengthMs;
      }
      ms += lengthMs;
    }
    this.nowMs = untilMs;
  }

  private dayAt(ms: number): { readonly date: string; readonly endMs: number } {
    if (ms >= this.day.endMs) this.day = { date: this.local.date(Math.floor(ms)), endMs: this.wall.midnightAfter(ms) };
    return this.day;
  }
}

function airTimeOn(date: string, { days }: ItemAirTime): AirTime {
  const airTime = days.get(date) ?? { durationMs: 0, plays: 0 };
  days.set(date, airTime);
  return airTime;
}
