import { filledCount, type TextRow, usedWidth, usualWidth } from './rows.js';
import { Shape } from './shape.js';

const MAX_TITLE_ROWS = 30;

/** A number or a date in figures. */
const isFigure = (cell: string): boolean => /^[-+(]?\.?\d[\d\s.,:/TZ+)-]*$/.test(cell);

/** The first row near the top that has names above the values of the next. */
export function namedRow(rows: readonly TextRow[]): TextRow | undefined {
  return rows.slice(0, MAX_TITLE_ROWS).find(({ cells }, i) => {
    const width = rows[i + 1]?.cells.length ?? 0;
    return width > 1 && width <= cells.length && new Shape([rows[i + 1]]).isNamedBy(cells);
  });
}

/** Without the lines of prose at the end, which can outnumber the rows of a short table. */
export function withoutNotes(rows: readonly TextRow[]): readonly TextRow[] {
  const last = rows.findLastIndex(({ cells, isSpaced }) => cells.length > 1 && !isSpaced);
  const isTable = last > 0 && rows[last - 1].cells.length >= rows[last].cells.length;
  if (!isTable || rows.at(-1)!.cells.length === rows[last].cells.length) return rows;
  return rows.slice(0, last + 1);
}

/** Which row is the header: the first, unless the rows above the first full one are clearly no part of the table. */
export function findHeader(rows: readonly TextRow[]): number {
  // A title must not pass for the header because most rows have only one value.
  const firstSplit = rows.find(({ cells }) => cells.length > 1);
  const least = firstSplit !== undefined && firstSplit !== rows[0] && filledCount(firstSplit) > 1 ? 2 : 0;
  const usual = usualWidth(rows.map(({ cells }) => usedWidth(cells))).width;
  const rawWidth = usualWidth(rows.map(({ cells }) => cells.length)).width;
  const width = rawWidth > 1 ? Math.max(least, usual) : usual;
  const index = rows.findIndex(
    (row) => row.cells.length >= rawWidth - 1 && usedWidth(row.cells) >= width && filledCount(row) > width / 2,
  );
  if (index === 0 && usedWidth(rows[0].cells) > rawWidth) return belowWideTitles(rows);
  if (index <= 0 || index > MAX_TITLE_ROWS) return 0;
  const { cells, followsBlank } = rows[index];
  if (cells.every((cell) => cell === '' || isFigure(cell))) return 0;
  const above = rows.slice(0, index);
  if (above.some((row) => usedWidth(row.cells) > 1 && isFigure(row.cells[0]))) return 0;
  const isBelowTitles = above.every((row) => usedWidth(row.cells) === 1);
  // Names can be figures, such as years, but then only a plain title is skipped.
  if (cells.some(isFigure)) return isBelowTitles && (followsBlank || width > 2) ? index : 0;
  const namesFigures = cells.some((cell, i) => cell !== '' && isFigure(rows[index + 1]?.cells[i] ?? ''));
  const isBelowSparse = above.every((row) => row.cells.length < rawWidth || filledCount(row) <= width / 2);
  return isBelowTitles || followsBlank || (namesFigures && isBelowSparse) ? index : 0;
}

/** The commas of a title can make it wider than the table. It could also be a header above short rows. */
function belowWideTitles(rows: readonly TextRow[]): number {
  const header = namedRow(rows.slice(1));
  if (header === undefined || !(header.followsBlank || (rows[0].isSpaced && !header.isSpaced))) return 0;
  const index = rows.indexOf(header);
  const isTable = rows.slice(index).every(({ cells }) => cells.length <= header.cells.length);
  return isTable && !rows.slice(0, index).some(({ cells }) => isFigure(cells[0])) ? index : 0;
}
