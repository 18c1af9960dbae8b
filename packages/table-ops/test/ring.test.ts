import { inputTable } from '@tickframe/table';
import { appendOnly, ring, where } from '@tickframe/table-ops';
import { checkLive } from '@tickframe/testkit';
import { expect, test } from 'vitest';
import { checkBlink, manualGraph } from './fixtures.js';

test.each([0, 1, 7, 100])('ring(%i) holds the last rows that a blink table carried', (n) => {
  checkBlink(
    (t) => ring(t, n),
    (_, all) => all.slice(Math.max(0, all.length - n)),
  );
});

test('appendOnly holds them all', () => {
  checkBlink(
    (t) => appendOnly(where(t, 'N > 0')),
    (_, all) => all.filter(({ N }) => N > 0),
  );
});

test('a table that only adds will do, and one that can change is refused', () => {
  checkLive({
    sources: [{ schema: { K: 'string' } }],
    modes: ['static', 'appended', 'added'],
    seeds: [1, 2],
    query: (t) => ring(t, 5),
    expected: (rows) => rows.slice(-5),
  });
  expect(() => ring(inputTable({ X: 'int32' }, { graph: manualGraph() }), 3)).toThrow('ring needs a blink table');
});
