import type { ColumnType } from './types.js';

export type Comparator<T> = (a: T, b: T) => number;

/** −∞ < finite < +∞ < NaN, with −0 and +0 tied. */
export function compareNumbers(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b);
}

/** For bigints, and for text by UTF-16 code unit. */
export function compareNaturally<T extends string | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Compares the text that decimal columns hold, without parsing it. */
export function compareDecimals(a: string, b: string): number {
  const negative = a[0] === '-';
  if (negative !== (b[0] === '-')) return negative ? -1 : 1;
  const order = wholeLength(a) - wholeLength(b) || compareNaturally(a, b);
  return order === 0 ? 0 : order < 0 === negative ? 1 : -1;
}

function wholeLength(text: string): number {
  const point = text.indexOf('.');
  return point < 0 ? text.length : point;
}

/** The order of a type's values, null aside. It takes them as they read or as they are stored. */
export function comparatorOf(type: ColumnType): Comparator<unknown> {
  if (type === 'decimal') return compareDecimals as Comparator<unknown>;
  if (type === 'string' || type === 'int64' || type === 'timestampNs') return compareNaturally as Comparator<unknown>;
  return (a, b) => compareNumbers(Number(a), Number(b));
}
