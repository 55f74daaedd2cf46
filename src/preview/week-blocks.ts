// A week's dayparts as the page draws them: blocks, laid out by local day, and a summary of their gaps.

import type { Daypart } from '../analysis/dayparts.ts';
import { nameOf } from '../analysis/names.ts';
import { count, formatLength, type LocalTime } from '../analysis/wording.ts';
import type { TimedElement } from '../smil/document.ts';
import { describeSchedule } from '../smil/schedule/describe.ts';
import { MINUTE_MS } from '../smil/values/clock.ts';
import type { LocalCalendar } from './calendar.ts';

const NAMES_IN_A_TITLE = 2;

/** A daypart as plain data, which a worker can send. Times are milliseconds since the start. */
export interface WeekBlock {
  readonly beginMs: number;
  readonly endMs: number;
  /** `regular` is what plays while no schedule applies. */
  readonly kind: 'gap' | 'regular' | 'scheduled' | 'unchecked';
  /** The same for dayparts with the same schedules. */
  readonly title: string;
  /** Each plain schedule that applies, in its author's words, such as `lunch: Daily 11:30–14:00`. */
  readonly schedules?: readonly string[];
  /** The `order` of the first element that the title names. */
  readonly order?: number | undefined;
}

export interface WeekDay {
  readonly beginMs: number;
  readonly endMs: number;
  readonly parts: readonly {
    readonly block: WeekBlock;
    /** Where the block lies on this day, from 0 at its midnight to 1 at the next. */
    readonly from: number;
    readonly to: number;
    /** Such as `08:00–14:00`. */
    readonly hours: string;
  }[];
}

/** Covers exactly the range. Where the dayparts end early, the rest is one `unchecked` block. */
export function blocksOf(dayparts: Iterable<Daypart>, range: { fromMs: number; untilMs: number }): WeekBlock[] {
  const blocks = [...dayparts]
    .filter(({ beginMs }) => beginMs < range.untilMs)
    .map((daypart) => blockOf({ ...daypart, endMs: Math.min(daypart.endMs, range.untilMs) }));
  const beginMs = blocks.at(-1)?.endMs ?? range.fromMs;
  if (beginMs < range.untilMs) blocks.push({ beginMs, endMs: range.untilMs, kind: 'unchecked', title: 'Not checked' });
  return blocks;
}

function blockOf({ beginMs, endMs, isEmpty, schedules }: Daypart): WeekBlock {
  if (isEmpty) return { beginMs, endMs, kind: 'gap', title: 'Nothing plays' };
  if (schedules.size === 0) return { beginMs, endMs, kind: 'regular', title: 'Regular content' };
  const elements = [...schedules].sort((a, b) => a.order - b.order);
  const names = elements.slice(0, NAMES_IN_A_TITLE).map(titleOf);
  const more = elements.length > names.length ? ` +${elements.length - names.length}` : '';
  const described = elements.flatMap((element) =>
    element.timing.schedule ? `${labelOf(element)}: ${describeSchedule(element.timing.schedule)}` : [],
  );
  const title = names.join(', ') + more;
  return { beginMs, endMs, kind: 'scheduled', title, schedules: described, order: elements[0]?.order };
}

/** A container without an id is best known by its schedule. */
function titleOf(element: TimedElement): string {
  const { schedule } = element.timing;
  return schedule && nameOf(element).startsWith('<') ? describeSchedule(schedule) : labelOf(element);
}

function labelOf(element: TimedElement): string {
  const name = nameOf(element);
  return name.startsWith('<') ? `${name} line ${element.location.line}` : name;
}

/** Seven days, from the one that holds `fromMs`. */
export function daysOf(blocks: readonly WeekBlock[], fromMs: number, calendar: LocalCalendar): WeekDay[] {
  const timeOf = (ms: number) =>
    new Date(calendar.localMsAt(ms)).toISOString().slice(11, 16) + calendar.zoneSuffixAt(ms);
  return Array.from({ length: 7 }, (_, index) => {
    const [beginMs, endMs] = [calendar.midnightOf(fromMs, index), calendar.midnightOf(fromMs, index + 1)];
    const parts = blocks
      .filter((block) => block.beginMs < endMs && block.endMs > beginMs)
      .map((block) => {
        const firstMs = Math.max(beginMs, block.beginMs);
        const reachesMidnight = block.endMs >= endMs;
        return {
          block,
          from: firstMs === beginMs ? 0 : calendar.positionInDay(firstMs),
          to: reachesMidnight ? 1 : calendar.positionInDay(block.endMs),
          hours: `${timeOf(firstMs)}–${reachesMidnight ? '24:00' : timeOf(block.endMs)}`,
        };
      });
    return { beginMs, endMs, parts };
  });
}

interface WeekSummary {
  readonly level: 'good' | 'warning' | 'bad';
  readonly text: string;
}

/** It is `good` only if the whole week was checked and has no gap. */
export function summaryOf(blocks: readonly WeekBlock[], local: LocalTime): WeekSummary {
  const gaps = blocks.filter(({ kind }) => kind === 'gap');
  const unchecked = blocks.find(({ kind }) => kind === 'unchecked');
  const caveat = unchecked && `Not checked from ${local.moment(unchecked.beginMs)}`;
  if (gaps.length === 0) return caveat ? { level: 'warning', text: caveat } : { level: 'good', text: 'No gaps' };

  const emptyMs = gaps.reduce((sumMs, { beginMs, endMs }) => sumMs + endMs - beginMs, 0);
  const found = `${count(gaps.length, 'gap')}, empty for ${formatLength(Math.round(emptyMs / MINUTE_MS) * MINUTE_MS)}`;
  return { level: 'bad', text: caveat ? `${found}. ${caveat}` : found };
}
