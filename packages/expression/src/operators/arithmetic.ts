import type { ColumnSource } from '@tickframe/column-source';
import { isNumeric, isTime } from '@tickframe/values';
import { isOrdinaryNumber } from '@tickframe/values/internal';
import { DOUBLE_KERNELS } from '../evaluation/double-kernels.js';
import { mapChunks } from '../evaluation/kernel-column.js';
import { mapRows } from '../evaluation/map-rows.js';
import { recodingPairs } from '../evaluation/map-text.js';
import type { Spot } from '../syntax/spot.js';
import { constantOf, type Term, textOf, typeError } from '../term.js';
import { timeArithmetic } from '../time/time-arithmetic.js';
import { beside } from '../typing/by-value.js';
import { cast } from '../typing/casts.js';
import { arithmeticType } from '../typing/common-type.js';
import { decimalArithmetic, int64Arithmetic } from './exact-arithmetic.js';

export type ArithmeticOperator = keyof typeof DOUBLE_KERNELS;

export function arithmetic(operator: ArithmeticOperator, left: Term, right: Term, spot: Spot): Term {
  const types = [left, right].filter(({ isNull }) => !isNull).map(({ column }) => column.type);
  if (types.some(isTime) && (operator === '+' || operator === '-')) {
    return { column: timeArithmetic(operator, left, right, spot), spot };
  }
  if (operator === '+' && types.length > 0 && types.every((type) => type === 'string')) {
    const texts = [cast(left, 'string'), cast(right, 'string')];
    const join = (a: string, b: string): string => a + b;
    return { column: mapRows('string', texts, join, { words: recodingPairs(join) }), spot };
  }
  // A decimal reads as text, so that is how one comes back as a bound value.
  const terms = [left, right].map((term) =>
    types.includes('decimal') && textOf(term) !== undefined ? beside(term, 'decimal') : term,
  );
  if (!terms.every(({ column }) => isNumeric(column.type))) {
    const hint = operator === '+' && types.includes('string') ? ' To join text, use string(…) on the other side.' : '';
    throw typeError(`${operator} cannot take ${types.join(' and ')}.${hint}`, spot);
  }
  const type = arithmeticType(terms);
  const inDecimal = (): ColumnSource =>
    decimalArithmetic(operator as '+', cast(terms[0], 'decimal'), cast(terms[1], 'decimal'), spot);
  if (type === 'decimal' && operator !== '**') return { column: inDecimal(), spot };
  if (type === 'int64' && operator !== '**' && operator !== '/') {
    return { column: int64Arithmetic(operator, 'int64', cast(left, type), cast(right, type), spot), spot };
  }
  const kernel = DOUBLE_KERNELS[operator];
  const column = mapChunks('float64', terms.map(doubles), ([a, b], out) => {
    kernel(a.float64, b.float64, out.float64, out.size);
    out.addNullsOf(a);
    out.addNullsOf(b);
  });
  const term = { column, spot };
  if (!left.literal || !right.literal || operator === '**' || !Number.isFinite(constantOf(term) ?? 0)) return term;
  const isWhole = left.literal.isWhole && right.literal.isWhole && operator !== '/';
  return { ...term, literal: { isWhole, exact: inDecimal } };
}

/** A number's column in the float64 lane. */
export function doubles(term: Term): ColumnSource {
  return isOrdinaryNumber(term.column.type) ? term.column : cast(term, 'float64');
}
