import { type ColumnSource, ConstantColumn } from '@tickframe/column-source';
import { FormulaError, type Spot } from './syntax/spot.js';

/** A test that a column holds one of `values`, or with `invert` none of them. */
export interface Match {
  readonly column: string;
  /** As they read, in the column's type. Null may be among them; NaN, which equals nothing, is not. */
  readonly values: readonly unknown[];
  readonly invert: boolean;
}

/** A checked part of a formula. */
export interface Term {
  readonly column: ColumnSource;
  readonly spot: Spot;
  readonly match?: Match;
  /** The digits of a number literal, which takes its type from what it meets. */
  readonly digits?: string;
}

/** The stored value of a term that is the same in every row, else `undefined`. */
export function constantOf({ column }: Term): unknown {
  return column instanceof ConstantColumn ? column.stored : undefined;
}

export function typeError(problem: string, spot: Spot): FormulaError {
  return new FormulaError('FORMULA_TYPE', problem, spot);
}
