import type { UnknownRow } from '@tickframe/table';
import { Decimal } from '@tickframe/values';
import { sameValue } from './compare-rows.js';

// Slow and plain on purpose. None of this shares code with the verbs that it checks.

/** The order of values as they read: null first and NaN last. Decimal text needs `isDecimal`. */
export function compareValues(a: unknown, b: unknown, isDecimal = false): number {
  const rank = (value: unknown): number => (value === null ? 0 : Number.isNaN(value) ? 2 : 1);
  if (rank(a) !== 1 || rank(b) !== 1) return rank(a) - rank(b);
  if (isDecimal) return Decimal.from(a as string).compare(Decimal.from(b as string));
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

/** A stable sort. */
export function sortRows(
  rows: readonly UnknownRow[],
  by: Readonly<Record<string, 'asc' | 'desc'>>,
  decimals: readonly string[] = [],
): UnknownRow[] {
  return rows.toSorted((a, b) => {
    for (const [name, direction] of Object.entries(by)) {
      const order = compareValues(a[name], b[name], decimals.includes(name));
      if (order !== 0) return direction === 'asc' ? order : -order;
    }
    return 0;
  });
}

/** The rows of each key, in order of first appearance. */
export function groupRows(rows: readonly UnknownRow[], keys: readonly string[]): UnknownRow[][] {
  const groups: UnknownRow[][] = [];
  for (const row of rows) {
    const group = groups.find(([first]) => keys.every((key) => sameValue(first[key], row[key])));
    if (group === undefined) groups.push([row]);
    else group.push(row);
  }
  return groups;
}

export function pickColumns(row: UnknownRow, names: readonly string[]): UnknownRow {
  return Object.fromEntries(names.map((name) => [name, row[name]]));
}

/** A column's values that are not null. */
export function presentValues<T = number>(rows: readonly UnknownRow[], name: string): T[] {
  return rows.map((row) => row[name] as T).filter((value) => value !== null);
}

/** The true sum of doubles, rounded once. */
export function exactSum(values: readonly number[]): number {
  const unbounded = values.filter((value) => !Number.isFinite(value));
  if (unbounded.length > 0) return unbounded.reduce((a, b) => a + b);
  return values.reduce((sum, value) => sum.plus(exactDecimal(value)), new Decimal(0n)).toNumber();
}

/** The very number that a finite double stands for. */
export function exactDecimal(value: number): Decimal {
  let doublings = 0;
  for (; !Number.isInteger(value); value *= 2) doublings++;
  return new Decimal(BigInt(value) * 5n ** BigInt(doublings), doublings);
}
