import type { ColumnInfo } from 'tickframe';
import type { Summary } from './messages.js';

export const isNumeric = ({ type }: ColumnInfo): boolean => /^(int|float|decimal)/.test(type);

/** The name of each aggregate's column, with its operation and input. Repeats count once. */
export function aggregatesOf({ aggregates }: Summary) {
  return [...new Map(aggregates.map((one) => [`${one.operation}(${one.column})`, one]))];
}

export const COUNT_COLUMN = 'count()';
