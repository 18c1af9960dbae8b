import { type ColumnType, isTime, TickframeError } from '@tickframe/values';
import { describeValue, isOrdinaryNumber } from '@tickframe/values/internal';

/** A time in its stored form. */
export type Time = number | bigint;

/** Throws unless the column holds times, or numbers that stand for milliseconds. */
export function checkTimeType(type: ColumnType, name: string, user: string): void {
  if (isTime(type) || isOrdinaryNumber(type) || type === 'int64') return;
  const problem = `${user} needs a time or number column, but ${describeValue(name)} is ${type}`;
  throw new TickframeError('TYPE_MISMATCH', problem);
}
