// Lays out text in columns for the terminal.

import { printable, widthOf } from './terminal.ts';

type Cells = readonly string[];

/** Lines up columns with spaces. */
export function formatTable(header: Cells, rows: readonly Cells[]): string {
  return [header, ...rows].map(columnsFor(header, rows)).join('\n');
}

/** Makes the function that lays out one row. A column with nothing in it is left out. */
export function columnsFor(header: Cells, rows: readonly Cells[]): (row: Cells) => string {
  const widths = header.map((title, column) => {
    const widest = rows.reduce((width, row) => Math.max(width, widthOf(row[column] ?? '')), 0);
    return widest && Math.max(widest, title.length);
  });
  const padded = (cell: string, width = 0) => (width ? printable(cell) + ' '.repeat(width - widthOf(cell) + 2) : '');
  return (row) =>
    row
      .map((cell, column) => padded(cell, widths[column]))
      .join('')
      .trimEnd();
}
