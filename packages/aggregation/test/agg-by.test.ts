import { agg, aggBy } from '@tickframe/aggregation';
import { inputTable, table } from '@tickframe/table';
import { checkLive, oracle, UpdateValidator } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { COLUMN_TYPES, Decimal, isOrdered } from '@tickframe/values';
import { expect, test } from 'vitest';
import { byGroup } from './checks.js';

test.each([[[]], [['K']], [['K', 'B', 'N']]])('count, sum and avg by %j', (keys) => {
  checkLive({
    sources: [{ schema: { K: 'string', B: 'bool', N: 'int8', X: 'float64' } }],
    anyOrder: true,
    seeds: [1, 2],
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
    seeds: [1, 2],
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
    cycles: 12,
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
    cycles: 12,
    query: (t) => aggBy(t, { N: agg.count() }, ['K']),
    expected: byGroup(['K'], (group) => ({ N: group.length })),
  };
  checkLive({ ...check, modes: ['static', 'appended'] });
  checkLive({ ...check, modes: ['edited'], anyOrder: true });
});

test.each([[['A', 'B']], [['A', 'B', 'C']]])('a first load finds the groups of coded text keys %j', (keys) => {
  const few = (random) => random.pick(['x', 'y', 'z', null]);
  checkLive({
    sources: [{ schema: { A: 'string', B: 'string', C: 'string' }, values: { A: few, B: few, C: few } }],
    modes: ['static'],
    seeds: [1, 3, 5],
    scale: 100,
    query: (t) => aggBy(t, { Ids: agg.sum('Id') }, keys),
    expected: byGroup(keys, (group) => ({ Ids: group.reduce((sum, { Id }) => sum + Id, 0) })),
  });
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

test.each(['absSum', 'avg', 'var', 'std', 'median', 'min', 'distinct', 'countDistinct', 'unique'])(
  '%s refuses a list',
  (name) =>
    expect(() => aggBy(table([{ L: [1] }]), { A: agg[name]('L') })).toThrow(`agg.${name} cannot take column "L"`),
);

test('bad arguments are refused at the call', () => {
  const t = table([{ K: 'a', X: 1 }]);
  expect(() => agg.percentile('X', 50)).toThrow(/from 0 to 1, got 50/);
  expect(() => agg.percentile('X', 0.5, { method: 'cubic' })).toThrow(/'nearest' or 'linear'/);
  expect(() => aggBy(t, { A: agg.wavg('X', 'K') })).toThrow(/"K", whose type is string/);
  expect(() => aggBy(t, { A: agg.last('Y') })).toThrow(/"Y"/);
  expect(() => aggBy(t, { A: agg.unique('X', { otherwise: 'many' }) })).toThrow(/otherwise of column "A"/);
  expect(() => aggBy(t, {}, ['K'], { initialGroups: [{ J: 'a' }] })).toThrow(/key columns K/);
  expect(() => aggBy(t, {}, ['K'], { preserveEmpty: 1 })).toThrow(/preserveEmpty/);
});

const EVERY_KIND = {
  N: agg.count(),
  Big: agg.countWhere('X > 1'),
  Sum: agg.sum('X'),
  Wavg: agg.wavg('X', 'X'),
  Var: agg.var('X'),
  Min: agg.min('X'),
  Median: agg.median('X'),
  Last: agg.last('X'),
  Top: agg.sortedLast('X', 'X'),
  Kinds: agg.countDistinct('X'),
  One: agg.unique('X'),
  Set: agg.distinct('X'),
  All: agg.group('X'),
  Length: agg.formula(['X'], (xs) => xs.length),
};
const NULLS = Object.fromEntries(Object.keys(EVERY_KIND).map((name) => [name, null]));
const EMPTY = { ...NULLS, N: 0, Big: 0, Kinds: 0, Set: [], All: [], Length: 0 };

function keyed() {
  const graph = new UpdateGraph({ manual: true });
  return { graph, source: inputTable({ Id: 'int32', K: 'string', X: 'float64' }, { keys: ['Id'], graph }) };
}

test('preserveEmpty keeps a group that empties, and the one row of no keys', () => {
  const { graph, source } = keyed();
  const [groups, total] = [['K'], []].map((keys) => aggBy(source, EVERY_KIND, keys, { preserveEmpty: true }));
  const validators = [groups, total].map((result) => new UpdateValidator(result));
  expect([groups.toRows(), total.toRows(), aggBy(source, EVERY_KIND).toRows()]).toEqual([[], [EMPTY], []]);
  source.add({ Id: [0, 1, 2], K: ['a', 'b', 'a'], X: [1, 2, 3] });
  graph.tick();
  source.remove({ Id: [0, 2] });
  source.add([{ Id: 1, X: 5 }]);
  graph.tick();
  expect(groups.toRows()).toMatchObject([
    { K: 'a', ...EMPTY },
    { K: 'b', Last: 5, All: [5] },
  ]);
  source.clear();
  graph.tick();
  expect(total.toRows()).toEqual([EMPTY]);
  for (const validator of validators) validator.check();
});

test.each([[[{ K: 'z' }, { K: 'a' }, { K: 'z' }]], [{ K: ['z', 'a'] }], [table({ K: ['z', 'a'], Other: [1, 2] })]])(
  'initial groups come first and stay, while others go (form %#)',
  (initialGroups) => {
    const { graph, source } = keyed();
    const groups = aggBy(source, EVERY_KIND, ['K'], { initialGroups });
    const empty = ['z', 'a'].map((K) => ({ K, ...EMPTY }));
    expect(groups.toRows()).toEqual(empty);
    source.add({ Id: [0, 1], K: ['b', 'a'], X: [1, 2] });
    graph.tick();
    expect(groups.toColumns()).toMatchObject({ K: ['z', 'a', 'b'], Last: [null, 2, 1] });
    expect(aggBy(table(source), EVERY_KIND, ['K'], { initialGroups }).toRows()).toEqual(groups.toRows());
    source.clear();
    graph.tick();
    expect(groups.toRows()).toEqual(empty);
  },
);

test('freeze keeps the value with which a group appeared, until the group goes', () => {
  const { graph, source } = keyed();
  const frozen = aggBy(source, { X: agg.freeze('X') }, ['K']);
  const after = (write) => (write(), graph.tick(), frozen.toColumns().X);
  expect(after(() => source.add({ Id: [0, 1], K: ['a', 'a'], X: [1, 2] }))).toEqual([1]);
  expect(after(() => source.add([{ Id: 0, X: 7 }]))).toEqual([1]);
  expect(after(() => source.remove([{ Id: 0 }]))).toEqual([1]);
  expect(after(() => source.clear())).toEqual([]);
  expect(after(() => source.add([{ Id: 0, K: 'a', X: 9 }]))).toEqual([9]);
});

test('countWhere takes a string or a callback', () => {
  checkLive({
    sources: [{ schema: { K: 'bool', X: 'int8', Y: 'int8' } }],
    anyOrder: true,
    seeds: [1, 2],
    query: (t) => aggBy(t, { A: agg.countWhere('X > 0'), B: agg.countWhere((r) => r.X === 1 && r.Y > 0) }, ['K']),
    expected: byGroup(['K'], (group) => ({
      A: group.filter((r) => r.X > 0).length,
      B: group.filter((r) => r.X === 1 && r.Y > 0).length,
    })),
  });
});

test('count refuses a column, since it would count the nulls too', () => {
  expect(() => agg.count('X')).toThrow('takes no column');
});
