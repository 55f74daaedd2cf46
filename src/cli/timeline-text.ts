// The text form of `timeline`: a day-by-day listing in local time, and each item's air time.

import { count, formatLength, type LocalTime } from '../analysis/wording.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import type { Media } from '../smil/document.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import type { PresenceSpan } from '../timing/simulation.ts';
import { foldRepeats } from './fold-repeats.ts';
import { columnsFor, formatTable } from './table.ts';
import type { Paint } from './terminal.ts';

/** A shorter listing is printed in full. */
const FOLDS_FROM_ROWS = 300;
const MAX_SRC_LENGTH = 80;

export interface Window {
  readonly fromMs: number;
  readonly untilMs: number;
}

/** A span, or a time in which there is none. */
type ListingRow = Pick<PresenceSpan, 'beginMs' | 'endMs'> & Partial<PresenceSpan>;

export function formatTimeline(spans: readonly PresenceSpan[], window: Window, local: LocalTime, paint: Paint): string {
  const heading = `From ${local.moment(window.fromMs)} to ${local.moment(window.untilMs)}, ${local.timeZone}`;
  if (spans.length === 0) return `${heading}\n\nNothing plays in this time.`;
  return [heading, listing(withGaps(spans, window), local, paint), airTimes(spans, window, paint)].join('\n\n');
}

function withGaps(spans: readonly PresenceSpan[], { fromMs, untilMs }: Window): ListingRow[] {
  const rows: ListingRow[] = [];
  let filledMs = fromMs;
  for (const span of spans) {
    if (span.beginMs - filledMs >= SECOND_MS) rows.push({ beginMs: filledMs, endMs: span.beginMs });
    rows.push(span);
    filledMs = Math.max(filledMs, span.endMs);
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

/** An item is on air while it plays, and while its picture is held. Going on after a pause is no new play. */
function airTimes(spans: readonly PresenceSpan[], { fromMs, untilMs }: Window, paint: Paint): string {
  const totals = new Map<string, { element: Media; plays: number; airMs: number; last?: PresenceSpan }>();
  for (const span of spans) {
    const { element, state, beginMs, endMs } = span;
    // A dialect's copies of one element are one item.
    const key = `${element.order} ${element.source?.url}`;
    const total = totals.get(key) ?? { element, plays: 0, airMs: 0 };
    const { last } = total;
    const goesOn = last?.endMs === beginMs && last.state !== state && last.state !== 'frozen';
    if (!goesOn && state !== 'paused') total.plays++;
    if (state === 'playing' || (state === 'frozen' && traitsOf(element).isVisual)) total.airMs += endMs - beginMs;
    total.last = span;
    totals.set(key, total);
  }
  const rows = [...totals.values()]
    .sort((a, b) => b.airMs - a.airMs)
    .map(({ element, plays, airMs }) => {
      const share = `${((100 * airMs) / (untilMs - fromMs)).toFixed(1)}%`;
      return [formatLength(airMs), share, String(plays), element.region ?? '', element.id ?? '', nameOf(element)];
    });
  const [header = '', ...lines] = formatTable(['total', 'share', 'plays', 'region', 'id', 'src'], rows).split('\n');
  return [paint('bold', 'Air time'), paint('dim', `  ${header}`), ...lines.map((line) => `  ${line}`)].join('\n');
}

function nameOf({ source, tag }: Media): string {
  if (!source) return `<${tag}>`;
  return source.src.length > MAX_SRC_LENGTH ? `${source.src.slice(0, 38)}…${source.src.slice(-41)}` : source.src;
}
