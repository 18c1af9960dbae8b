import type { ColumnSource } from '@tickframe/column-source';
import { type ColumnType, isInteger, isNumeric, isTime } from '@tickframe/values';
import { isOrdinaryNumber } from '@tickframe/values/internal';
import type { Spot } from '../syntax/spot.js';
import { type Term, textOf, typeError } from '../term.js';
import { beside, storedAs } from './by-value.js';
import { alwaysFits, cast } from './casts.js';

/** The type in which numbers are added. */
export function arithmeticType(terms: readonly Term[]): 'float64' | 'int64' | 'decimal' {
  const isWhole = ({ column, literal, isNull }: Term): boolean => literal?.isWhole ?? isNull ?? isInteger(column.type);
  const has = (type: ColumnType): boolean => terms.some(({ column }) => column.type === type);
  const isExact = (term: Term): boolean =>
    isWhole(term) || term.literal !== undefined || term.column.type === 'decimal';
  if (has('decimal') && terms.every(isExact)) return 'decimal';
  return has('int64') && terms.every(isWhole) ? 'int64' : 'float64';
}

/**
 * Brings two terms to one type and gives them to `combine`, which picks one or the other for each row. When both are
 * literals so is the result, which keeps `Qty * (Buy ? 1 : -1)` exact.
 */
export function either(
  first: Term,
  second: Term,
  spot: Spot,
  combine: (first: ColumnSource, second: ColumnSource) => ColumnSource,
): Term {
  const read = (term: Term, other: Term): Term => (textOf(term) === undefined ? term : beside(term, other.column.type));
  const terms = [read(first, second), read(second, first)];
  const type = commonType(terms[0], terms[1], spot);
  const as = (to: ColumnType): ColumnSource => combine(cast(terms[0], to), cast(terms[1], to));
  const term = { column: as(type), spot };
  if (first.isNull && second.isNull) return { ...term, isNull: true };
  if (!terms.every(({ literal, isNull }) => literal ?? isNull)) return term;
  const isWhole = terms.every(({ literal }) => literal?.isWhole ?? true);
  return { ...term, literal: { isWhole, exact: () => as('decimal') } };
}

function commonType(first: Term, second: Term, spot: Spot): ColumnType {
  const [a, b] = [first.column.type, second.column.type];
  const takes = (type: ColumnType, term: Term): boolean =>
    term.isNull === true ||
    (term.literal !== undefined && isOrdinaryNumber(type) && storedAs(term, type) !== undefined);
  if (a === b || (!first.isNull && takes(a, second))) return a;
  if (takes(b, first)) return b;
  if (isTime(a) && isTime(b)) return 'timestampNs';
  if (!isNumeric(a) || !isNumeric(b)) throw typeError(`The result cannot be both ${a} and ${b}.`, spot);
  return isInteger(a) && isInteger(b) ? (alwaysFits(a, b) ? b : a) : arithmeticType([first, second]);
}
