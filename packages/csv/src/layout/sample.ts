import type { CsvOptions } from '../options.js';
import { Byte, nextLine } from '../scanning/ascii.js';
import { CellCursor, OPEN_QUOTE, STRAY_QUOTE } from '../scanning/cell-cursor.js';
import { type Dialect, dialectOf, NO_QUOTE, startsComment } from '../scanning/dialect.js';
import { dialectForRow, hasWidth, otherDialects } from './quoting.js';
import { readRow, type TextRow, usedWidth } from './rows.js';

const MAX_ROWS = 100;

/** Some whole lines at the top of a file. */
export interface Head {
  readonly bytes: Uint8Array;
  /** Whether no more will follow. */
  readonly isAll: boolean;
}

/** The first rows that are not blank, up to the first faulty quote. */
export interface Sample {
  readonly dialect: Dialect;
  readonly rows: readonly TextRow[];
  /** Where the row starts that the usual quoting could not read, if the dialect is a guess. */
  readonly guessedAt?: number;
  /** Whether that guess leaves room for doubt. */
  readonly isDoubtful?: boolean;
}

/** The rows from `at` on, as `delimiter` splits them, with the quoting that they need. */
export function sampleOf({ bytes, isAll }: Head, at: number, delimiter: string, options: CsvOptions): Sample {
  const dialect = dialectOf(delimiter, options);
  const { rows, fault, end } = readRows(bytes, at, dialect);
  const hasEscape = ({ start, end }: TextRow): boolean => bytes.subarray(start, end).includes(Byte.Backslash);
  const widestOf = (some: readonly TextRow[]): number => Math.max(...some.map(({ cells }) => cells.length));
  const isWider = (row: TextRow, i: number): boolean =>
    row.cells.length > rows[i - 1].cells.length && row.cells.length > widestOf(rows.slice(0, i));
  const wide = rows.findIndex((row, i) => i > 0 && isWider(row, i) && hasEscape(row));
  if (wide < 0 && fault !== STRAY_QUOTE && !(fault === OPEN_QUOTE && isAll)) return { dialect, rows };

  const above = wide < 0 ? rows : rows.slice(0, wide);
  const start = wide < 0 ? end : rows[wide].start;
  const width = above.length > 0 ? widestOf(above) : Infinity;
  const least = wide < 0 ? Math.min(2, width) : width;
  // A quote that opens on the last line is more likely the sign of a file cut short.
  const isCut = fault === OPEN_QUOTE && nextLine(bytes, end) === bytes.length;
  const others = otherDialects(dialect, options, isCut || (above[0]?.quotedCount ?? 0) > 0);
  const other = dialectForRow(bytes, start, isAll, others, (row) => hasWidth(row, least, width));
  if (typeof other !== 'object') return { dialect, rows };
  const again = readRows(bytes, at, other);
  const isSame = above.every((row, i) => row.cells.length === again.rows[i]?.cells.length);
  if (!isSame || again.end < end) return { dialect, rows };
  const hasQuotedCells = other.quote === NO_QUOTE && again.rows.some(({ cells }) => cells.some(isEnclosed));
  const isDoubtful =
    other.escapes === 'everywhere' || hasQuotedCells || (other.quote === NO_QUOTE && fault === OPEN_QUOTE);
  return { dialect: other, rows: again.rows, guessedAt: start, isDoubtful };
}

function isEnclosed(cell: string): boolean {
  return /^"(?:[^"]|"")*"$/.test(cell.slice(0, 10_000));
}

function readRows(bytes: Uint8Array, at: number, dialect: Dialect): { rows: TextRow[]; end: number; fault?: number } {
  const cursor = new CellCursor(dialect);
  const rows: TextRow[] = [];
  let followsBlank = false;
  while (at < bytes.length && rows.length < MAX_ROWS) {
    if (startsComment(bytes, at, dialect)) {
      at = nextLine(bytes, at);
      continue;
    }
    const row = readRow(bytes, at, cursor, followsBlank);
    if (typeof row === 'number') return { rows, end: at, fault: row };
    followsBlank = usedWidth(row.cells) === 0;
    if (!followsBlank) rows.push(row);
    at = row.end;
  }
  return { rows, end: at };
}
