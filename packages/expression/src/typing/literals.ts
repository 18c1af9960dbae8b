import { ConstantColumn } from '@tickframe/column-source';
import { Decimal, typeOfValue } from '@tickframe/values';
import { fitsInt64, isDate } from '@tickframe/values/internal';
import type { Spot } from '../syntax/spot.js';
import { constant, type Term, typeError } from '../term.js';

export function numberTerm(digits: string, spot: Spot): Term {
  if (digits.endsWith('n')) return valueTerm(BigInt(digits.slice(0, -1)), spot);
  const value = Number(digits);
  const term = constant('float64', value, spot);
  if (!Number.isFinite(value) || Decimal.parse(digits) === null) return term;
  const isWhole = /^-?\d+$/.test(digits) || (/^-?\d+e\+?\d+$/i.test(digits) && Math.abs(value) < 2 ** 63);
  return { ...term, literal: { isWhole, exact: () => new ConstantColumn('decimal', digits) } };
}

/** Text, true, false, null, or a value bound by `expr`. */
export function valueTerm(value: unknown, spot: Spot): Term {
  if (value === null) return { ...constant('float64', null, spot), isNull: true };
  // The shortest digits of a larger number are not its exact value.
  if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
    return numberTerm(Object.is(value, -0) ? '-0' : String(value), spot);
  }
  if (value instanceof Decimal || (typeof value === 'bigint' && !fitsInt64(value))) {
    return constant('decimal', String(value), spot);
  }
  if (isDate(value) && Number.isNaN(value.getTime())) throw typeError('This Date is invalid.', spot);
  return constant(typeOfValue(value), value, spot);
}
