// Chunks of hundreds of rows are summed in WebAssembly, which the small edits of the other tests never reach.
import { agg, aggBy } from '@tickframe/aggregation';
import { checkLive, oracle } from '@tickframe/testkit';
import { test } from 'vitest';

const cents = (random) => random.below(1e7) / 100 - 5e4;
const VALUES = {
  plain: cents,
  'with nulls': (random) => (random.chance(0.1) ? null : cents(random)),
  'with huge and unbounded values': (random) =>
    random.chance(0.002) ? random.pick([1e300, -1e300, 1e150, 1e-200, NaN, Infinity]) : cents(random),
};

const sumOf = (rows, name) =>
  oracle.presentValues(rows, name).length ? oracle.exactSum(oracle.presentValues(rows, name)) : null;

test.each(
  Object.keys(VALUES).flatMap((kind) => [
    [kind, []],
    [kind, ['Sym']],
  ]),
)('sums of large chunks are exact: %s, by %j', (kind, keys) => {
  checkLive({
    sources: [{ schema: { Sym: 'string', Price: 'float64', Size: 'int32' }, values: { Price: VALUES[kind] } }],
    query: (t) => aggBy(t, { Price: agg.sum('Price'), Size: agg.sum('Size'), Mean: agg.avg('Size') }, keys),
    expected: (rows) =>
      oracle.groupRows(rows, keys).map((group) => ({
        ...oracle.pickColumns(group[0], keys),
        Price: sumOf(group, 'Price'),
        Size: sumOf(group, 'Size'),
        Mean: sumOf(group, 'Size') === null ? null : sumOf(group, 'Size') / oracle.presentValues(group, 'Size').length,
      })),
    modes: ['static', 'edited'],
    seeds: [2, 4],
    scale: 1500,
    cycles: 4,
    anyOrder: true,
    tolerance: 1e-15,
  });
});
