import { settleWith } from '@tickframe/file-io/internal';
import type { CsvOptions } from '../options.js';
import { Byte } from '../scanning/ascii.js';
import { CellCursor, OPEN_QUOTE } from '../scanning/cell-cursor.js';
import { type Dialect, NO_QUOTE } from '../scanning/dialect.js';
import { readRow, type TextRow, usedWidth } from './rows.js';

/** The dialects to try on a row that `dialect` cannot read. `quotesCells` says that the file is known to quote. */
export function otherDialects(dialect: Dialect, options: CsvOptions, quotesCells: boolean): Dialect[] {
  const others: Dialect[] = [];
  if (options.escape === undefined && dialect.delimiter !== Byte.Backslash) {
    if (dialect.escapes === 'nowhere') others.push({ ...dialect, escapes: 'inQuotes' });
    if (dialect.escapes !== 'everywhere') others.push({ ...dialect, escapes: 'everywhere' });
  }
  // Text seldom holds a tab or a bar, so many programs that separate cells with them never quote.
  const mayBeBare = dialect.delimiter === Byte.Tab || dialect.delimiter === Byte.Bar;
  if (mayBeBare && options.quote === undefined && dialect.quote !== NO_QUOTE && !quotesCells)
    others.push({ ...dialect, quote: NO_QUOTE });
  return others;
}

/**
 * The first of `dialects` that gives the row at `start` a width that `fits`. Unless the bytes are all, `OPEN_QUOTE` says
 * that more of them are needed to tell.
 */
export function dialectForRow(
  bytes: Uint8Array,
  start: number,
  isAll: boolean,
  dialects: readonly Dialect[],
  fits: (row: TextRow) => boolean,
): Dialect | typeof OPEN_QUOTE | undefined {
  for (const dialect of dialects) {
    const row = readRow(bytes, start, new CellCursor(dialect));
    if (row === OPEN_QUOTE && !isAll) return OPEN_QUOTE;
    if (typeof row !== 'number' && fits(row)) return dialect;
  }
  return undefined;
}

export function hasWidth({ cells }: TextRow, least: number, most: number): boolean {
  return cells.length >= least && usedWidth(cells) <= most;
}

/** Says how a dialect that was guessed reads the file, and what settles it. */
export function guessedQuoting({ quote }: Dialect, where: string): string {
  return quote === NO_QUOTE
    ? `Quotes are read as text ${where}, since this row's do not enclose a cell. ${settleWith('quote', `none or '"'`)}`
    : `A backslash is read as an escape ${where}, since this row needs that. ${settleWith('escape', 'backslash or double')}`;
}
