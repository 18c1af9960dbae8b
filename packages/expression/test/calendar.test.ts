import { expr } from '@tickframe/expression';
import { expect, test, vi } from 'vitest';
import { evaluate } from './columns.js';

const MINUTE = 60_000;
const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

function clockOf(timeZone) {
  const fields = { year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: 'numeric' };
  const format = new Intl.DateTimeFormat('en-US', { ...fields, weekday: 'short', hourCycle: 'h23', timeZone });
  return (time) =>
    Object.fromEntries(
      format
        .formatToParts(time)
        .filter(({ type }) => type !== 'literal')
        .map(({ type, value }) => [type, type === 'weekday' ? WEEKDAYS.indexOf(value) + 1 : Number(value)]),
    );
}

test.each([
  ['America/New_York', '2024-03-10', 'an hour skipped'],
  ['America/New_York', '2024-11-03', 'an hour repeated'],
  ['America/Sao_Paulo', '2018-11-04', 'no midnight'],
  ['America/Sao_Paulo', '2018-02-18', 'the last hour repeated'],
  ['America/Havana', '2023-11-05', 'two midnights'],
  ['Australia/Lord_Howe', '2024-04-06', 'half an hour repeated'],
  ['Australia/Lord_Howe', '2024-10-05', 'half an hour skipped'],
  ['Pacific/Apia', '2011-12-30', 'a day skipped'],
  ['Asia/Kathmandu', '1985-12-31', 'a quarter-hour offset'],
  ['Europe/London', '1960-10-02', 'before 1970'],
])('%s around %s: %s', (zone, day) => {
  const times = Array.from({ length: 4 * 96 }, (_, i) => Date.parse(day) + (i - 2 * 96) * 15 * MINUTE);
  const clocks = times.map(clockOf(zone));
  const read = (formula) => evaluate(formula, { T: ['timestamp', ...times] }).slice(1);
  const readNs = (formula) =>
    evaluate(formula, { T: ['timestampNs', ...times.map((t) => BigInt(t) * 10n ** 6n + 1n)] }).slice(1);
  for (const field of Object.keys(clocks[0])) {
    expect(read(`${field}(T, '${zone}')`)).toEqual(clocks.map((clock) => clock[field]));
    expect(readNs(`${field}(T, '${zone}')`)).toEqual(clocks.map((clock) => clock[field]));
  }

  const dayStarts = times.map((_, i) => times[clocks.findIndex((clock) => clock.day === clocks[i].day)]);
  expect(
    read(expr`bin(T, '1d', ${zone})`)
      .map(Number)
      .slice(96),
  ).toEqual(dayStarts.slice(96));
  expect(readNs(expr`bin(T, '1d', ${zone})`).slice(96)).toEqual(dayStarts.slice(96).map((t) => BigInt(t) * 10n ** 6n));

  // A shorter bin starts when the clock shows a multiple of its width, or jumps forward over one.
  const minutes = clocks.map((c) => Date.UTC(c.year, c.month - 1, c.day, c.hour, c.minute) / MINUTE);
  for (const width of [30, 45, 60, 120, 360]) {
    let start;
    const starts = minutes.map((now, i) => {
      if (now % width === 0 || Math.floor(now / width) > Math.floor(minutes[i - 1] / width)) start = times[i];
      return start;
    });
    expect(
      read(expr`bin(T, ${width * MINUTE}, ${zone})`)
        .map(Number)
        .slice(96),
    ).toEqual(starts.slice(96));
  }
});

test('the fields hold over the whole range of a Date', () => {
  const times = [-8.64e15, -62_198_755_200_001, -1, 951_782_400_000, 8.64e15];
  const read = (formula) => evaluate(formula, { T: ['timestamp', ...times] }).slice(1);
  expect(read('year(T)')).toEqual(times.map((time) => new Date(time).getUTCFullYear()));
  expect(read('day(T)')).toEqual(times.map((time) => new Date(time).getUTCDate()));
  expect(read('weekday(T)')).toEqual(times.map((time) => new Date(time).getUTCDay() || 7));
  expect(read("day(T, 'America/Chicago')")).toEqual([19, 31, 31, 28, 12]);
});

test('dates agree with Date, leap centuries included', () => {
  const dates = [1600, 1899, 1999, 2099].flatMap((year) =>
    Array.from({ length: 2000 }, (_, day) => new Date(Date.UTC(year, 0, day))),
  );
  expect(evaluate('year(T) * 10000 + month(T) * 100 + day(T)', { T: ['timestamp', ...dates] }).slice(1)).toEqual(
    dates.map((date) => Number(date.toISOString().slice(0, 10).replaceAll('-', ''))),
  );
});

test('Intl is asked about each day, not each row', () => {
  const times = Array.from({ length: 10_000 }, (_, i) => Date.UTC(2024, 0, 1 + (i % 10), 0, 0, i));
  const format = vi.spyOn(Intl.DateTimeFormat.prototype, 'format', 'get');
  evaluate("hour(T, 'Europe/Paris')", { T: ['timestamp', ...times] });
  const calls = format.mock.calls.length;
  format.mockRestore();
  expect(calls).toBe(11);
});
