import type { Shape } from '../layout/shape.js';
import { utf8 } from '../scanning/ascii.js';
import type { Dialect } from '../scanning/dialect.js';

const BYTES_CHECKED = 2 ** 14;
const LINES_CHECKED = 20;

export const HIDDEN_ROWS =
  'A quoted cell starts in this row and takes in lines that look like rows of their own. ' +
  'If its quotes are only text: Set quote (--quote) to none.';

/**
 * Whether the lines of one row each look like a row of the table. Two stray quotes, such as ditto marks, make a valid cell
 * of all that lies between them.
 */
export function hidesRows(row: Uint8Array, dialect: Dialect, width: number, shape: Shape, isHeader = false): boolean {
  const lines = utf8.decode(row.subarray(0, BYTES_CHECKED)).split(/[\r\n]+/, LINES_CHECKED);
  const [first, ...others] = lines.filter((line) => line !== '');
  if (others.length === 0) return false;
  const delimiter = String.fromCharCode(dialect.delimiter);
  const isRow = (line: string, isNames = false): boolean => {
    const cells = cellsOf(line, delimiter, String.fromCharCode(dialect.quote));
    if (cells.length < Math.max(Math.min(width, 2), width / 2) || cells.slice(width).some((cell) => cell !== ''))
      return false;
    if (isNames) return cells.length >= width;
    const { matches, clashes } = shape.compare(cells.map((cell) => cell.trim()));
    if (clashes > 0 || matches > 0) return matches > clashes && (cells.length >= width || line !== first);
    return width > 1 && cells.length >= width && (shape.isSpaced || !line.includes(`${delimiter} `));
  };
  const rowCount = others.filter((line) => isRow(line)).length;
  // Whole rows between the first line and the last are proof enough.
  return 2 * rowCount >= others.length && (rowCount > 2 || isRow(first, isHeader));
}

/** Splits one line, leaving alone the delimiters between quotes that open and close on it. */
function cellsOf(line: string, delimiter: string, quote: string): string[] {
  const parts = line.split(delimiter);
  const cells: string[] = [];
  for (let i = 0; i < parts.length; i++) {
    const isOpen = parts[i].startsWith(quote) && !parts[i].slice(1).includes(quote);
    let last = i + 1;
    if (isOpen) while (last < parts.length && !parts[last].includes(quote)) last++;
    const closes = isOpen && parts[last]?.indexOf(quote) > 0 && parts[last].endsWith(quote);
    cells.push((closes ? parts.slice(i, last + 1).join(delimiter) : parts[i]).replaceAll(quote, ''));
    if (closes) i = last;
  }
  return cells;
}
