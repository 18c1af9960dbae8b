import { updateView, where } from '@tickframe/table-ops';
import { checkLive } from '@tickframe/testkit';
import { test } from 'vitest';

const sources = [{ schema: { K: 'string', X: 'float64', N: 'int32!' } }];

test('later formulas see earlier ones, and may replace a column', () => {
  checkLive({
    sources,
    seeds: [1, 2],
    query: (t) => where(updateView(t, { X: 'N * 2', Y: 'X + 1' }), 'Y > 0'),
    expected: (rows) => rows.map((r) => ({ ...r, X: r.N * 2, Y: r.N * 2 + 1 })).filter((r) => r.Y > 0),
  });
});

test('a callback counts as reading every column', () => {
  const pick = (r) => (r.N > 8 ? r.X : r.N);
  checkLive({
    sources,
    seeds: [1, 2],
    query: (t) => updateView(t, { Y: pick }),
    expected: (rows) => rows.map((r) => ({ ...r, Y: pick(r) })),
  });
});
