import { fitsInt64, isTime, parseIsoTime } from '@tickframe/values';
import type { Kind } from './kind.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const LONGEST = 64;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const CLOCK =
  /(?:T|,? +)(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)?([+-]\d\d(?::?\d\d)?)?$/i;
/** `a` and `b` are the day and the month, in the order that is to be found out. */
const DATES = [
  /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)$/,
  /^(?<a>\d\d?)([-/.])(?<b>\d\d?)\2(?<year>\d{4})$/,
  /^(?<a>\d\d?)\/(?<b>\d\d?)\/(?<year>\d\d)$/,
  /^(?<a>\d\d)\.(?<b>\d\d)\.(?<year>\d\d)$/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<month>[a-z]{3,9})\.?,?[-/ ]?(?<year>\d{4}|\d\d)$/i,
  /^(?<month>[a-z]{3,9})\.?[- ](?<day>\d\d?)(?:st|nd|rd|th)?,?[- ](?<year>\d{4})$/i,
];
const COMPACT_DATE = /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/;

/** Matches a date whose century is left out. */
export const SHORT_YEAR = /^\d\d?[-/. ]\w+[-/. ]\d\d(?!\d)/;

/** A time is parsed to epoch milliseconds, or to nanoseconds as a bigint when it is finer. */
export const times: Kind<number | bigint> = {
  plural: 'dates',
  convention: {
    option: 'dateOrder',
    choices: ['dmy', 'mdy'],
    affects: /(?:^|\s)\d\d?[-/.]\d/,
    doubt: 'day first or month first',
  },
  holds: isTime,

  parse(text, order, isAskedFor) {
    if (text.length > LONGEST) return undefined;
    const time = parseIsoTime(text) ?? parseIsoTime(toIso(text, order, isAskedFor));
    if (time === null) return undefined;
    return time.nanos === 0 ? time.millis : toNanos(time.millis) + BigInt(time.nanos);
  },

  typeOf(values) {
    if (!values.some((value) => typeof value === 'bigint')) return 'timestamp';
    return values.every((value) => value === null || fitsInt64(toNanos(value))) ? 'timestampNs' : undefined;
  },

  encode(value, type) {
    if (type === 'timestamp') return typeof value === 'number' ? value : undefined;
    return fitsInt64(toNanos(value)) ? toNanos(value) : undefined;
  },
};

function toNanos(value: number | bigint): bigint {
  return typeof value === 'bigint' ? value : BigInt(value) * 1_000_000n;
}

/** The same time in ISO spelling, which has yet to be checked. Empty when the text is no date. */
function toIso(text: string, order: string, allowsCompact: boolean): string {
  const clock = CLOCK.exec(text);
  const date = text.slice(0, clock?.index).replace(WEEKDAY, '');
  let parts = allowsCompact ? COMPACT_DATE.exec(date)?.groups : undefined;
  for (const pattern of DATES) parts ??= pattern.exec(date)?.groups;
  if (parts === undefined) return '';
  const { a, b, year, day = order === 'dmy' ? a : b, month = order === 'dmy' ? b : a } = parts;
  const monthNumber = Number(month) || MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  const century = year.length === 4 ? '' : Number(year) < 69 ? '20' : '19';
  const isoDate = `${century}${year}-${twoDigits(monthNumber)}-${twoDigits(day)}`;
  if (clock === null) return isoDate;
  const [, hour, minute, seconds = '', half, zone = ''] = clock;
  if (half !== undefined && Number(hour) > 12) return '';
  const hours = half === undefined ? hour : (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return `${isoDate}T${twoDigits(hours)}:${minute}${seconds}${zone}`;
}

function twoDigits(value: number | string): string {
  return String(value).padStart(2, '0');
}
