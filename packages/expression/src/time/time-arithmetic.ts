import type { ColumnSource } from '@tickframe/column-source';
import { type Duration, durationToNanos, isNumeric, isTime, messageOf } from '@tickframe/values';
import { mapChunks } from '../evaluation/kernel-column.js';
import { int64Arithmetic } from '../operators/exact-arithmetic.js';
import type { Spot } from '../syntax/spot.js';
import { constant, type Term, textOf, typeError } from '../term.js';
import { cast } from '../typing/casts.js';

/** A difference of times counts in their unit, as does a number added to one. Text is a duration. */
export function timeArithmetic(operator: '+' | '-', left: Term, right: Term, spot: Spot): ColumnSource {
  if (operator === '+' && !isTime(left.column.type)) return timeArithmetic(operator, right, left, spot);
  const [type, other] = [left.column.type, right.column.type];
  const isDifference = operator === '-' && isTime(other) && (isTime(type) || left.isNull);
  if (isDifference && (type === 'timestampNs' || other === 'timestampNs')) {
    return int64Arithmetic('-', 'int64', cast(left, 'timestampNs'), cast(right, 'timestampNs'), spot);
  }
  if (isDifference) return addMillis(left.column, -1, right.column);
  const text = textOf(right);
  if (!isTime(type) || !(isNumeric(other) || text !== undefined)) {
    throw typeError(`${operator} cannot take ${type} and ${other}.`, spot);
  }
  const nanos = text === undefined ? null : nanosIn(text, right.spot);
  if (type === 'timestampNs') {
    if (nanos === null && other !== 'int64' && !right.isNull) {
      throw typeError(`Give a timestampNs a duration such as '5ms', or an int64 of nanoseconds.`, right.spot);
    }
    const step = nanos === null ? right : constant('decimal', nanos, right.spot);
    return int64Arithmetic(operator, type, left.column, cast(step, 'int64'), spot);
  }
  const step = nanos === null ? right : constant('float64', wholeMillis(nanos, right.spot), right.spot);
  const millis = addMillis(left.column, operator === '+' ? 1 : -1, cast(step, 'float64'));
  return cast({ column: millis, spot }, type);
}

function addMillis(left: ColumnSource, sign: number, right: ColumnSource): ColumnSource {
  return mapChunks('float64', [left, right], ([a, b], out) => {
    for (let i = 0, x = a.float64, y = b.float64, { size, float64: to } = out; i < size; i++)
      to[i] = x[i] + sign * y[i];
    out.addNullsOf(a);
    out.addNullsOf(b);
  });
}

export function nanosIn(duration: Duration, spot: Spot): bigint {
  try {
    return durationToNanos(duration);
  } catch (error) {
    throw typeError(messageOf(error), spot);
  }
}

export function wholeMillis(nanos: bigint, spot: Spot): number {
  if (nanos % 1_000_000n !== 0n) throw typeError('Here a duration must be whole milliseconds.', spot);
  return Number(nanos / 1_000_000n);
}
