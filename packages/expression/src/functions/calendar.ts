import type { WritableChunk } from '@tickframe/chunk';
import { trySimd } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import { durationToMillis, encodeValue, isTime } from '@tickframe/values';
import { describeValue, isOrdinaryNumber } from '@tickframe/values/internal';
import { floorInt64, modulo } from '../evaluation/int64-kernels.js';
import { mapChunks } from '../evaluation/kernel-column.js';
import { mapRows } from '../evaluation/map-rows.js';
import type { Spot } from '../syntax/spot.js';
import { columnOf, constantOf, type Term, textOf, typeError } from '../term.js';
import { nanosIn, wholeMillis } from '../time/time-arithmetic.js';
import { DAY, TimeZone } from '../time/time-zone.js';
import { cast } from '../typing/casts.js';

/** The Gregorian date of a count of days since 1970. Years run from March here, which puts leap days at their end. */
function dateOf(days: number): { year: number; month: number; day: number } {
  const sinceYearZero = days + 719_468;
  const cycles = Math.floor(sinceYearZero / 146_097);
  const inCycle = (sinceYearZero - cycles * 146_097) | 0;
  const centuries = Math.min(3, (inCycle / 36_524) | 0);
  const inCentury = inCycle - centuries * 36_524;
  const years = ((4 * inCentury + 3) / 1461) | 0;
  const inYear = inCentury - ((1461 * years) >> 2);
  // From March on, every five months make 153 days.
  const months = ((5 * inYear + 2) / 153) | 0;
  return {
    year: 400 * cycles + 100 * centuries + years + +(months >= 10),
    month: ((months + 2) % 12) + 1,
    day: inYear - (((153 * months + 2) / 5) | 0) + 1,
  };
}

/** A field that repeats: the count of its units since 1970, plus `offset`, modulo `period`, counting from `first`. */
const CYCLES: Record<string, { unit: number; offset: number; period: number; first: number }> = {
  weekday: { unit: DAY, offset: 3, period: 7, first: 1 },
  hour: { unit: 3_600_000, offset: 0, period: 24, first: 0 },
  minute: { unit: 60_000, offset: 0, period: 60, first: 0 },
};

/** The dates of some days, each at its count modulo 4,096: that count, and then the year, the month and the day. */
let knownDates: Int32Array | undefined;

export function calendarField([time, zoneName]: readonly Term[], name: string): ColumnSource {
  columnOf(time, name, 'timestamp', isTime);
  const zone = zoneOf(zoneName);
  return mapChunks('int32', [cast(time, 'timestamp')], ([chunk], out) => {
    out.addNullsOf(chunk);
    const { size, float64: fields } = out;
    const times = zone === null ? chunk.float64 : localTimes(zone, chunk.float64, out);
    if (name in CYCLES) writeCycle(CYCLES[name], times, fields, size);
    else writeDatePart(['year', 'month', 'day'].indexOf(name) + 1, times, fields, size);
  });
}

function localTimes(zone: TimeZone, times: Float64Array, out: WritableChunk): Float64Array {
  const { size, float64: local } = out;
  for (let i = 0; i < size; i++) local[i] = out.isNull(i) ? 0 : times[i] + zone.offsetAt(times[i]);
  return local;
}

function writeCycle(cycle: (typeof CYCLES)[string], times: Float64Array, out: Float64Array, size: number): void {
  const { unit, offset, period, first } = cycle;
  if (trySimd('countCycles', times, null, out, size, unit, offset, period, first)) return;
  for (let i = 0; i < size; i++) out[i] = modulo(Math.floor(times[i] / unit) + offset, period) + first;
}

/** A table has far fewer days than rows, so each date is worked out about once. */
function writeDatePart(part: number, times: Float64Array, out: Float64Array, size: number): void {
  // No time is as many days from 1970 as this.
  const known = (knownDates ??= new Int32Array(4 * 4096).fill(2 ** 31 - 1));
  for (let i = 0; i < size; i++) {
    const days = Math.floor(times[i] / 86_400_000) | 0;
    const at = (days & 4095) << 2;
    if (known[at] !== days) {
      const { year, month, day } = dateOf((known[at] = days));
      [known[at | 1], known[at | 2], known[at | 3]] = [year, month, day];
    }
    out[i] = known[at | part];
  }
}

export function bin([value, widthTerm, zoneName]: readonly Term[], name: string, spot: Spot): ColumnSource {
  const column = columnOf(value, name, 'timestamp', (type) => isTime(type) || isOrdinaryNumber(type));
  const width = constantOf(widthTerm) as number | string;
  const widthSpot = widthTerm.spot;
  if (typeof width !== 'number' && textOf(widthTerm) === undefined) {
    throw typeError(`The width of a bin must be a constant, such as '5m' or 1000.`, widthSpot);
  }
  const nanos = nanosIn(width, widthSpot);
  const isNumber = !isTime(column.type);
  if (!(isNumber && typeof width === 'number' ? width > 0 : nanos > 0n)) {
    throw typeError('The width of a bin must be more than zero.', widthSpot);
  }
  const zone = zoneOf(zoneName);
  if (isNumber) {
    if (zone !== null) throw typeError('A zone needs a time: use timestamp(…) on the number.', value.spot);
    return binStarts(column, typeof width === 'number' ? width : durationToMillis(width), null);
  }
  if (column.type === 'timestampNs' && zone === null && nanos % 1_000_000n !== 0n) {
    const rule = (time: bigint): unknown => encodeValue('timestampNs', time - (((time % nanos) + nanos) % nanos), name);
    return mapRows(column.type, [column], rule, {
      spot,
      fast: ([times], out) => floorInt64(times, out, Number(nanos)),
    });
  }
  const starts = binStarts(cast(value, 'timestamp'), wholeMillis(nanos, widthSpot), zone);
  return cast({ column: cast({ column: starts, spot }, 'timestamp'), spot }, column.type);
}

function binStarts(column: ColumnSource, width: number, zone: TimeZone | null): ColumnSource {
  return mapChunks('float64', [column], ([chunk], out) => {
    out.addNullsOf(chunk);
    const { size, float64: to } = out;
    const from = chunk.float64;
    if (zone === null) for (let i = 0; i < size; i++) to[i] = Math.floor(from[i] / width) * width;
    else for (let i = 0; i < size; i++) if (!out.isNull(i)) to[i] = zone.binStart(from[i], width);
  });
}

/** Null when no zone is given, which means UTC. */
function zoneOf(term: Term | undefined): TimeZone | null {
  if (term === undefined) return null;
  const name = textOf(term);
  const zone = name === undefined ? null : TimeZone.named(name);
  if (zone !== null) return zone;
  const problem = name === undefined ? 'A zone must be constant text' : `Unknown time zone ${describeValue(name)}`;
  throw typeError(`${problem}. Give an IANA name such as 'America/New_York'.`, term.spot);
}
