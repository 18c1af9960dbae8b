import { MAX_COLUMNS } from '@tickframe/file-io';
import { afterLineEnd } from '../scanning/ascii.js';
import { CellCursor } from '../scanning/cell-cursor.js';

const MAX_ROWS = 100;

/** A row near the top of the file that is not blank. */
export interface SampleRow {
  readonly cells: readonly string[];
  readonly isAllQuoted: boolean;
  readonly followsBlank: boolean;
  /** Where it starts, and where the next row does. */
  readonly start: number;
  readonly end: number;
}

/** The first rows of some whole lines, as `delimiter` would split them, up to the first faulty quote. */
export function sampleRows(bytes: Uint8Array, at: number, delimiter: number): SampleRow[] {
  const cursor = new CellCursor(delimiter);
  const rows: SampleRow[] = [];
  let followsBlank = false;
  while (at < bytes.length && rows.length < MAX_ROWS) {
    const start = at--;
    const cells: string[] = [];
    let isAllQuoted = true;
    do {
      at = cursor.read(bytes, at + 1);
      if (at < 0) return rows;
      // One cell over the limit is enough for the header to be refused.
      if (cells.length <= MAX_COLUMNS) cells.push(cursor.text(bytes));
      isAllQuoted &&= cursor.isQuoted;
    } while (bytes[at] === delimiter);
    at = afterLineEnd(bytes, at);
    const isBlank = usedWidth(cells) === 0;
    if (!isBlank) rows.push({ cells, isAllQuoted, followsBlank, start, end: at });
    followsBlank = isBlank;
  }
  return rows;
}

/** The number of cells, less the empty ones at the end. */
export function usedWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** The width of a table's rows, and how many have it. The later half decides if it can, as titles may outnumber the rest. */
export function usualWidth(widths: readonly number[]): { width: number; count: number } {
  const later = commonest(widths.slice(widths.length >> 1));
  return later.count > 1 ? { width: later.width, count: countOf(later.width, widths) } : commonest(widths);
}

/** In a tie, the greatest. */
function commonest(widths: readonly number[]): { width: number; count: number } {
  const counted = widths.map((width) => ({ width, count: countOf(width, widths) }));
  return counted.sort((a, b) => b.count - a.count || b.width - a.width)[0] ?? { width: 0, count: 0 };
}

function countOf(width: number, widths: readonly number[]): number {
  return widths.filter((other) => other === width).length;
}
