export type Cell = string | number | boolean | null;

/** Without it, Excel reads the file in a local code page. */
export const BYTE_ORDER_MARK = '\ufeff';

/** One line of RFC 4180. A text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // Where the list separator is a semicolon or a tab, a spreadsheet begins a cell after one of those too.
  const text = cell.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
