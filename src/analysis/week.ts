// Dayparts, laid out as a calendar has them: by local day and time of day.

import { DAY_MS } from '../smil/values/clock.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { Zone } from '../timing/zone.ts';
import type { Daypart } from './dayparts.ts';
import { nameOf } from './names.ts';

const NAMES_IN_A_TITLE = 2;

/** A daypart as plain data. Times are milliseconds since the start. */
export interface Block {
  readonly beginMs: number;
  readonly endMs: number;
  /** `regular` is what plays while no schedule applies. */
  readonly kind: 'gap' | 'regular' | 'scheduled';
  /** The same for dayparts with the same schedules. */
  readonly title: string;
  /** The `order` of the first element that the title names. */
  readonly order: number | undefined;
}

export interface Day {
  readonly beginMs: number;
  readonly endMs: number;
  /** The part of each block that falls on it, from 0 at its midnight to 1 at the next, as its clock reads. */
  readonly parts: readonly { readonly block: Block; readonly from: number; readonly to: number }[];
}

export function blockOf({ beginMs, endMs, isEmpty, schedules }: Daypart): Block {
  if (isEmpty) return { beginMs, endMs, kind: 'gap', title: 'Nothing plays', order: undefined };
  const elements = [...schedules].sort((a, b) => a.order - b.order);
  const names = elements
    .slice(0, NAMES_IN_A_TITLE)
    .map((element) =>
      nameOf(element).startsWith('<') ? `${nameOf(element)} line ${element.location.line}` : nameOf(element),
    );
  const more = elements.length > names.length ? ` +${elements.length - names.length}` : '';
  const kind = elements.length > 0 ? 'scheduled' : 'regular';
  return { beginMs, endMs, kind, title: names.join(', ') + more || 'Regular programme', order: elements[0]?.order };
}

/** Goes between the time since the start and the screen's clock, read as the milliseconds that it would be in UTC. */
export class LocalCalendar {
  private readonly startEpochMs: number;
  private readonly zone: Zone;

  constructor({ startEpochMs, timeZone }: Pick<TimelineOptions, 'startEpochMs' | 'timeZone'>) {
    this.startEpochMs = startEpochMs;
    this.zone = new Zone(timeZone);
  }

  localMsAt(ms: number): number {
    return this.zone.localMsAt(this.startEpochMs + ms);
  }

  /** A skipped time moves forward by the gap, and a doubled one is the first. */
  msAt(localMs: number): number {
    const firstFrom = (fromLocalMs: number) => (fromLocalMs <= localMs ? localMs : Infinity);
    return this.zone.firstShowing(localMs - DAY_MS, firstFrom) - this.startEpochMs;
  }

  /** When the clock shows so much of the day that holds a time: 0 is its midnight, and 7 the one a week later. */
  intoDay(ms: number, days: number): number {
    return this.msAt(Math.round((Math.floor(this.localMsAt(ms) / DAY_MS) + days) * DAY_MS));
  }

  /** How much of its day the clock shows at a time, from 0 to 1. */
  shareOfDay(ms: number): number {
    const days = this.localMsAt(ms) / DAY_MS;
    return days - Math.floor(days);
  }

  /** The midnight that begins the week of a time. Weeks count from the day of the start. */
  weekAround(ms: number): number {
    const dayOf = (atMs: number) => Math.floor(this.localMsAt(atMs) / DAY_MS);
    return this.intoDay(0, Math.floor((dayOf(ms) - dayOf(0)) / 7) * 7);
  }

  /** Seven days from the one that holds a time. */
  daysFrom(ms: number, blocks: readonly Block[]): Day[] {
    return Array.from({ length: 7 }, (_, index) => {
      const [beginMs, endMs] = [this.intoDay(ms, index), this.intoDay(ms, index + 1)];
      const shareAt = (atMs: number) => (atMs <= beginMs ? 0 : atMs >= endMs ? 1 : this.shareOfDay(atMs));
      const parts = blocks
        .filter((block) => block.beginMs < endMs && block.endMs > beginMs)
        .map((block) => ({
          block,
          from: shareAt(block.beginMs),
          to: Math.max(...[block.beginMs, block.endMs].map(shareAt)),
        }));
      return { beginMs, endMs, parts };
    });
  }
}
