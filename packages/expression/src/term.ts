import { type ColumnSource, ConstantColumn } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';
import { isConstant } from './evaluation/kernel-column.js';
import { FormulaError, type Spot } from './syntax/spot.js';

/** A test that a column holds one of `values`, or with `invert` none of them. */
export interface Match {
  readonly column: string;
  /** As they read, in the column's type. Null may be among them; NaN, which equals nothing, is not. */
  readonly values: readonly unknown[];
  readonly invert: boolean;
}

/** A number made only of literals. It is a float64 until it meets a type that holds it exactly. */
export interface Literal {
  /** Written without a fraction, so that it may be an int64. */
  readonly isWhole: boolean;
  /** Its value worked out in decimal. */
  exact(): ColumnSource;
}

/** A checked part of a formula. */
export interface Term {
  readonly column: ColumnSource;
  readonly spot: Spot;
  /** Set when the term is just a column of the table. */
  readonly name?: string;
  /** Set for `null`, which takes any type. */
  readonly isNull?: boolean;
  readonly literal?: Literal;
  readonly match?: Match;
}

export function constant(type: ColumnType, value: unknown, spot: Spot): Term {
  return { column: new ConstantColumn(type, value), spot };
}

/** The stored value of a term that is the same in every row, else `undefined`. */
export function constantOf({ column }: Term): unknown {
  return isConstant(column) ? column.stored : undefined;
}

/** The value of a term that is the same text in every row. */
export function textOf(term: Term): string | undefined {
  return term.column.type === 'string' ? ((constantOf(term) as string | null) ?? undefined) : undefined;
}

/** The term's column, whose type must pass `accepts`. `null` is given the type `usual`. */
export function columnOf(
  term: Term,
  user: string,
  usual: ColumnType,
  accepts = (type: ColumnType): boolean => type === usual,
): ColumnSource {
  if (term.isNull) return new ConstantColumn(usual, null);
  if (accepts(term.column.type)) return term.column;
  throw typeError(`${user} cannot take ${term.column.type}. Give it ${usual}.`, term.spot);
}

export function typeError(problem: string, spot: Spot): FormulaError {
  return new FormulaError('FORMULA_TYPE', problem, spot);
}
