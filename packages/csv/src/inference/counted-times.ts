import { Decimal } from '@tickframe/values';
import type { Kind } from './kind.js';
import type { ScannedColumn } from './scanned-column.js';
import { times } from './times.js';

/** What a column of numbers counts, when it is to be read as times. */
export interface TimeUnit {
  readonly name: string;
  readonly nanos: bigint;
  /** How many digits it takes to count to a time of our day. */
  readonly digits: readonly [least: number, most: number];
}

/** A spreadsheet counts from the end of 1899. */
export const SERIAL_DAYS: TimeUnit = { name: 'days of a spreadsheet', nanos: 86_400_000_000_000n, digits: [5, 5] };
const DAYS_TO_1970 = 25_569n;

const UNITS: readonly TimeUnit[] = [
  SERIAL_DAYS,
  { name: 'seconds since 1970', nanos: 1_000_000_000n, digits: [9, 10] },
  { name: 'milliseconds since 1970', nanos: 1_000_000n, digits: [11, 13] },
  { name: 'microseconds since 1970', nanos: 1000n, digits: [15, 16] },
  { name: 'nanoseconds since 1970', nanos: 1n, digits: [18, 19] },
];
const COUNT = /^-?(\d{1,19})(?:[.,]\d{1,20})?$/;
const MAX_NANOS = 8_640_000_000_000_000_000_000n;

/** Whether digits alone spell a time, as 20240314 and 202403140930 do. */
export function isCompactTime(text: string): boolean {
  return /^(?:19|20)\d{6,15}$/.test(text) && times.parse(text, 'dmy', true) !== undefined;
}

/** The unit that a number's size suggests. */
export function unitOf(text: string): TimeUnit | undefined {
  const length = COUNT.exec(text)?.[1].length ?? 0;
  return UNITS.find(({ digits }) => length >= digits[0] && length <= digits[1]);
}

/** The unit of most of a column's numbers. One unit serves them all, so that 0 and the times near it read rightly. */
export function unitOfColumn(column: ScannedColumn): TimeUnit | undefined {
  const counts = column.sample(100).filter((text) => COUNT.test(text) && Number(text) !== 0);
  const all = counts.length > 0 ? counts : column.texts.filter((text) => COUNT.test(text));
  if (2 * all.filter(isCompactTime).length > all.length) return undefined;
  return unitOf(all.sort((a, b) => Math.abs(parseInt(a)) - Math.abs(parseInt(b)))[all.length >> 1] ?? '');
}

/** Times, where a number counts `unit`. */
export function timesIn(unit: TimeUnit): Kind<number | bigint> {
  return {
    ...times,
    parse(text, order, isAskedFor) {
      if (!COUNT.test(text)) return times.parse(text, order, isAskedFor);
      if (unit.nanos >= 1_000_000n && unit !== SERIAL_DAYS && /^-?\d{1,13}$/.test(text)) {
        const millis = Number(text) * Number(unit.nanos / 1_000_000n);
        return Math.abs(millis) <= 8.64e15 ? millis + 0 : undefined;
      }
      const { units, scale } = Decimal.parse(text.replace(',', '.'))!;
      const nanos = (units * unit.nanos) / 10n ** BigInt(scale);
      if (nanos > MAX_NANOS || nanos < -MAX_NANOS) return undefined;
      // A fraction of a day is seldom exact, and a spreadsheet shows it to the second.
      if (unit === SERIAL_DAYS)
        return 1000 * Math.round(Number((nanos - DAYS_TO_1970 * unit.nanos) / 1_000_000n) / 1000);
      return nanos % 1_000_000n === 0n ? Number(nanos / 1_000_000n) : nanos;
    },
  };
}
