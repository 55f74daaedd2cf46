// The text form of `timeline`: a day-by-day listing in local time, and each item's air time.

import type { AirTime, ItemAirTime } from '../analysis/air-time.ts';
import { count, formatLength, type LocalTime, weekdayOf } from '../analysis/wording.ts';
import type { Media } from '../smil/document.ts';
import { nestedBodyOf } from '../smil/elements.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import type { PresenceSpan } from '../timing/simulation.ts';
import { foldRepeats } from './fold-repeats.ts';
import { columnsFor, formatTable } from './table.ts';
import type { Paint } from './terminal.ts';

/** A shorter listing is printed in full. */
const FOLDS_FROM_ROWS = 300;
const MAX_SRC_LENGTH = 80;
const AIR_TIME_HEADER = ['total', 'share', 'plays', 'region', 'id', 'src'];

export interface TimelineReport {
  readonly fromMs: number;
  readonly untilMs: number;
  readonly spans: readonly PresenceSpan[];
  readonly airTimes: readonly ItemAirTime[];
  /** By local date, in order. */
  readonly dayLengthsMs: ReadonlyMap<string, number>;
}

/** A span, or a time in which there is none. */
type ListingRow = Pick<PresenceSpan, 'beginMs' | 'endMs'> & Partial<PresenceSpan>;

export function formatTimeline(report: TimelineReport, local: LocalTime, paint: Paint): string {
  const heading = `From ${local.moment(report.fromMs)} to ${local.moment(report.untilMs)}, ${local.timeZone}`;
  if (report.spans.length === 0) return `${heading}\n\nNothing plays in this time.`;
  const byDay = report.dayLengthsMs.size > 1 ? [airTimeByDay(report, paint)] : [];
  return [heading, listing(withGaps(report), local, paint), ...byDay, totalAirTime(report, paint)].join('\n\n');
}

function withGaps({ spans, fromMs, untilMs }: TimelineReport): ListingRow[] {
  const rows: ListingRow[] = [];
  let filledMs = fromMs;
  for (const span of spans) {
    if (span.beginMs - filledMs >= SECOND_MS) rows.push({ beginMs: filledMs, endMs: span.beginMs });
    rows.push(span);
    // A nested playlist fills the screen only with its own items, which follow.
    filledMs = Math.max(filledMs, nestedBodyOf(span.element) ? span.beginMs : span.endMs);
  }
  return untilMs - filledMs >= SECOND_MS ? [...rows, { beginMs: filledMs, endMs: untilMs }] : rows;
}

function listing(rows: readonly ListingRow[], local: LocalTime, paint: Paint): string {
  const keyOf = ({ element, state, beginMs, endMs }: ListingRow) => `${element?.order} ${state} ${endMs - beginMs}`;
  const entries = rows.length < FOLDS_FROM_ROWS ? rows : foldRepeats(rows, keyOf);
  const cells = entries.map((entry) => {
    if ('times' in entry) return [];
    const { element, state, beginMs, endMs } = entry;
    const what = element ? [element.region ?? '', element.id ?? '', nameOf(element)] : ['', '', '(nothing)'];
    return [local.time(beginMs), formatLength(endMs - beginMs), ...what, state === 'playing' ? '' : (state ?? '')];
  });
  const header = ['time', 'for', 'region', 'id', 'src', ''];
  const line = columnsFor(header, cells);

  let day = '';
  return entries
    .flatMap((entry, index) => {
      if ('times' in entry) {
        const subject = entry.length === 1 ? 'this repeats' : `these ${entry.length} repeat`;
        return paint(
          'dim',
          `  … ${subject} ${count(entry.times, 'more time')}, until ${local.moment(entry.last.endMs)}`,
        );
      }
      const row = `  ${line(cells[index] ?? [])}`;
      const text = !entry.element ? paint('yellow', row) : entry.state === 'playing' ? row : paint('dim', row);
      const before = day;
      day = `${local.weekday(entry.beginMs)} ${local.date(entry.beginMs)}`;
      if (day === before) return text;
      return before ? ['', paint('bold', day), text] : [paint('bold', day), paint('dim', `  ${line(header)}`), text];
    })
    .join('\n');
}

function totalAirTime({ airTimes, fromMs, untilMs }: TimelineReport, paint: Paint): string {
  const rows = airTimes.map((item) => airTimeCells(item.element, item, untilMs - fromMs));
  return titledTable('Air time', AIR_TIME_HEADER, rows, paint);
}

function airTimeByDay({ airTimes, dayLengthsMs }: TimelineReport, paint: Paint): string {
  const rows = [...dayLengthsMs].flatMap(([date, lengthMs]) =>
    airTimes.flatMap(({ element, days }) => {
      const airTime = days.get(date);
      return airTime ? [[`${weekdayOf(date)} ${date}`, ...airTimeCells(element, airTime, lengthMs)]] : [];
    }),
  );
  return titledTable('Air time by day', ['day', ...AIR_TIME_HEADER], rows, paint);
}

function airTimeCells(element: Media, { durationMs, plays }: AirTime, periodMs: number): string[] {
  const share = `${((100 * durationMs) / periodMs).toFixed(1)}%`;
  return [formatLength(durationMs), share, String(plays), element.region ?? '', element.id ?? '', nameOf(element)];
}

function titledTable(title: string, header: readonly string[], rows: readonly string[][], paint: Paint): string {
  const [headerLine = '', ...lines] = formatTable(header, rows).split('\n');
  return [paint('bold', title), paint('dim', `  ${headerLine}`), ...lines.map((line) => `  ${line}`)].join('\n');
}

function nameOf({ source, tag }: Media): string {
  if (!source) return `<${tag}>`;
  return source.src.length > MAX_SRC_LENGTH ? `${source.src.slice(0, 38)}…${source.src.slice(-41)}` : source.src;
}
