import { headBy, reverse, tailBy } from '@tickframe/table-ops';
import { checkLive, oracle } from '@tickframe/testkit';
import { test } from 'vitest';
import { checkBlink } from './fixtures.js';

const sources = [{ schema: { K: 'string', B: 'bool', X: 'float64' } }];

function keeping(rows, keys, pick) {
  const kept = new Set(oracle.groupRows(rows, keys).flatMap(pick));
  return rows.filter((row) => kept.has(row));
}

test.each([
  [0, ['K']],
  [1, ['K', 'B']],
  [3, ['B']],
  [5, []],
])('the first and last %i rows by %j', (n, keys) => {
  const check = { sources, seeds: [1, 2] };
  const [first, last] = [(group) => group.slice(0, n), (group) => group.slice(Math.max(0, group.length - n))];
  checkLive({ ...check, query: (t) => headBy(t, n, keys), expected: (rows) => keeping(rows, keys, first) });
  checkLive({ ...check, query: (t) => tailBy(t, n, keys), expected: (rows) => keeping(rows, keys, last) });
});

test('over a blink table they cover the current cycle', () => {
  checkBlink(
    (t) => tailBy(reverse(t), 2, ['K']),
    (rows) => keeping(rows, ['K'], (group) => group.slice(0, 2)).reverse(),
  );
});
