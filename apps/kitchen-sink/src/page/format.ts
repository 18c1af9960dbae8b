import { jsonText } from '../json-text.js';

const fixed = (digits: number) =>
  new Intl.NumberFormat('en-US', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay: 'negative',
  } as Intl.NumberFormatOptions).format;

export const whole = fixed(0);
export const tenths = fixed(1);
export const hundredths = fixed(2);
export const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 }).format;
const general = new Intl.NumberFormat('en-US', {
  maximumFractionDigits: 2,
  maximumSignificantDigits: 4,
  roundingPriority: 'morePrecision',
} as Intl.NumberFormatOptions).format;

/** For numbers of unknown meaning, such as years, ids and coordinates: no separators, and only a float's noise is cut. */
export const plain = (value: number): string => String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));

/** Times are shown in UTC. */
export const clockTime = (time: number): string => new Date(time).toISOString().slice(11, 23);
export const dayAndTime = (time: number): string => new Date(time).toISOString().slice(0, 16).replace('T', ' ');

/** Epoch nanoseconds as ISO text. */
export function nanoTime(time: bigint): string {
  const nanos = ((time % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const date = new Date(Number((time - nanos) / 1_000_000n));
  return date.toISOString().replace('Z', `${String(nanos).padStart(6, '0')}Z`);
}

/** The text of any cell. `format` is for its numbers and times. */
export function cellText(value: unknown, format?: (value: number) => string): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return (format ?? general)(value);
  if (value instanceof Date) return format?.(value.getTime()) ?? value.toISOString().replace(/(T00:00:00)?\.000Z/, '');
  if (typeof value !== 'object') return String(value);
  return jsonText(value);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
