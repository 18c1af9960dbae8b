import { oracle } from '@tickframe/testkit';
import { Decimal } from '@tickframe/values';
import { agg, table } from 'tickframe';
import { expect, test } from 'vitest';
import { casesOf, checkLoad } from './check-load.js';
import { FEW, KINDS, ORDERED_KINDS } from './kinds.js';
import { comparatorOf, groupsOf, shared, sorted, summaries } from './naive.js';

/** One group past the 4,096 values that a load makes editable at once, some of hundreds, and many of one or two. */
const groupOf = (random) => (random.chance(0.7) ? 0 : random.below(random.chance(0.8) ? 5 : 300));
const GROUPS = { type: 'int32', early: groupOf, late: groupOf };

/** Apart, since what the aggregates of a query need decides how they hold the values. */
const ORDER_SPECS = [
  { Min: agg.min('V'), Max: agg.max('V') },
  { Kinds: agg.countDistinct('V'), Unique: agg.unique('V') },
  { Low: agg.percentile('V', 0.1), High: agg.percentile('V', 0.75), Distinct: agg.distinct('V', { nulls: true }) },
];

function orderSummary(group, type) {
  const values = oracle.presentValues(group, 'V').sort(comparatorOf(type));
  const at = (share) => (Number.isNaN(values.at(-1)) ? NaN : (values[Math.round((values.length - 1) * share)] ?? null));
  const distinct = [...groupsOf(group, ['V']).values()].map(([{ V }]) => V).sort(comparatorOf(type));
  const present = distinct.filter((value) => value !== null);
  return {
    Min: at(0),
    Max: at(1),
    Low: at(0.1),
    High: at(0.75),
    Kinds: present.length,
    Distinct: distinct,
    Unique: present.length === 1 ? present[0] : null,
  };
}

const ROW_SPECS = {
  First: agg.first('V'),
  Last: agg.last('V'),
  All: agg.group('V'),
  Least: agg.sortedFirst('Id', ['V']),
  Greatest: agg.sortedLast('V', ['N', 'V']),
};

const rowSummary = (group, type) => ({
  First: group[0].V,
  Last: group.at(-1).V,
  All: group.map(({ V }) => V),
  Least: sorted(group, { V: 'asc' }, { V: type })[0].Id,
  Greatest: sorted(group, { N: 'asc', V: 'asc' }, { V: type }).at(-1).V,
});

const SUM_SPECS = { Sum: agg.sum('V'), Size: agg.absSum('V'), Weighted: agg.wsum('V', 'N'), Mean: agg.avg('V') };

/** The doubles here add up exactly in any order. */
function sumSummary(group, type) {
  const rows = group.filter(({ V }) => V !== null);
  if (rows.length === 0) return { Sum: null, Size: null, Weighted: null, Mean: null };
  if (type !== 'decimal' && type !== 'int64') {
    const total = (term) => rows.reduce((sum, row) => sum + term(row), 0);
    const Sum = total(({ V }) => V);
    return { Sum, Size: total(({ V }) => Math.abs(V)), Weighted: total(({ V, N }) => V * N), Mean: Sum / rows.length };
  }
  const total = (term) =>
    rows.reduce((sum, { V, N }) => sum.plus(term(Decimal.from(V), Decimal.from(N))), new Decimal(0n));
  const shown = (sum) => (type === 'int64' ? sum.units : sum.toString());
  const sum = total((value) => value);
  return {
    Sum: shown(sum),
    Size: shown(total((value) => value.abs())),
    Weighted: shown(total((value, weight) => value.times(weight))),
    Mean: type === 'int64' ? Number(sum.units) / rows.length : sum.dividedBy(Decimal.from(rows.length)).toString(),
  };
}

const SPREAD_SPECS = { Median: agg.median('V'), Variance: agg.var('V') };

