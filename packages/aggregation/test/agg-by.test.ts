import { agg, aggBy } from '@tickframe/aggregation';
import { inputTable, table } from '@tickframe/table';
import { checkLive, oracle } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { COLUMN_TYPES, Decimal, isOrdered } from '@tickframe/values';
import { expect, test } from 'vitest';

const byGroup = (keys, summarise) => (rows) =>
  oracle.groupRows(rows, keys).map((group) => ({ ...oracle.pickColumns(group[0], keys), ...summarise(group) }));

test.each([[[]], [['K']], [['K', 'B', 'N']]])('count, sum and avg by %j', (keys) => {
  checkLive({
    sources: [{ schema: { K: 'string', B: 'bool', N: 'int8', X: 'float64' } }],
    anyOrder: true,
    query: (t) => aggBy(t, { Rows: agg.count(), Sum: agg.sum('X'), Avg: agg.avg('X'), Trues: agg.sum('B') }, keys),
    expected: byGroup(keys, (group) => {
      const [xs, bs] = ['X', 'B'].map((name) => oracle.presentValues(group, name));
      const Sum = xs.length > 0 ? oracle.exactSum(xs) : null;
      return {
        Rows: group.length,
        Sum,
        Avg: Sum && Sum / xs.length,
        Trues: bs.length > 0 ? bs.filter(Boolean).length : null,
      };
    }),
  });
});

test('int64 and decimal sums are exact', () => {
  checkLive({
    sources: [{ schema: { K: 'bool', L: 'int64!', D: 'decimal!' } }],
    anyOrder: true,
    query: (t) => aggBy(t, { L: agg.sum('L'), D: agg.sum('D') }, ['K']),
    expected: byGroup(['K'], (group) => ({
      L: group.reduce((sum, { L }) => sum + L, 0n),
      D: group.reduce((sum, { D }) => sum.plus(Decimal.from(D)), Decimal.from(0)).toString(),
    })),
  });
});

test.each(COLUMN_TYPES.filter(isOrdered))('min, max, first and last of %s', (type) => {
  checkLive({
    sources: [{ schema: { K: 'int8', V: type } }],
    anyOrder: true,
    seeds: [1, 2],
    query: (t) => aggBy(t, { Min: agg.min('V'), Max: agg.max('V'), First: agg.first('V'), Last: agg.last('V') }, ['K']),
    expected: byGroup(['K'], (group) => {
      const sorted = oracle.presentValues(group, 'V').sort((a, b) => oracle.compareValues(a, b, type === 'decimal'));
      const Max = sorted.at(-1) ?? null;
      return { Min: Number.isNaN(Max) ? NaN : (sorted[0] ?? null), Max, First: group[0].V, Last: group.at(-1).V };
    }),
  });
});

test.each(COLUMN_TYPES.filter((type) => type !== 'list'))('groups by %s, in order of first appearance', (type) => {
  const check = {
    sources: [{ schema: { K: type } }],
    seeds: [1, 2],
    query: (t) => aggBy(t, { N: agg.count() }, ['K']),
    expected: byGroup(['K'], (group) => ({ N: group.length })),
  };
  checkLive({ ...check, modes: ['static', 'appended'] });
  checkLive({ ...check, modes: ['edited'], anyOrder: true });
});

test('huge values leave no trace, and an overflowing sum still has a mean', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', X: 'float64' }, { keys: ['Id'], graph });
  const totals = aggBy(source, { Sum: agg.sum('X'), Avg: agg.avg('X') });
  source.add({ Id: [0, 1, 2, 3], X: [1.6e308, 1.6e308, 1e150, 1] });
  graph.tick();
  expect(totals.toRows()).toEqual([{ Sum: Infinity, Avg: 0.8e308 }]);
  source.remove({ Id: [0, 1, 2] });
  graph.tick();
  expect(totals.toRows()).toEqual([{ Sum: 1, Avg: 1 }]);
});

test('a wrong type or a name clash throws at the call, and names the column', () => {
  const t = table([{ K: 'a', X: 1 }]);
  expect(() => aggBy(t, { S: agg.sum('K') })).toThrow(/"K", whose type is string/);
  expect(() => aggBy(t, { K: agg.sum('X') }, ['K'])).toThrow(/two columns named "K"/);
  expect(() => aggBy(t, { N: agg.count })).toThrow(/"N" must be made by agg/);
});
