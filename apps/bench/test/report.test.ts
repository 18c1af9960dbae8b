import { expect, test } from 'vitest';
import { goalLine, sameAnswer } from '../src/harness/report.js';
import { asFastAs, within } from '../src/harness/workload.js';

test('a goal is judged against the fastest peer, and not at all when a peer is missing', () => {
  const goal = asFastAs(['a', 'b'], 2);
  expect(goalLine(goal, { tickframe: 1, a: 9, b: 3 })).toMatch(/^ {2}=> 3×.* met$/);
  expect(goalLine(goal, { tickframe: 2, a: 9, b: 3 })).toMatch(/1\.5×.*MISSED/);
  expect(goalLine(goal, { tickframe: 1, a: 9 })).toBeNull();
  expect(goalLine(within(4, 'loop'), { tickframe: 5, loop: 1 })).toMatch(/MISSED/);
});

test('answers must agree to nine digits', () => {
  expect(sameAnswer([1, 1e6], [1, 1e6 + 1e-5])).toBe(true);
  expect(sameAnswer([1, 1e6], [1, 1e6 + 1])).toBe(false);
  expect(sameAnswer([1], [1, 2])).toBe(false);
  expect(sameAnswer([null], [null])).toBe(false);
});