function spreadSummary(group, type) {
  const values = oracle.presentValues(group, 'V').sort(comparatorOf(type));
  const { length } = values;
  if (length === 0) return { Median: null, Variance: null };
  const [low, high] = [values[(length - 1) >> 1], values[length >> 1]];
  const middle = () => Decimal.from(low).plus(Decimal.from(high)).times(Decimal.from('0.5')).toString();
  // Distances from one of the values keep the last digits of those that fill a word.
  const isExact = type === 'decimal' || type === 'int64';
  const numbers = isExact ? values.map((value) => Decimal.from(value).minus(Decimal.from(low)).toNumber()) : values;
  const mean = numbers.reduce((sum, value) => sum + value) / length;
  return {
    Median: type === 'decimal' ? middle() : Number.isNaN(values.at(-1)) ? NaN : (Number(low) + Number(high)) / 2,
    Variance: length < 2 ? null : numbers.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (length - 1),
  };
}

function checkAggregates(seed, kind, families) {
  const keys = seed % 5 === 4 ? [] : ['K'];
  const queries = families.flatMap(([specSets, summarize, tolerance]) => {
    const model = shared((rows) => summaries(rows, keys, (group) => summarize(group, kind.type)));
    return [specSets].flat().map((specs) => {
      const names = Object.keys(specs);
      const own = (rows) => model(rows).map((row) => oracle.pickColumns(row, [...keys, ...names]));
      return [names.join(', '), { verb: (t) => t.aggBy(specs, keys), model: own, sortBy: keys, tolerance }];
    });
  });
  const sources = [{ size: 7000, columns: { K: GROUPS, N: FEW, V: kind } }];
  checkLoad({ seed, sources, queries: Object.fromEntries(queries) });
}

test.each(casesOf(ORDERED_KINDS))('the order of %s (seed %i)', (name, seed) =>
  checkAggregates(seed, KINDS[name], [
    [ORDER_SPECS, orderSummary],
    [ROW_SPECS, rowSummary],
  ]),
);

/** They pass 2⁵³ when they are added up, and stay within an int64. */
const LARGE_INT64 = {
  type: 'int64',
  early: (random) => BigInt(random.below(2 ** 34) - 2 ** 32),
  late: (random) => (random.chance(0.1) ? null : BigInt(random.below(2 ** 48))),
};

const NUMBERS = ['a range that stops being small', 'whole doubles, and then any', 'quarters', 'large int64'];
const DECIMALS = Object.keys(KINDS).filter((name) => name.startsWith('decimals'));

test.each(casesOf([...NUMBERS, ...DECIMALS]))('the sums of %s (seed %i)', (name, seed) =>
  checkAggregates(seed, KINDS[name] ?? LARGE_INT64, [
    [SUM_SPECS, sumSummary, 1e-15],
    [SPREAD_SPECS, spreadSummary, 1e-9],
  ]),
);

test.each([
  ['999999999999.999', 1, '999999999999.999'],
  ['999999999999.999', 2, '1999999999999.998'],
  ['999999999999.999', 5000, '4999999999999995'],
  ['0.0000000000000000000001', 5000, '0.0000000000000000005'],
])('the sum of %s taken %i times is exact, whether or not it has a word', (value, count, Sum) => {
  const source = table(
    { K: [...Array(count).fill(1), 2], V: [...Array(count).fill(value), null] },
    { schema: { V: 'decimal' } },
  );
  expect(source.aggBy({ Sum: agg.sum('V') }, ['K']).toColumns().Sum).toEqual([Sum, null]);
});

test('a sum of int64 stays exact when its low halves alone pass 2⁵³', () => {
  const [value, count] = [2n ** 32n - 1n, 2 ** 21 + 1];
  const sums = table({ V: new BigInt64Array(count).fill(value) }).aggBy({ Sum: agg.sum('V') });
  expect(sums.toRows()).toEqual([{ Sum: value * BigInt(count) }]);
});

test('a sum of small int64 stays exact when it passes 2⁵³', () => {
  const V = BigInt64Array.from(
    { length: 9000 },
    (_, i) => (i % 3 === 0 ? -1n : 1n) * (999_999_999_999_999n - BigInt(i)),
  );
  const K = Int32Array.from({ length: 9000 }, (_, i) => i % 2);
  const totalOf = (key) => V.filter((_, i) => K[i] === key).reduce((sum, value) => sum + value);
  expect(
    table({ K, V })
      .aggBy({ Sum: agg.sum('V') }, ['K'])
      .toColumns().Sum,
  ).toEqual([totalOf(0), totalOf(1)]);
});
