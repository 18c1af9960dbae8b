import { type ColumnSource, ConstantColumn } from '@tickframe/column-source';
import { FormulaError, type Spot } from './syntax/spot.js';

/** A checked part of a formula. */
export interface Term {
  readonly column: ColumnSource;
  readonly spot: Spot;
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
