import { durationToMillis, durationToNanos } from '@tickframe/values';
import { formatNanos, nanosToMillis, parseIsoTime } from '@tickframe/values/internal';
import { expect, test } from 'vitest';

test.each([
  ['2024-02-29', '2024-02-29T00:00:00Z', 0],
  ['2024-02-29 09:30', '2024-02-29T09:30:00Z', 0],
  ['2024-02-29T09:30:15,25+0530', '2024-02-29T04:00:15.250Z', 0],
  ['2024-12-31T23:00-05', '2025-01-01T04:00:00Z', 0],
  ['1969-12-31T23:59:59.999999999Z', '1969-12-31T23:59:59.999Z', 999_999],
  ['0050-01-01', '0050-01-01T00:00:00Z', 0],
  ['-271821-04-20', '-271821-04-20T00:00:00Z', 0],
  ['+275760-09-13', '+275760-09-13T00:00:00Z', 0],
])('%s is an ISO time', (text, utc, nanos) => {
  expect(parseIsoTime(text)).toEqual({ millis: Date.parse(utc), nanos });
});

test.each([
  '2023-02-29',
  '2024-13-01',
  '2024-01-00',
  '2024-1-1',
  '2024',
  '2024-01-01T24:00',
  '2024-01-01T23:59:60',
  '2024-01-01T00:00+24:00',
  '2024-01-01T00:00:00.1234567891',
  '+275760-09-13T00:01',
  'March 1, 2024',
])('%s is not', (text) => {
  expect(parseIsoTime(text)).toBeNull();
});

test('nanoseconds before 1970 round down', () => {
  expect([-1n, -1_000_000n, 999_999n].map(nanosToMillis)).toEqual([-1, -1, 0]);
  expect(formatNanos(-1n)).toBe('1969-12-31T23:59:59.999999999Z');
});

test.each([
  ['1ns', 1n],
  ['2us', 2000n],
  [0.1, 100_000n],
  ['-1s', -1_000_000_000n],
  ['15m', 900_000_000_000n],
  ['1.1h', 3_960_000_000_000n],
  ['1d', 86_400_000_000_000n],
])('the duration %s is exact', (duration, nanos) => {
  expect(durationToNanos(duration)).toBe(nanos);
  expect(durationToMillis(duration)).toBe(Number(nanos) / 1e6);
});

test.each(['', '5', '5 minutes', '1w', '1h30m', NaN, Infinity, null])('%j is not a duration', (duration) => {
  expect(() => durationToNanos(duration)).toThrow('is not a duration');
});
