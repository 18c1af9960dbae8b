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

/** The same time in ISO spelling, which has yet to be checked. Empty when the text is no date. */
export function toIso(text: string, order: string, allowsCompact: boolean): string {
  if (text.length > LONGEST) return '';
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
