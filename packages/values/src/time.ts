import { Decimal } from './decimal.js';
import { describeValue, TickframeError } from './errors.js';

export const NANOS_PER_MILLI = 1_000_000n;
/** The range of a `Date`, either side of 1970. */
export const MAX_EPOCH_MILLIS = 8.64e15;

const ISO_TIME =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

/** ISO 8601 text as whole epoch milliseconds and the nanoseconds beyond them, or null. Text without a zone is UTC. */
export function parseIsoTime(text: string): { millis: number; nanos: number } | null {
  const match = ISO_TIME.exec(text);
  if (match === null) return null;
  const [year, month, day, hour, minute, second, , , zoneHour, zoneMinute] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 59) return null;
  if (zoneHour > 23 || zoneMinute > 59) return null;
  const zone = (match[8] === '-' ? -1 : 1) * (60 * zoneHour + zoneMinute);
  const fraction = Number((match[7] ?? '').padEnd(9, '0'));
  const millis = date.getTime() + ((60 * hour + minute - zone) * 60 + second) * 1000 + Math.floor(fraction / 1e6);
  return Math.abs(millis) <= MAX_EPOCH_MILLIS ? { millis, nanos: fraction % 1e6 } : null;
}

/** Epoch nanoseconds as whole epoch milliseconds, rounded down. */
export function nanosToMillis(nanos: bigint): number {
  return Number(nanos / NANOS_PER_MILLI) - Number(nanos % NANOS_PER_MILLI < 0n);
}

/** Epoch nanoseconds as ISO text with nine decimals. */
export function formatNanos(nanos: bigint): string {
  const millis = nanosToMillis(nanos);
  const rest = String(nanos - BigInt(millis) * NANOS_PER_MILLI).padStart(6, '0');
  return `${new Date(millis).toISOString().slice(0, -1)}${rest}Z`;
}

/** Milliseconds, or text such as `'250ms'`, `'-1s'` or `'1.5h'`. */
export type Duration = number | string;

const UNIT_NANOS: Record<string, number> = { ns: 1, us: 1e3, ms: 1e6, s: 1e9, m: 6e10, h: 3.6e12, d: 8.64e13 };

/** A duration in whole nanoseconds. */
export function durationToNanos(duration: Duration): bigint {
  const match = typeof duration === 'string' ? /^([+-]?\d+(?:\.\d+)?) ?(ns|us|ms|s|m|h|d)$/.exec(duration) : null;
  if (match === null && !Number.isFinite(duration)) {
    const units = `milliseconds or text such as '5s', in ${Object.keys(UNIT_NANOS).join(', ')}`;
    throw new TickframeError('INVALID_ARGUMENT', `${describeValue(duration)} is not a duration. Give ${units}.`);
  }
  const { units, scale } = Decimal.from(match?.[1] ?? duration).times(Decimal.from(UNIT_NANOS[match?.[2] ?? 'ms']));
  return units / 10n ** BigInt(scale);
}

/** A duration in milliseconds, with a fraction when it is finer than that. */
export function durationToMillis(duration: Duration): number {
  return new Decimal(durationToNanos(duration), 6).toNumber();
}
