import { type ColumnType, Decimal, TickframeError } from '@tickframe/values';
import { fitsInt64 } from '@tickframe/values/internal';

/** Whether the type's arithmetic must lose nothing. */
export const isExact = (type: ColumnType): boolean => type === 'int64' || type === 'decimal';

export const toExact = (stored: bigint | string): Decimal => Decimal.from(stored);

/** The stored form of a result for an `int64` or `decimal` column. `what` names it, should it not fit. */
export function fromExact(type: ColumnType, value: Decimal, what: string): bigint | string {
  if (type === 'decimal') return value.toString();
  if (fitsInt64(value.units)) return value.units;
  throw new TickframeError('OVERFLOW', `${what}, ${value}, does not fit int64`);
}
