import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { decimalWord, MAX_SCALE, nearestWhole, placesIn, powerOfTen, toUnits } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import { Decimal, durationToMillis, encodeValue, isNumeric, isTime } from '@tickframe/values';
import { floorInt64 } from '../evaluation/int64-kernels.js';
import { mapChunks, type WordKernel } from '../evaluation/kernel-column.js';
import { mapRows } from '../evaluation/map-rows.js';
import type { Spot } from '../syntax/spot.js';
import { columnOf, constantOf, type Term, textOf, typeError } from '../term.js';
import { nanosIn, wholeMillis } from '../time/time-arithmetic.js';
import type { TimeZone } from '../time/time-zone.js';
import { cast } from '../typing/casts.js';
import { zoneOf } from './calendar.js';

export function bin([value, widthTerm, zoneName]: readonly Term[], name: string, spot: Spot): ColumnSource {
  const { type } = columnOf(value, name, 'timestamp', (type) => isTime(type) || isNumeric(type));
  const widthSpot = widthTerm.spot;
  const given = constantOf(widthTerm) as number | bigint | string | null | undefined;
  const isAmount = isNumeric(widthTerm.column.type) && given !== undefined && given !== null;
  if (!isAmount && textOf(widthTerm) === undefined) {
    throw typeError(`The width of a bin must be a constant, such as '5m' or 1000.`, widthSpot);
  }
  const duration = isAmount ? Number(given) : (given as string);
  const nanos = nanosIn(duration, widthSpot);
  if (!(isAmount && !isTime(type) ? Number(given) > 0 : nanos > 0n)) {
    throw typeError('The width of a bin must be more than zero.', widthSpot);
  }
  const zone = zoneOf(zoneName);
  if (!isTime(type)) {
    if (zone !== null) throw typeError('A zone needs a time: use timestamp(…) on the number.', value.spot);
    const width = Decimal.from(isAmount ? given : durationToMillis(duration)).toString();
    if (type === 'int64' && placesIn(width) === 0) return int64Bins(value.column, BigInt(width), name, spot);
    return type === 'int64' || type === 'decimal'
      ? decimalBins(cast(value, 'decimal'), width)
      : floatBins(value.column, width);
  }
  if (type === 'timestampNs' && zone === null && nanos % 1_000_000n !== 0n)
    return int64Bins(value.column, nanos, name, spot);
  const starts = timeBins(cast(value, 'timestamp'), wholeMillis(nanos, widthSpot), zone, name, spot);
  return cast({ column: starts, spot }, type);
}

function timeBins(times: ColumnSource, width: number, zone: TimeZone | null, name: string, spot: Spot): ColumnSource {
  const startOf = (time: number): number => zone?.binStart(time, width) ?? Math.floor(time / width) * width;
  const fast = ([{ float64: from }]: readonly Chunk[], out: WritableChunk): boolean =>
    zone === null ? floorTimes(from, width, out.float64, out.size) : floorLocalTimes(from, width, zone, out);
  return mapRows('timestamp', [times], (time: number) => encodeValue('timestamp', startOf(time), name), { spot, fast });
}

/** Like `floorLocalTimes`, it gives false if a bin starts before the earliest time that there is. */
function floorTimes(from: Float64Array, width: number, to: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) if ((to[i] = Math.floor(from[i] / width) * width) < -8.64e15) return false;
  return true;
}

function floorLocalTimes(from: Float64Array, width: number, zone: TimeZone, out: WritableChunk): boolean {
  for (let i = 0, { size, float64: to } = out; i < size; i++)
    if (!out.isNull(i) && !((to[i] = zone.binStart(from[i], width)) >= -8.64e15)) return false;
  return true;
}

function int64Bins(column: ColumnSource, width: bigint, name: string, spot: Spot): ColumnSource {
  const rule = (value: bigint): unknown => encodeValue(column.type, value - (((value % width) + width) % width), name);
  return mapRows(column.type, [column], rule, {
    spot,
    fast: ([values], out) => floorInt64(values, out, Number(width)),
  });
}

function decimalBins(column: ColumnSource, width: string): ColumnSource {
  const step = Decimal.from(width);
  const rule = (text: string): string => {
    const value = Decimal.from(text);
    return value.minus(value.remainder(step).plus(step).remainder(step)).toString();
  };
  const words: WordKernel = ([chunk], buffer, size) => {
    const scale = Math.max(chunk.scale, step.scale);
    if (chunk.scale < 0 || scale > MAX_SCALE) return null;
    const power = powerOfTen(scale);
    const stepUnits = nearestWhole(decimalWord(width) * power);
    const out = buffer.take('float64', size);
    const units = out.float64;
    if (!(stepUnits < 1e15) || !toUnits(chunk, scale, units, size)) return null;
    out.scale = step.scale;
    out.addNullsOf(chunk);
    for (let i = 0; i < size; i++) {
      const start = Math.floor(units[i] / stepUnits) * stepUnits;
      if (!(start > -1e15) && !out.isNull(i)) return null;
      units[i] = start / power;
    }
    return out;
  };
  return mapRows('decimal', [column], rule, { words });
}

/** An edge is a multiple of the width as it is written, so 0.3 starts a bin of 0.1 although 0.3 / 0.1 is less than 3. */
function floatBins(column: ColumnSource, width: string): ColumnSource {
  const power = Number.isNaN(decimalWord(width)) ? 1 : powerOfTen(placesIn(width));
  const units = power === 1 ? Number(width) : nearestWhole(Number(width) * power);
  const isSingle = column.type === 'float32';
  return mapChunks('float64', [column], ([chunk], out) => {
    out.addNullsOf(chunk);
    floorFloats(chunk.float64, units, power, isSingle, out.float64, out.size);
  });
}

/** A value lies in the bin that starts at the nearest edge, or in the one before. A float32 meets an edge as a float32. */
function floorFloats(
  from: Float64Array,
  units: number,
  power: number,
  isSingle: boolean,
  to: Float64Array,
  size: number,
): void {
  for (let i = 0, width = units / power; i < size; i++) {
    const value = from[i];
    const count = Math.floor(value / width + 0.5);
    const edge = (count * units) / power;
    const isBefore = value < (isSingle && !Number.isInteger(edge) ? Math.fround(edge) : edge);
    // Beyond this many bins, each double is an edge.
    to[i] = Math.abs(count) < 2 ** 52 ? ((count - +isBefore) * units) / power : value;
  }
}
