import { offsetOfZone } from './time-zones.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const LONGEST = 96;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const CLOCK =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)? ?(?:([ap])\.? ?m\.?)? ?(?:z|utc|gmt)? ?([+-]\d\d?(?::?\d\d)?)?$/i;
/** Browsers and spreadsheets put narrow spaces and marks of direction into dates. */
const ODD_SPACE = /[^ -~]| {2}/;
const ZONE_NAME = /(?<=\d|[aApP]\.? ?[mM]\.?) \(?(?![AP]M$|UTC$|GMT$)([A-Z]{2,4}|[A-Z][A-Za-z]+(?:\/[\w+-]+){1,2})\)?$/;
/** Spellings that count only when times are asked for, and how each becomes a usual one. */
const RARE_SPELLINGS: readonly (readonly [RegExp, string])[] = [
  // A name after an offset, as JavaScript and Go print it.
  [/([+-]\d\d:?\d\d) ?(?:\([\w ]+\)|\[[\w/+-]+\]|[A-Z]{3,4})$/, '$1'],
  // The Unix command `date`.
  [/^(?:\w{3} )?(\w{3} \d\d?) (\d\d:\d\d:\d\d(?: [AP]M)?(?: \S+)?) (\d{4})$/, '$1 $3 $2'],
  // Web servers' logs.
  [/^\[?(\d\d\/\w{3}\/\d{4}):([^\]]+)\]?$/, '$1 $2'],
  // Oracle.
  [/ (\d\d?)\.(\d\d)\.(\d\d)(?!\d)/, ' $1:$2:$3'],
  // ISO's basic format, FIX and brokers' statements.
  [/^(\d{8}|\d{4}-\d\d-\d\d)[-T;_ ]?(\d\d):?(\d\d):?(\d\d)(\d{3})$/, '$1 $2:$3:$4.$5'],
  [/^(\d{8}|\d{4}-\d\d-\d\d(?=[T;_ ]))[-T;_ ]?(\d\d):?(\d\d):?(\d\d)(?!\d)/, '$1 $2:$3:$4'],
  [/^(\d{8})[-T;_ ]?(\d\d):?(\d\d)(?![\d:])/, '$1 $2:$3'],
  [/^(\d{8})[T ]?(\d\d)$/, '$1 $2:00'],
  // An hour alone.
  [/(^| )(\d\d?) ?([ap]\.?m)/i, '$1$2:00 $3'],
  // A time of day alone.
  [/^\d\d?:\d\d/, '1970-01-01 $&'],
];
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

/**
 * The same time in ISO spelling, which has yet to be checked. Empty when the text is no date. With `isAskedFor`, spellings
 * count that could be something else, such as `20240304`, or that rest on a zone's name.
 */
export function toIso(text: string, order: string, isAskedFor: boolean): string {
  if (text.length > LONGEST) return '';
  if (ODD_SPACE.test(text)) text = text.replace(/\p{Cf}/gu, '').replace(/\p{Zs}+/gu, ' ');
  const usual = usualToIso(text, order, isAskedFor);
  if (usual !== '' || !isAskedFor) return usual;
  for (const [pattern, replacement] of RARE_SPELLINGS) text = text.replace(pattern, replacement);
  const zone = ZONE_NAME.exec(text);
  const local = usualToIso(text.slice(0, zone?.index), order, true);
  if (zone === null) return local;
  const offset = /T[\d:.,]+$/.test(local) ? offsetOfZone(zone[1], local) : undefined;
  return offset === undefined ? '' : local + offset;
}

function usualToIso(text: string, order: string, allowsCompact: boolean): string {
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
  return `${isoDate}T${twoDigits(hours)}:${minute}${seconds}${zone.replace(/^([+-])(\d(?::\d\d)?)$/, (_, sign, rest) => `${sign}0${rest}`)}`;
}

function twoDigits(value: number | string): string {
  return String(value).padStart(2, '0');
}
