import { MAX_COLUMNS } from '@tickframe/file-io';
import { afterLineEnd, Byte } from '../scanning/ascii.js';
import type { CellCursor } from '../scanning/cell-cursor.js';

/** A row as strings. Only the few rows that decide something are read in this slow way. */
export interface TextRow {
  readonly cells: readonly string[];
  readonly quotedCount: number;
  /** Whether a space follows each delimiter, as it follows the commas of a sentence. */
  readonly isSpaced: boolean;
  /** Whether a space follows any. */
  readonly hasSpace: boolean;
  readonly followsBlank: boolean;
  /** Where it starts, and where the next row does. */
  readonly start: number;
  readonly end: number;
}

/** The row at `start`, or the cursor's fault. */
export function readRow(bytes: Uint8Array, start: number, cursor: CellCursor, followsBlank = false): TextRow | number {
  const cells: string[] = [];
  let quotedCount = 0;
  let spaces = 0;
  let at = start - 1;
  do {
    if (at >= start && bytes[at + 1] === Byte.Space) spaces++;
    at = cursor.read(bytes, at + 1);
    if (at < 0) return at;
    // One cell over the limit is enough for the header to be refused.
    if (cells.length <= MAX_COLUMNS) cells.push(cursor.text(bytes));
    if (cursor.isQuoted) quotedCount++;
  } while (bytes[at] === cursor.dialect.delimiter);
  const hasSpace = spaces > 0;
  const isSpaced = hasSpace && spaces >= cells.length - 1;
  return { cells, quotedCount, isSpaced, hasSpace, followsBlank, start, end: afterLineEnd(bytes, at) };
}

/** The number of cells, less the empty ones at the end. */
export function usedWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

export function filledCount({ cells }: TextRow): number {
  return cells.filter((cell) => cell !== '').length;
}

/** The width of a table's rows, and how many have it. The later half decides if it can, as titles may outnumber the rest. */
export function usualWidth(widths: readonly number[]): { width: number; count: number } {
  const later = commonest(widths.slice(widths.length >> 1));
  if (later.count <= 1) return commonest(widths);
  return { width: later.width, count: widths.filter((width) => width === later.width).length };
}

/** In a tie, the greatest. */
function commonest(widths: readonly number[]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { width, count };
}
