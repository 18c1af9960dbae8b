import { namesLabels } from '../column-names.js';
import { type TextRow, usedWidth } from './rows.js';
import { isValue, lookOf, Shape } from './shape.js';

const isYear = (cell: string): boolean => /^(?:1[89]|2[01])\d\d$/.test(cell);
/** `A017` and `B250` have the same pattern. */
const patternOf = (cell: string): string => cell.replace(/\d/g, '0').replace(/\p{L}/gu, 'a');

/** Whether the first row has names or values. Numbers can be names, such as years or strikes, so some rows are `doubtful`. */
export function roleOfFirstRow({ cells }: TextRow, below: readonly TextRow[]): 'names' | 'doubtful' | 'values' {
  const shape = new Shape(below);
  const looks = cells.map(lookOf);
  const isAlike = (i: number): boolean => below.length === 0 || shape.lookAt(i) === looks[i];
  const values = [...cells.keys()].filter((i) => isValue(looks[i]) && isAlike(i));
  const isLikeBelow = (cell: string, i: number): boolean => {
    if (cell === '' || isValue(looks[i]) || below.length === 0) return false;
    if (looks[i] === 'empty' && isValue(shape.lookAt(i))) return true;
    if (below.some((row) => row.cells[i] === cell && row.cells.some((other, j) => other !== cells[j]))) return true;
    return /\d\d/.test(cell) && below.every((row) => patternOf(row.cells[i] ?? '') === patternOf(cell));
  };
  const texts = [...cells.keys()].filter((i) => isLikeBelow(cells[i], i));
  if (values.length === 0 && texts.length === 0) return 'names';
  if (shape.compare(cells).clashes > 0) return 'names';

  if (below.length > 0 && values.some((i) => looks[i] === 'date')) return 'values';
  if (values.length > 0 && texts.some((i) => looks[i] === 'text' && below[0].cells[i] === cells[i])) return 'values';
  const isPlainName = (cell: string, i: number): boolean =>
    !cell.includes(' ') && !texts.includes(i) && namesLabels(cell);
  if (cells.some(isPlainName) && (values.length !== 1 || isYear(cells[values[0]]))) return 'names';
  if (texts.length > 0) return 'doubtful';
  return isSeriesOfNames(cells, values, below) ? 'names' : 'doubtful';
}

/** Years in order above other numbers, or the 0, 1, 2… that pandas gives to columns without names. */
function isSeriesOfNames(cells: readonly string[], columns: readonly number[], below: readonly TextRow[]): boolean {
  const names = columns.map((i) => cells[i]);
  const under = below.flatMap((row) => columns.map((i) => row.cells[i] ?? ''));
  if (names.every((name, i) => name === String(i))) {
    const hasIndex = cells[0] === '';
    return hasIndex || (names.length > 1 && under.some((cell) => !/^\d*$/.test(cell)));
  }
  const steps = new Set(names.slice(1).map((name, i) => Math.sign(Number(name) - Number(names[i]))));
  return names.every(isYear) && steps.size === 1 && !steps.has(0) && !(under.length > 0 && under.every(isYear));
}

/** Which column has no name, when every row has one cell more than the header. R leaves out the name of the first. */
export function unnamedColumn(header: TextRow, below: readonly TextRow[]): 'first' | 'last' | undefined {
  const width = header.cells.length + 1;
  if (below.length === 0 || below.some(({ cells }) => cells.length !== width)) return undefined;
  const fullCount = below.filter(({ cells }) => usedWidth(cells) === width).length;
  const isDistinct = new Set(below.map(({ cells }) => cells[0])).size === below.length;
  const isQuoted = header.quotedCount === width - 1 && below.every(({ quotedCount }) => quotedCount > 0);
  if (isQuoted && isDistinct && fullCount > 0) return 'first';
  // Otherwise these are rows that are too long, or a header below a title.
  if (below.length < 2 || 2 * fullCount < below.length) return undefined;
  if (!header.hasSpace && below.every(({ hasSpace }) => hasSpace)) return undefined;
  if (new Shape(below.slice(1)).isNamedBy(below[0].cells) || below[0].cells.filter(namesLabels).length > 1)
    return undefined;
  const shape = new Shape(below);
  // One column of numbers such as 1,5 is split in the same way.
  if (width === 2 && shape.lookAt(0) === 'number') return undefined;
  const namesFirst = namesLabels(header.cells[0]) && shape.lookAt(0) !== 'number' && shape.lookAt(1) === 'number';
  if (isDistinct && !namesFirst) return 'first';
  return below.every(hasSplitNumber) ? undefined : 'last';
}

/** As an unquoted `1,234.50` gives. */
function hasSplitNumber({ cells }: TextRow): boolean {
  return cells.some((cell, i) => /^\d{3}(?:\.\d+)?$/.test(cell) && /^\D{0,2}\d{1,3}$/.test(cells[i - 1] ?? ''));
}
