import { head, slice, tail } from '@tickframe/table-ops';
import { checkLive } from '@tickframe/testkit';
import { test } from 'vitest';

const sources = [{ schema: { X: 'float64' } }];

test.each([0, 1, 7])('head and tail of %i rows', (n) => {
  checkLive({ sources, query: (t) => head(t, n), expected: (rows) => rows.slice(0, n) });
  checkLive({ sources, query: (t) => tail(t, n), expected: (rows) => rows.slice(Math.max(0, rows.length - n)) });
});

test.each([
  [2, 9],
  [3, undefined],
  [-8, -2],
  [-6, 10],
  [4, -4],
  [5, 2],
])('slice(%s, %s)', (start, end) => {
  checkLive({ sources, query: (t) => slice(t, start, end), expected: (rows) => rows.slice(start, end) });
});
