import type { Chunk } from '@tickframe/chunk';
import type { ColumnType } from '@tickframe/values';
import { describeValue, formatNanos } from '@tickframe/values/internal';

/** A moment or a span: nanoseconds as a bigint for `timestampNs`, and otherwise milliseconds. The two never mix. */
export type Time = number | bigint;

export const elapsed = (from: Time, to: Time): Time => (to as number) - (from as number);

/** A row's time. Null, NaN and the infinities are no time at all. */
export function timeAt(times: Chunk, index: number): Time | null {
  if (times.isNull(index)) return null;
  if (times.lane === 'int64') return times.int64[index];
  return Number.isFinite(times.float64[index]) ? times.float64[index] : null;
}

export function runsBackwards(column: string, type: ColumnType, from: Time, to: Time): string {
  const show = (time: Time): string =>
    typeof time === 'bigint' ? formatNanos(time) : describeValue(type === 'timestamp' ? new Date(time) : time);
  const name = describeValue(column);
  return `${name} runs backwards, from ${show(from)} to ${show(to)}. Sort the table by ${name} first.`;
}
