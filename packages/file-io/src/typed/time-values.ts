// How the times of Arrow and Parquet become ours. `unit` is a number of nanoseconds.

import { formatNanos } from '@tickframe/values/internal';
import type { Arena } from './arena.js';
import { decimalTexts } from './decimal-values.js';
import { damaged, unsupportedType } from './explain.js';
import {
  cleanHalves,
  type Counts,
  divide,
  doublesToHalves,
  halvesToDoubles,
  int64sOf,
  multiply,
  type Nulls,
} from './halves.js';
import { mapValues, type Values } from './values.js';

export const MILLISECOND = 1e6;
export const DAY = 8.64e13;
/** Arrow's units of time, by their numbers. */
export const ARROW_UNITS: readonly number[] = [1e9, 1e6, 1e3, 1];
const MAX_MILLIS = 8.64e15;

/** Times from 1970: `timestamp` when none is finer than a millisecond, else `timestampNs`, or ISO text beyond its range. */
export function timeValues(counts: Counts, unit: number, arena: Arena, nulls?: Nulls): Values {
  const halves = cleanHalves(counts, nulls, arena);
  const millis = arena.take(Float64Array, counts.length);
  const greatest =
    unit < MILLISECOND
      ? divide(halves, MILLISECOND / unit, millis)
      : (halvesToDoubles(halves, millis) * unit) / MILLISECOND;
  if (!Number.isNaN(greatest)) {
    checkRange(greatest);
    if (unit > MILLISECOND) scale(millis, unit / MILLISECOND);
    return { type: 'timestamp', values: millis, nulls };
  }
  const nanos = nanosOf(halves, unit, arena);
  return nanos ? { type: 'timestampNs', values: nanos, nulls } : timeTexts(counts.length, nulls, scaled(counts, unit));
}

/** Like `timeValues`, for whole milliseconds and the nanoseconds after each. */
export function splitTimeValues(millis: Float64Array, nanos: Int32Array, arena: Arena): Values {
  const halves = doublesToHalves(millis, arena.take(Int32Array, 2 * millis.length));
  if (isAllZero(nanos)) return timeValues(int64sOf(halves), MILLISECOND, arena);
  if (multiply(halves, MILLISECOND, halves, nanos)) return { type: 'timestampNs', values: int64sOf(halves) };
  return timeTexts(millis.length, null, (i) => BigInt(millis[i]) * BigInt(MILLISECOND) + BigInt(nanos[i]));
}

/** Times of day as text such as `09:30:00.25`, which sorts in their order. */
export function timeOfDayValues(counts: Counts, unit: number, arena: Arena, nulls?: Nulls): Values {
  const doubles = arena.take(Float64Array, counts.length);
  halvesToDoubles(cleanHalves(counts, nulls, arena), doubles);
  return mapValues('string', counts.length, nulls, (i) => clockText(doubles[i] * unit));
}

/** Durations as `int64` nanoseconds, or as `decimal` when one is longer than that holds. */
export function durationValues(counts: Counts, unit: number, arena: Arena, nulls?: Nulls): Values {
  const nanos = nanosOf(cleanHalves(counts, nulls, arena), unit, arena);
  return nanos ? { type: 'int64', values: nanos, nulls } : decimalTexts(counts.length, 0, scaled(counts, unit), nulls);
}

/** Null if one does not fit. */
function nanosOf(halves: Int32Array, unit: number, arena: Arena): BigInt64Array | null {
  if (unit === 1) return int64sOf(halves);
  const nanos = arena.take(Int32Array, halves.length);
  const factor = Math.min(unit, MILLISECOND);
  const fits = multiply(halves, factor, nanos) && (unit === factor || multiply(nanos, unit / factor, nanos));
  return fits ? int64sOf(nanos) : null;
}

function timeTexts(length: number, nulls: Nulls, nanosAt: (index: number) => bigint): Values {
  return mapValues('string', length, nulls, (i) => {
    checkRange(Number(nanosAt(i)) / MILLISECOND);
    return formatNanos(nanosAt(i));
  });
}

function clockText(nanos: number): string {
  if (!(nanos >= 0 && nanos <= DAY)) throw damaged('a time of day is out of range');
  const seconds = Math.floor(nanos / 1e9);
  const clock = `${twoDigits(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
  const fraction = nanos - seconds * 1e9;
  return fraction === 0 ? clock : `${clock}.${String(1e9 + fraction).replace(/^1|0+$/g, '')}`;
}

function twoDigits(number: number): string {
  return number < 10 ? `0${Math.floor(number)}` : `${Math.floor(number)}`;
}

function checkRange(millis: number): void {
  if (Math.abs(millis) > MAX_MILLIS) throw unsupportedType('a time that is infinite or beyond the range of a Date');
}

function scale(doubles: Float64Array, factor: number): void {
  for (let i = 0; i < doubles.length; i++) doubles[i] *= factor;
}

function isAllZero(ints: Int32Array): boolean {
  for (let i = 0; i < ints.length; i++) if (ints[i] !== 0) return false;
  return true;
}

function scaled(counts: Counts, unit: number): (index: number) => bigint {
  const factor = BigInt(unit);
  return (index) => BigInt(counts[index]) * factor;
}
