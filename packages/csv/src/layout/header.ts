import { type SampleRow, usedWidth, usualWidth } from './sample.js';

const MAX_TITLE_ROWS = 30;

/** A number or a date in figures. */
const isFigure = (cell: string): boolean => /^[-+(]?\.?\d[\d\s.,:/TZ+)-]*$/.test(cell);
const filledCount = ({ cells }: SampleRow): number => cells.filter((cell) => cell !== '').length;

/** Which row is the header: the first, unless the rows above the first full one are clearly no part of the table. */
export function findHeader(rows: readonly SampleRow[]): number {
  const { width } = usualWidth(rows.map(({ cells }) => usedWidth(cells)));
  const rawWidth = usualWidth(rows.map(({ cells }) => cells.length)).width;
  const index = rows.findIndex(
    (row) => row.cells.length >= rawWidth - 1 && usedWidth(row.cells) >= width && filledCount(row) > width / 2,
  );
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
