// The CSV exports of plays and of their daily totals.

import type { Total } from '../protocol/views.ts';
import type { DatedPlay } from './play-store.ts';

type CsvCell = string | number | boolean | null;

/** Without it, Excel reads the file in a local code page. */
const BYTE_ORDER_MARK = '\ufeff';

export function* totalsCsv(totals: readonly Total[]): Generator<string> {
  yield BYTE_ORDER_MARK + csvLine(['day', 'item', 'plays', 'completed', 'seconds']);
  yield totals
    .map(({ day, item, plays, completed, shownMs }) => csvLine([day, item, plays, completed, shownMs / 1000]))
    .join('');
}

/** Yields the heading, and then one chunk for each batch of plays. */
export function* playsCsv(batches: Iterable<readonly DatedPlay[]>): Generator<string> {
  yield BYTE_ORDER_MARK +
    csvLine('day screen contentId src itemId region began ended seconds completed fault id'.split(' '));
  for (const plays of batches) yield plays.map((play) => csvLine(cellsOf(play))).join('');
}

function cellsOf(play: DatedPlay): CsvCell[] {
  const { day, screen, contentId, src, itemId, region, shownMs, completed, fault, id } = play;
  const [began, ended] = [new Date(play.beganAtMs).toJSON(), new Date(play.endedAtMs).toJSON()];
  return [day, screen, contentId, src, itemId, region, began, ended, shownMs / 1000, completed, fault, id];
}

/** One line of RFC 4180. A text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

function csvCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // Where the list separator is a semicolon or a tab, a spreadsheet begins a cell after one of those too.
  const text = cell.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
