import { agg, aggBy } from '@tickframe/aggregation';
import { inputTable, table } from '@tickframe/table';
import { oracle, Random, sameValue } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';
import { checkSpecs, sortedValues } from './checks.js';

const TYPES = ['bool', 'float64', 'int64', 'decimal', 'string', 'timestamp'];

test.each(TYPES)('percentile, countDistinct, distinct and unique of %s', (type) => {
  const specs = {
    P: agg.percentile('V', 0.3),
    N: agg.countDistinct('V'),
    NWithNull: agg.countDistinct('V', { nulls: true }),
    Set: agg.distinct('V'),
    SetWithNull: agg.distinct('V', { nulls: true }),
    One: agg.unique('V'),
    OneWithNull: agg.unique('V', { nulls: true }),
  };
  const summarise = (group) => {
    const sorted = sortedValues(group, 'V', type);
    const Set = sorted.filter((value, i) => i === 0 || !sameValue(value, sorted[i - 1]));
    const SetWithNull = sorted.length < group.length ? [null, ...Set] : Set;
    const [One, OneWithNull] = [Set, SetWithNull].map((values) => (values.length === 1 ? values[0] : null));
    const P = sorted.some(Number.isNaN) ? NaN : (sorted[Math.round((sorted.length - 1) * 0.3)] ?? null);
    return { P, N: Set.length, NWithNull: SetWithNull.length, Set, SetWithNull, One, OneWithNull };
  };
  checkSpecs({ V: type }, specs, summarise, { modes: ['static', 'appended', 'edited'], scale: 4 });
});

test('objects are distinct by identity', () => {
  const [a, b] = [{}, {}];
  const specs = { N: agg.countDistinct('V'), One: agg.unique('V', { otherwise: 'mixed' }) };
  const rows = aggBy(table({ K: [0, 0, 1, 1, 1, 1, 1], V: [a, a, a, b, 1, '1', 1] }), specs, ['K']).toRows();
  expect(rows[0].One).toBe(a);
  expect(rows).toMatchObject([{ N: 1 }, { N: 4, One: 'mixed' }]);
});

test('the median is linear', () => {
  checkSpecs(
    { V: 'float64' },
    { M: agg.median('V') },
    (group) => {
      const sorted = sortedValues(group, 'V');
      const [below, above] = [Math.floor, Math.ceil].map((round) => sorted[round((sorted.length - 1) / 2)]);
      return { M: sorted.some(Number.isNaN) ? NaN : sorted.length === 0 ? null : (below + above) / 2 };
    },
    { tolerance: 1e-12 },
  );
});

test.each([
  ['float64', [-1.6e308, 1.6e308], 0.5, 0],
  ['float64', [1, Infinity, Infinity], 0.75, Infinity],
  ['int32', [10, 20, 30], 0.25, 15],
  ['int64', [-(2n ** 62n) - 1n, 2n ** 62n + 2n], 0.5, 0.5],
  ['decimal', ['0.1', '0.2', '0.3', '1'], 0.1, '0.13'],
])('the linear percentile of %s (case %#)', (type, V, p, P) => {
  const source = table({ V }, { schema: { V: type } });
  expect(aggBy(source, { P: agg.percentile('V', p, { method: 'linear' }) }).toRows()).toEqual([{ P }]);
});

test.each([[['A']], [['A', 'B']]])('sortedFirst and sortedLast by %j', (by) => {
  const specs = { First: agg.sortedFirst('Id', by), Last: agg.sortedLast('V', by) };
  checkSpecs({ A: 'float32', B: 'string', V: 'string' }, specs, (group) => {
    const sorted = oracle.sortRows(group, Object.fromEntries(by.map((name) => [name, 'asc'])));
    return { First: sorted[0].Id, Last: sorted.at(-1).V };
  });
});

test('approxPercentile is exact for a few values', () => {
  const specs = (make) => Object.fromEntries([0, 0.3, 0.5, 1].map((p) => [`P${p}`, make(p)]));
  const approx = specs((p) => agg.approxPercentile('V', p));
  const linear = specs((p) => agg.percentile('V', p, { method: 'linear' }));
  const expected = (rows) =>
    aggBy(table(rows, { schema: { K: 'bool', V: 'float64', Id: 'int32' } }), linear, ['K']).toRows();
  checkSpecs({ V: 'float64' }, approx, null, { expected, tolerance: 1e-12, modes: ['static', 'appended', 'added'] });
});

test.each(['shuffled', 'ascending'])('approxPercentile is close in rank for a long %s stream', (order) => {
  const random = new Random(1);
  const values = Float64Array.from({ length: 100_000 }, () => Math.exp(10 * random.next()));
  const sorted = values.toSorted();
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ V: 'float64' }, { graph });
  const fractions = [0.001, 0.1, 0.5, 0.99, 0.999];
  const result = aggBy(
    source,
    fractions.map((p) => [`P${p}`, agg.approxPercentile('V', p)]),
  );
  for (let start = 0; start < values.length; start += 100) {
    source.add({ V: (order === 'ascending' ? sorted : values).subarray(start, start + 100) });
    graph.tick();
  }
  for (const p of fractions) {
    const estimate = result.toRows()[0][`P${p}`];
    const rank = sorted.findIndex((value) => value >= estimate) / sorted.length;
    expect(Math.abs(rank - p)).toBeLessThan(0.01 * Math.sqrt(p * (1 - p)));
  }
  source.clear();
  graph.tick();
  expect(result.error).toMatchObject({ code: 'UNSUPPORTED', message: expect.stringContaining('"P0.001"') });
});
