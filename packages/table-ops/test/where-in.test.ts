import { inputTable, table } from '@tickframe/table';
import { head, sort, where, whereIn, whereNotIn } from '@tickframe/table-ops';
import { checkLive, oracle, sameValue } from '@tickframe/testkit';
import { expect, test } from 'vitest';
import { checkBlink, manualGraph } from './fixtures.js';

const sources = [{ schema: { K: 'string', B: 'bool', X: 'float64' } }, { schema: { K: 'string', C: 'bool' } }];

test('whereIn follows both tables, by two columns', () => {
  checkLive({
    sources,
    seeds: [1, 2],
    query: (t, set) => whereIn(t, set, { K: 'K', B: 'C' }),
    expected: (rows, set) => rows.filter((r) => set.some((s) => s.K === r.K && s.C === r.B)),
  });
});

test('whereNotIn follows a small set, under a sort', () => {
  checkLive({
    sources,
    seeds: [1, 2],
    query: (t, set) => whereNotIn(sort(t, 'X'), head(set, 4), ['K']),
    expected: (rows, set) =>
      oracle.sortRows(rows, { X: 'asc' }).filter((r) => !set.slice(0, 4).some((s) => s.K === r.K)),
  });
});

test('the set may come from the table itself', () => {
  checkLive({
    sources: [sources[0]],
    seeds: [1, 2],
    query: (t) => whereIn(t, where(t, 'X > 7'), ['K']),
    expected: (rows) => rows.filter((r) => rows.some((s) => s.X > 7 && s.K === r.K)),
  });
});

test('in a static set, null, NaN and zero each match themselves', () => {
  const X = [null, NaN, -0, 1.5];
  checkLive({
    sources: [sources[0]],
    seeds: [1, 2],
    query: (t) => whereIn(t, table({ X }), ['X']),
    expected: (rows) => rows.filter((r) => X.some((x) => sameValue(x, r.X) || x === r.X)),
  });
});

test('a blink table can be either side', () => {
  const fixed = [{ N: 1 }, { N: 2 }, { N: 1 }];
  checkBlink(
    (t) => whereIn(t, head(t, 2), ['K']),
    (rows) => rows.filter((r) => rows.slice(0, 2).some((s) => s.K === r.K)),
  );
  checkBlink(
    (t) => whereNotIn(table(fixed), t, ['N']),
    (rows) => fixed.filter((r) => !rows.some((s) => s.N === r.N)),
  );
});

test('keys that cannot match are refused at the call', () => {
  const t = inputTable({ K: 'string', N: 'int64' }, { graph: manualGraph() });
  expect(() => whereIn(t, t, { K: 'N' })).toThrow('Cannot match "K", which is string, with "N", which is int64');
  expect(() => whereIn(t, t, [])).toThrow('at least one column');
  expect(() => whereIn(t, t, ['k'])).toThrow(expect.objectContaining({ code: 'UNKNOWN_COLUMN' }));
  const elsewhere = inputTable({ K: 'string' }, { graph: manualGraph() });
  expect(() => whereIn(t, elsewhere, ['K'])).toThrow(expect.objectContaining({ code: 'GRAPH_MISMATCH' }));
});
