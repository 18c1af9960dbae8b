import type { Result } from './suite.js';

type Value = number | string | boolean | null;
type Columns = readonly (readonly Value[])[];

/** Engines add in different orders, so fractions need agree only to nine digits, or to nine places near zero. */
const TOLERANCE = 1e-9;

/** How Tickframe's result differs from DuckDB's, or null if they have the same rows and columns in any order. */
export function differenceOf(ours: Result, theirs: Result): string | null {
  const [ourNames, theirNames] = [ours, theirs].map((result) => Object.keys(result).sort());
  if (ourNames.join() !== theirNames.join()) return `columns ${ourNames.join()} against ${theirNames.join()}`;
  const [ourSize, theirSize] = [ours, theirs].map((result) => Object.values(result)[0]?.length ?? 0);
  if (ourSize !== theirSize) return `${ourSize} rows against ${theirSize}`;
  if (ourSize === 0) return 'no rows on either side, so nothing was checked';

  // Rounding can swap two near fractions, so the exact columns come first in the order that pairs the rows.
  const pairs = ourNames
    .map((name) => ({ name, a: Array.from(ours[name], comparable), b: Array.from(theirs[name], comparable) }))
    .map((pair) => ({ ...pair, isExact: !pair.a.some(isFraction) && !pair.b.some(isFraction) }))
    .sort((x, y) => Number(y.isExact) - Number(x.isExact));
  const [a, b] = [pairs.map((pair) => pair.a), pairs.map((pair) => pair.b)];
  if (a.every((column, c) => column.every((value, row) => agree(value, b[c][row])))) return null;

  const [ourRows, theirRows] = [sortedRows(a), sortedRows(b)];
  const at = ourRows.findIndex((row, i) => a.some((column, c) => !agree(column[row], b[c][theirRows[i]])));
  if (at < 0) return null;
  const shown = (columns: Columns, row: number): string =>
    `{ ${pairs.map(({ name }, c) => `${name}: ${columns[c][row]}`).join(', ')} }`;
  return `${shown(a, ourRows[at])} against ${shown(b, theirRows[at])}`;
}

/** The engines differ in which whole numbers they give as bigints. */
function comparable(value: unknown): Value {
  if (value instanceof Date) return value.getTime();
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}n`;
  if (typeof value === 'object' && value !== null) return JSON.stringify(value);
  return Number.isNaN(value) ? 'NaN' : (value as Value);
}

function isFraction(value: Value): boolean {
  return typeof value === 'number' && Number.isFinite(value) && !Number.isInteger(value);
}

/** Two whole numbers must be equal: nine digits would let a time be out by many minutes. */
function agree(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a !== 'number' || typeof b !== 'number' || !(isFraction(a) || isFraction(b))) return false;
  return Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));
}

function sortedRows(columns: Columns): number[] {
  return Array.from(columns[0].keys()).sort((i, j) => {
    for (const column of columns) {
      const [a, b] = [column[i], column[j]];
      if (agree(a, b)) continue;
      if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
      return a! < b! ? -1 : 1;
    }
    return 0;
  });
}
