import { agg, aggBy } from '@tickframe/aggregation';
import { inputTable, table } from '@tickframe/table';
import { oracle, Random } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { Decimal } from '@tickframe/values';
import { expect, test } from 'vitest';
import { checkSpecs } from './checks.js';

const exact = (value) => (typeof value === 'number' ? oracle.exactDecimal(value) : Decimal.from(value));
const total = (decimals) => decimals.reduce((sum, value) => sum.plus(value), Decimal.from(0));
const isUnbounded = (value) => typeof value === 'number' && !Number.isFinite(value);
const totalsOf = (columns, specs) => aggBy(table(columns), specs).toRows()[0];

function variance(values) {
  if (values.length < 2) return null;
  if (values.some(isUnbounded)) return NaN;
  const n = Decimal.from(values.length);
  const sum = total(values.map(exact));
  const gaps = values.map((value) => exact(value).times(n).minus(sum));
  return total(gaps.map((gap) => gap.times(gap)))
    .dividedBy(Decimal.from(values.length ** 2 * (values.length - 1)))
    .toNumber();
}

test.each(['float64', 'int32', 'int64', 'decimal'])('var and absSum of %s', (type) => {
  const absSum = (values) => {
    if (type === 'float64' || type === 'int32') return oracle.exactSum(values.map(Math.abs));
    const sum = total(values.map((value) => exact(value).abs()));
    return type === 'int64' ? sum.units : sum.toString();
  };
  const summarise = (group) => {
    const values = oracle.presentValues(group, 'X');
    return { Var: variance(values), Abs: values.length > 0 ? absSum(values) : null };
  };
  const options = { tolerance: 1e-14, modes: ['static', 'edited'] };
  checkSpecs({ X: type }, { Var: agg.var('X'), Abs: agg.absSum('X') }, summarise, options);
});

test.each([
  ['float64', 'float64'],
  ['int32', 'int32'],
  ['int64', 'int8'],
  ['decimal', 'int64'],
  ['int8', 'decimal'],
])('wsum and wavg of %s by %s', (X, W) => {
  const summarise = (group) => {
    const pairs = group.filter((row) => row.X !== null && row.W !== null);
    if (pairs.length === 0) return { Sum: null, Avg: null };
    const odd = pairs.filter((row) => isUnbounded(row.X) || isUnbounded(row.W));
    if (odd.length > 0) {
      const Sum = odd.reduce((sum, row) => sum + row.X * row.W, 0);
      return { Sum, Avg: Sum / oracle.exactSum(pairs.map((row) => row.W)) };
    }
    const sum = total(pairs.map((row) => exact(row.X).times(exact(row.W))));
    const weight = total(pairs.map((row) => exact(row.W)));
    const mean = weight.units === 0n ? null : sum.dividedBy(weight);
    if (X === 'decimal' || W === 'decimal') return { Sum: sum.toString(), Avg: mean && mean.toString() };
    return { Sum: X === 'int64' ? sum.units : sum.toNumber(), Avg: mean ? mean.toNumber() : Number(sum.units) / 0 };
  };
  const options = { tolerance: 1e-14, modes: ['static', 'edited'] };
  checkSpecs({ X, W }, { Sum: agg.wsum('X', 'W'), Avg: agg.wavg('X', 'W') }, summarise, options);
});

test('sums over six hundred decades are rounded once, however the rows came and went', () => {
  const values = { X: (random) => (random.next() - 0.5) * 10 ** (random.below(random.pick([30, 600])) - 300) };
  const sources = [{ schema: { K: 'bool', X: 'float64!' }, values }];
  const summarise = (group) => ({ Sum: oracle.exactSum(group.map((row) => row.X)) });
  checkSpecs({}, { Sum: agg.sum('X') }, summarise, { sources, modes: ['edited'] });
});

test('equal values have no spread, and an outlier leaves no trace', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', X: 'float64' }, { keys: ['Id'], graph });
  const spread = aggBy(source, { Var: agg.var('X'), Std: agg.std('X') });
  source.add({ Id: [0, 1, 2, 3], X: [1234.5678, 1234.5678, 1234.5678, 2e300] });
  graph.tick();
  expect(spread.toRows()[0].Var).toBe(Infinity);
  expect(spread.toRows()[0].Std / 1e300).toBeCloseTo(1, 14);
  source.remove([{ Id: 3 }]);
  graph.tick();
  expect(spread.toRows()).toEqual([{ Var: 0, Std: 0 }]);
});

test('a small spread survives a large mean, and a tiny one survives underflow', () => {
  const random = new Random(1);
  for (const mean of [1e3, 1e7, 1e9, 1e15]) {
    const X = Array.from({ length: 500 }, () => mean + random.next());
    expect(totalsOf({ X }, { V: agg.var('X') }).V / variance(X)).toBeCloseTo(1, 14);
  }
  expect(totalsOf({ X: [1e-200, 2e-200, 3e-200] }, { S: agg.std('X') }).S / 1e-200).toBeCloseTo(1, 14);
});

test('a weighted mean is finite when its products are not', () => {
  expect(totalsOf({ X: [1e200, 1e200], W: [1e200, 3e200] }, { A: agg.wavg('X', 'W') })).toEqual({ A: 1e200 });
});

test('with a float, int64 gives float64', () => {
  const totals = totalsOf({ L: [2n, 4n], F: [0.5, 0.25] }, { S: agg.wsum('L', 'F'), A: agg.wavg('F', 'L') });
  expect(totals).toEqual({ S: 2, A: 1 / 3 });
});

test('an int64 sum may pass through any size, and overflows only if it ends too large', () => {
  const most = 2n ** 63n - 1n;
  const L = new BigInt64Array(2 ** 21 + 1)
    .fill(most, 0, 2 ** 20)
    .fill(-most, 2 ** 20, 2 ** 21)
    .fill(7n, 2 ** 21);
  expect(totalsOf({ L }, { S: agg.sum('L') })).toEqual({ S: 7n });
  expect(() => totalsOf({ L: [most, 1n] }, { S: agg.sum('L') })).toThrow(/"S": the sum of "L".*does not fit int64/);
  expect(totalsOf({ L: [most, most] }, { A: agg.avg('L') })).toEqual({ A: 2 ** 63 });
});
