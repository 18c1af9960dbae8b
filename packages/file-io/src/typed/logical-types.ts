import { Decimal, TickframeError } from '@tickframe/values';
import { fitsInt64, formatNanos } from '@tickframe/values/internal';
import { damaged, unsupportedType } from './explain.js';
import { mapValues, type Values } from './values.js';

// How the kinds of value that Arrow and Parquet have in common become ours. `unit` is a number of nanoseconds.

type Counts = ArrayLike<number | bigint>;
type Nulls = Values['nulls'];

const MAX_MILLIS = 8.64e15;
const NANOS_PER_DAY = 86_400_000_000_000n;
const MAX_SCALE = 10_000;

/** Times from 1970: `timestamp` when none is finer than a millisecond, else `timestampNs`, or ISO text beyond its range. */
export function timeValues(counts: Counts, unit: number, nulls?: Nulls): Values {
  const millis = wholeMillis(counts, unit, nulls);
  if (millis !== null) return { type: 'timestamp', values: millis, nulls };
  if (unit === 1 && counts instanceof BigInt64Array) return { type: 'timestampNs', values: counts, nulls };
  const nanosAt = scaled(counts, unit);
  let fits = true;
  for (let i = 0; i < counts.length && fits; i++) fits = Boolean(nulls?.[i]) || fitsInt64(nanosAt(i));
  if (fits) return mapValues('timestampNs', counts.length, nulls, nanosAt);
  return mapValues('string', counts.length, nulls, (i) => {
    checkRange(Number(nanosAt(i)) / 1e6);
    return formatNanos(nanosAt(i));
  });
}

function wholeMillis(counts: Counts, unit: number, nulls: Nulls): Float64Array | null {
  const millis = new Float64Array(counts.length);
  const factor = Math.max(1, unit / 1e6);
  const divisor = Math.max(1, 1e6 / unit);
  const bigDivisor = BigInt(divisor);
  for (let i = 0; i < counts.length; i++) {
    if (nulls?.[i]) continue;
    const count = Number(counts[i]);
    const isExact = Number.isSafeInteger(count);
    if (isExact ? count % divisor !== 0 : BigInt(counts[i]) % bigDivisor !== 0n) return null;
    millis[i] = factor * (isExact ? count / divisor : Number(BigInt(counts[i]) / bigDivisor));
    checkRange(millis[i]);
  }
  return millis;
}

function checkRange(millis: number): void {
  if (Math.abs(millis) > MAX_MILLIS) throw unsupportedType('a time that is infinite or beyond the range of a Date');
}

/** Times of day as text such as `09:30:00.25`, which sorts in their order. */
export function timeOfDayValues(counts: Counts, unit: number, nulls?: Nulls): Values {
  const nanosAt = scaled(counts, unit);
  return mapValues('string', counts.length, nulls, (i) => {
    const nanos = nanosAt(i);
    if (nanos < 0n || nanos > NANOS_PER_DAY) throw damaged('a time of day is out of range');
    return nanos === NANOS_PER_DAY
      ? '24:00:00'
      : formatNanos(nanos)
          .slice(11)
          .replace(/\.?0*Z$/, '');
  });
}

/** Durations as `int64` nanoseconds, or as `decimal` when one is longer than that holds. */
export function durationValues(counts: Counts, unit: number, nulls?: Nulls): Values {
  return wholeValues(counts.length, nulls, scaled(counts, unit));
}

/** Unsigned integers in the next wider type. Those of 64 bits are `int64`, or `decimal` when one needs the last bit. */
export function unsignedValues(counts: Counts, bits: number, nulls?: Nulls): Values {
  const { length } = counts;
  if (bits === 64) return wholeValues(length, nulls, (i) => BigInt.asUintN(64, counts[i] as bigint));
  if (bits === 32) return mapValues('int64', length, nulls, (i) => BigInt((counts[i] as number) >>> 0));
  const numbers = counts as ArrayLike<number>;
  if (bits === 16) return { type: 'int32', values: new Int32Array(numbers), nulls };
  return { type: 'int16', values: new Int16Array(numbers), nulls };
}

export function decimalValues(length: number, scale: number, unitsAt: (i: number) => bigint, nulls?: Nulls): Values {
  checkScale(scale);
  return mapValues('decimal', length, nulls, (i) => new Decimal(unitsAt(i), scale).toString());
}

export function checkScale(scale: number): void {
  if (scale >= 0 && scale <= MAX_SCALE) return;
  throw new TickframeError('LIMIT_EXCEEDED', `A decimal has the scale ${scale}, and the limits are 0 and ${MAX_SCALE}`);
}

function wholeValues(length: number, nulls: Nulls, wholeAt: (i: number) => bigint): Values {
  for (let i = 0; i < length; i++) {
    if (!nulls?.[i] && !fitsInt64(wholeAt(i))) return decimalValues(length, 0, wholeAt, nulls);
  }
  return mapValues('int64', length, nulls, wholeAt);
}

function scaled(counts: Counts, unit: number): (index: number) => bigint {
  const factor = BigInt(unit);
  return (index) => BigInt(counts[index]) * factor;
}
