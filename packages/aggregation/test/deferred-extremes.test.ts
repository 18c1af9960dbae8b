import { agg, aggBy } from '@tickframe/aggregation';
import { checkLive, oracle } from '@tickframe/testkit';
import { test } from 'vitest';

test('min and max stay right in groups large enough for writes to wait', () => {
  const X = (random) => (random.chance(0.0005) ? NaN : random.chance(0.05) ? null : random.below(2000) - 1000);
  checkLive({
    sources: [{ schema: { K: 'bool!', X: 'float64' }, values: { X } }],
    modes: ['edited'],
    seeds: [2, 3, 4],
    scale: 120,
    cycles: 50,
    anyOrder: true,
    query: (t) => aggBy(t, { Min: agg.min('X'), Max: agg.max('X') }, ['K']),
    expected: (rows) =>
      oracle.groupRows(rows, ['K']).map((group) => {
        const xs = oracle.presentValues(group, 'X');
        return {
          K: group[0].K,
          Min: xs.length > 0 ? Math.min(...xs) : null,
          Max: xs.length > 0 ? Math.max(...xs) : null,
        };
      }),
  });
});
