import { head, reverse, sort } from '@tickframe/table-ops';
import { checkLive, oracle } from '@tickframe/testkit';
import { test } from 'vitest';

const sources = [{ schema: { K: 'string', X: 'float64' } }];

test('reverse gives the rows from last to first', () => {
  checkLive({ sources, seeds: [1, 2], query: reverse, expected: (rows) => rows.toReversed() });
});

test('reverse chains with itself and with a sort', () => {
  checkLive({
    sources,
    seeds: [1, 2],
    query: (t) => head(reverse(reverse(sort(reverse(t), 'K'))), 20),
    expected: (rows) => oracle.sortRows(rows.toReversed(), { K: 'asc' }).slice(0, 20),
  });
});
