import { update, where } from '@tickframe/table-ops';
import { checkLive } from '@tickframe/testkit';
import { test } from 'vitest';

const sources = [{ schema: { K: 'string', X: 'float64', N: 'int32' } }];

test('later formulas see earlier ones, and may replace a column', () => {
  checkLive({
    sources,
    query: (t) =>
      update(t, { X: 'X * 2 + N', Big: 'X > 3', L: { type: 'string', compute: (r) => r.K && `${r.K}:${r.Big}` } }),
    expected: (rows) =>
      rows.map((r) => {
        const X = r.X === null || r.N === null ? null : r.X * 2 + r.N;
        const Big = X === null ? null : X > 3;
        return { ...r, X, Big, L: r.K && `${r.K}:${Big}` };
      }),
  });
});

test('stored values follow a thin selection of the rows', () => {
  checkLive({
    sources,
    scale: 200,
    cycles: 15,
    seeds: [2, 4],
    query: (t) => update(where(t, 'N == 3'), { Twice: (r) => 2 * r.Id, Name: 'K' }),
    expected: (rows) => rows.filter((r) => r.N === 3).map((r) => ({ ...r, Twice: 2 * r.Id, Name: r.K })),
  });
});
